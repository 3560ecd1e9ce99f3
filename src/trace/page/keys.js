// The keyboard. Each key stands for a button of the viewer, whichever control has the focus.

/** A presenter's clicker sends these keys, so they step even while a field has the focus. */
const CLICKER = new Map([["PageUp", "back"], ["PageDown", "forward"]]);
/** These keys step unless text is being typed. A menu keeps the up and down arrows. */
const STEPPING = new Map([["ArrowLeft", "back"], ["ArrowRight", "forward"], ["Home", "first"], ["End", "last"]]);
const OTHERS = new Map([
  [" ", "play"], ["o", "over"], ["u", "out"], ["a", "all"], ["q", "practise"], ["p", "present"], ["t", "theme"],
  ["?", "open-help"], ["h", "open-help"],
  ["1", "stage1"], ["2", "stage2"], ["3", "stage3"], ["4", "stage4"], ["escape", "escape"],
]);

/** @param {(action: string) => void} act */
export function listenToKeys(act) {
  let isPointing = false;
  /** Whether Tab has just taken the focus out of a field. The reader may then type on, unaware of it. */
  let hasLeftField = false;
  /** @param {KeyboardEvent} event */
  const onKey = (event) => {
    isPointing = false;
    const target = /** @type {HTMLElement} */ (event.target);
    const isShortcut = event.altKey || event.ctrlKey || event.metaKey;
    if (isShortcut || event.isComposing || document.querySelector("dialog[open]")) return;
    const isTyping = target.isContentEditable || target.matches("input:not([type=range]), textarea");
    const isForControl = target.matches("select") || (event.key === " " && target.matches("button, summary"));
    if (event.key === "Escape" && (isTyping || target.matches("select"))) return target.blur();
    if (event.key === "Tab") hasLeftField = isTyping;
    if (event.key === "Escape") hasLeftField = false;
    let action = CLICKER.get(event.key);
    if (!isTyping) action ??= STEPPING.get(event.key);
    if (!isTyping && !isForControl && !hasLeftField) action ??= OTHERS.get(event.key.toLowerCase());
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    act(action);
  };
  /**
   * Returns a listener that takes the focus from a control after a click, so that Space does not press it again.
   * @param {string} selector
   */
  const release = (selector) => () => {
    const focused = /** @type {HTMLElement | null} */ (document.activeElement);
    if (isPointing && focused?.matches(selector)) focused.blur();
  };
  addEventListener("keydown", onKey, { capture: true });
  const onPointer = () => {
    isPointing = true;
    hasLeftField = false;
  };
  addEventListener("pointerdown", onPointer, { capture: true });
  addEventListener("click", release("button, summary"));
  addEventListener("change", release("select"));
  addEventListener("close", release("button"), { capture: true });
}
