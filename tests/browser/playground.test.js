// The playground that `web/build` has written, in headless Chromium.

import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { compareWithJson, examples, fromRoot, step, texts, visit } from "./support.js";

const shows = (page, id, text) => page.waitForFunction(([id, text]) => document.getElementById(id).textContent.includes(text), [id, text]);

async function open(source, { more = "", ...context } = {}) {
  const page = await visit(`${pathToFileURL(fromRoot("web/dist/gier.html"))}#source=${encodeURIComponent(source)}${more}`, context);
  await page.waitForFunction(() => document.getElementById("status").textContent);
  return page;
}

test("steps, the result and the URL follow the typing", async () => {
  const page = await open("");
  await page.click(".cm-content");
  await page.keyboard.type("(2 + 3) ");
  await page.getByRole("button", { name: "×" }).click();
  await page.keyboard.type(" 4");
  await shows(page, "result", "20");
  assert.deepEqual(await texts(page, "#polish .part:visible"), ["2", "3", "integer+", "4", "integer×", "print"]);
  await page.waitForURL((url) => url.hash === `#source=${encodeURIComponent("(2 + 3) × 4")}&step=8`);
});

test("an error is marked in place, after symbols of any width", async () => {
  const page = await open("2 ↑ 3 × true");
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["true"]);
  assert.match(await page.innerText("#diagnostics"), /operand-type/);
});

test("an endless loop is stepped in pieces, and can be stopped", async () => {
  // Four orders a turn, so the 10,000th ends turn 2,500.
  const page = await open("integer i; again: i := i + 1; go to again", { more: "&stage=machine&step=10000" });
  await shows(page, "frames", "i 2500");
  assert.equal(await page.textContent("#status"), "Running…");
  await page.click("#stop");
  assert.equal(await page.textContent("#status"), "Stopped.");
  await page.fill(".cm-content", "6 × 7");
  await shows(page, "result", "42");
});

test("what an endless loop has printed is shown", async () => {
  const page = await open("begin outinteger(1, 42); again: go to again end");
  await shows(page, "result", "42");
  await page.close();
});

test("input, values and the machine reach the run", async () => {
  const page = await open("integer n, k; ininteger(0, n); n × k; maxint");
  await page.fill("#set", "k = 2");
  // The box opens when the input runs out.
  await page.waitForSelector("#more[open]");
  await page.fill("#input", "21");
  await shows(page, "result", `42\n${2n ** 63n - 1n}`);
  await page.selectOption("#machine", "gier");
  await shows(page, "result", `42\n${2 ** 39 - 1}`);
});

test("a link opens its step, and its text stays text", async () => {
  const markup = "</script><img src=x onerror=alert(1)> 100% a+b&step=1";
  const page = await open(`outstring(1, “${markup}”)`, { more: "&step=3&machine=<b>" });
  await shows(page, "result", markup);
  assert.equal(await step(page), 3);
  assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
  await page.evaluate(() => (location.hash = "source=1+2%&step=x"));
  await shows(page, "editor", "1+2%");
});

test("practice works here too, and keys in a box do not step", async () => {
  const page = await open("a × b");
  await page.click("#practise");
  for (const answer of ["nothing", "b", "*"]) {
    await page.keyboard.type(answer);
    await page.keyboard.press("Enter");
  }
  assert.equal(await page.textContent("#verdict"), "Right. (3 of 3)");
});

test("a phone needs no sideways scrolling", async () => {
  const page = await open("(a + b)/(a - b)", { viewport: { width: 340, height: 640 } });
  for (const key of "1234") {
    await page.keyboard.press(key);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  }
});

test("every example in the menu shows the steps of the command's JSON", async () => {
  const page = await open("");
  // The playground has no limits to set.
  for (const example of examples.filter(({ flags }) => !flags.some((flag) => flag.startsWith("--max")))) {
    await page.evaluate(() => (document.getElementById("status").textContent = ""));
    await page.selectOption("#examples", example.name);
    await page.waitForFunction(() => document.getElementById("status").textContent);
    await compareWithJson(page, example);
  }
});
