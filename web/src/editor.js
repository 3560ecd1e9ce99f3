// The editor: CodeMirror, with Algol colours, underlined diagnostics, and a mark on the symbol of the current step.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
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

/** @type {import("@codemirror/state").StateEffectType<[number, number]>} */
const setCurrent = StateEffect.define();
/** The mark on the symbol of the current step. `setCurrent` moves the mark, and an edit removes it. */
const current = StateField.define({
  create: () => Decoration.none,
  update(marks, change) {
    const effect = change.effects.find((candidate) => candidate.is(setCurrent));
    if (!effect) return change.docChanged ? Decoration.none : marks;
    const [from, to] = effect.value;
    const ranges = from < to ? [Decoration.mark({ class: "now" }).range(from, to)] : [];
    return Decoration.set(ranges);
  },
  provide: (field) => EditorView.decorations.from(field),
});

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
   * @param {{change: (isTyped: boolean) => void, line: (line: number) => void}} on
   *   `change` is called after each edit, and `line` after a click on a line number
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
    const extensions = [
      lineNumbers(numbers),
      history(),
      bracketMatching(),
      algol,
      syntaxHighlighting(colours),
      current,
      EditorView.lineWrapping,
      keymap.of([...defaultKeymap, ...historyKeymap]),
      scrollOwnBox,
      EditorView.contentAttributes.of({ "aria-label": "Source", tabindex: "0" }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        // An edit that changes the length by at most two code units is taken for a key press.
        const growth = update.state.doc.length - update.startState.doc.length;
        on.change(Math.abs(growth) <= 2);
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text() {
    return this.view.state.doc.toString();
  }

  set text(insert) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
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
   * @param {number} place
   * @param {string} symbol
   */
  markCurrent(place, symbol) {
    const from = this.offset(place);
    const to = Math.min(from + symbol.length, this.view.state.doc.length);
    this.view.dispatch({ effects: setCurrent.of([from, to]) });
    if (!this.view.hasFocus) this.reveal(place);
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
