// The URL of the page, which holds all that the reader has written and chosen.

/** @import { Settings } from "./compiler.js" */
/** @typedef {{step: number, stage?: string}} Position a step, counted from 1 in its stage or else in all */

/** @type {Settings} */
export const DEFAULTS = { source: "", input: "", set: "", machine: "modern", from: "algol", fold: "yes", library: "auto" };

/**
 * A `+` is itself, and so is a `%` that begins no escape.
 * @param {string} text
 */
const unescaped = (text) =>
  text.replace(/(%[\da-f]{2})+/gi, (run) => new TextDecoder().decode(Uint8Array.from(run.slice(1).split("%"), (digits) => parseInt(digits, 16))));

/** @returns {Partial<Settings> & {step?: string, stage?: string}} */
export function readUrl() {
  const fields = location.hash.slice(1).split("&").map((field) => field.split(/=(.*)/s));
  return Object.fromEntries(fields.map(([name, value]) => [name, unescaped(value ?? "")]));
}

/**
 * @param {Settings} settings
 * @param {Position} position
 */
export function writeUrl(settings, { step, stage }) {
  const chosen = Object.entries(settings).filter(([name, value]) => name === "source" || value !== DEFAULTS[/** @type {keyof Settings} */ (name)]);
  const fields = chosen.map(([name, value]) => `${name}=${encodeURIComponent(value.toWellFormed())}`);
  history.replaceState(null, "", `#${fields.join("&")}${stage ? `&stage=${stage}` : ""}&step=${step}`);
}
