// The keys for symbols that a keyboard lacks. They write into the field that last had the focus.

import { byId } from "../../src/trace/page/dom.js";

/** The fields besides the editor in which a symbol makes sense. */
const SYMBOL_FIELDS = "#answer, #listing, #input, #table";

/** @param {(symbol: string) => void} typeInEditor */
export function listenToSymbolKeys(typeInEditor) {
  /** @type {HTMLInputElement | undefined} */
  let field;
  addEventListener("focusin", (event) => {
    const target = /** @type {HTMLInputElement} */ (event.target);
    if (target.matches(SYMBOL_FIELDS)) field = target;
    else if (target.closest("#editor")) field = undefined;
  });
  for (const key of byId("keys").children) {
    key.addEventListener("click", () => {
      const symbol = key.textContent ?? "";
      const isShown = field?.offsetParent;
      if (!field || !isShown) return typeInEditor(symbol);
      field.setRangeText(symbol, field.selectionStart ?? 0, field.selectionEnd ?? 0, "end");
      field.focus();
      field.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }
}
