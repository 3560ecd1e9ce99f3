// Judges an answer on the recorded page, which has no compiler. It only looks the answer up among the spellings
// that the library's judge has put in the recording. The playground asks that judge itself.

import { symbolsIn } from "./questions.js";

/** @import { PolishSymbol, Recording } from "./model.js" */
/** @import { Asked, Verdict } from "./questions.js" */

/**
 * Returns what is left of an answer after one spelling, or `undefined` if the answer does not begin with it.
 * @param {string} answer
 * @param {string} spelling
 * @param {boolean} ignoresCase
 */
function afterSpelling(answer, spelling, ignoresCase) {
  let rest = answer;
  for (const word of spelling.split(" ")) {
    const start = rest.slice(0, word.length);
    if (ignoresCase ? start.toLowerCase() !== word.toLowerCase() : start !== word) return undefined;
    rest = rest.slice(word.length).trimStart();
  }
  return rest.replace(/^[\s,]+/, "");
}

/**
 * Reads an answer as the spellings of these symbols, for as long as it can. Returns how many symbols it has read,
 * and the shortest rest of the answer.
 * @param {Recording} data
 * @param {PolishSymbol[]} symbols
 * @param {string} answer
 * @param {boolean} allowsWrongTypes
 */
function readSpellings(data, symbols, answer, allowsWrongTypes) {
  let rests = [answer];
  let count = 0;
  for (const { index, text } of symbols) {
    const listed = data.spellings.find((it) => it.symbols.includes(index));
    const ways = [text, ...(listed?.right ?? []), ...(allowsWrongTypes ? (listed?.mistyped ?? []) : [])];
    const ignoresCase = data.isAlgol && listed !== undefined;
    const next = rests.flatMap((rest) => ways.flatMap((way) => afterSpelling(rest, way, ignoresCase) ?? []));
    if (next.length === 0) break;
    rests = [...new Set(next)];
    count++;
  }
  return { count, rest: rests.sort((a, b) => a.length - b.length)[0] };
}

/**
 * @param {Recording} data
 * @param {Asked} asked
 * @param {string} answer
 * @returns {Verdict}
 */
export function lookUpAnswer(data, asked, answer) {
  const given = answer.trim().replace(/^(nothing|none)$/i, "");
  /** @param {string} reason */
  const wrong = (reason) => ({ isRight: false, reason });
  if (asked.kind === "orders") return { isRight: null, reason: "this page cannot run orders" };
  if (asked.kind === "value") {
    const isRight = data.values[asked.shown].includes(given.toLowerCase());
    const reason = given ? `\`${given}\` is not the result, as the stack would write it` : "the answer is empty";
    return { isRight, reason };
  }
  const symbols = symbolsIn(data, asked);
  const strict = readSpellings(data, symbols, given, false);
  if (strict.count === symbols.length && !strict.rest) return { isRight: true, reason: "" };
  const { count, rest } = readSpellings(data, symbols, given, true);
  if (!rest && count === symbols.length) return wrong("the order is right, but a type is wrong");
  if (!rest) return wrong(given ? "more than that goes out" : "something does go out here");
  return wrong(`\`${rest.split(/\s/)[0]}\` does not go out ${rest === given ? "first" : "next"}`);
}
