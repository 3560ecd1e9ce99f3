// The sources in algol/, with their inputs, and their flags as the compiler reads them.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL("../algol/", import.meta.url));
export const WASM = fileURLToPath(new URL("target/wasm32-unknown-unknown/release/gier_web.wasm", import.meta.url));

/** The menu has every lesson, and then these. @type {Record<string, Record<string, string>>} */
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

let answered = "";
const worker = {
  answer: (/** @type {number} */ start, /** @type {number} */ length) => (answered = Buffer.from(gier.memory.buffer, start, length).toString()),
  printed() {},
};
const gier = /** @type {{memory: WebAssembly.Memory, reserve: (length: number) => number, describe: () => void}} */ (
  new WebAssembly.Instance(new WebAssembly.Module(readFileSync(WASM)), { worker }).exports
);

/**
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

export const sources = readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".alg")).sort().map((path) => {
  const [source, input] = [readFileSync(FOLDER + path, "utf8"), FOLDER + path.replace(/alg$/, "in")];
  const name = path.replaceAll("\\", "/").replace(/\.alg$/, "");
  return { name, source, input: existsSync(input) ? readFileSync(input, "utf8") : "", flags: describe(source).flags };
});

/**
 * The fields of the playground for a source's flags, each of which has a value.
 * @param {string[]} flags
 */
function fields(flags) {
  /** @type {Record<string, string>} */
  const found = {};
  for (let at = 0; at < flags.length; at += 2) {
    const name = flags[at].slice(2);
    if (!["set", "from", "machine", "library"].includes(name)) throw new Error(`the playground has no field for ${flags[at]}`);
    found[name] = [found[name] ?? [], flags[at + 1]].flat().join(" ");
  }
  return found;
}

/**
 * A lesson begins with comments: its title, its text, and then its stage and flags, with a lone `#` between these.
 * @returns {import("./src/course.js").Example[]}
 */
export function menu() {
  const lessons = sources.filter(({ name }) => name.startsWith("lessons/")).map(({ name, source: whole, input, flags }, at) => {
    const [, comments, source] = /^((?:#.*\n)+)([^]*)/.exec(whole.replaceAll("\r", "")) ?? [];
    const [title, text, rest] = comments.split("#\n").map((part) => part.replace(/^# /gm, "").trim().replaceAll("\n", " "));
    const stage = /stage: (\w+)/.exec(rest)?.[1] ?? "pass6";
    return { name, group: "Lessons", title: `${at + 1}. ${title}`, text, stage, settings: { source: source.trimEnd(), input, ...fields(flags) } };
  });
  const others = Object.entries(OTHERS).flatMap(([group, titles]) =>
    Object.entries(titles).map(([name, title]) => {
      const [{ source, input, flags }] = sources.filter((it) => it.name === name);
      return { name, group, title, text: "", stage: "pass6", settings: { source, input, ...fields(flags) } };
    }),
  );
  return [...lessons, ...others];
}
