// Printing a presentation: one step a page.

import { byId } from "./dom.js";

/** A longer stage is printed from the current step on, up to so many. */
const MOST_SHEETS = 200;
/** Paper does not scroll, so a pane keeps only so many rows before and after the current one. */
const AROUND = 6;

/** A copy of the viewer as it stands. */
function sheet() {
  const copy = /** @type {HTMLElement} */ (byId("viewer").cloneNode(true));
  for (const pane of copy.querySelectorAll(".pane")) {
    const rows = [...pane.querySelectorAll(".line, .item, .order")];
    const holds = (/** @type {string} */ selector) => rows.findIndex((row) => row.matches(selector) || row.querySelector(selector));
    const now = holds(".now, .made") >= 0 ? holds(".now, .made") : holds(".unmade");
    rows.filter((_, at) => Math.abs(at - now) > AROUND).forEach((row) => row.remove());
  }
  [...copy.querySelectorAll("#textbook tr")].slice(0, -AROUND).forEach((row) => row.remove());
  return copy;
}

/**
 * @param {number} count the number of steps in the stage
 * @param {number} current
 * @param {(index: number) => void} draw
 */
export function makeSheets(count, current, draw) {
  const first = count > MOST_SHEETS ? current : 0;
  const sheets = Array.from({ length: Math.min(count - first, MOST_SHEETS) }, (_, at) => {
    draw(first + at);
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
