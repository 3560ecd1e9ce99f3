// Puts the WebAssembly, the scripts, the styles and the examples into one page: node bundle.js WASM PAGE

import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

const LARGEST = 3_000_000;
const here = dirname(fileURLToPath(import.meta.url));
const [wasm, page] = process.argv.slice(2);

/** @param {string} path */
const read = (path) => readFileSync(join(here, path), "utf8");

/** @param {string} entry */
const bundle = (entry) => buildSync({ absWorkingDir: here, entryPoints: [entry], bundle: true, minify: true, format: "esm", write: false, metafile: true });

/**
 * An example, with what its `gier:` comment and its input file say. One that needs a flag which the
 * playground lacks is left out.
 * @param {string} path
 * @returns {[string, Record<string, string>][]}
 */
function example(path) {
  const [source, input] = [read(`../algol/${path}`), `../algol/${path.replace(/alg$/, "in")}`];
  /** @type {Record<string, string>} */
  const settings = { source, input: existsSync(join(here, input)) ? read(input) : "" };
  for (const [, flag, value] of (/gier:(.*)/.exec(source)?.[1] ?? "").matchAll(/--([\w-]+) ([^\s;]+)/g)) {
    if (!["set", "from", "machine", "library"].includes(flag)) return [];
    settings[flag] = [settings[flag] ?? [], value].flat().join(" ");
  }
  return [[path.replaceAll("\\", "/").replace(/\.alg$/, ""), settings]];
}

const paths = readdirSync(join(here, "../algol"), { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".alg")).sort();
const examples = [...paths.filter((path) => !path.startsWith("errors")), ...paths.filter((path) => path.startsWith("errors"))].flatMap(example);
const script = bundle("src/playground.js");
const packed = {
  wasm: gzipSync(readFileSync(wasm), { level: 9 }).toString("base64"),
  worker: bundle("src/worker.js").outputFiles[0].text,
  libraries: readdirSync(join(here, "../src/standard/systems")).flatMap((name) => /^(.*)\.alg$/.exec(name)?.[1] ?? []),
  examples: Object.fromEntries(examples),
};
const packages = Object.keys(script.metafile.inputs).flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
const licences = new Set(packages.map((folder) => read(`${folder}/LICENSE`)));

/** @type {Record<string, string>} */
const parts = {
  "/* the style */": read("../src/trace/page/page.css") + read("src/playground.css"),
  "<!-- the viewer -->": read("../src/trace/page/viewer.html"),
  // With no `<` in it, the data cannot end its element or begin another.
  '"the data"': JSON.stringify(packed).replaceAll("<", "\\u003c"),
  "/* the script */": `${script.outputFiles[0].text}/* The editor is CodeMirror.\n\n${[...licences].join("\n")}*/`,
};
const text = read("src/playground.html").replace(/\/\* the \w+ \*\/|<!-- the viewer -->|"the data"/g, (mark) => parts[mark]);
const size = Buffer.byteLength(text);
if (size > LARGEST) throw new Error(`the page would take ${size} bytes, and may take ${LARGEST}`);
mkdirSync(dirname(page), { recursive: true });
writeFileSync(page, text);
console.log(`web/${page}: ${Math.round(size / 1000)} kB`);
