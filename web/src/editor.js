// The editor: CodeMirror, with Algol colours, underlined diagnostics, and marks on the symbols that the viewer names.

import { defaultKeymap, history, historyKeymap, indentMore } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/** @import { Diagnostic } from "../../src/trace/page/model.js" */

const WORDS = [
  "begin", "end", "if", "then", "else", "for", "step", "until", "while", "do", "go", "to", "goto", "own",
  "integer", "real", "boolean", "array", "switch", "procedure", "label", "string", "value", "true", "false",
];
const KEYWORDS = new RegExp(`^(${WORDS.join("|")})$`, "i");

/** A rough tokenizer that only chooses colours. The compiler reads the source with its own lexer. */
const algol = StreamLanguage.define({
  startState: () => ({ inComment: false }),
  token(stream, state) {
    if (state.inComment) {
      state.inComment = !stream.skipTo(";");
      if (state.inComment) stream.skipToEnd();
      else stream.next();
      return "comment";
    }
    if (stream.match(/^#(?![\d+-]).*/)) return "comment";
    // A word may be underlined (`_i_f`), quoted (`'if'`) or plain.
    if (stream.match(/^(_[a-z])+|^['"][a-z]+['"]|^\p{L}[\p{L}\p{M}\d]*/iu)) {
      const word = stream.current().replace(/[_'"]|\u0332/g, "");
      state.inComment = word.toLowerCase() === "comment";
      if (state.inComment) return "comment";
      if (KEYWORDS.test(word)) return "keyword";
      const isQuoted = /^['"]/.test(stream.current());
      return isQuoted ? "string" : null;
    }
    if (stream.match(/^("[^"]*"|“[^”]*”|`[^']*'|‘[^’]*’)/)) return "string";
    if (stream.match(/^\d*\.?\d+((e|₁₀|⏨|#|@)[+-]?\d+)?/)) return "number";
    stream.next();
    return null;
  },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--accent)", fontWeight: "600" },
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
  { tag: [tags.string, tags.number], color: "var(--right)" },
]);

/**
 * Defines a kind of mark. The effect `set` moves the marks to the given ranges, and an edit removes them.
 * @param {string} className
 */
function defineMarks(className) {
  /** @type {import("@codemirror/state").StateEffectType<{from: number, to: number}[]>} */
  const set = StateEffect.define();
  const mark = Decoration.mark({ class: className });
  const field = StateField.define({
    create: () => Decoration.none,
    update(marks, change) {
      const effect = change.effects.find((candidate) => candidate.is(set));
      if (!effect) return change.docChanged ? Decoration.none : marks;
      /** @type {{from: number, to: number}[]} */
      const ranges = effect.value;
      const filled = ranges.filter(({ from, to }) => from < to);
      return Decoration.set(filled.map(({ from, to }) => mark.range(from, to)), true);
    },
    provide: (marks) => EditorView.decorations.from(marks),
  });
  return { set, field };
}

/** The symbol of the current step, and the relatives of the symbol or the order under the pointer. */
const current = defineMarks("now");
const related = defineMarks("related");

/**
 * What Tab does: it inserts two blanks, or indents the selected lines. Escape and Shift+Tab leave the editor.
 * @param {EditorView} view
 */
function indent(view) {
  if (!view.state.selection.main.empty) return indentMore(view);
  view.dispatch(view.state.replaceSelection("  "), { scrollIntoView: true, userEvent: "input" });
  return true;
}

/**
 * Returns the offset of the character under the pointer, or `undefined` if the pointer is beside the text.
 * @param {MouseEvent} event
 * @param {EditorView} view
 */
function offsetUnder({ clientX: x, clientY: y }, view) {
  const gap = view.posAtCoords({ x, y });
  if (gap === null) return undefined;
  // The nearest gap between two characters is before or after the one that is pointed at.
  return [gap, gap - 1].find((offset) => {
    const box = offset >= 0 ? view.coordsForChar(offset) : null;
    return box && box.left <= x && x <= box.right && box.top - 4 <= y && y <= box.bottom + 4;
  });
}

/**
 * What the editor tells the page. A place counts bytes, as the compiler does.
 * @typedef {object} Listeners
 * @property {(isTyped: boolean) => void} change is called after each edit
 * @property {(line: number) => void} line is called after a click on a line number
 * @property {(place: number | undefined) => void} point is told the place under the pointer
 * @property {(place: number) => void} jump is told the place of a click, or of the cursor at Ctrl+Enter
 */

/** While the editor does not have the focus, it scrolls only its own box, so that the page stays still. */
const scrollOwnBox = EditorView.scrollHandler.of((view, { head }) => {
  if (view.hasFocus) return false;
  const line = view.lineBlockAt(head);
  const box = view.scrollDOM;
  const isAbove = line.top < box.scrollTop;
  const isBelow = line.bottom + 8 > box.scrollTop + box.clientHeight;
  if (isAbove || isBelow) box.scrollTop = line.top - box.clientHeight / 3;
  return true;
});

export class Editor {
  /**
   * @param {HTMLElement} parent
   * @param {Listeners} on
   */
  constructor(parent, on) {
    /** @type {Parameters<typeof lineNumbers>[0]} */
    const numbers = {
      domEventHandlers: {
        click(view, line) {
          on.line(view.state.doc.lineAt(line.from).number);
          return true;
        },
      },
    };
    /** @type {number | undefined} */
    let pointed;
    const pointAt = (/** @type {number | undefined} */ offset) => {
      if (offset !== pointed) on.point(offset === undefined ? undefined : this.place(offset));
      pointed = offset;
    };
    const pointer = EditorView.domEventHandlers({
      mousemove: (event, view) => pointAt(offsetUnder(event, view)),
      mouseleave: () => pointAt(undefined),
      // The browser sends no `click` if a mark has replaced the node on which the button went down.
      mouseup: (event, view) => {
        const offset = offsetUnder(event, view);
        const isSelecting = !view.state.selection.main.empty;
        if (event.button === 0 && offset !== undefined && !isSelecting) on.jump(this.place(offset));
      },
    });
    const jumpAtCursor = (/** @type {EditorView} */ view) => {
      on.jump(this.place(view.state.selection.main.head));
      return true;
    };
    const ownKeys = [{ key: "Tab", run: indent }, { key: "Mod-Enter", run: jumpAtCursor }];
    this.extensions = [
      lineNumbers(numbers),
      history(),
      bracketMatching(),
      algol,
      syntaxHighlighting(colours),
      current.field,
      related.field,
      pointer,
      EditorView.lineWrapping,
      keymap.of([...ownKeys, ...defaultKeymap, ...historyKeymap]),
      scrollOwnBox,
      EditorView.contentAttributes.of({ "aria-label": "Source", tabindex: "0" }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        // An edit that changes the length by at most two code units is taken for a key press.
        const growth = update.state.doc.length - update.startState.doc.length;
        on.change(Math.abs(growth) <= 2);
      }),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  get text() {
    return this.view.state.doc.toString();
  }

  /**
   * Replaces the text, and forgets all that could be undone. This does not count as an edit.
   * @param {string} doc
   */
  load(doc) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** @param {string} symbol */
  type(symbol) {
    this.view.dispatch(this.view.state.replaceSelection(symbol));
    this.view.focus();
  }

  /**
   * Converts a place in the source to an offset in the editor. The compiler counts UTF-8 bytes, starting after
   * any byte order mark. The editor counts UTF-16 code units.
   * @param {number} place
   */
  offset(place) {
    const text = this.text;
    const markLength = text.startsWith("\uFEFF") ? 3 : 0;
    const bytesBefore = new Uint8Array(markLength + place);
    return new TextEncoder().encodeInto(text, bytesBefore).read;
  }

  /**
   * Converts an offset in the editor to a place in the source.
   * @param {number} offset
   */
  place(offset) {
    const before = this.view.state.sliceDoc(0, offset).replace(/^\uFEFF/, "");
    return new TextEncoder().encode(before).length;
  }

  /**
   * @param {number} place
   * @param {string} symbol
   */
  range(place, symbol) {
    const from = this.offset(place);
    return { from, to: Math.min(from + symbol.length, this.view.state.doc.length) };
  }

  /**
   * @param {number} place
   * @param {string} symbol
   */
  markCurrent(place, symbol) {
    this.view.dispatch({ effects: current.set.of([this.range(place, symbol)]) });
    if (!this.view.hasFocus) this.reveal(place);
  }

  /** @param {{place: number, text: string}[]} symbols */
  markRelated(symbols) {
    const ranges = symbols.map(({ place, text }) => this.range(place, text));
    this.view.dispatch({ effects: related.set.of(ranges) });
  }

  /** Removes the marks and the underlines. */
  unmark() {
    this.view.dispatch({ effects: [current.set.of([]), related.set.of([])] });
    this.markDiagnostics([]);
  }

  /**
   * Puts the cursor at a place, and gives the editor the focus.
   * @param {number} place
   */
  putCursor(place) {
    this.view.focus();
    this.view.dispatch({ selection: { anchor: this.offset(place) }, scrollIntoView: true });
  }

  /**
   * Scrolls the editor, and never the page, to a place.
   * @param {number} place
   */
  reveal(place) {
    const effects = EditorView.scrollIntoView(this.offset(place), { y: "nearest", yMargin: 40 });
    this.view.dispatch({ effects });
  }

  /** @param {Diagnostic[]} found */
  markDiagnostics(found) {
    const marks = found.map(({ from, to, severity, message, hints }) => ({
      from: this.offset(from),
      to: this.offset(to),
      severity,
      message: [message, ...hints].join("\n"),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }
}
