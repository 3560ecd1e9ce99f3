// Sends requests to a worker that runs the compiler (see worker.js). Any request can be stopped, even in an
// endless loop, because stopping terminates the worker and starts a new one.

/**
 * @typedef {object} Settings what the reader has written and chosen
 * @property {string} source
 * @property {string} input
 * @property {string} set
 * @property {string} machine
 * @property {string} from
 * @property {string} fold
 * @property {string} library
 * @property {string} operators
 * @property {string} table
 */

/** @typedef {Settings & {stage?: string, skip?: number, most?: number, level?: number, seed?: number,
 *   question?: import("../../src/trace/page/questions.js").Asked, answer?: string}} Request */

export class Compiler {
  /**
   * @param {WebAssembly.Module} module
   * @param {string} script the URL of the worker's code
   */
  constructor(module, script) {
    this.module = module;
    this.script = script;
    /**
     * Resolves the promise of the request that is under way. It is `undefined` while the worker is idle.
     * @type {((answer: undefined) => void) | undefined}
     */
    this.end = undefined;
    this.hasFailed = false;
    this.worker = this.start();
  }

  start() {
    const worker = new Worker(this.script);
    worker.onerror = () => {
      this.hasFailed = true;
    };
    worker.postMessage(this.module);
    return worker;
  }

  stop() {
    if (!this.end) return;
    this.worker.terminate();
    this.worker = this.start();
    this.end(undefined);
    this.end = undefined;
  }

  /**
   * Stops any earlier request, and sends a new one. The promise gives `undefined` if the new request is stopped.
   * @param {"record" | "run" | "judge" | "values" | "exercise" | "decode"} call
   * @param {Request | Uint8Array} request for `decode`, the bytes of a file
   * @param {(text: string) => void} [onOutput]
   * @returns {Promise<any>}
   */
  ask(call, request, onOutput) {
    this.stop();
    return new Promise((resolve, reject) => {
      if (this.hasFailed) return reject(new Error("its worker did not start"));
      this.end = resolve;
      this.worker.onmessage = ({ data }) => {
        if ("printed" in data) return onOutput?.(data.printed);
        this.end = undefined;
        resolve(JSON.parse(data.answer));
      };
      this.worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(event.message ?? "its worker did not start"));
        this.stop();
      };
      this.worker.postMessage({ call, request });
    });
  }
}
