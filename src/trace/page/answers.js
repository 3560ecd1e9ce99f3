// Whether an answer in practice names the right symbols, in any of their spellings.

/** @import { Recording } from "./model.js" */

/** @param {string} text */
const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/**
 * A pattern for every way to write a Polish symbol. A label may be left out, and so may a type unless
 * it is needed, but what is given must be right.
 * @param {string} symbol
 * @param {Recording["spellings"]} spellings
 * @param {boolean} needsTypes
 */
function pattern(symbol, spellings, needsTypes) {
  const optional = needsTypes ? "" : "?";
  const [, type, rest] = /^(integer|real|any|)(.*)$/su.exec(symbol) ?? [];
  const [, mark, exponent] = /^(↑(?=[ir]$)|.*)(.*)$/su.exec(rest) ?? [];
  const operator = spellings.find(([, written]) => written === mark)?.[0];
  const ways = mark === "-neg" ? ["-neg", "neg", "-", "−"] : spellings.flatMap(([of, written]) => (of === operator ? [written] : []));
  const [, word, inside] = /^(jump|unless|thunk|index|call)\((.*)\)$/u.exec(symbol) ?? [];
  const marks = ways.sort((a, b) => b.length - a.length).map((way) => (/^\w+$/.test(way) ? `['"]?${way}['"]?` : literal(way)));
  if (ways.length) return `(?:${type}\\s*)${optional}(?:${marks.join("|")})${exponent && `(?:${exponent}\\b)${optional}`}`;
  if (word === "call") return `(?:call\\s*\\(?\\s*)?${literal(inside)}\\)?`;
  if (word) return `${word}(?:\\s*\\(\\s*${literal(inside)}\\s*\\))?`;
  return symbol === "print" || /^L\d+:$/.test(symbol) ? `(?:${symbol}?)?` : literal(symbol);
}

/**
 * A text with its numbers in one spelling.
 * @param {string} text
 */
const withPlainNumbers = (text) =>
  text.replace(/\p{L}[\p{L}\d]*|(\d*\.?\d+)((?:e|₁₀|⏨|#|@)[+-]?\d+)?/giu, (name, digits, exponent) =>
    digits ? String(Number(digits + (exponent ?? "").replace(/^[^\d+-]+/, "e"))) : name,
  );

/**
 * @param {string} answer
 * @param {string[]} symbols
 * @param {Recording["spellings"]} spellings
 * @param {boolean} needsTypes
 */
export function isRight(answer, symbols, spellings, needsTypes) {
  const whole = symbols.map((symbol) => pattern(withPlainNumbers(symbol), spellings, needsTypes)).join("[\\s,]*");
  return new RegExp(`^${whole}$`, "i").test(withPlainNumbers(answer.trim().replace(/^(nothing|none)$/i, "")));
}
