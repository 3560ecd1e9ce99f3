// The URL of the page, which holds all that the reader has written and chosen.

import { wellFormed } from "./text.js";

/** @import { Settings } from "./compiler.js" */

/** @type {Settings} */
export const DEFAULTS = { source: "", input: "", set: "", machine: "modern", from: "algol", fold: "yes", library: "auto", operators: "algol", table: "" };

/**
 * A `+` is itself, and so is a `%` that begins no escape.
 * @param {string} text
 */
const unescaped = (text) =>
  text.replace(/(%[\da-f]{2})+/gi, (run) => new TextDecoder().decode(Uint8Array.from(run.slice(1).split("%"), (digits) => parseInt(digits, 16))));

/** @returns {Record<string, string | undefined>} */
export function readUrl() {
  const fields = location.hash.slice(1).split("&").map((field) => field.split(/=(.*)/s));
  return Object.fromEntries(fields.map(([name, value]) => [name, unescaped(value ?? "")]));
}

/**
 * The fields that are given and differ from their defaults.
 * @param {Record<string, string | undefined>} fields
 */
export function urlFields(fields) {
  /** @type {Record<string, string | undefined>} */
  const defaults = { ...DEFAULTS, source: undefined };
  return Object.entries(fields).flatMap(([name, value]) =>
    value === undefined || value === defaults[name] ? [] : [`${name}=${encodeURIComponent(wellFormed(value))}`],
  );
}
