// A box for each call under way. Arrows on the left lead to enclosing frames, and those on the right
// to the frames in which name parameters are evaluated.
//
// Boxes and arrows are placed on the rows of one grid, so nothing has to be measured.

import { byId, element, scrollTo } from "./dom.js";
import { stackItems, withExpressions } from "./stacks.js";

/** @import { Frame, Stage, Variable } from "./model.js" */

/** So many of the newest frames are always shown. Of the others, only those that an arrow leads to. */
const NEWEST = 4;

/**
 * The subscripts of an element, whose place is counted row by row.
 * @param {bigint[]} bounds lower and upper in turn
 * @param {number} place
 */
function subscripts(bounds, place) {
  let rest = BigInt(place);
  const found = [];
  for (let at = bounds.length - 2; at >= 0; at -= 2) {
    const length = bounds[at + 1] - bounds[at] + 1n;
    found.unshift(bounds[at] + (rest % length));
    rest /= length;
  }
  return found.join(",");
}

/**
 * @param {Variable} variable
 * @param {Variable | undefined} before
 * @param {boolean} isOwn
 */
function variableItem(variable, before, isOwn) {
  const name = element("small", "", ...(isOwn ? [element("b", "own", "own"), " "] : []), variable.name);
  if ("value" in variable) return element("li", before && "value" in before && before.value !== variable.value ? "changed" : "", name, " ", variable.value);
  const old = before && "elements" in before ? before.elements : variable.elements;
  const cells = variable.elements.map((value, place) =>
    element("span", value === old[place] ? "cell" : "cell changed", element("small", "", `[${subscripts(variable.bounds, place)}]`), value),
  );
  const more = variable.length - cells.length;
  return element("li", "array", name, ...cells, ...(more ? [element("small", "", `and ${more} more`)] : []));
}

/**
 * @param {HTMLElement} node
 * @param {number} from
 * @param {number} to the row after its last
 */
function onRows(node, from, to) {
  node.style.gridRow = `${from} / ${to}`;
  return node;
}

/**
 * Arrows to one frame share a lane, and the lane of the nearest frame is the innermost.
 * @param {string} className
 * @param {{from: number, to: number}[]} arrows their rows
 */
function arrowNodes(className, arrows) {
  const lanes = [...new Set(arrows.map(({ to }) => to))].sort((a, b) => b - a);
  return arrows.map(({ from, to }) => {
    const node = onRows(element("div", `arrow ${className} hue${lanes.indexOf(to) % 5}`), to, from);
    node.style.width = `${((lanes.indexOf(to) + 1.5) / (Math.max(lanes.length, 3) + 0.5)) * 100}%`;
    return node;
  });
}

/**
 * The frames to show, by their numbers, and the one whose name parameters get arrows.
 * @param {Stage} stage
 * @param {number} index
 * @param {number | undefined} chosen
 */
function pickFrames(stage, index, chosen) {
  const depth = stage.depth(index);
  /** @type {Map<number, Frame>} */
  const shown = new Map();
  const add = (/** @type {number} */ number) => {
    const frame = number >= 0 && number <= depth ? stage.frame(number, index) : undefined;
    if (frame) shown.set(number, frame);
  };
  for (let number = depth; number > depth - NEWEST; number--) add(number);
  if (chosen !== undefined) add(chosen);
  const focus = chosen !== undefined && shown.has(chosen) ? chosen : [...shown].find(([, frame]) => frame.names.length)?.[0];
  const targets = [...shown].flatMap(([number, frame]) => [frame.enclosing ?? 0, ...(number === focus ? frame.names.map((name) => name.frame ?? 0) : [])]);
  [0, ...targets].forEach(add);
  // One frame takes no more room than the line that says it is left out.
  [...shown.keys()].filter((number) => shown.has(number + 2)).forEach((number) => add(number + 1));
  return { shown: [...shown].sort(([a], [b]) => a - b), focus };
}

/**
 * The first row of a frame's box.
 * @param {Stage} stage
 * @param {number} index
 * @param {number} number
 * @param {Frame} frame
 * @param {boolean} isFocus
 */
function frameHead(stage, index, number, frame, isFocus) {
  const before = index > 0 && stage.depth(index - 1) >= number ? stage.frame(number, index - 1) : undefined;
  const title = element("button", "title", element("b", "", String(number)), " ", frame.actual === null ? frame.routine : `thunk ${frame.actual}`);
  title.dataset.frame = String(number);
  if (frame.line !== null) title.title = `Called from line ${frame.line}, and declared in frame ${frame.enclosing}`;
  const items = frame.variables.map((variable) => variableItem(variable, before?.variables.find(({ name }) => name === variable.name), frame.own.includes(variable.name)));
  const names = isFocus ? [] : frame.names.map(({ name, text, frame }) => element("li", "name", element("small", "", name), ` ${text}`, ...(frame === null ? [] : [element("sub", "", String(frame))])));
  const head = element("div", "head", title, element("ol", "", ...items, ...names));
  if (number < stage.depth(index) && frame.stack.length) head.append(element("ol", "waiting", ...stackItems(frame.stack, frame.stack, withExpressions(frame))));
  return head;
}

/**
 * @param {Stage} stage
 * @param {number} index
 * @param {number} [chosen] the frame that the reader has clicked
 */
export function showFrames(stage, index, chosen) {
  const { shown, focus } = pickFrames(stage, index, chosen);
  /** @type {Map<number, number>} */
  const rowOf = new Map();
  /** @type {HTMLElement[]} */
  const nodes = [];
  /** @type {Record<string, {from: number, to: number}[]>} */
  const arrows = { enclosing: [], named: [] };
  let [row, next] = [1, 0];
  const addArrow = (/** @type {string} */ kind, /** @type {number | null} */ target) => {
    const to = rowOf.get(target ?? -1);
    if (to !== undefined) arrows[kind].push({ from: row, to });
  };
  for (const [number, frame] of shown) {
    if (number > next) nodes.push(onRows(element("div", "gap", `⋮ frames ${next} to ${number - 1}`), row, ++row));
    const names = number === focus ? frame.names : [];
    nodes.push(onRows(element("div", number === stage.depth(index) ? "box current" : "box"), row, row + 1 + names.length));
    addArrow("enclosing", frame.enclosing);
    rowOf.set(number, row);
    nodes.push(onRows(frameHead(stage, index, number, frame, number === focus), row, ++row));
    for (const name of names) {
      addArrow("named", name.frame);
      const words = [element("small", "", `${name.name} is`), ` ${name.text}`, ...(name.frame === null ? [] : [" ", element("small", "", `in frame ${name.frame}`)])];
      nodes.push(onRows(element("div", "parameter", ...words), row, ++row));
    }
    nodes.push(onRows(element("div", "space"), row, ++row));
    next = number + 1;
  }
  const pane = byId("frames");
  pane.replaceChildren(...nodes, ...Object.entries(arrows).flatMap(([kind, list]) => arrowNodes(kind, list)));
  pane.classList.toggle("crowded", shown.length > 5);
  pane.onclick = (event) => {
    const clicked = /** @type {HTMLElement | null} */ (/** @type {Element} */ (event.target).closest(".title"))?.dataset.frame;
    if (clicked === undefined) return;
    showFrames(stage, index, Number(clicked));
    // Only a keyboard needs the focus back.
    if (event.detail === 0) /** @type {HTMLElement | null} */ (pane.querySelector(`[data-frame="${clicked}"]`))?.focus();
  };
  if (chosen === undefined) scrollTo(pane, pane.querySelector(".current"));
}
