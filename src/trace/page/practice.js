// Practice: before each step of pass 6, the student says what goes out.

import { byId, inputById } from "./dom.js";

/** @import { Recording, Stage, Step } from "./model.js" */

/** @param {string} text */
const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/**
 * A pattern for every way to write a Polish symbol. A type or a label may be left out, but if it is
 * given it must be right.
 * @param {string} symbol
 * @param {Recording["spellings"]} spellings
 */
function pattern(symbol, spellings) {
  const [, type, rest] = /^(integer|real|any|)(.*)$/su.exec(symbol) ?? [];
  const [, mark, exponent] = /^(↑(?=[ir]$)|.*)(.*)$/su.exec(rest) ?? [];
  const operator = spellings.find(([, written]) => written === mark)?.[0];
  const ways = mark === "-neg" ? ["-neg", "neg", "-", "−"] : spellings.flatMap(([of, written]) => (of === operator ? [written] : []));
  const [, word, inside] = /^(jump|unless|thunk|index|call)\((.*)\)$/u.exec(symbol) ?? [];
  const marks = ways.sort((a, b) => b.length - a.length).map((way) => (/^\w+$/.test(way) ? `['"]?${way}['"]?` : literal(way)));
  if (ways.length) return `(?:${type}\\s*)?(?:${marks.join("|")})${exponent && `(?:${exponent}\\b)?`}`;
  if (word === "call") return `(?:call\\s*\\(?\\s*)?${literal(inside)}\\)?`;
  if (word) return `${word}(?:\\s*\\(\\s*${literal(inside)}\\s*\\))?`;
  return symbol === "print" || /^L\d+:$/.test(symbol) ? `(?:${symbol}?)?` : literal(symbol);
}

/**
 * A text with its numbers in one spelling.
 * @param {string} text
 */
const withPlainNumbers = (text) =>
  text.replace(/(?<![\p{L}\d])(\d*\.?\d+)((?:e|₁₀|⏨|#|@)[+-]?\d+)?/giu, (_, digits, exponent) => String(Number(digits + (exponent ?? "").replace(/^[^\d+-]+/, "e"))));

/**
 * @param {string} answer
 * @param {string[]} symbols
 * @param {Recording["spellings"]} spellings
 */
export function isRight(answer, symbols, spellings) {
  const whole = symbols.map((symbol) => pattern(withPlainNumbers(symbol), spellings)).join("[\\s,]*");
  return new RegExp(`^${whole}$`, "i").test(withPlainNumbers(answer.trim().replace(/^(nothing|none)$/i, "")));
}

export class Practice {
  constructor() {
    this.asked = 0;
    this.right = 0;
  }

  /**
   * Asks about the step after `index`.
   * @param {Recording} data
   * @param {Stage} stage
   * @param {number} index
   * @param {() => void} advance
   */
  ask(data, stage, index, advance) {
    const next = stage.name === "pass6" && index + 1 < stage.steps.length ? stage.step(index + 1) : undefined;
    byId("question").hidden = !next;
    byId("verdict").className = "";
    byId("verdict").textContent = next ? "" : "Practice is for the steps of pass 6. Go back to one for a question.";
    byId("next-symbol").textContent = next?.symbol ?? "";
    byId("practice").onsubmit = (event) => {
      event.preventDefault();
      if (!next) return;
      advance();
      this.judge(data, next);
    };
  }

  /**
   * @param {Recording} data
   * @param {Step} step
   */
  judge({ polish, spellings }, step) {
    const answer = inputById("answer");
    const symbols = polish.filter(([index]) => step.polish[0] <= index && index < step.polish[1]).map(([, , text]) => text);
    const right = isRight(answer.value, symbols, spellings);
    this.asked += 1;
    this.right += Number(right);
    const words = right ? "Right." : `No, ${symbols.join(" ") || "nothing"} goes out: ${step.why}.`;
    byId("verdict").className = right ? "right" : "wrong";
    byId("verdict").textContent = `${words} (${this.right} of ${this.asked})`;
    answer.value = "";
  }
}
