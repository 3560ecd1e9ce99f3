// The textbook's table, as far as pass 6 has come in the current item: symbol, stack, and postfix so far.

import { byId, element } from "./dom.js";

/** @import { Recording, Stage } from "./model.js" */

/** A program's table keeps only its last rows, and the end of each postfix. */
const [MOST_ROWS, MOST_SYMBOLS] = [100, 60];

export class TextbookTable {
  /** @param {Recording["polish"]} polish */
  constructor(polish) {
    this.plain = new Map(polish.map(([index, , , , , , plain]) => [index, plain]));
    /** @type {string[][]} */
    this.rows = [];
    byId("copy").onclick = () => this.copy();
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   */
  show(stage, index) {
    const steps = [index];
    let first = index;
    for (; first > 0 && !stage.field(first - 1, "endsItem") && steps.length < MOST_ROWS; first--) {
      if (stage.field(first - 1, "isLastPart")) steps.unshift(first - 1);
    }
    const isWhole = first === 0 || stage.field(first - 1, "endsItem");
    const start = isWhole ? stage.field(first, "polishFrom") : 0;
    this.rows = steps.map((at) => {
      const { symbol, symbols, polish: [, end], isError } = stage.step(at);
      const from = Math.max(start, end - MOST_SYMBOLS);
      const postfix = Array.from({ length: end - from }, (_, offset) => this.plain.get(from + offset));
      const stack = isError && at > 0 ? stage.step(at - 1).symbols : symbols;
      return [symbol, stack.join(" "), [from > start && "…", ...postfix, isError && "(error)"].filter(Boolean).join(" ")];
    });
    byId("textbook").replaceChildren(...this.rows.map((row) => element("tr", "", ...row.map((cell) => element("td", "", cell)))));
    byId("textbook-pane").scrollTop = byId("textbook-pane").scrollHeight;
    byId("copy").textContent = "Copy";
  }

  /** Puts the table on the clipboard, with tabs between its cells. Where that is not allowed, it is selected. */
  async copy() {
    const text = [["symbol", "stack", "postfix so far"], ...this.rows].map((row) => `${row.join("\t")}\n`).join("");
    try {
      await navigator.clipboard.writeText(text);
      byId("copy").textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(byId("textbook-pane"));
      byId("copy").textContent = "Selected";
    }
  }
}
