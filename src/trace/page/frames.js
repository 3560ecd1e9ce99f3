// A box for each call under way. Arrows on the left lead to enclosing frames. Arrows on the right lead
// to the frames in which name parameters are evaluated.
//
// Boxes and arrows are placed on the rows of one grid, so nothing has to be measured.

import { byId, dataAround, element } from "./dom.js";
import { NO_CHANGE, stackItems, withExpressions } from "./stacks.js";

/** @import { Bounds, Frame, Home, NameParameter, Stage, Variable } from "./model.js" */
/** @typedef {{from: number, to: number | undefined}} Arrow its rows; it has no `to` if its target is not shown */

/** This many of the newest frames are always shown. An older frame is shown if an arrow leads to it. */
const NEWEST = 4;

/**
 * Returns the subscripts of an element, such as "0,1".
 * @param {Bounds[]} bounds
 * @param {number} place the element's place in the array, counted row by row from 0
 */
function subscripts(bounds, place) {
  let rest = BigInt(place);
  const found = [];
  for (const { lower, upper } of [...bounds].reverse()) {
    const length = BigInt(upper) - BigInt(lower) + 1n;
    found.unshift(BigInt(lower) + (rest % length));
    rest /= length;
  }
  return found.join(",");
}

/**
 * @param {Variable} variable
 * @param {Home | undefined} stored where the step has stored, if that is in the variable's frame
 */
function variableItem({ name, declaration, isOwn, isOuter, value = "", array }, stored) {
  const label = element("small", "", name);
  if (isOwn) label.prepend(element("b", "own", "own"), " ");
  if (isOuter) label.prepend(element("b", "outer", "outer"), " ");
  const isStored = stored?.declaration === declaration;
  if (!array) return element("li", isStored ? "changed" : "", label, " ", value);

  const cells = array.elements.map((text, place) => {
    const className = isStored && stored.element === place ? "cell changed" : "cell";
    return element("span", className, element("small", "", `[${subscripts(array.bounds, place)}]`), text);
  });
  const item = element("li", "array", label, ...cells);
  const more = array.length - cells.length;
  if (more) item.append(element("small", "", `and ${more} more`));
  return item;
}

/**
 * Returns a name parameter in its short form, which has no arrow.
 * @param {NameParameter} parameter
 */
function nameItem({ name, text, frame }) {
  const item = element("li", "name", element("small", "", name), ` ${text}`);
  if (frame !== null) item.append(element("sub", "", String(frame)));
  return item;
}

/**
 * Returns a name parameter as a row of its own, from which an arrow can start.
 * @param {NameParameter} parameter
 */
function nameRow({ name, text, frame }) {
  const row = element("div", "parameter", element("small", "", `${name} is`), ` ${text}`);
  if (frame !== null) row.append(" ", element("small", "", `in frame ${frame}`));
  return row;
}

/**
 * @param {HTMLElement} node
 * @param {number} from the node's first row
 * @param {number} to the row after its last
 */
function onRows(node, from, to) {
  node.style.gridRow = `${from} / ${to}`;
  return node;
}

/**
 * Arrows to one frame share a lane, and the lane of the nearest frame is the innermost.
 * @param {string} className
 * @param {Arrow[]} arrows
 */
function arrowNodes(className, arrows) {
  const targets = new Set(arrows.flatMap(({ to }) => to ?? []));
  const lanes = [...targets].sort((a, b) => b - a);
  const allLanes = Math.max(lanes.length, 3) + 0.5;
  return arrows.flatMap(({ from, to }) => {
    if (to === undefined) return [];
    const lane = lanes.indexOf(to);
    const node = element("div", `arrow ${className} hue${lane % 5}`);
    node.style.width = `${((lane + 1.5) / allLanes) * 100}%`;
    return onRows(node, to, from);
  });
}

/**
 * Returns the frames to show, oldest first, and the focus: the frame whose name parameters get arrows.
 * @param {Stage} stage
 * @param {number} index
 * @param {number} chosen
 */
function pickFrames(stage, index, chosen) {
  const depth = stage.depth(index);
  /** @type {Map<number, Frame>} */
  const shown = new Map();
  /** @param {number | null} number */
  const add = (number) => {
    const frame = number !== null && number <= depth && stage.frame(number, index);
    if (frame) shown.set(number, frame);
  };
  for (let number = depth; number > depth - NEWEST; number--) add(number);
  add(chosen);
  const nearest = [...shown.values()];
  const focus = shown.get(chosen) ?? nearest.find(({ names }) => names.length > 0);
  add(0);
  for (const { enclosing } of nearest) add(enclosing);
  for (const { frame } of focus?.names ?? []) add(frame);
  // A single frame takes no more room than the line which would say that it is left out.
  const beforeGaps = [...shown.keys()].filter((number) => shown.has(number + 2));
  for (const number of beforeGaps) add(number + 1);
  return { frames: [...shown.values()].sort((a, b) => a.number - b.number), focus };
}

/**
 * Returns the first row of a frame's box: the title, the variables, and the stack that waits for a call to return.
 * @param {Stage} stage
 * @param {number} index
 * @param {Frame} frame
 * @param {boolean} isFocus
 */
function frameHead(stage, index, frame, isFocus) {
  const routine = frame.actual === null ? frame.routine : `thunk ${frame.actual}`;
  const title = element("button", "title", element("b", "", String(frame.number)), " ", routine);
  title.dataset.frame = String(frame.number);
  if (frame.line !== null) title.title = `Called from line ${frame.line}, and declared in frame ${frame.enclosing}`;

  const home = stage.field(index, "storedIn");
  const stored = home?.frame === frame.number ? home : undefined;
  const variables = frame.variables.map((variable) => variableItem(variable, stored));
  const names = isFocus ? [] : frame.names.map(nameItem);
  const head = element("div", "head", title, element("ol", "", ...variables, ...names));

  if (frame.number < stage.depth(index) && frame.stack.length > 0) {
    const operands = withExpressions(frame.stack, frame.expressions);
    head.append(element("ol", "waiting", ...stackItems(operands, { ...NO_CHANGE, omitted: frame.omitted })));
  }
  return head;
}

/**
 * @param {Stage} stage
 * @param {number} index
 * @param {number} [chosen] the number of the frame that the reader has clicked
 */
export function showFrames(stage, index, chosen = -1) {
  const { frames, focus } = pickFrames(stage, index, chosen);
  const pane = byId("frames");
  pane.replaceChildren();
  /** The first row of each frame, by its number. @type {Map<number | null, number>} */
  const rowOf = new Map();
  /** @type {{enclosing: Arrow[], named: Arrow[]}} */
  const arrows = { enclosing: [], named: [] };
  let row = 1;
  /** @param {HTMLElement} node */
  const addRow = (node) => {
    pane.append(onRows(node, row, row + 1));
    row++;
  };
  let nextNumber = 0;
  for (const frame of frames) {
    if (frame.number > nextNumber) addRow(element("div", "gap", `⋮ frames ${nextNumber} to ${frame.number - 1}`));
    const names = frame === focus ? frame.names : [];
    const box = element("div", frame.number === stage.depth(index) ? "box current" : "box");
    pane.append(onRows(box, row, row + 1 + names.length));
    arrows.enclosing.push({ from: row, to: rowOf.get(frame.enclosing) });
    rowOf.set(frame.number, row);
    addRow(frameHead(stage, index, frame, frame === focus));
    for (const name of names) {
      arrows.named.push({ from: row, to: rowOf.get(name.frame) });
      addRow(nameRow(name));
    }
    addRow(element("div", "space"));
    nextNumber = frame.number + 1;
  }
  pane.append(...arrowNodes("enclosing", arrows.enclosing), ...arrowNodes("named", arrows.named));
  pane.classList.toggle("crowded", frames.length > 5);
  pane.onclick = (event) => {
    const clicked = dataAround(event, ".title")?.frame;
    if (clicked === undefined) return;
    showFrames(stage, index, Number(clicked));
    // The button has been drawn anew. It gets the focus back if the keyboard pressed it, which counts no clicks.
    const button = /** @type {HTMLElement | null} */ (pane.querySelector(`[data-frame="${clicked}"]`));
    if (event.detail === 0) button?.focus();
  };
}
