// Printing a presentation: one step a page.

import { byId } from "./dom.js";
import { range } from "./model.js";

/** At most this many steps are printed. A longer stage is printed from the current step on. */
const MOST_SHEETS = 200;
/** Paper does not scroll, so a pane keeps only this many rows before and after the current one. */
const AROUND = 6;

/** Returns a copy of the viewer as it now looks. */
function sheet() {
  const copy = /** @type {HTMLElement} */ (byId("viewer").cloneNode(true));
  for (const pane of copy.querySelectorAll(".pane")) {
    const rows = [...pane.querySelectorAll(".line, .item, .order")];
    /** @param {string} selector */
    const firstWith = (selector) => rows.findIndex((row) => row.matches(selector) || row.querySelector(selector));
    let current = firstWith(".now, .made");
    if (current < 0) current = firstWith(".unmade");
    const farRows = rows.filter((_, at) => Math.abs(at - current) > AROUND);
    for (const row of farRows) row.remove();
  }
  const tableRows = [...copy.querySelectorAll("#textbook tr")];
  for (const row of tableRows.slice(0, -AROUND)) row.remove();
  return copy;
}

/**
 * @param {number} count the number of steps in the stage
 * @param {number} current
 * @param {(index: number) => void} draw
 */
export function makeSheets(count, current, draw) {
  const first = count > MOST_SHEETS ? current : 0;
  const sheets = range(first, Math.min(count, first + MOST_SHEETS)).map((index) => {
    draw(index);
    return sheet();
  });
  draw(current);
  byId("sheets").replaceChildren(...sheets);
  document.body.classList.add("sheets");
}

export function dropSheets() {
  byId("sheets").replaceChildren();
  document.body.classList.remove("sheets");
}
