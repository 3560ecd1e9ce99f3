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
 * Scrolls a pane until a node in it is visible. Unlike `scrollIntoView`, this never scrolls the page.
 * @param {Element} pane
 * @param {Element | null | undefined} node
 */
export function scrollTo(pane, node) {
  if (!node) return;
  const inner = node.getBoundingClientRect();
  const outer = pane.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    pane.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
  if (inner.left < outer.left || inner.right > outer.right) {
    pane.scrollLeft += Math.min(inner.left - outer.left, inner.right - outer.right + 40);
  }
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
