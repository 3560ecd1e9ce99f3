// Reads the sources in algol/ with their input files, and makes the playground's menu from them.
// The compiler itself, as WebAssembly, reads the flags that each source gives in its comments.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL("../algol/", import.meta.url));
export const WASM = fileURLToPath(new URL("target/wasm32-unknown-unknown/release/gier_web.wasm", import.meta.url));

/**
 * The examples that follow the lessons in the menu: for each group, the title of each source.
 * @type {Record<string, Record<string, string>>}
 */
const OTHERS = {
  Programs: {
    "programs/factorial": "Factorial",
    "programs/sieve": "The sieve of Eratosthenes",
    "programs/collatz": "Collatz: labels, a switch and own",
    "programs/simpson": "Simpson’s rule: a procedure as a parameter",
    "programs/jensen": "Jensen’s device",
    "programs/man-or-boy": "Knuth’s man or boy",
    "programs/lu": "Linpack, in the spelling of the tapes",
  },
  Errors: {
    "errors/missing-semicolon": "A missing semicolon",
    "errors/chained-relation": "A chain of relations",
    "errors/undeclared": "An undeclared name",
    "errors/zero-divide": "Division by zero",
  },
};

/** @typedef {{memory: WebAssembly.Memory, reserve: (length: number) => number, describe: () => void}} Exports */

let answered = "";
/**
 * The functions that the WebAssembly module imports.
 * @type {Record<string, (start: number, length: number) => void>}
 */
const worker = {
  answer(start, length) {
    answered = Buffer.from(gier.memory.buffer, start, length).toString();
  },
  printed() {},
};
const wasm = new WebAssembly.Module(readFileSync(WASM));
const gier = /** @type {Exports} */ (new WebAssembly.Instance(wasm, { worker }).exports);

/**
 * Asks the compiler for the flags of a source, the textbook's operator table and the names of the built-in libraries.
 * @param {string} source
 * @returns {{flags: string[], textbook: string, libraries: string[]}}
 */
export function describe(source) {
  const request = Buffer.from(JSON.stringify({ source }));
  const start = gier.reserve(request.length);
  new Uint8Array(gier.memory.buffer, start).set(request);
  gier.describe();
  return JSON.parse(answered);
}

/**
 * Reads a source, and its input from the `.in` file beside it, if there is one.
 * @param {string} path relative to algol/
 */
function readSource(path) {
  const name = path.replaceAll("\\", "/").replace(/\.alg$/, "");
  const source = readFileSync(FOLDER + path, "utf8");
  const inputPath = FOLDER + path.replace(/alg$/, "in");
  const input = existsSync(inputPath) ? readFileSync(inputPath, "utf8") : "";
  return { name, source, input, flags: describe(source).flags };
}

export const sources = readdirSync(FOLDER, { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".alg"))
  .sort()
  .map(readSource);

/**
 * Turns a source's flags into fields of the playground. Every flag must be followed by a value.
 * For example, `--set a=1 --set b=2` gives `{ set: "a=1 b=2" }`.
 * @param {string[]} flags
 */
function fields(flags) {
  /** @type {Record<string, string>} */
  const found = {};
  for (let at = 0; at < flags.length; at += 2) {
    const name = flags[at].slice(2);
    if (!["set", "from", "machine", "library"].includes(name)) {
      throw new Error(`the playground has no field for ${flags[at]}`);
    }
    const value = flags[at + 1];
    found[name] = name in found ? `${found[name]} ${value}` : value;
  }
  return found;
}

/**
 * Makes the menu entry of a lesson. A lesson begins with three paragraphs of `#` comments: its title, its text,
 * and its stage, mode and flags. A line that holds only `#` separates the paragraphs.
 * @param {ReturnType<typeof readSource>} file
 * @param {number} index
 */
function lesson(file, index) {
  const [, comments, source] = /^((?:#.*\n)+)([^]*)/.exec(file.source.replaceAll("\r", "")) ?? [];
  const paragraphs = comments.split("#\n").map((paragraph) => paragraph.replace(/^# /gm, ""));
  const [title, text, options] = paragraphs.map((paragraph) => paragraph.trim().replaceAll("\n", " "));
  const stage = /stage: (\w+)/.exec(options)?.[1] ?? "pass6";
  const mode = /mode: (\w+)/.exec(options)?.[1];
  const settings = { source: source.trimEnd(), input: file.input, ...fields(file.flags) };
  return { name: file.name, group: "Lessons", title: `${index + 1}. ${title}`, text, stage, mode, settings };
}

/**
 * Returns the entries of the menu: every lesson, and then the examples in `OTHERS`.
 * @returns {import("./src/course.js").Example[]}
 */
export function menu() {
  const entries = sources.filter(({ name }) => name.startsWith("lessons/")).map(lesson);
  for (const [group, titles] of Object.entries(OTHERS)) {
    for (const [name, title] of Object.entries(titles)) {
      const [file] = sources.filter((candidate) => candidate.name === name);
      const settings = { source: file.source, input: file.input, ...fields(file.flags) };
      entries.push({ name, group, title, text: "", stage: "pass6", mode: undefined, settings });
    }
  }
  return entries;
}
