// The worker's side: the compiler as WebAssembly. Its first message is the module, and each later one
// a request.

import { wellFormed } from "./text.js";

/** @typedef {{memory: WebAssembly.Memory, reserve: (length: number) => number, record: () => void, run: () => void}} Exports */

/** Output is sent at most so often, in milliseconds, and only so much of its end. */
const [PAUSE, MOST_OUTPUT] = [50, 20_000];

/** @type {Exports} */
let gier;
let [answered, unsent, sentAt] = ["", "", 0];
const output = new TextDecoder();

/**
 * @param {number} start
 * @param {number} length
 */
const bytes = (start, length) => new Uint8Array(gier.memory.buffer, start >>> 0, length);

function sendOutput() {
  if (unsent) postMessage({ printed: unsent.slice(-MOST_OUTPUT) });
  [unsent, sentAt] = ["", performance.now()];
}

/** @type {Record<string, (start: number, length: number) => void>} */
const worker = {
  answer(start, length) {
    answered = new TextDecoder().decode(bytes(start, length));
  },
  printed(start, length) {
    unsent += output.decode(bytes(start, length), { stream: true });
    if (performance.now() - sentAt > PAUSE) sendOutput();
  },
};

/** @param {MessageEvent<WebAssembly.Module | {call: "record" | "run", request: object}>} event */
onmessage = ({ data }) => {
  if (data instanceof WebAssembly.Module) {
    gier = /** @type {Exports} */ (new WebAssembly.Instance(data, { worker }).exports);
    return;
  }
  const json = JSON.stringify(data.request, (_, value) => (typeof value === "string" ? wellFormed(value) : value));
  const request = new TextEncoder().encode(json);
  bytes(gier.reserve(request.length), request.length).set(request);
  gier[data.call]();
  sendOutput();
  postMessage({ answer: answered });
};
