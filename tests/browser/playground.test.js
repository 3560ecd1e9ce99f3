// The playground that `web/build` has written, in headless Chromium.

import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";

import { sources } from "../../web/examples.js";
import { PLAYGROUND, compareWithJson, delayTimers, openPlayground, openSource as open, press, recompiled, shows, stage, step, texts, violations, visit } from "./support.js";

const source = (page) => page.locator(".cm-line").allTextContents().then((lines) => lines.join("\n"));
const ENDLESS = "integer i; again: i := i + 1; go to again";

test("steps, the result and the URL follow the typing", async () => {
  const page = await open("");
  await page.click(".cm-content");
  await page.keyboard.type("(2 + 3) ");
  await page.getByRole("button", { name: "×" }).click();
  await page.keyboard.type(" 4");
  await shows(page, "result", "20");
  assert.deepEqual(await texts(page, "#polish .part:visible"), ["2", "3", "integer+", "4", "integer×", "print"]);
  await page.waitForURL((url) => url.hash === `#source=${encodeURIComponent("(2 + 3) × 4")}&stage=pass6&step=8`);
});

test("an error is marked in place, after symbols of any width", async () => {
  const page = await open("2 ↑ 3 × true");
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["true"]);
  assert.match(await page.innerText("#diagnostics"), /operand-type/);
});

test("an endless loop is stepped in pieces, and can be stopped", async () => {
  // Four orders a turn, so the 10,000th ends turn 2,500.
  const page = await open(ENDLESS, { more: "&stage=machine&step=10000" });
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

test("the chosen stage outlasts a passing error", async () => {
  const page = await open("a + b", { more: "&stage=pass7&step=1" });
  await page.click(".cm-content");
  await press(page, "End");
  await recompiled(page, () => page.keyboard.type("*"));
  assert.equal(await stage(page), "pass6");
  await recompiled(page, () => page.keyboard.type("c"));
  assert.equal(await stage(page), "pass7");
});

test("a name left over in Values gets only a note", async () => {
  const page = await open("a + 1", { more: "&set=a%3D2%20old%3D5" });
  await shows(page, "result", "3");
  assert.match(await page.textContent("#on-values"), /old/);
  assert.equal(await page.isVisible("#diagnostics"), false);
});

test("keys step after a click, and a clicker always does", async () => {
  const page = await openPlayground("");
  const first = await source(page);
  await page.focus("#examples");
  await press(page, "ArrowRight", "PageDown");
  assert.deepEqual([await step(page), await source(page)], [3, first]);
  await page.click("#forward");
  await press(page, "Space");
  assert.deepEqual([await step(page), await page.textContent("#play")], [4, "Pause"]);
  await press(page, "Space", "Home");
  await page.click(".cm-content");
  await press(page, "ArrowRight", "PageDown");
  assert.equal(await step(page), 2);
  await press(page, "Escape", "ArrowRight");
  assert.equal(await step(page), 3);
  await press(page, "q");
  const asked = await step(page);
  await press(page, "Escape", "ArrowLeft");
  assert.equal(await step(page), asked - 1);
});

test("Back brings back the reader's source and values, also while a change of the URL is due", async () => {
  for (const first of [undefined, delayTimers]) {
    const page = await open("", { first });
    await page.fill(".cm-content", "mine + 1");
    await page.fill("#set", "mine=41");
    await page.selectOption("#examples", "programs/factorial");
    await shows(page, "editor", "procedure");
    await page.goBack();
    await shows(page, "result", "42");
    assert.deepEqual([await source(page), await page.inputValue("#set")], ["mine + 1", "mine=41"]);
  }
});

test("the editor scrolls to an error far away", async () => {
  const page = await open(`${"1 + 1\n".repeat(300)}2 × true`);
  await page.waitForSelector(".cm-lintRange-error");
  const [mark, editor] = await Promise.all([".cm-lintRange-error", "#editor"].map((it) => page.locator(it).boundingBox()));
  assert.ok(editor.y < mark.y && mark.y < editor.y + editor.height);
});

test("Last shows that it is at work, after Stop too", async () => {
  const page = await open(ENDLESS, { more: "&stage=machine&step=1" });
  await page.click("#stop");
  await page.click("#last");
  await shows(page, "busy", "Running on");
  await page.waitForFunction(() => !document.getElementById("busy").textContent);
  assert.ok((await step(page)) > 100_000);
});

test("the URL changes less often than WebKit allows, and a refusal stops nothing", async () => {
  const first = () => {
    window.changes = [];
    history.replaceState = () => {
      window.changes.push(performance.now());
      throw new DOMException("too many", "SecurityError");
    };
  };
  const page = await open(Array(40).fill("1").join(" + "), { first });
  await page.selectOption("#speed", "50");
  await page.click("#play");
  await page.waitForFunction(() => document.getElementById("play").textContent === "Play");
  assert.equal(await page.textContent("#count"), `of ${await step(page)}`);
  // 100 in 30 seconds is one in 300 ms. A timer may be late, but is never early.
  const times = await page.evaluate(() => window.changes);
  assert.ok(times.length > 1 && times.slice(1).every((time, at) => time - times[at] > 300), String(times));
});

test("a browser without toWellFormed takes half a character", async () => {
  const page = await open("1", { first: () => delete String.prototype.toWellFormed });
  await recompiled(page, () => page.locator("#set").evaluate((field) => {
    field.value = "\uD83D";
    field.dispatchEvent(new Event("input"));
  }));
  await shows(page, "result", "1");
  await shows(page, "on-values", "Not used");
  await page.waitForURL(/set=%EF%BF%BD/);
});

test("a browser without WebAssembly or workers is told so", async () => {
  for (const first of [() => delete window.WebAssembly, () => delete window.Worker]) {
    await shows(await visit(PLAYGROUND, { first }), "notice", "It needs WebAssembly, workers");
  }
});

test("the textbook's operators and the reader's own translate", async () => {
  const page = await open("2^3^2");
  const polish = async () => (await press(page, "End"), (await texts(page, "#polish .part")).join(" "));
  assert.equal(await polish(), "2 3 ↑i 2 ↑i print");
  await recompiled(page, () => page.selectOption("#operators-menu", "textbook"));
  assert.equal(await polish(), "2 3 2 ^ ^");
  await recompiled(page, () => page.selectOption("#operators-menu", "own"));
  await recompiled(page, () => page.fill("#table", "power _ ^ _ priority 1"));
  await press(page, "Escape");
  assert.equal(await polish(), "2 3 power 2 power");
  await page.waitForURL(/table=power/);
  await recompiled(page, () => page.fill("#table", "power"));
  assert.match(await page.textContent("#on-table"), /error/);
});

test("axe-core finds nothing in any stage, mode or theme", async () => {
  for (const colorScheme of ["light", "dark"]) {
    const page = await openPlayground("example=lessons/12-recursion", { colorScheme });
    for (const keys of [..."1234"].map((key) => [key, ...Array(14).fill("ArrowRight")]).concat([["q"], ["Escape", "?"]])) {
      await press(page, ...keys);
      assert.deepEqual(await violations(page), [], `${colorScheme} ${keys[0]}`);
    }
  }
});

test("on a phone and at 200%, the controls and the state are in sight together", async () => {
  for (const viewport of [{ width: 390, height: 844 }, { width: 683, height: 384 }]) {
    const page = await open("(a + b)/(a - b)", { viewport });
    const [reason, stack, next, modes] = await Promise.all(["#reason", "#operators", "#forward", "#modes"].map((it) => page.locator(it).boundingBox()));
    assert.ok(reason.y + reason.height < next.y && next.y + next.height <= viewport.height && stack.y < modes.y);
  }
});

test("the file has at most 3 MB", () => assert.ok(statSync(new URL(PLAYGROUND)).size <= 3e6));

test("a phone needs no sideways scrolling", async () => {
  const page = await open("(a + b)/(a - b)", { viewport: { width: 340, height: 640 } });
  for (const key of "1234") {
    await page.keyboard.press(key);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  }
});

test("every example in the menu shows the steps of the command's JSON", async () => {
  const page = await open("");
  const names = await page.locator("#examples optgroup option").evaluateAll((all) => all.map((it) => it.value));
  assert.ok(names.filter((name) => name.startsWith("errors/")).length <= 5 && names.length > 20);
  for (const name of names) {
    await recompiled(page, () => page.selectOption("#examples", name));
    await compareWithJson(page, sources.find((it) => it.name === name));
  }
});

test("the menu has every built-in library, also one with no file of declarations", async () => {
  const page = await open("begin outinteger(1, 6); SYSACT(1, 14, 1); outinteger(1, 7) end", { more: "&library=ibm" });
  assert.deepEqual((await texts(page, "#library option")).slice(1), ["cdc", "ibm", "jff", "nase", "racket", "x1"]);
  assert.equal(await page.inputValue("#library"), "ibm");
  await shows(page, "result", "6 \n7");
});
