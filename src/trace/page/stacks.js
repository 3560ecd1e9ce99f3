// The state after a step: its reason, the stacks or the registers, and the output.

import { byId, element, withCode } from "./dom.js";

/** @import { Holder, StackChange, Stage, Step } from "./model.js" */
/** @typedef {(string | Node)[]} Contents what an entry of a stack shows */

/** @type {StackChange} */
export const NO_CHANGE = { omitted: 0, taken: 0, given: 0, altered: [] };
/** A step with more reasons than this shows them in columns, where there is room. */
const FEW_REASONS = 4;
/** The output pane shows at most this many of the characters that earlier steps have printed. */
const MOST_EARLIER_OUTPUT = 5000;

/**
 * Returns the list items of a stack, bottom first. The entries that the step gave or altered are marked.
 * If the stack has become lower, the entries that lay above its new top are drawn dashed.
 * @param {Contents[]} entries
 * @param {StackChange} change
 * @param {string[]} [before] the stack before the step
 */
export function stackItems(entries, { omitted, taken, given, altered }, before = []) {
  const items = entries.map((contents, index) => {
    const fromTop = entries.length - 1 - index;
    const isChanged = fromTop < given || altered.includes(fromTop);
    return element("li", isChanged ? "changed" : "", ...contents);
  });
  if (omitted) items.unshift(element("li", "", element("span", "", "…")));
  const gone = taken > given ? before.slice(given - taken) : [];
  return [...items, ...gone.map((text) => element("li", "gone", text))];
}

/**
 * Returns each operand's value or place, followed by the expression that it stands for, unless that adds nothing.
 * @param {string[]} operands
 * @param {string[]} expressions
 * @returns {Contents[]}
 */
export function withExpressions(operands, expressions) {
  return operands.map((operand, index) => {
    const expression = expressions[index];
    const addsNothing = [expression, `@${expression}`, `name(${expression})`].includes(operand);
    const main = element("span", "", operand);
    return addsNothing ? [main] : [main, " ", element("small", "", expression)];
  });
}

/**
 * Returns each waiting operator with its type in small letters, and its priority.
 * @param {Step} step
 * @returns {Contents[]}
 */
function withPriorities({ operators, symbols, priorities }) {
  return symbols.map((symbol, index) => {
    // An operator is written with its type in front, as in `integer+`.
    const type = operators[index].slice(0, -symbol.length);
    const operator = element("span", "", element("small", "", type), symbol);
    return [operator, element("span", "priority", String(priorities[index] ?? ""))];
  });
}

/**
 * Fills an upright stack, and scrolls to its top.
 * @param {string} id
 * @param {HTMLElement[]} items
 */
function showStack(id, items) {
  byId(id).replaceChildren(...items);
  byId(id).scrollTop = -byId(id).scrollHeight;
}

/**
 * @param {Step} step
 * @param {Step | undefined} before
 */
function showConversion(step, before) {
  // The step of an error shows the stacks in which the error was found, with no marks.
  const shown = step.error && before ? before : step;
  /** @param {StackChange} change */
  const marks = (change = NO_CHANGE) => (shown === step ? change : { ...NO_CHANGE, omitted: change.omitted });
  const types = shown.types.map((type) => [element("span", "", type)]);
  showStack("operators", stackItems(withPriorities(shown), marks(shown.operatorsChange), before?.operators));
  showStack("types", stackItems(types, marks(shown.typesChange), before?.types));
}

/**
 * Returns a line of the reason.
 * @param {string | null | undefined} made the symbols, the order or the store that the sentence explains
 * @param {string} why
 */
function reasonItem(made, why) {
  const item = element("li", "", element("span", "", ...withCode(why)));
  if (made) item.prepend(element("code", "made", made), " ");
  return item;
}

/** @param {Step} step */
function showReason({ symbol, order, error, reasons, output, stored, why }) {
  byId("symbol").textContent = symbol ?? order ?? "";
  byId("reason").classList.toggle("error", Boolean(error));
  const made = stored ? `${stored.cell} = ${stored.value}` : output?.join(" ");
  const items = reasons?.map((reason) => reasonItem(reason.order, reason.why)) ?? [reasonItem(made, why)];
  byId("why").replaceChildren(...items);
  byId("why").classList.toggle("many", items.length > FEW_REASONS);
}

/** @param {Holder} holder a register or a cell */
const holderItem = ({ name, value, isWritten }) =>
  element("li", isWritten ? "changed" : "", element("small", "", name), " ", element("span", "", value));

/**
 * @param {Stage} stage
 * @param {number} index
 */
function showOutput({ output, outputEnds }, index) {
  const from = outputEnds[index - 1] ?? 0;
  const omitted = Math.max(0, from - MOST_EARLIER_OUTPUT);
  const earlier = output.slice(omitted, from);
  byId("on-output").textContent = omitted ? `without its first ${omitted.toLocaleString("en")} characters` : "";
  const printed = output.slice(from, outputEnds[index]);
  const pane = byId("output");
  pane.replaceChildren(earlier, element("span", "changed", printed));
  pane.scrollTop = pane.scrollHeight;
}

/**
 * @param {Stage} stage
 * @param {number} index
 */
export function showState(stage, index) {
  const step = stage.step(index);
  const before = stage.stepBefore(index);
  showReason(step);
  if (stage.name === "pass6") {
    showConversion(step, before);
  } else if (stage.name === "eval") {
    showStack("values", stackItems(withExpressions(step.stack, step.expressions), step.stackChange, before?.stack));
    byId("whose").textContent = step.depth ? `frame ${step.depth}` : "";
  } else if (stage.name === "pass7") {
    const operands = withExpressions(step.operands, step.holds);
    showStack("operands", stackItems(operands, step.operandsChange, before?.operands));
  } else {
    byId("registers").replaceChildren(...step.registers.map(holderItem));
    byId("cells").replaceChildren(...step.cells.map(holderItem));
  }
  showOutput(stage, index);
}
