// Decides whether an answer in practice names the right symbols, in any of their spellings.

/** @import { Recording } from "./model.js" */

/**
 * Returns a pattern that matches just this text.
 * @param {string} text
 */
const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/**
 * Returns every way to write an operator, longest first. It returns none for a symbol that is no operator.
 * @param {string} mark the operator without its type
 * @param {Recording["spellings"]} spellings
 */
function waysToWrite(mark, spellings) {
  if (mark === "-neg") return ["-neg", "neg", "-", "−"];
  const operator = spellings.find(({ written }) => written === mark)?.operator;
  const ways = spellings.filter((it) => it.operator === operator).map(({ written }) => written);
  return ways.sort((a, b) => b.length - a.length);
}

/**
 * Returns a pattern for every way to write a Polish symbol. The student may leave out a label, and also a type
 * unless `needsTypes` is set. A label or a type that is given must be right.
 * @param {string} symbol
 * @param {Recording["spellings"]} spellings
 * @param {boolean} needsTypes
 */
function pattern(symbol, spellings, needsTypes) {
  // `real×` has a type and a mark. `↑i` has a mark and the type of an exponent.
  const operatorParts = /^(?<type>integer|real|any|)(?<mark>↑(?=[ir]$)|.*)(?<exponent>.*)$/su;
  const { type, mark, exponent } = operatorParts.exec(symbol)?.groups ?? {};
  const ways = waysToWrite(mark, spellings);
  if (ways.length > 0) {
    const optional = needsTypes ? "" : "?";
    // A word such as `and` may stand in quotes.
    const marks = ways.map((way) => (/^\w+$/.test(way) ? `['"]?${way}['"]?` : literal(way)));
    const suffix = exponent ? `(?:${exponent}\\b)${optional}` : "";
    return `(?:${type}\\s*)${optional}(?:${marks.join("|")})${suffix}`;
  }
  const { word, inside } = /^(?<word>jump|unless|thunk|index|call)\((?<inside>.*)\)$/u.exec(symbol)?.groups ?? {};
  if (word === "call") return `(?:call\\s*\\(?\\s*)?${literal(inside)}\\)?`;
  if (word) return `${word}(?:\\s*\\(\\s*${literal(inside)}\\s*\\))?`;
  const mayBeLeftOut = symbol === "print" || /^L\d+:$/.test(symbol);
  return mayBeLeftOut ? `(?:${symbol}?)?` : literal(symbol);
}

/**
 * Returns a text with each number in one standard spelling: `.50` and `5₁₀-1` both become `0.5`.
 * @param {string} text
 */
function withPlainNumbers(text) {
  // A name is matched too, so that the digits in it are not taken for a number.
  const nameOrNumber = /\p{L}[\p{L}\d]*|(\d*\.?\d+)(?:(?:e|₁₀|⏨|#|@)([+-]?\d+))?/giu;
  return text.replace(nameOrNumber, (name, digits, exponent = "0") =>
    digits ? String(Number(`${digits}e${exponent}`)) : name,
  );
}

/**
 * @param {string} answer
 * @param {string[]} symbols
 * @param {Recording["spellings"]} spellings
 * @param {boolean} needsTypes
 */
export function isRight(answer, symbols, spellings, needsTypes) {
  const patterns = symbols.map((symbol) => pattern(withPlainNumbers(symbol), spellings, needsTypes));
  const whole = new RegExp(`^${patterns.join("[\\s,]*")}$`, "i");
  const given = answer.trim().replace(/^(nothing|none)$/i, "");
  return whole.test(withPlainNumbers(given));
}
