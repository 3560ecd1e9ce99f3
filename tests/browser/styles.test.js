// The style sheets use only what the browsers named in the manual support, according to MDN's data.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";

const { css } = createRequire(import.meta.url)("@mdn/browser-compat-data");
const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const named = /written for (Chrome) (\d+), (Firefox) (\d+), (Safari) (\d+)/.exec(read("docs/playground.md"));
const OLDEST = [1, 3, 5].map((at) => ({ browser: named[at].toLowerCase(), version: Number(named[at + 1]) }));

/** A browser that lacks one of these only draws more slowly, or prints upright. */
const OPTIONAL = ["content-visibility", "contain-intrinsic-block-size", "size"];

/** Returns MDN's entries for the functions and other types of values, by their names. */
function types(group = css.types) {
  const members = Object.entries(group).filter(([name]) => name !== "__compat");
  return [...members.flatMap(([, member]) => types(member)), ...members];
}
const TYPES = new Map(types());

/** Returns a line for each feature of a style sheet that one of the oldest browsers lacks. */
function unsupported(sheet) {
  const text = sheet.replace(/\/\*.*?\*\//gs, "");
  const found = new Set();
  const check = (name, feature, prefixes = []) => {
    for (const { browser, version } of feature ? OLDEST : []) {
      const isUsable = (it) => !it.flags && !it.alternative_name && (!it.prefix || prefixes.includes(it.prefix));
      const covers = (it) => parseFloat(String(it.version_added).replace("≤", "")) <= version;
      if (![feature.__compat.support[browser]].flat().some((it) => isUsable(it) && covers(it))) found.add(`${name} in ${browser}`);
    }
  };
  for (const [, selector, block] of text.matchAll(/([^{}]*)\{([^{}]*)\}/g)) {
    for (const [, name] of selector.matchAll(/:([a-z-]+)/g)) check(`:${name}`, css.selectors[name]);
    for (const [, property, value] of block.matchAll(/([\w-]+):([^;]*);/g)) {
      if (OPTIONAL.includes(property)) continue;
      const feature = css.properties[property];
      assert.ok(feature || property.startsWith("-"), `${property} is unknown`);
      const isAlsoPrefixed = block.includes(`-webkit-${property}:${value}`);
      check(property, feature, isAlsoPrefixed ? ["-webkit-"] : []);
      if (isAlsoPrefixed) continue;
      for (const [word] of value.matchAll(/(?<![\w-])[a-z-]+(?![\w(-])/g)) check(`${property}: ${word}`, feature?.[word]);
      for (const [, name] of value.matchAll(/([a-z-]+)\(/g)) check(`${name}()`, TYPES.get(name));
      if (/\d[dsl]v[hw]\b/.test(value)) check(value.trim(), css.types.length.viewport_percentage_units_dynamic);
      if (property === "text-decoration" && /\S\s+\S/.test(value)) check("the shorthand text-decoration", feature["includes_color-and-style"]);
    }
  }
  for (const [, name] of text.matchAll(/@([a-z-]+)/g)) if (name !== "page") check(`@${name}`, css["at-rules"][name]);
  if (/@media[^{]*[<>]/.test(text)) check("a range in @media", css["at-rules"].media.range_syntax);
  return [...found];
}

test("the style sheets work in the oldest browsers that the manual names", () => {
  assert.deepEqual(unsupported(read("src/trace/page/page.css") + read("web/src/playground.css")), []);
});

test("the check notices what is too new", () => {
  assert.ok(unsupported("a { text-decoration: underline wavy red; }").includes("the shorthand text-decoration in safari"));
  assert.ok(unsupported("a { print-color-adjust: exact; }").includes("print-color-adjust in chrome"));
  assert.ok(unsupported("a:has(b) { color: red; }").includes(":has in firefox"));
  assert.ok(unsupported("a { color: color-mix(in srgb, red, blue); }").includes("color-mix() in chrome"));
});
