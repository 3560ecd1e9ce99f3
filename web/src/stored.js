// The reader's work in the browser's storage. Every later release must be able to read this format;
// tests/stored/playground/ has a sample.
//
// Each piece of work is one item of `localStorage`. Its key is `gier-work:` and a random name. Its value is JSON:
//
//   {"version": 1, "changed": 1700000000000, "file": "sum.alg", "example": "lessons/06-naur", "settings": {…}}
//
// `changed` is the time of the last edit, in milliseconds since 1970. `file` and `example` are optional, and say
// where the work began. `settings` holds strings, with the names and values of the fields of a link. A missing
// setting has its default. A field that this release does not know is kept when the work is edited.

/** @typedef {{changed: number, file?: string, example?: string, settings: Record<string, string>}} Piece */

const PREFIX = "gier-work:";
const VERSION = 1;

/**
 * Returns the piece of work in a stored text, or `undefined` if the text is damaged or of another version.
 * @param {string} text
 * @returns {Piece | undefined}
 */
function parse(text) {
  try {
    const piece = JSON.parse(text);
    const { version, changed, file = "", example = "", settings } = piece;
    const strings = [file, example, settings.source, ...Object.values(settings)];
    const isSound = Number.isFinite(changed) && strings.every((value) => typeof value === "string");
    return version === VERSION && isSound ? piece : undefined;
  } catch {
    return undefined;
  }
}

/** Returns the stored texts by their keys. A browser with no storage has none. */
function storedTexts() {
  try {
    return Object.entries(localStorage).filter(([key]) => key.startsWith(PREFIX));
  } catch {
    return [];
  }
}

export const newKey = () => PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");

export class Store {
  constructor() {
    /**
     * The texts that the browser has refused to store. They last until the tab is closed.
     * @type {Map<string, string>}
     */
    this.unstored = new Map();
  }

  /**
   * Returns every item by its key. An item that this release cannot read has the value `undefined`.
   * @returns {Map<string, Piece | undefined>}
   */
  read() {
    const texts = [...storedTexts(), ...this.unstored];
    return new Map(texts.map(([key, text]) => [key, parse(text)]));
  }

  /**
   * Writes a piece of work, and returns whether the browser has stored it.
   * @param {string} key
   * @param {Piece} piece
   */
  write(key, piece) {
    const text = JSON.stringify({ version: VERSION, ...piece });
    try {
      localStorage.setItem(key, text);
      this.unstored.delete(key);
      return true;
    } catch {
      this.unstored.set(key, text);
      return false;
    }
  }

  /** @param {string} key */
  remove(key) {
    this.unstored.delete(key);
    try {
      localStorage.removeItem(key);
    } catch {
      // A browser with no storage has nothing to remove.
    }
  }
}
