// The playground in Firefox, which Playwright cannot drive as Debian builds it. FIREFOX names the browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";

import puppeteer from "puppeteer-core";

const PLAYGROUND = String(new URL("../../web/dist/gier.html", import.meta.url));
const executablePath = process.env.FIREFOX ?? execFileSync("which", ["firefox-esr"], { encoding: "utf8" }).trim();
const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
after(() => browser.close());

const read = (page, selector) => page.evaluate((it) => [...document.querySelectorAll(it)].map((node) => node.textContent).join(" "), selector);

/** Waits until the text at a selector matches. The page's security policy forbids Puppeteer's own way to wait. */
async function shows(page, selector, pattern) {
  for (let tries = 0; tries < 600 && !pattern.test(await read(page, selector)); tries++) await new Promise((go) => setTimeout(go, 100));
  assert.match(await read(page, selector), pattern);
}

/** Opens the playground in a new tab, and waits until it has compiled what the URL names. */
async function open(hash) {
  const page = await browser.newPage();
  await page.setViewport({ width: 1366, height: 900 });
  await page.goto(PLAYGROUND + hash);
  await shows(page, "#status", /[^…]$/);
  return page;
}

test("Firefox runs a lesson, and selects the table when the clipboard is refused", async () => {
  const page = await open("#example=lessons/06-naur");
  // 1.5 to the power 1 + 2 × 1.
  assert.equal(await read(page, "#result"), "3.375\n");
  await page.keyboard.press("End");
  assert.equal(await read(page, "#polish .part:not(.unmade)"), "i a real+ j k n m ↑i integer× integer+ ↑i print");
  const selected = () => page.evaluate(() => String(getSelection()).trim());
  await page.evaluate(() => getSelection().selectAllChildren(document.getElementById("polish")));
  assert.equal(await selected(), "i a real+ j k n m ↑i integer× integer+ ↑i print");

  await page.evaluate(() => void (navigator.clipboard.writeText = () => Promise.reject(new DOMException("no", "NotAllowedError"))));
  await page.click("#copy");
  await shows(page, "#copy", /^Selected$/);
  assert.match(await selected(), /^symbol\s+stack\s+postfix so far\s[^]*\si a \+ j k n m ↑i × \+ ↑i$/);
  await page.click("#copy-link");
  await shows(page, "#on-files", /Copy this link/);
  assert.match(await page.evaluate(() => document.activeElement.value), /example=lessons%2F06-naur/);
  await page.close();
});

test("Firefox brings back the reader's work after its tab is closed", async () => {
  const page = await open("#source=");
  await page.click(".cm-content");
  await page.keyboard.type("n + 1");
  await page.type("#set", "n=41");
  await shows(page, "#result", /^42/);
  await page.close();
  const again = await open("");
  assert.deepEqual([await read(again, ".cm-line"), await read(again, "#examples :checked")], ["n + 1", "Mine: n + 1"]);
  assert.equal(await read(again, "#result"), "42\n");
  await again.close();
});

test("Firefox judges practice, and a wrong answer stays in its field", async () => {
  const page = await open(`#mode=practice&source=${encodeURIComponent("a + b × c")}`);
  const answer = async (text) => {
    await page.focus("#answer");
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  // × binds more tightly than the waiting +, so nothing goes out. At the end, × goes out before +.
  await answer("nothing");
  await shows(page, "#verdict", /^Right/);
  await answer("*");
  await shows(page, "#verdict", /^No/);
  assert.equal(await page.evaluate(() => document.getElementById("answer").value), "*");
  await answer(" +");
  await shows(page, "#verdict", /^Right/);
  assert.match(await read(page, "#score"), /^1 right of 2 answered/);
  await page.close();
});
