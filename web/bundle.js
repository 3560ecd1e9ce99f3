// Puts the WebAssembly, the scripts, the styles and the examples into one page.
// Usage: node bundle.js PAGE

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

import { WASM, describe, menu } from "./examples.js";

/** The largest allowed size of the page, in bytes. */
const LARGEST = 3_000_000;
const BROWSERS = ["chrome108", "firefox108", "safari16"];
const here = dirname(fileURLToPath(import.meta.url));
const [page] = process.argv.slice(2);

/** @param {string} path */
const read = (path) => readFileSync(join(here, path), "utf8");

/**
 * Joins a module and all that it imports into one minified script.
 * @param {string} entry
 */
function bundle(entry) {
  return buildSync({
    absWorkingDir: here,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "esm",
    target: BROWSERS,
    write: false,
    metafile: true,
  });
}

const script = bundle("src/playground.js");
const { libraries, textbook } = describe("");
const packed = {
  wasm: gzipSync(readFileSync(WASM), { level: 9 }).toString("base64"),
  worker: bundle("src/worker.js").outputFiles[0].text,
  libraries: libraries.sort(),
  textbook,
  examples: menu(),
};

// The page carries the licence of each package that is bundled into it.
const PACKAGE_FOLDER = /^node_modules\/(@[^/]+\/)?[^/]+/;
const packages = Object.keys(script.metafile.inputs).flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []);
const licences = new Set(packages.map((folder) => read(`${folder}/LICENSE`)));
const credits = `/* The editor is CodeMirror, and fflate unpacks the compiler.\n\n${[...licences].join("\n")}*/`;

/**
 * The text that replaces each placeholder in `playground.html`.
 * @type {Record<string, string>}
 */
const parts = {
  "/* the style */": read("../src/trace/page/page.css") + read("src/playground.css"),
  "<!-- the viewer -->": read("../src/trace/page/viewer.html"),
  // Every `<` is escaped, so that the data cannot close its script element or open another element.
  '"the data"': JSON.stringify(packed).replaceAll("<", "\\u003c"),
  "/* the script */": script.outputFiles[0].text + credits,
};
const PLACEHOLDER = /\/\* the \w+ \*\/|<!-- the viewer -->|"the data"/g;
const text = read("src/playground.html").replace(PLACEHOLDER, (placeholder) => parts[placeholder]);
const size = Buffer.byteLength(text);
if (size > LARGEST) throw new Error(`the page would take ${size} bytes, and may take ${LARGEST}`);
mkdirSync(dirname(page), { recursive: true });
writeFileSync(page, text);
console.log(`web/${page}: ${Math.round(size / 1000)} kB`);
