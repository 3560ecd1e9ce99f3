// What the page and its workers both know about text.

/** How many characters are kept from the end of a program's output. */
export const MOST_OUTPUT = 20_000;

/**
 * Replaces each unpaired surrogate with U+FFFD, because neither a URL nor the compiler accepts such a code unit.
 * `toWellFormed` does the same, but older browsers lack it.
 * @param {string} text
 */
export const wellFormed = (text) => text.replace(/[\uD800-\uDFFF]/gu, "\uFFFD");
