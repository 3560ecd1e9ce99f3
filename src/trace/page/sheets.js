// Printing: one step a page.
//
// The class `paper` gives the viewer the size of a sheet. Each step is drawn there as on a screen, and then copied.

import { byId, element } from "./dom.js";
import { range } from "./model.js";

/** At most this many steps are printed. A longer stage is printed from the current step on. */
const MOST_SHEETS = 200;
const SCROLLING = ".pane, .stack ol, #priorities-pane, #textbook-pane, #tree, #frames, #output";

/**
 * Makes the copy of a pane show what the pane shows. A copy is not scrolled, so its contents are shifted instead.
 * @param {Element} pane
 * @param {Element} copy
 */
function copyView(pane, copy) {
  const view = pane.getBoundingClientRect();
  // Loose text cannot be shifted.
  if (pane.matches("pre")) copy.replaceChildren(element("div", "", ...copy.childNodes));
  const children = /** @type {HTMLElement[]} */ ([...copy.children]);
  children.forEach((child, at) => {
    child.style.transform = `translate(${-pane.scrollLeft}px, ${-pane.scrollTop}px)`;
    if (!child.matches(".chunk")) return;
    // A chunk that is out of sight keeps only its height, so that the sheets of a long program stay small.
    const { top, bottom, height } = pane.children[at].getBoundingClientRect();
    child.style.height = `${height}px`;
    if (bottom < view.top || top > view.bottom) child.replaceChildren();
  });
}

/** Returns a copy of the viewer as it now looks. */
function sheet() {
  const viewer = byId("viewer");
  const copy = /** @type {HTMLElement} */ (viewer.cloneNode(true));
  const copiedPanes = copy.querySelectorAll(SCROLLING);
  viewer.querySelectorAll(SCROLLING).forEach((pane, at) => copyView(pane, copiedPanes[at]));
  return copy;
}

/**
 * Returns the steps that a presentation prints.
 * @param {number} count the number of steps in the stage
 * @param {number} current
 */
export function stepsToPrint(count, current) {
  const first = count > MOST_SHEETS ? current : 0;
  return range(first, Math.min(count, first + MOST_SHEETS));
}

/**
 * @param {number[]} steps
 * @param {(index: number) => void} draw
 */
export function makeSheets(steps, draw) {
  dropSheets();
  document.documentElement.classList.add("paper");
  const sheets = steps.map((index) => {
    draw(index);
    return sheet();
  });
  byId("sheets").replaceChildren(...sheets);
  document.body.classList.add("sheets");
}

export function dropSheets() {
  byId("sheets").replaceChildren();
  document.body.classList.remove("sheets");
  document.documentElement.classList.remove("paper");
}
