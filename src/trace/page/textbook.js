// The textbook's table, as far as pass 6 has come in the current item: symbol, stack, and postfix so far.

import { byId, element } from "./dom.js";
import { range } from "./model.js";

/** @import { Recording, Stage } from "./model.js" */

/** @typedef {{symbol: string, stack: string, postfix: string, isCut: boolean}} Row */
/** @typedef {{rows: number, symbols: number}} Size the most rows, and the most symbols of the postfix in a row */

/** @type {Size} */
const SHOWN_TABLE = { rows: 100, symbols: 60 };
/** @type {Size} */
const COPIED_TABLE = { rows: 2000, symbols: 2000 };
/** The row that stands for the rows that are left out. @type {Row} */
const EARLIER_ROWS = { symbol: "…", stack: "…", postfix: "…", isCut: true };

export class TextbookTable {
  /** @param {Recording["polish"]} polish */
  constructor(polish) {
    this.plain = new Map(polish.map(({ index, plain }) => [index, plain]));
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   */
  show(stage, index) {
    this.draw(this.rows(stage, index, SHOWN_TABLE));
    byId("copy").textContent = "Copy";
    byId("copy").onclick = () => this.copy(this.rows(stage, index, COPIED_TABLE));
  }

  /** @param {Row[]} rows */
  draw(rows) {
    const nodes = rows.map(({ symbol, stack, postfix }) =>
      element("tr", "", element("td", "", symbol), element("td", "", stack), element("td", "", postfix)),
    );
    byId("textbook").replaceChildren(...nodes);
    byId("textbook-pane").scrollTop = byId("textbook-pane").scrollHeight;
  }

  /**
   * Returns a row for the last part of each earlier symbol of the item, and a row for this step.
   * @param {Stage} stage
   * @param {number} index
   * @param {Size} most
   */
  rows(stage, index, most) {
    const steps = [index];
    let first = index;
    while (first > 0 && !stage.field(first - 1, "endsItem")) {
      first--;
      if (stage.field(first, "isLastPart")) steps.push(first);
    }
    const start = stage.field(first, "polishFrom");
    const kept = steps.slice(0, most.rows).reverse();
    const rows = kept.map((at) => this.row(stage, at, start, most));
    return kept.length < steps.length ? [EARLIER_ROWS, ...rows] : rows;
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   * @param {number} start the index of the item's first Polish symbol
   * @param {Size} most
   * @returns {Row}
   */
  row(stage, index, start, most) {
    const { symbol = "", polishTo, error } = stage.step(index);
    // The row of an error shows the stack in which the error was found.
    const { symbols, operatorsChange } = stage.step(error && index > 0 ? index - 1 : index);
    const stack = operatorsChange.omitted ? ["…", ...symbols] : symbols;
    const from = Math.max(start, polishTo - most.symbols);
    const postfix = range(from, polishTo).flatMap((at) => this.plain.get(at) ?? []);
    if (from > start) postfix.unshift("…");
    if (error) postfix.push("(error)");
    const isCut = operatorsChange.omitted > 0 || from > start;
    return { symbol, stack: stack.join(" "), postfix: postfix.join(" "), isCut };
  }

  /**
   * Puts the table on the clipboard, with tabs between its cells. If the browser refuses, selects the table.
   * @param {Row[]} rows
   */
  async copy(rows) {
    const lines = rows.map(({ symbol, stack, postfix }) => `${symbol}\t${stack}\t${postfix}\n`);
    const text = `symbol\tstack\tpostfix so far\n${lines.join("")}`;
    const extent = rows.some(({ isCut }) => isCut) ? " in part" : "";
    try {
      await navigator.clipboard.writeText(text);
      byId("copy").textContent = `Copied${extent}`;
    } catch {
      this.draw(rows);
      getSelection()?.selectAllChildren(byId("textbook-pane"));
      byId("copy").textContent = `Selected${extent}`;
    }
  }
}
