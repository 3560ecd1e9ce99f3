// The worker, which runs the compiler as WebAssembly. The first message that it receives is the WebAssembly module.
// Each later message is a request. The worker replies with any number of `{printed}` messages and one `{answer}`.

import { MOST_OUTPUT, wellFormed } from "./text.js";

/**
 * @typedef {object} Exports what lib.rs exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} reserve
 * @property {() => void} record
 * @property {() => void} run
 * @property {() => void} judge
 * @property {() => void} values
 * @property {() => void} exercise
 * @property {() => void} decode
 */

/** The shortest time between two messages of output while a program runs, in milliseconds. */
const PAUSE = 50;

/** @type {Exports} */
let gier;
let answered = "";
let unsent = "";
let sentAt = 0;
const output = new TextDecoder();

/**
 * Returns a view of the compiler's memory. An address arrives as a signed number, and `>>> 0` makes it unsigned.
 * @param {number} start
 * @param {number} length
 */
const bytes = (start, length) => new Uint8Array(gier.memory.buffer, start >>> 0, length);

function sendOutput() {
  // One character more than the page keeps is sent, so that the page sees that the output is cut.
  if (unsent) postMessage({ printed: unsent.slice(-MOST_OUTPUT - 1) });
  unsent = "";
  sentAt = performance.now();
}

/**
 * The functions that the WebAssembly module imports.
 * @type {Record<string, (start: number, length: number) => void>}
 */
const worker = {
  answer(start, length) {
    answered = new TextDecoder().decode(bytes(start, length));
  },
  printed(start, length) {
    unsent += output.decode(bytes(start, length), { stream: true });
    if (performance.now() - sentAt > PAUSE) sendOutput();
  },
};

/** @param {object} request the bytes of a file, or else an object that is sent as JSON */
function encode(request) {
  if (request instanceof Uint8Array) return request;
  const json = JSON.stringify(request, (_, value) => (typeof value === "string" ? wellFormed(value) : value));
  return new TextEncoder().encode(json);
}

/** @typedef {"record" | "run" | "judge" | "values" | "exercise" | "decode"} Call */

/** @param {MessageEvent<WebAssembly.Module | {call: Call, request: object}>} event */
onmessage = ({ data }) => {
  if (data instanceof WebAssembly.Module) {
    gier = /** @type {Exports} */ (new WebAssembly.Instance(data, { worker }).exports);
    return;
  }
  const request = encode(data.request);
  const start = gier.reserve(request.length);
  bytes(start, request.length).set(request);
  gier[data.call]();
  sendOutput();
  postMessage({ answer: answered });
};
