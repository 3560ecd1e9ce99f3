// The lessons and the practice of the playground, in headless Chromium.

import assert from "node:assert/strict";
import { test } from "node:test";

import { openPlayground, openSource, press, recompiled, shows, stage, step, texts } from "./support.js";

const lesson = (name) => openPlayground(`example=lessons/${name}`);

/** The Polish string, once pass 6 is at its end. */
async function polish(page) {
  await press(page, "Escape", "1", "End");
  return (await texts(page, "#polish .part")).join(" ");
}

const rewrite = (page, text) => recompiled(page, () => page.fill(".cm-content", text));

test("the first lesson is the greeting, and the next is one click away", async () => {
  const page = await openPlayground("");
  assert.deepEqual([await page.inputValue("#examples"), await step(page)], ["lessons/01-priorities", 1]);
  assert.ok((await texts(page, "#lesson code")).includes("×"));
  await page.click("#later");
  await shows(page, "result", "9");
});

test("a lesson opens with its stage and its values", async () => {
  const page = await lesson("09-working-cells");
  assert.deepEqual([await stage(page), await page.inputValue("#set")], ["pass7", "a=1 b=2 c=3 d=4"]);
  await shows(page, "result", "-3.0");
});

test("what the lessons tell the student to try comes out as they say", async () => {
  const grouping = await lesson("02-grouping");
  await rewrite(grouping, "2↑3↑2");
  await shows(grouping, "result", "64");

  const naur = await lesson("06-naur");
  assert.equal(await polish(naur), "i a real+ j k n m ↑i integer× integer+ ↑i print");
  await rewrite(naur, "integer i, j, k, n; real a, m\n((i + a)↑(j + k × n↑m))");
  assert.equal(await polish(naur), "i a real+ j k n m ↑r real× real+ ↑r print");

  const mistake = await lesson("07-type-error");
  assert.match(await mistake.innerText("#diagnostics"), /operand-type/);
  await rewrite(mistake, "2 < 3 + 1");
  await shows(mistake, "result", "true");

  await shows(await lesson("13-call-by-name"), "result", "14");
  assert.match(await polish(await lesson("14-gier-algol-4")), /float2 .* ↑r print$/);
});

test("practice starts at the first decision, and each source has its score", async () => {
  const page = await openSource("a + b × c", { more: "&step=6" });
  await page.click("#practise");
  for (const answer of ["nothing", "* +"]) {
    await page.keyboard.type(answer);
    await press(page, "Enter");
    await page.waitForSelector("#practice:not([aria-busy])");
  }
  assert.equal(await page.textContent("#score"), "2 right of 2 answered, 2 in all");
  await rewrite(page, "a - b - c");
  assert.deepEqual(await texts(page, "#next-symbol, #score"), ["-", "0 right of 0 answered, 2 in all"]);
  await rewrite(page, "a + b × c");
  assert.match(await page.textContent("#score"), /^2 right/);
});

test("a link with a seed gives a class the same exercises", async () => {
  const seen = [];
  for (let pupil = 0; pupil < 2; pupil++) {
    const page = await openPlayground("mode=practice&level=2&seed=77");
    assert.ok(await page.isVisible("#answer"));
    const first = await page.innerText(".cm-content");
    await recompiled(page, () => page.click("#new"));
    await page.waitForURL(/seed=78/);
    seen.push([first, await page.innerText(".cm-content")]);
  }
  assert.deepEqual(seen[0], seen[1]);
  assert.notEqual(seen[0][0], seen[0][1]);
});

test("the third level asks for types", async () => {
  const page = await openPlayground("mode=practice&level=3&seed=5");
  assert.match(await page.innerText(".cm-content"), /integer/);
  assert.ok(await page.isVisible("#answer"));
  assert.match(await page.innerText("#question"), /with its type/);
});

test("links that were given out keep their exercises", async () => {
  const given = ["a / b - c / d + e", "(a / b) ↑ c - (d - e) × f", "real a, b, c, d; integer i, j\ni ↑ (a × b) - c × d × j"];
  for (const [index, source] of given.entries()) {
    const page = await openPlayground(`mode=practice&level=${index + 1}&seed=1962`);
    assert.deepEqual(await page.locator(".cm-line").allTextContents(), source.split("\n"));
  }
});
