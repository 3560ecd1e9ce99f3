// What the tests in Chromium share. GIER names the binary, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const GIER = process.env.GIER ?? fromRoot("target/debug/gier");
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
const trouble = [];

after(async () => {
  await browser.close();
  assert.deepEqual(trouble, []);
});

/** Opens a page. Any error, message or request to the network fails the tests. */
export async function visit(url, context = {}) {
  const page = await browser.newPage({ offline: true, ...context });
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || /^(blob|data):/.test(request.url()) || trouble.push(request.url()));
  await page.goto(url);
  return page;
}

export const texts = (page, selector) => page.locator(selector).allTextContents();
export const step = async (page) => Number((await page.textContent("#count")).split(" ")[1]);
export const program = (name) => readFileSync(fromRoot(`algol/programs/${name}.alg`), "utf8");

/** Each file in algol/, with its input and its flags. */
export const examples = readdirSync(fromRoot("algol"), { recursive: true }).filter((path) => path.endsWith(".alg")).map((path) => {
  const source = readFileSync(fromRoot(`algol/${path}`), "utf8");
  const input = readdirSync(fromRoot("algol"), { recursive: true }).includes(path.replace(/alg$/, "in")) ? readFileSync(fromRoot(`algol/${path.replace(/alg$/, "in")}`), "utf8") : "";
  return { name: path.replace(/\.alg$/, ""), source, input, flags: /gier: ([^;\n]*)/.exec(source)?.[1].split(" ") ?? [] };
});

const MOST_COMPARED = 150;

/** Steps through each stage with the keyboard, and holds the first steps of each against the command's JSON. */
export async function compareWithJson(page, { name, input, flags }) {
  const limit = flags.includes("--max-steps") ? [] : ["--max-steps", "1000"];
  const json = spawnSync(GIER, ["trace", "--stage", "all", "--format", "json", "--depth", "24", ...limit, ...flags, fromRoot(`algol/${name}.alg`)], { input, encoding: "utf8", maxBuffer: 1e9 });
  const reported = (json.stdout ?? "").split("\n").filter(Boolean).map((line) => JSON.parse(line));
  const stages = [...new Set(reported.map(({ stage }) => stage))];
  assert.equal(await page.locator("#stages button").count(), stages.length, name);
  for (const [index, stage] of stages.entries()) {
    const wanted = reported.filter((it) => it.stage === stage).slice(0, MOST_COMPARED);
    const shown = await page.evaluate(async ([key, count, list]) => {
      const all = (selector, text) => [...document.querySelectorAll(selector)].map(text);
      const steps = [];
      for (; steps.length < count; key = "ArrowRight") {
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
        const stack = all(`#${list} li:not(.gone)`, (item) => (list === "registers" ? item.lastChild : item.firstChild).textContent);
        steps.push([document.getElementById("symbol").textContent, all("#why span", (it) => it.textContent).join(". Then "), stack.filter((it) => it !== "…")]);
      }
      return steps;
    }, [String(index + 1), wanted.length, { pass6: "operators", eval: "values", pass7: "operands", machine: "registers" }[stage]]);
    // The step of a type error shows the stack in which that was found.
    const expected = (it, at) => [it.symbol ?? it.order, it.why, it.error && stage === "pass6" ? shown[at][2] : (it.operators ?? it.stack ?? it.operands ?? Object.values(it.registers))];
    assert.deepEqual(shown, wanted.map(expected), `${name}, ${stage}`);
  }
}
