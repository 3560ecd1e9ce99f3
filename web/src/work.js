// The reader's own work: when it is stored, and its entries in the menu.
//
// An example or a link becomes the reader's work at the first edit, and gets an entry of its own. So no other work
// is overwritten, except the one piece that the reader has opened and is editing.

import { byId, element, inputById } from "../../src/trace/page/dom.js";
import { Store, newKey } from "./stored.js";

/** @import { Settings } from "./compiler.js" */
/** @import { Piece } from "./stored.js" */

/** The settings that the reader types. A choice in a menu alone does not make an example the reader's work. */
const TYPED = /** @type {const} */ (["source", "input", "set", "table"]);
/** The most characters of a source that its entry in the menu shows. */
const TITLE_LENGTH = 40;

/** @param {Piece} piece */
function title({ file, settings }) {
  const words = settings.source.trim().replace(/\s+/g, " ");
  const start = words.length > TITLE_LENGTH ? `${words.slice(0, TITLE_LENGTH)}…` : words;
  return `Mine: ${file ?? (start || "no source yet")}`;
}

/**
 * Returns the fields of a link that opens a piece of work.
 * @param {Piece} piece
 */
const fieldsOf = ({ settings, example }) => ({ ...settings, example });

export class Work {
  /**
   * @param {Settings} blank the settings of a page on which nothing has been written
   * @param {(fields: Record<string, string | undefined>) => void} choose opens an entry of the menu
   */
  constructor(blank, choose) {
    this.blank = blank;
    this.store = new Store();
    /** The settings with which the page was last filled. */
    this.start = blank;
    /** Whether the page holds the reader's work, as opposed to an unedited example or link. */
    this.isOwn = false;
    /** The name of the file that the source came from. @type {string | undefined} */
    this.file = undefined;
    /**
     * The stored item that the page holds, as this tab last read or wrote it.
     * @type {{key: string, piece: Piece} | undefined}
     */
    this.current = undefined;
    /** The key of the entry that was last chosen in the menu. Two entries may have the same settings. */
    this.chosenKey = "";
    this.group = element("optgroup", "");
    this.group.setAttribute("label", "Your work");
    byId("examples").addEventListener("change", () => {
      this.chosenKey = inputById("examples").value;
      const piece = this.store.read().get(this.chosenKey);
      if (piece) choose(fieldsOf(piece));
    });
    addEventListener("storage", () => this.showMenu());
  }

  /** Returns the readable items, the most recently edited first. */
  items() {
    const readable = [...this.store.read()].flatMap(([key, piece]) => (piece ? [{ key, piece }] : []));
    return readable.sort((one, other) => other.piece.changed - one.piece.changed);
  }

  /** Returns the fields of a link that opens the most recently edited work, if there is any. */
  newest() {
    const [item] = this.items();
    return item && fieldsOf(item.piece);
  }

  /**
   * Notes that the page has been filled. If it holds the same as a stored item, edits will go to that item.
   * That is how a reload or the Back button continues a piece of work.
   * @param {Settings} settings
   * @param {boolean} isSupplied whether the source is an example or an exercise, which is never the reader's work
   */
  opened(settings, isSupplied) {
    const isSame = (/** @type {Piece} */ piece) => {
      /** @type {Record<string, string>} */
      const stored = { ...this.blank, ...piece.settings };
      return Object.entries(settings).every(([name, value]) => stored[name] === value);
    };
    const same = isSupplied ? [] : this.items().filter(({ piece }) => isSame(piece));
    this.current = same.find(({ key }) => key === this.chosenKey) ?? same[0];
    this.start = settings;
    this.isOwn = this.current !== undefined;
    this.file = this.current?.piece.file;
    this.showMenu();
  }

  /**
   * Stores the page as the work from a file.
   * @param {Settings} settings
   * @param {string} file
   */
  keepFile(settings, file) {
    this.isOwn = true;
    this.file = file;
    this.keep(settings, undefined);
  }

  /**
   * Stores the page after an edit. Work in which nothing is written any more is removed.
   * @param {Settings} settings
   * @param {string | undefined} example
   */
  keep(settings, example) {
    this.isOwn ||= TYPED.some((name) => settings[name] !== this.start[name]);
    if (!this.isOwn) return;
    // If another tab has changed the item since this tab saw it, the item is left alone and a new one is made.
    const stored = this.current && this.store.read().get(this.current.key);
    const earlier = JSON.stringify(stored) === JSON.stringify(this.current?.piece) ? this.current : undefined;
    const isBlank = TYPED.every((name) => settings[name].trim() === "" || settings[name] === this.blank[name]);
    if (isBlank) {
      if (earlier) this.store.remove(earlier.key);
      this.current = undefined;
    } else {
      const key = earlier?.key ?? newKey();
      const allSettings = { ...earlier?.piece.settings, ...settings };
      const piece = { ...earlier?.piece, changed: Date.now(), file: this.file, example, settings: allSettings };
      byId("not-kept").hidden = this.store.write(key, piece);
      this.current = { key, piece: this.store.read().get(key) ?? piece };
    }
    this.showMenu();
  }

  showMenu() {
    const menu = inputById("examples");
    const selected = this.current?.key ?? menu.value;
    const options = this.items().map(({ key, piece }) => new Option(title(piece), key));
    const unreadable = this.store.read().size - options.length;
    if (unreadable > 0) {
      const note = new Option(`Kept, but damaged or from a later release: ${unreadable}`, "unreadable");
      note.disabled = true;
      options.push(note);
    }
    this.group.replaceChildren(...options);
    if (options.length === 0) this.group.remove();
    else if (!this.group.isConnected) menu.firstElementChild?.after(this.group);
    menu.value = selected;
    // A menu goes blank when it is set to an entry that has been removed. Show its heading then.
    menu.value ||= "";
  }
}
