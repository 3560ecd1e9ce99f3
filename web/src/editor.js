// The editor: CodeMirror, with Algol colours, diagnostics in place, and the symbol of the current step.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/** @import { Diagnostic } from "../../src/trace/page/model.js" */

const KEYWORDS = /^(begin|end|if|then|else|for|step|until|while|do|go|to|goto|own|integer|real|boolean|array|switch|procedure|label|string|value|true|false)$/i;

/** Colours only. What a text means is for the compiler to say. */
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
    if (stream.match(/^(_[a-z])+|^['"][a-z]+['"]|^\p{L}[\p{L}\p{M}\d]*/iu)) {
      const word = stream.current().replace(/[_'"]|\u0332/g, "");
      state.inComment = word.toLowerCase() === "comment";
      return state.inComment ? "comment" : KEYWORDS.test(word) ? "keyword" : /^['"]/.test(stream.current()) ? "string" : null;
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
const current = StateField.define({
  create: () => Decoration.none,
  update(marks, change) {
    const [from, to = 0] = change.effects.find((effect) => effect.is(setCurrent))?.value ?? [];
    if (from === undefined) return change.docChanged ? Decoration.none : marks;
    return Decoration.set(from < to ? Decoration.mark({ class: "now" }).range(from, to) : []);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  /**
   * @param {HTMLElement} parent
   * @param {{change: (isTyped: boolean) => void, line: (line: number) => void}} on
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
      lineNumbers(numbers), history(), bracketMatching(), algol, syntaxHighlighting(colours), current, EditorView.lineWrapping,
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.scrollHandler.of((view, { head }) => {
        // While the reader is elsewhere, only the editor's own box may scroll.
        if (view.hasFocus) return false;
        const [line, box] = [view.lineBlockAt(head), view.scrollDOM];
        if (line.top < box.scrollTop || line.bottom + 8 > box.scrollTop + box.clientHeight) box.scrollTop = line.top - box.clientHeight / 3;
        return true;
      }),
      EditorView.contentAttributes.of({ "aria-label": "Source", tabindex: "0" }),
      EditorView.updateListener.of((update) => update.docChanged && on.change(Math.abs(update.state.doc.length - update.startState.doc.length) <= 2)),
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
   * The compiler counts bytes of UTF-8, after any byte order mark, and the editor units of UTF-16.
   * @param {number} place
   */
  offset(place) {
    const text = this.text;
    return new TextEncoder().encodeInto(text, new Uint8Array(place + (text.startsWith("\uFEFF") ? 3 : 0))).read;
  }

  /**
   * @param {number} place
   * @param {string} symbol
   */
  markCurrent(place, symbol) {
    const from = this.offset(place);
    this.view.dispatch({ effects: setCurrent.of([from, Math.min(from + symbol.length, this.view.state.doc.length)]) });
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
