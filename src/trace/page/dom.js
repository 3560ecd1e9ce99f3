// Small helpers for the document. All text goes in as text, never as markup.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @param {string} tag
 * @param {string} className
 * @param {(string | Node)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * Scrolls a pane until some nodes in it are visible. Unlike `scrollIntoView`, this never scrolls the page.
 * @param {Element} pane
 * @param {(Element | null | undefined)[]} nodes
 */
export function scrollTo(pane, ...nodes) {
  const boxes = nodes.flatMap((node) => node?.getBoundingClientRect() ?? []).filter(({ height }) => height > 0);
  if (boxes.length === 0) return;
  // The edges of the nodes, measured from the corner of the pane's visible part.
  const outer = pane.getBoundingClientRect();
  const top = Math.min(...boxes.map((box) => box.top)) - outer.top - pane.clientTop;
  const bottom = Math.max(...boxes.map((box) => box.bottom)) - outer.top - pane.clientTop;
  const left = Math.min(...boxes.map((box) => box.left)) - outer.left - pane.clientLeft;
  const right = Math.max(...boxes.map((box) => box.right)) - outer.left - pane.clientLeft;
  if (top < 0 || bottom > pane.clientHeight) pane.scrollTop += (top + bottom - pane.clientHeight) / 2;
  if (left < 0 || right > pane.clientWidth) pane.scrollLeft += Math.min(left, (left + right - pane.clientWidth) / 2);
}

/**
 * Returns the `data-` attributes of the nearest element around an event's target that matches the selector.
 * @param {Event} event
 * @param {string} selector
 */
export function dataAround(event, selector) {
  const target = /** @type {Element} */ (event.target);
  return /** @type {HTMLElement | null} */ (target.closest(selector))?.dataset;
}

/**
 * Returns the pieces of a sentence, with each part in backquotes as a `code` element.
 * @param {string} text
 */
export function withCode(text) {
  const pieces = text.split(/`([^`]*)`/);
  return pieces.map((piece, at) => (at % 2 ? element("code", "", piece) : piece));
}
