// The pane Result, which shows the end of what a program has printed.

import { byId } from "../../src/trace/page/dom.js";
import { MOST_OUTPUT } from "./text.js";

export function clearResult() {
  byId("result").textContent = "";
  byId("on-result").textContent = "";
}

/** @param {string} text */
export function addToResult(text) {
  const result = byId("result");
  const all = result.textContent + text;
  result.textContent = all.slice(-MOST_OUTPUT);
  result.scrollTop = result.scrollHeight;
  if (all.length <= MOST_OUTPUT) return;
  const most = MOST_OUTPUT.toLocaleString("en");
  byId("on-result").textContent = `Only the last ${most} characters are kept. The gier command prints them all.`;
}
