// Finds the questions of practice in a recording. This module draws nothing and judges nothing.

import { range } from "./model.js";

/** @import { Recording, Stage } from "./model.js" */

/**
 * What a judge needs to know of a question. `web/src/lib.rs` says what the fields mean.
 * @typedef {{kind: "symbols", from: number, to: number, needsTypes?: boolean}
 *   | {kind: "value", shown: string} | {kind: "orders"}} Asked
 *
 * `isRight` is `null` if no answer can be judged against the source.
 * @typedef {{isRight: boolean | null, reason: string}} Verdict
 *
 * @typedef {object} Question
 * @property {string} id its name in a stored score
 * @property {Stage} stage
 * @property {number} first the first step that shows a part of the answer; the question is put at the step before
 * @property {number} last the step that completes the answer
 * @property {Asked} asked
 */

/**
 * Wherever pass 6 compares priorities or unstacks, the student says what goes out.
 * @param {Stage} stage
 * @returns {Question[]}
 */
function symbolQuestions(stage) {
  return stage.lastParts.flatMap((last) => {
    const first = last - stage.field(last, "part");
    if (first === 0 || !stage.field(first, "isDecision") || stage.field(last, "error")) return [];
    const part = { from: stage.field(first, "polishFrom"), to: stage.field(last, "polishTo") };
    return [{ id: `symbols ${first}`, stage, first, last, asked: { kind: "symbols", ...part } }];
  });
}

/**
 * Wherever the evaluation applies an operator to known values, the student says what it leaves on top.
 * @param {Stage} stage
 * @param {Recording} data
 * @returns {Question[]}
 */
function valueQuestions(stage, { polish, values }) {
  const operators = new Set(polish.filter(({ operands, type }) => operands.length && type).map(({ index }) => index));
  return range(1, stage.length).flatMap((step) => {
    const shown = stage.field(step, "stack")?.at(-1) ?? "";
    const isOperator = operators.has(stage.field(step, "polishFrom")) && stage.depth(step) === stage.depth(step - 1);
    const computes = stage.field(step, "stackChange")?.taken > 0 && !stage.field(step, "stored");
    if (!isOperator || !computes || stage.field(step, "error") || !Object.hasOwn(values, shown)) return [];
    return [{ id: `value ${step} ${shown}`, stage, first: step, last: step, asked: { kind: "value", shown } }];
  });
}

/**
 * Before pass 7 makes its first order, the student writes the orders for the whole source.
 * @param {Stage} stage
 * @returns {Question[]}
 */
function ordersQuestions(stage) {
  const first = range(0, stage.length).find((step) => stage.field(step, "ordersTo") > 0);
  if (first === undefined) return [];
  return [{ id: "orders", stage, first: Math.max(first, 1), last: stage.length - 1, asked: { kind: "orders" } }];
}

/**
 * Returns the questions of all stages, in their order.
 * @param {Recording} data
 * @param {Stage[]} stages
 * @param {boolean} judgesOrders whether the page has a compiler that can run the student's orders
 */
export function findQuestions(data, stages, judgesOrders) {
  return stages.flatMap((stage) => {
    if (stage.name === "pass6") return symbolQuestions(stage);
    if (stage.name === "eval") return valueQuestions(stage, data);
    return stage.name === "pass7" && judgesOrders && data.compiles ? ordersQuestions(stage) : [];
  });
}

/**
 * Returns the Polish symbols with the indices `from` up to `to`.
 * @param {Recording} data
 * @param {{from: number, to: number}} part
 */
export const symbolsIn = ({ polish }, { from, to }) => polish.filter(({ index }) => from <= index && index < to);

/**
 * Returns the answer to a question in words, and the reason for it.
 * @param {Recording} data
 * @param {Question} question
 */
export function solution(data, { stage, first, last, asked }) {
  if (asked.kind === "orders") return { outcome: "these are gier’s orders", why: "step back for their reasons" };
  if (asked.kind === "value") return { outcome: `\`${asked.shown}\` is on top`, why: stage.field(last, "why") };
  const texts = symbolsIn(data, asked).map(({ text }) => text);
  const out = texts.filter((text) => text !== "print").join(" ");
  const decisions = range(first, last + 1).filter((step) => stage.field(step, "isDecision"));
  const why = decisions.map((step) => stage.field(step, "why")).join(". Then ");
  return { outcome: out ? `\`${out}\` goes out` : "nothing goes out", why };
}
