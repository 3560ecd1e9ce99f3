// The state after a step: its reason, the stacks or the registers, and the output.

import { byId, element } from "./dom.js";

/** @import { Stage, Step } from "./model.js" */

/**
 * The members of a stack. What is new is marked, and what has just left it is drawn dashed.
 * @param {string[]} members
 * @param {string[]} before
 * @param {string[]} remarks
 */
export function stackItems(members, before, remarks = []) {
  let kept = 0;
  while (kept < members.length && members[kept] === before[kept]) kept++;
  const items = members.map((member, index) => {
    const isPlain = !remarks[index] || [remarks[index], `@${remarks[index]}`, `name(${remarks[index]})`].includes(member);
    return element("li", index < kept ? "" : "changed", member, ...(isPlain ? [] : [" ", element("small", "", remarks[index])]));
  });
  return items.concat(members[0] === "…" ? [] : before.slice(kept).map((member) => element("li", "gone", member)));
}

/**
 * @param {Stage} stage
 * @param {Step} step
 */
function showReason(stage, step) {
  const third = step.lists[2];
  const rows = stage.name === "pass6" ? third.flatMap((output, at) => (at % 2 ? [] : [[output, third[at + 1]]])) : [[third.join(" = "), step.why]];
  byId("symbol").textContent = step.symbol;
  byId("reason").classList.toggle("error", step.isError);
  byId("why").replaceChildren(...rows.map(([made, why]) => element("li", "", ...(made ? [element("code", "", made), " "] : []), element("span", "", why))));
}

/**
 * @param {Stage} stage
 * @param {number} index
 */
export function showState(stage, index) {
  const [step, previous] = [stage.step(index), index > 0 ? stage.step(index - 1) : undefined];
  // Each call has its own operand stack, so that is compared with the same call's last step.
  const sameCall = previous && step.depth <= previous.depth ? stage.lastIn(step.depth, index - 1) : undefined;
  const old = (stage.name === "eval" ? sameCall : previous)?.lists ?? [[], []];
  const now = step.isError && stage.name === "pass6" ? old : step.lists;
  showReason(stage, step);
  if (stage.name === "pass6") {
    byId("operators").replaceChildren(...stackItems(now[0], old[0]));
    byId("types").replaceChildren(...stackItems(now[1], old[1]));
  } else if (stage.name === "pass7") {
    byId("operands").replaceChildren(...stackItems(now[0], old[0], now[1]));
  } else if (stage.name === "eval") {
    byId("values").replaceChildren(...stackItems(now[0], old[0], now[1]));
    byId("whose").textContent = step.depth ? `of frame ${step.depth}` : "bottom first";
  } else {
    const register = (/** @type {string} */ value, /** @type {number} */ at) =>
      element("li", value === (old[0][at] ?? "0") ? "" : "changed", element("small", "", now[1][at]), " ", value);
    byId("registers").replaceChildren(...now[0].map(register));
  }
  const [output, from] = [byId("output"), previous?.printed ?? 0];
  output.replaceChildren(stage.output.slice(Math.max(0, from - 5000), from), element("span", "changed", stage.output.slice(from, step.printed)));
  output.scrollTop = output.scrollHeight;
}
