// Unpacks the compiler and starts its two workers, or says on the page why that cannot be done.

import { gunzipSync } from "fflate";

import { byId } from "../../src/trace/page/dom.js";
import { Compiler } from "./compiler.js";

/** @import { Example } from "./course.js" */

/**
 * The data that bundle.js puts into the page. `wasm` is the compiler, gzipped and then encoded in Base64.
 * @type {{wasm: string, worker: string, libraries: string[], textbook: string, examples: Example[]}}
 */
export const packed = JSON.parse(byId("packed").textContent ?? "");

/** @param {unknown} error */
export function sayFailure(error) {
  const reason = error instanceof Error ? error.message : error;
  byId("notice").hidden = false;
  byId("notice").textContent =
    `The compiler does not run here (${reason}). It needs WebAssembly, workers and some memory. ` +
    "Use Chrome 108, Firefox 108, Safari 16 or later, and check that no security setting turns those off.";
}

/** Returns two compilers, each with its own worker, or an empty list if they cannot be started. */
export async function startCompilers() {
  try {
    const gzipped = Uint8Array.from(atob(packed.wasm), (byte) => byte.charCodeAt(0));
    const bytes = Uint8Array.from(gunzipSync(gzipped));
    const wasm = await WebAssembly.compile(bytes);
    const script = URL.createObjectURL(new Blob([packed.worker], { type: "text/javascript" }));
    return [new Compiler(wasm, script), new Compiler(wasm, script)];
  } catch (error) {
    sayFailure(error);
    return [];
  }
}
