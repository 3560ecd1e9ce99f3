// The playground keeps the reader's work: storage, undo, the history, files and links.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { PLAYGROUND, fromRoot, openPlayground, openSource, press, recompiled, shows, stage, texts } from "./support.js";

const SAMPLE = JSON.parse(readFileSync(fromRoot("tests/stored/playground/work-1.json"), "utf8"));
const source = async (page) => (await texts(page, ".cm-line")).join("\n");
const write = (page, text) => recompiled(page, () => page.fill(".cm-content", text));
const choose = (page, entry) => recompiled(page, () => page.selectOption("#examples", entry));
const entries = (page) => texts(page, '#examples [label="Your work"] option');
const stored = (page) => page.evaluate(() => ({ ...localStorage }));
const values = (page, ...ids) => Promise.all(ids.map((id) => page.inputValue(`#${id}`)));

/** Opens the playground, with no fields in its URL, in a second tab of the same browser. */
async function newTab(page) {
  const opening = page.waitForEvent("popup");
  await page.evaluate((url) => void window.open(url), PLAYGROUND);
  const tab = await opening;
  await tab.waitForFunction(() => document.getElementById("status")?.textContent);
  return tab;
}

test("own work has an entry in the menu, and comes back in a new tab", async () => {
  const page = await openPlayground("");
  await recompiled(page, () => page.selectOption("#machine", "gier"));
  assert.deepEqual(await stored(page), {});
  await write(page, "mine + 1");
  await page.fill("#set", "mine=41");
  await choose(page, "lessons/02-grouping");
  await write(page, "7 - 2");
  assert.deepEqual(await entries(page), ["Mine: 7 - 2", "Mine: mine + 1"]);

  await recompiled(page, () => page.click("#new-work"));
  assert.deepEqual([await source(page), await page.isVisible("#lesson")], ["", false]);
  await page.keyboard.type("9");
  assert.equal((await entries(page))[0], "Mine: 9");
  await press(page, "Backspace");

  const tab = await newTab(page);
  await page.goto("about:blank");
  assert.deepEqual([await source(tab), await entries(tab)], ["7 - 2", ["Mine: 7 - 2", "Mine: mine + 1"]]);
  await choose(tab, { label: "Mine: mine + 1" });
  await shows(tab, "result", "42");
  assert.deepEqual(await values(tab, "set", "machine"), ["mine=41", "gier"]);
  // A reload goes on with the same entry.
  await tab.reload();
  await shows(tab, "result", "42");
  await write(tab, "mine + 2");
  assert.deepEqual(await entries(tab), ["Mine: mine + 2", "Mine: 7 - 2"]);
});

test("two tabs that edit the same work both keep theirs", async () => {
  const page = await openSource("");
  await write(page, "1");
  const tab = await newTab(page);
  await write(tab, "1 + 2");
  await shows(page, "examples", "Mine: 1 + 2");
  await write(page, "1 + 3");
  await shows(tab, "examples", "Mine: 1 + 3");
  await write(tab, "1 + 4");
  assert.deepEqual(await entries(tab), ["Mine: 1 + 4", "Mine: 1 + 3"]);
});

test("the stored sample opens whole, and work that cannot be read is never overwritten", async () => {
  const foreign = {
    "gier-work:later": JSON.stringify({ version: 2, changed: 9e12, settings: { source: "1" } }),
    "gier-work:cut": '{"version":1,"chan',
    "gier-work:odd": JSON.stringify({ version: 1, changed: 9e12, settings: { source: 1 } }),
    "another-page": "text",
  };
  const page = await openPlayground("", { first: `Object.assign(localStorage, ${JSON.stringify({ ...SAMPLE, ...foreign })})` });
  await shows(page, "result", `42\n${2 ** 39 - 1}`);
  assert.deepEqual(await values(page, "examples", "fold", "library", "table"), ["gier-work:1962-1", "no", "ibm", "minus _ - _ priority 1"]);
  assert.deepEqual(await entries(page), ["Mine: product.alg", "Mine: 2^3^2", "Mine: 6 7 ×", "Kept, but damaged or from a later release: 3"]);
  await choose(page, "gier-work:1962-2");
  await shows(page, "result", "2 3 power 2 power");
  assert.ok(await page.isVisible("#lesson"));
  await choose(page, "gier-work:1962-3");
  await shows(page, "result", "42");
  assert.deepEqual(await stored(page), { ...SAMPLE, ...foreign });

  // A later release takes over the item that is open.
  const later = { "gier-work:1962-3": foreign["gier-work:later"] };
  await page.evaluate((items) => void Object.assign(localStorage, items), later);
  await write(page, "6 8 ×");
  const after = await stored(page);
  for (const [key, text] of Object.entries({ ...SAMPLE, ...foreign, ...later })) assert.equal(after[key], text);
  assert.equal((await entries(page))[0], "Mine: 6 8 ×");
});

test("with no storage or a full one, the page says so and keeps the work for the tab", async () => {
  const forbidden = () => Object.defineProperty(window, "localStorage", { get: () => { throw new DOMException("no", "SecurityError"); } });
  const full = () => (Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError"); });
  for (const first of [forbidden, full]) {
    const page = await openPlayground("", { first });
    await write(page, "6 × 7");
    assert.ok(await page.isVisible("#not-kept"));
    await choose(page, "lessons/02-grouping");
    await choose(page, { label: "Mine: 6 × 7" });
    await shows(page, "result", "42");
  }
});

test("undo stays within one source, and the menu's arrow keys make one entry of the history", async () => {
  const page = await openSource("1 + 1");
  const undone = async () => (await page.focus(".cm-content"), await press(page, "ControlOrMeta+z", "ControlOrMeta+z"), source(page));
  assert.equal(await undone(), "1 + 1");
  await write(page, "2 + 2");
  assert.equal(await undone(), "1 + 1");
  await write(page, "40 + 2");
  const length = await page.evaluate(() => history.length);
  await page.focus("#examples");
  await press(page, "ArrowDown", "ArrowDown", "ArrowDown");
  assert.match(await page.inputValue("#examples"), /^lessons\/03/);
  assert.equal(await page.evaluate(() => history.length), length + 1);
  const lesson = await source(page);
  assert.equal(await undone(), lesson);
  await page.goBack();
  await shows(page, "result", "42");
  assert.equal(await undone(), "40 + 2");

  await page.focus("#set");
  await page.keyboard.type("old=1");
  await press(page, "Backspace", "Backspace");
  await choose(page, "lessons/09-working-cells");
  await page.focus("#set");
  await press(page, "ControlOrMeta+z", "ControlOrMeta+z");
  assert.equal(await page.inputValue("#set"), "a=1 b=2 c=3 d=4");
});

test("an own table outlasts New exercise and a change of operators", async () => {
  const page = await openPlayground("mode=practice&level=1&seed=7&operators=own");
  const table = `${await page.inputValue("#table")}\n# mine`;
  await recompiled(page, () => page.fill("#table", table));
  await recompiled(page, () => page.click("#new"));
  assert.deepEqual(await values(page, "operators-menu", "table"), ["own", table]);
  await recompiled(page, () => page.selectOption("#operators-menu", "algol"));
  await page.waitForURL((url) => !url.hash.includes("operators="));
  await page.reload();
  await page.waitForSelector("#polish-box", { state: "attached" });
  await page.waitForFunction(() => document.getElementById("status").textContent);
  assert.equal(await page.inputValue("#table"), table);
});

test("a file that is opened or dropped is decoded and replaces the source, and Save writes it", async () => {
  const page = await openSource("1 + 1");
  const drop = (name, bytes) => page.locator(".cm-content").evaluate((target, [name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [name, [...bytes]]);
  await write(page, "2 + 2");
  await drop("western.alg", Buffer.from("6 × 7\r\n\x1A", "latin1"));
  await shows(page, "result", "42");
  assert.equal(await source(page), "6 × 7\n");
  await drop("picture.png", [0x89, 0x50, 0, 0, 0, 1]);
  await shows(page, "on-files", "picture.png is not opened: this is a binary file");
  await drop("mixed.alg", [...Buffer.from("1 × 2 "), 0xd7]);
  await shows(page, "on-files", "mixes UTF-8");

  const choosing = page.waitForEvent("filechooser");
  await page.click("#open");
  await (await choosing).setFiles({ name: "wide.alg", mimeType: "text/plain", buffer: Buffer.from("\uFEFF2 ↑ 10", "utf16le") });
  await shows(page, "result", "1024");
  assert.deepEqual(await entries(page), ["Mine: wide.alg", "Mine: mixed.alg", "Mine: western.alg", "Mine: 2 + 2"]);
  const saving = page.waitForEvent("download");
  await page.click("#save");
  const download = await saving;
  assert.deepEqual([download.suggestedFilename(), readFileSync(await download.path(), "utf8")], ["wide.alg", "2 ↑ 10"]);
});

test("Copy link gives the source, the step and Show all", async () => {
  const page = await openSource("a + b", { permissions: ["clipboard-read", "clipboard-write"] });
  await press(page, "3", "a", "ArrowRight");
  await page.click("#copy-link");
  await shows(page, "on-files", "copied");
  const link = new URL(await page.evaluate(() => navigator.clipboard.readText()));
  const other = await openPlayground(link.hash.slice(1), { first: () => delete Navigator.prototype.clipboard });
  const seen = [await source(other), await stage(other), await other.inputValue("#number"), await other.getAttribute("#all", "aria-pressed")];
  assert.deepEqual(seen, ["a + b", "pass7", "2", "true"]);
  await other.click("#copy-link");
  assert.equal(await other.inputValue("#on-files input:focus"), link.href);
});

test("typing after Tab fires no shortcut, and the editor and Result can be enlarged", async () => {
  const page = await openSource("", { viewport: { width: 1280, height: 1000 } });
  await page.click(".cm-content");
  await press(page, "Tab");
  await page.keyboard.type("a + p");
  assert.equal(await source(page), "  a + p");
  await press(page, "Shift+Tab", "a", "p", "q");
  assert.equal(await page.locator("#modes [aria-pressed=true]").count(), 0);
  await press(page, "Escape", "a");
  assert.equal(await page.getAttribute("#all", "aria-pressed"), "true");

  for (const id of ["#editor", "#result"]) {
    await page.locator(id).evaluate((node) => node.scrollIntoView({ block: "end" }));
    const { x, y, width, height } = await page.locator(id).boundingBox();
    await page.mouse.move(x + width - 5, y + height - 5);
    await page.mouse.down();
    await page.mouse.move(x + width - 5, y + height + 95);
    await page.mouse.up();
    assert.ok((await page.locator(id).boundingBox()).height > height + 50, id);
  }
});
