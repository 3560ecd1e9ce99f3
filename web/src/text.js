// Text on its way to UTF-8.

/**
 * The text with each half of a character replaced, since neither a URL nor the compiler can take one. Older
 * browsers lack `toWellFormed`.
 * @param {string} text
 */
export const wellFormed = (text) => text.replace(/[\uD800-\uDFFF]/gu, "\uFFFD");
