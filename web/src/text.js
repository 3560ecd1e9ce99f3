// Prepares text to be encoded as UTF-8.

/**
 * Replaces each unpaired surrogate with U+FFFD, because neither a URL nor the compiler accepts such a code unit.
 * `toWellFormed` does the same, but older browsers lack it.
 * @param {string} text
 */
export const wellFormed = (text) => text.replace(/[\uD800-\uDFFF]/gu, "\uFFFD");
