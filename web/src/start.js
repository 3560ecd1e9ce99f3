// Unpacks the compiler and starts its two workers, or says on the page why that cannot be done.

import { gunzipSync } from "fflate";

import { byId } from "../../src/trace/page/dom.js";
import { Compiler } from "./compiler.js";

/** @type {{wasm: string, worker: string, libraries: string[], textbook: string, examples: import("./course.js").Example[]}} */
export const packed = JSON.parse(byId("packed").textContent ?? "");

/** @param {unknown} error */
export function sayFailure(error) {
  byId("notice").hidden = false;
  byId("notice").textContent =
    `The compiler does not run here (${error instanceof Error ? error.message : error}). It needs WebAssembly, workers and some memory. ` +
    "Use Chrome 108, Firefox 108, Safari 16 or later, and check that no security setting turns those off.";
}

export async function startCompilers() {
  try {
    const wasm = await WebAssembly.compile(Uint8Array.from(gunzipSync(Uint8Array.from(atob(packed.wasm), (byte) => byte.charCodeAt(0)))));
    const script = URL.createObjectURL(new Blob([packed.worker], { type: "text/javascript" }));
    return [new Compiler(wasm, script), new Compiler(wasm, script)];
  } catch (error) {
    sayFailure(error);
    return [];
  }
}
