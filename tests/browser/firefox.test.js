// One test of the playground in Firefox, which Playwright cannot drive as Debian builds it. FIREFOX names the browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import puppeteer from "puppeteer-core";

test("Firefox compiles, steps and runs", async (context) => {
  const executablePath = process.env.FIREFOX ?? execFileSync("which", ["firefox-esr"], { encoding: "utf8" }).trim();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${new URL("../../web/dist/gier.html", import.meta.url)}#example=lessons/06-naur`);
  const read = (selector) => page.evaluate((it) => [...document.querySelectorAll(it)].map((node) => node.textContent).join(" "), selector);
  for (let tries = 0; tries < 600 && (await read("#status")) !== "Done."; tries++) await new Promise((go) => setTimeout(go, 100));
  // 1.5 to the power 1 + 2 × 1.
  assert.equal(await read("#result"), "3.375\n");
  await page.keyboard.press("End");
  assert.equal(await read("#polish .part:not(.unmade)"), "i a real+ j k n m ↑i integer× integer+ ↑i print");
});
