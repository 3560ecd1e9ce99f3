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
 * Scrolls a pane, and never the page, to something in it.
 * @param {Element} pane
 * @param {Element | null | undefined} node
 */
export function scrollTo(pane, node) {
  if (!node) return;
  const [inner, outer] = [node.getBoundingClientRect(), pane.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) pane.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  if (inner.left < outer.left || inner.right > outer.right) pane.scrollLeft += Math.min(inner.left - outer.left, inner.right - outer.right + 40);
}

/**
 * A sentence, with the symbols that stand in backquotes set as code.
 * @param {string} text
 */
export const withCode = (text) => text.split(/`([^`]*)`/).map((piece, at) => (at % 2 ? element("code", "", piece) : piece));
