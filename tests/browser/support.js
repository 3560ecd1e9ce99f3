// What the tests in Chromium share. GIER names the binary, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, afterEach } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import axe from "axe-core";
import { chromium } from "playwright-core";

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const GIER = process.env.GIER ?? fromRoot("target/debug/gier");
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
const trouble = [];

afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
after(async () => {
  await browser.close();
  assert.deepEqual(trouble, []);
});

/** Opens a page, after running the function `first` in it. Any error, message or request to the network fails the tests. */
export async function visit(url, { first, ...context } = {}) {
  const page = await browser.newPage({ offline: true, ...context });
  if (first) await page.addInitScript(first);
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || /^(blob|data):/.test(request.url()) || trouble.push(request.url()));
  await page.goto(url);
  return page;
}

export const texts = (page, selector) => page.locator(selector).allTextContents();
export const step = async (page) => Number(await page.inputValue("#number"));
export const stage = (page) => page.getAttribute("#viewer", "data-stage");
export const program = (name) => readFileSync(fromRoot(`algol/programs/${name}.alg`), "utf8");
export const shows = (page, id, text) => page.waitForFunction(([id, text]) => document.getElementById(id).textContent.includes(text), [id, text]);
export const PLAYGROUND = String(pathToFileURL(fromRoot("web/dist/gier.html")));

/** Makes timers wait for the worst moment: the reader has changed the URL, and `hashchange` has not yet come. */
export function delayTimers() {
  const waiting = [];
  window.setTimeout = (action) => waiting.push(action);
  addEventListener("popstate", () => waiting.splice(0).forEach((action) => action()));
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Steps forward until something is so. */
export async function stepUntil(page, isSo) {
  for (let steps = 0; !(await isSo()); steps++) {
    assert.ok(steps < 200, `never so: ${isSo}`);
    await press(page, "ArrowRight");
  }
}

/** Opens the playground, and waits until it has compiled what the URL names. */
export async function openPlayground(hash, context) {
  const page = await visit(`${PLAYGROUND}#${hash}`, context);
  await page.waitForFunction(() => document.getElementById("status").textContent);
  return page;
}

export const openSource = (source, { more = "", ...context } = {}) => openPlayground(`source=${encodeURIComponent(source)}${more}`, context);

/** Does something that makes the playground compile anew, and waits for that. */
export async function recompiled(page, action) {
  // The end of an earlier run must not be taken for the new status.
  await page.waitForFunction(() => document.getElementById("status").textContent !== "Running…");
  await page.evaluate(() => (document.getElementById("status").textContent = ""));
  await action();
  await page.waitForFunction(() => document.getElementById("status").textContent);
}

/** What axe-core finds wrong with the page as it is now. */
export async function violations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
}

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
    const shown = await page.evaluate(async ([key, wanted, list]) => {
      const all = (selector, text) => [...document.querySelectorAll(selector)].map(text);
      const onward = () => {
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
        key = "ArrowRight";
        return all("#why li > span", (it) => it.textContent);
      };
      // A symbol of pass 6 has a step for each operator that it unstacks, with a part of its reason.
      return wanted.map(({ why }) => {
        const reasons = onward();
        while (list === "operators" && reasons.join(". Then ").length < why.replaceAll("`", "").length) reasons.push(...onward());
        const stack = all(`#${list} li:not(.gone)`, (item) => (list === "registers" ? item.lastChild : item.firstChild).textContent);
        return [document.getElementById("symbol").textContent, reasons.join(list === "operators" ? ". Then " : "; "), stack.filter((it) => it !== "…")];
      });
    }, [String(index + 1), wanted, { pass6: "operators", eval: "values", pass7: "operands", machine: "registers" }[stage]]);
    // The step of a type error shows the stack in which that was found.
    const stack = (it, at) => (it.error && stage === "pass6" ? shown[at][2] : (it.operators ?? it.stack ?? it.operands ?? Object.values(it.registers)));
    assert.deepEqual(shown, wanted.map((it, at) => [it.symbol ?? it.order, it.why.replaceAll("`", ""), stack(it, at)]), `${name}, ${stage}`);
  }
}
