// Finding one's way in the playground, and what it says when steps, output or a copy are not whole.

import assert from "node:assert/strict";
import { test } from "node:test";

import { openPlayground, openSource, press, recompiled, shows, stage, stepUntil, texts } from "./support.js";

/** Moves the pointer to a character in the first line of the editor. */
async function pointAt(page, character) {
  const { x, y } = await page.locator(".cm-line").first().evaluate((line, character) => {
    const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    while (!walker.nextNode().data.includes(character));
    const range = document.createRange();
    const offset = walker.currentNode.data.indexOf(character);
    range.setStart(walker.currentNode, offset);
    range.setEnd(walker.currentNode, offset + 1);
    const box = range.getBoundingClientRect();
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }, character);
  await page.mouse.move(x, y);
}

async function clickAt(page, character) {
  await pointAt(page, character);
  await page.mouse.down();
  await page.mouse.up();
}

const where = async (page) => [await stage(page), await page.textContent("#symbol")];

test("the editor's symbols light up and jump, and a click stays in its stage", async () => {
  const page = await openSource("(a × b ↑ 2) - c", { more: "&show=all&set=a%3D1.5%20b%3D2.5%20c%3D3.5" });
  const related = () => texts(page, "#editor .related, #polish .related");
  await pointAt(page, "-");
  assert.deepEqual(await related(), ["-", "real-"]);
  await page.locator("#polish .part", { hasText: "real×" }).hover();
  assert.deepEqual(await related(), ["×", "real×"]);
  await page.hover("#about");
  assert.deepEqual(await related(), []);
  await clickAt(page, "↑");
  assert.deepEqual(await where(page), ["pass6", "↑"]);
  await press(page, "Escape", "2");
  await clickAt(page, "×");
  assert.deepEqual(await where(page), ["eval", "real×"]);
  // A bracket has no step in the evaluation.
  await clickAt(page, ")");
  assert.deepEqual(await where(page), ["eval", "real×"]);
  await page.locator("#orders .order", { hasText: "srf c" }).click();
  assert.deepEqual(await where(page), ["eval", "real-"]);
  await press(page, "Escape", "4");
  await clickAt(page, "c");
  assert.deepEqual(await where(page), ["machine", "srf c"]);
  await press(page, "Escape", "Home");
  await page.locator("#polish .part", { hasText: "real-" }).click();
  assert.deepEqual(await where(page), ["machine", "srf c"]);
});

test("an error leads to its step, and puts the cursor at its place", async () => {
  const page = await openSource("2 ↑ 3 × true");
  await page.click("#status .link");
  assert.ok(await page.isVisible("#reason.error"));
  await page.keyboard.type("!");
  assert.deepEqual(await texts(page, ".cm-line"), ["2 ↑ 3 × !true"]);

  // This error comes after the steps that are recorded at first.
  await recompiled(page, () => page.fill(".cm-content", "integer i, k;\nfor i := 500 step -1 until 0 do\nk := 1 ÷ i"));
  await shows(page, "status", "Error");
  await page.click("#to-error");
  await page.waitForSelector("#reason.error");
  assert.equal(await stage(page), "eval");
  await page.keyboard.type("!");
  assert.match((await texts(page, ".cm-line"))[2], /!/);
});

test("Over at a call steps over it, in both runs", async () => {
  const page = await openPlayground("example=lessons/12-recursion");
  for (const [key, call] of [["2", "call(f)"], ["4", "hs f"]]) {
    await press(page, key);
    await stepUntil(page, async () => (await page.textContent("#symbol")) === call);
    await press(page, "o");
    assert.equal(await page.getAttribute("#out", "aria-disabled"), "true");
    // 3! = 6.
    assert.match(await page.textContent(key === "2" ? "#values" : "#registers"), /6/);
  }
});

test("the last source's steps and result go while a new one is recorded, and after Stop", async () => {
  // The worker is never told of a source with `slow` in it, so that recording does not end.
  const first = () => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (!message.request?.source?.includes("slow")) post.call(this, message);
    };
  };
  const page = await openSource("6 × 7", { first });
  const seen = async () => [await stage(page), ...(await texts(page, "#status, #result, #source"))];
  await shows(page, "result", "42");
  await page.fill(".cm-content", "slow");
  await shows(page, "notice", "Recording");
  assert.deepEqual(await seen(), ["none", "", "", ""]);
  await page.click("#stop");
  await shows(page, "notice", "Stopped before");
  assert.deepEqual(await seen(), ["none", "Stopped.", "", ""]);
  await page.fill(".cm-content", "6 × 8");
  await shows(page, "result", "48");
  assert.deepEqual([await stage(page), await page.isVisible("#notice")], ["pass6", false]);
});

test("output that is cut says so", async () => {
  const printing = (count) => `begin integer i; for i := 1 step 1 until ${count} do outstring(1, "${"x".repeat(1000)}") end`;
  const page = await openSource(printing(19), { more: "&stage=eval" });
  await shows(page, "status", "Done");
  assert.deepEqual(await texts(page, "#on-result, #on-output"), ["", ""]);
  await recompiled(page, () => page.fill(".cm-content", printing(30)));
  await shows(page, "on-result", "Only the last 20,000 characters");
  await shows(page, "on-output", "without its first 25,0");
  await recompiled(page, () => page.fill(".cm-content", "1"));
  assert.equal(await page.textContent("#on-result"), "");
});

test("Copy gives the whole table or says that it does not, and a copied Polish string has blanks", async () => {
  const sum = (count) => Array(count).fill("1").join(" + ");
  const page = await openSource("1 + 2 + 3", { permissions: ["clipboard-read", "clipboard-write"] });
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await press(page, "End");
  await page.evaluate(() => getSelection().selectAllChildren(document.getElementById("polish")));
  await press(page, "ControlOrMeta+c");
  assert.equal((await clipboard()).trim(), "1 2 integer+ 3 integer+ print");

  const copied = async (source) => {
    await recompiled(page, () => page.fill(".cm-content", source));
    await page.click("#copy");
    await shows(page, "copy", "Copied");
    return [await page.textContent("#copy"), (await clipboard()).trimEnd().split("\n")];
  };
  // A heading, 80 operands, 79 operators and the end.
  const [label, rows] = await copied(sum(80));
  assert.deepEqual([label, rows.length, rows[1]], ["Copied", 161, "1\t\t1"]);
  assert.ok(rows.at(-1).includes(`\t1${" 1 +".repeat(79)}`) && !rows.join().includes("…"));
  assert.equal((await copied(`${"(".repeat(60)}1${")".repeat(60)}`))[0], "Copied in part");
});
