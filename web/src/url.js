// The URL of the page, which holds all that the reader has written and chosen.

import { wellFormed } from "./text.js";

/** @import { Settings } from "./compiler.js" */

/** @type {Settings} */
export const DEFAULTS = {
  source: "",
  input: "",
  set: "",
  machine: "modern",
  from: "algol",
  fold: "yes",
  library: "auto",
  operators: "algol",
  table: "",
};

/**
 * Decodes consecutive escapes as UTF-8. For example, `%C3%97` gives `×`.
 * @param {string} escapes
 */
function decodeEscapes(escapes) {
  const hexPairs = escapes.slice(1).split("%");
  const bytes = Uint8Array.from(hexPairs, (pair) => parseInt(pair, 16));
  return new TextDecoder().decode(bytes);
}

/**
 * Decodes the value of a field. A `+` stays a plus sign, and a `%` that begins no escape stays a percent sign.
 * @param {string} text
 */
const unescaped = (text) => text.replace(/(%[\da-f]{2})+/gi, decodeEscapes);

/**
 * Returns the fields of the URL's fragment, which has the form `#name=value&name=value`.
 * @returns {Record<string, string | undefined>}
 */
export function readUrl() {
  const fields = location.hash.slice(1).split("&");
  const entries = fields.map((field) => {
    // Only the first `=` separates: the value may contain more.
    const [name, value = ""] = field.split(/=(.*)/s);
    return [name, unescaped(value)];
  });
  return Object.fromEntries(entries);
}

/**
 * Returns `name=value` for each field that is defined and differs from its default. An empty source is
 * written too, because a URL with no source opens an example. So is an empty table, because a URL with no table
 * has the textbook's.
 * @param {Record<string, string | undefined>} fields
 */
export function urlFields(fields) {
  /** @type {Record<string, string | undefined>} */
  const defaults = { ...DEFAULTS, source: undefined, table: undefined };
  const written = [];
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined || value === defaults[name]) continue;
    written.push(`${name}=${encodeURIComponent(wellFormed(value))}`);
  }
  return written;
}
