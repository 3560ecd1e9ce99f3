// The textbook's table, as far as pass 6 has come in the current item: symbol, stack, and postfix so far.

import { byId, element } from "./dom.js";
import { range } from "./model.js";

/** @import { Recording, Stage } from "./model.js" */

/** The table shows at most this many rows, and in each row at most this many symbols of the postfix. */
const MOST_ROWS = 100;
const MOST_SYMBOLS = 60;

export class TextbookTable {
  /** @param {Recording["polish"]} polish */
  constructor(polish) {
    this.plain = new Map(polish.map(({ index, plain }) => [index, plain]));
    /** @type {{symbol: string, stack: string, postfix: string}[]} */
    this.rows = [];
    byId("copy").onclick = () => this.copy();
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   */
  show(stage, index) {
    // A row for the last part of each earlier symbol of the item, and a row for this step.
    const steps = [index];
    let first = index;
    const beginsItem = () => first === 0 || stage.field(first - 1, "endsItem");
    while (!beginsItem() && steps.length < MOST_ROWS) {
      first--;
      if (stage.field(first, "isLastPart")) steps.unshift(first);
    }
    const start = beginsItem() ? stage.field(first, "polishFrom") : 0;
    this.rows = steps.map((at) => this.row(stage, at, start));
    const nodes = this.rows.map(({ symbol, stack, postfix }) =>
      element("tr", "", element("td", "", symbol), element("td", "", stack), element("td", "", postfix)),
    );
    byId("textbook").replaceChildren(...nodes);
    byId("textbook-pane").scrollTop = byId("textbook-pane").scrollHeight;
    byId("copy").textContent = "Copy";
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   * @param {number} start the index of the item's first Polish symbol
   */
  row(stage, index, start) {
    const { symbol = "", polishTo, error } = stage.step(index);
    // The row of an error shows the stack in which the error was found.
    const { symbols, operatorsChange } = stage.step(error && index > 0 ? index - 1 : index);
    const stack = operatorsChange.omitted ? ["…", ...symbols] : symbols;
    const from = Math.max(start, polishTo - MOST_SYMBOLS);
    const postfix = range(from, polishTo).flatMap((at) => this.plain.get(at) ?? []);
    if (from > start) postfix.unshift("…");
    if (error) postfix.push("(error)");
    return { symbol, stack: stack.join(" "), postfix: postfix.join(" ") };
  }

  /** Puts the table on the clipboard, with tabs between its cells. If the browser refuses, selects the table. */
  async copy() {
    const rows = [{ symbol: "symbol", stack: "stack", postfix: "postfix so far" }, ...this.rows];
    const text = rows.map(({ symbol, stack, postfix }) => `${symbol}\t${stack}\t${postfix}\n`).join("");
    try {
      await navigator.clipboard.writeText(text);
      byId("copy").textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(byId("textbook-pane"));
      byId("copy").textContent = "Selected";
    }
  }
}
