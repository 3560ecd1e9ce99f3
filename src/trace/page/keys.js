// The keyboard. Each key stands for a button of the viewer, whatever was clicked last.

/** A presenter's clicker sends these, so they step even while a field has the focus. */
const CLICKER = new Map([["PageUp", "back"], ["PageDown", "forward"]]);
/** These step unless text is being typed. A menu keeps the up and down arrows. */
const STEPPING = new Map([["ArrowLeft", "back"], ["ArrowRight", "forward"], ["Home", "first"], ["End", "last"]]);
const OTHERS = new Map([
  [" ", "play"], ["o", "over"], ["u", "out"], ["a", "all"], ["q", "practise"], ["p", "present"], ["t", "theme"], ["?", "open-help"], ["h", "open-help"],
  ["1", "stage1"], ["2", "stage2"], ["3", "stage3"], ["4", "stage4"], ["escape", "escape"],
]);

/** @param {(action: string) => void} act */
export function listenToKeys(act) {
  let isPointing = false;
  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    isPointing = false;
    const target = /** @type {HTMLElement} */ (event.target);
    if (event.altKey || event.ctrlKey || event.metaKey || event.isComposing || document.querySelector("dialog[open]")) return;
    const isTyping = target.isContentEditable || target.matches("input:not([type=range]), textarea");
    const isItsOwn = target.matches("select") || (event.key === " " && target.matches("button, summary"));
    if (event.key === "Escape" && (isTyping || target.matches("select"))) return target.blur();
    const action = CLICKER.get(event.key) ?? (isTyping ? undefined : (STEPPING.get(event.key) ?? (isItsOwn ? undefined : OTHERS.get(event.key.toLowerCase()))));
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    act(action);
  };
  /**
   * A control that the pointer has used gives up the focus, so that Space does not press it again.
   * @param {string} selector
   */
  const release = (selector) => () => {
    if (isPointing && document.activeElement?.matches(selector)) /** @type {HTMLElement} */ (document.activeElement).blur();
  };
  addEventListener("keydown", onKey, { capture: true });
  addEventListener("pointerdown", () => (isPointing = true), { capture: true });
  addEventListener("click", release("button, summary"));
  addEventListener("change", release("select"));
  addEventListener("close", release("button"), { capture: true });
}
