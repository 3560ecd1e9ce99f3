// The state after a step: its reason, the stacks or the registers, and the output.

import { byId, element, withCode } from "./dom.js";

/** @import { Stage, Step } from "./model.js" */

/**
 * The members of a stack. What is new is marked, and what has just left its top is drawn dashed.
 * @param {string[]} members
 * @param {string[]} before
 * @param {(index: number) => (string | Node)[]} [contents]
 */
export function stackItems(members, before, contents = (index) => [element("span", "", members[index])]) {
  let kept = 0;
  while (kept < members.length && members[kept] === before[kept]) kept++;
  const items = members.map((_, index) => element("li", index < kept ? "" : "changed", ...contents(index)));
  return items.concat(members[0] === "…" ? [] : before.slice(members.length).map((member) => element("li", "gone", member)));
}

/**
 * The contents of operands: each value or place, and the expression that it stands for, if that says more.
 * @param {{stack: string[], notes: string[]}} state
 */
export const withExpressions = ({ stack, notes }) => (/** @type {number} */ index) => {
  const [member, note] = [stack[index], notes[index]];
  const isPlain = [note, `@${note}`, `name(${note})`].includes(member);
  return [element("span", "", member), ...(isPlain ? [] : [" ", element("small", "", note)])];
};

/**
 * The contents of waiting operators: each with its type in small letters, and its priority.
 * @param {Step} step
 */
const withPriorities = ({ stack, symbols, notes }) => (/** @type {number} */ index) => {
  const type = stack[index].slice(0, stack[index].length - symbols[index].length);
  return [element("span", "", element("small", "", type), symbols[index]), element("span", "priority", notes[index] === "…" ? "" : notes[index])];
};

/**
 * Fills an upright stack, and keeps its top in sight.
 * @param {string} id
 * @param {HTMLElement[]} items
 */
function stand(id, items) {
  byId(id).replaceChildren(...items);
  byId(id).scrollTop = -byId(id).scrollHeight;
}

/** @param {Step} step */
function showReason(step) {
  byId("symbol").textContent = step.symbol;
  byId("reason").classList.toggle("error", step.isError);
  const row = (/** @type {[string, string]} */ [made, why]) =>
    element("li", "", ...(made ? [element("code", "made", made), " "] : []), element("span", "", ...withCode(why)));
  byId("why").replaceChildren(...step.reasons.map(row));
}

/**
 * @param {string} id
 * @param {[name: string, value: string][]} cells
 * @param {(name: string, at: number) => string | undefined} old
 */
function showCells(id, cells, old) {
  const cell = (/** @type {[string, string]} */ [name, value], /** @type {number} */ at) =>
    element("li", value === old(name, at) ? "" : "changed", element("small", "", name), " ", element("span", "", value));
  byId(id).replaceChildren(...cells.map(cell));
}

/**
 * @param {Stage} stage
 * @param {number} index
 */
export function showState(stage, index) {
  const [step, previous] = [stage.step(index), index > 0 ? stage.step(index - 1) : undefined];
  // Each call has its own operand stack, so that is compared with the same call's last step.
  const sameCall = previous && step.depth <= previous.depth ? stage.lastIn(step.depth, index - 1) : undefined;
  const old = stage.name === "eval" ? sameCall : previous;
  showReason(step);
  if (stage.name === "pass6") {
    // The step of an error shows the stacks in which that was found.
    const now = step.isError && old ? old : step;
    stand("operators", stackItems(now.stack, old?.stack ?? [], withPriorities(now)));
    stand("types", stackItems(now.types, old?.types ?? []));
  } else if (stage.name === "machine") {
    showCells("registers", step.stack.map((value, at) => [step.notes[at], value]), (_, at) => old?.stack[at] ?? "0");
    showCells("cells", step.cells, (name) => old?.cells.find(([it]) => it === name)?.[1]);
  } else {
    stand(stage.name === "eval" ? "values" : "operands", stackItems(step.stack, old?.stack ?? [], withExpressions(step)));
    byId("whose").textContent = step.depth ? `frame ${step.depth}` : "";
  }
  const [output, from] = [byId("output"), previous?.printed ?? 0];
  output.replaceChildren(stage.output.slice(Math.max(0, from - 5000), from), element("span", "changed", stage.output.slice(from, step.printed)));
  output.scrollTop = output.scrollHeight;
}
