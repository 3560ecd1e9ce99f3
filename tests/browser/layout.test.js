// What a step is about is in sight: on screens of several sizes, on paper, and on a phone.

import assert from "node:assert/strict";
import { test } from "node:test";

import { installSight, sweepPaper, sweepScreen } from "./sight.js";
import { openPlayground, openSource, press, program, recompiled, shows } from "./support.js";

const SCREENS = [[1920, 950], [1366, 650], [1024, 768], [960, 540]];
const PHONE = { width: 390, height: 664 };

const settled = (page) => page.waitForFunction(() => document.getElementById("status").textContent !== "Running…");
const setPresent = (page, is) => page.evaluate((is) => document.documentElement.classList.contains("present") === is || document.getElementById("present").click(), is);

/** Sweeps the source that is open on each screen in both modes, and on paper. Returns the first complaints of each. */
async function sweep(page, screens) {
  const complaints = [];
  const look = async (where, how) => {
    const found = await page.evaluate(how);
    assert.ok(found.steps > 0, where);
    complaints.push(...found.complaints.slice(0, 3).map((it) => `${where}, ${it}`));
  };
  await settled(page);
  // A lesson may open in practice, which hides the reasons.
  await page.evaluate(() => document.documentElement.classList.contains("practise") && document.getElementById("practise").click());
  for (const isPresenting of [false, true]) {
    await setPresent(page, isPresenting);
    for (const [width, height] of screens) {
      await page.setViewportSize({ width, height });
      await look(`${width} × ${height}${isPresenting ? " presented" : ""}`, sweepScreen);
    }
  }
  await page.emulateMedia({ media: "print" });
  await look("paper", sweepPaper);
  await page.emulateMedia({ media: "screen" });
  await setPresent(page, false);
  return complaints;
}

test("what each step of each lesson is about is in sight, on every screen and on paper", async () => {
  const page = await openPlayground("", { first: installSight });
  const lessons = await page.locator('#examples option[value^="lessons/"]').evaluateAll((all) => all.map((it) => it.value));
  assert.ok(lessons.length >= 14);
  const complaints = [];
  for (const [index, lesson] of lessons.entries()) {
    if (index > 0) await recompiled(page, () => page.selectOption("#examples", lesson));
    complaints.push(...(await sweep(page, SCREENS)).map((it) => `${lesson}, ${it}`));
  }
  assert.deepEqual(complaints, []);
});

test("the sweep notices a pane that has collapsed, and small type", async () => {
  const page = await openSource("integer i; i := 1", { first: installSight });
  await page.addStyleTag({ content: "#frames { max-height: 1px; } #why { font-size: 10px; }" });
  const { complaints } = await page.evaluate(sweepScreen);
  assert.ok(complaints.some((it) => it.endsWith("is clipped by #frames")));
  assert.ok(complaints.some((it) => it.endsWith("in #why is too small")));
});

test("an error leaves the variables in sight", async () => {
  const page = await openSource("integer i, j; integer array a[1:3];\ni := 4; j := 2;\na[i] := j", { first: installSight });
  await shows(page, "diagnostics", "error");
  assert.deepEqual(await sweep(page, [[960, 540]]), []);
});

test("a step with many reasons shows them all, and many cells show the one just written", async () => {
  const source = "real procedure f(p, q, r, s, t); value p, q, r, s, t; real p, q, r, s, t; f := p;\nreal x; x := 1/3;\nx + x × (x - f(x, x, x, x, x/7))";
  const page = await openSource(source, { first: installSight });
  assert.deepEqual(await sweep(page, [[1280, 800]]), []);
  await page.getByRole("button", { name: "Pass 7" }).click();
  await page.locator("#polish .part", { hasText: "call(f)" }).click();
  assert.ok((await page.locator("#why li").count()) >= 5);
});

test("every sheet of a long program has its current line", async () => {
  const page = await openSource(program("jensen"), { first: installSight, viewport: PHONE });
  assert.deepEqual(await sweep(page, []), []);
});

test("the playground prints its step on one page, and a presentation one step a page", async () => {
  const page = await openSource("1 + 2");
  const countPages = async () => (await page.pdf({ preferCSSPageSize: true })).toString("latin1").match(/\/Type \/Page\b/g).length;
  assert.equal(await countPages(), 1);
  await setPresent(page, true);
  assert.equal(await countPages(), Number(await page.getAttribute("#slider", "max")));
});

test("in a window that is too low, the page scrolls and no pane collapses", async () => {
  const page = await openPlayground("example=lessons/13-call-by-name", { first: installSight, viewport: { width: 780, height: 480 } });
  const { complaints } = await page.evaluate(sweepScreen);
  assert.deepEqual(complaints.filter((it) => !it.endsWith("is off the page")), []);
  assert.ok(await page.evaluate(() => document.documentElement.scrollHeight > innerHeight));
});

/** Asserts that something is on the phone's screen, whole, and above the controls. */
async function assertOnPhone(page, selector) {
  assert.ok(await page.isVisible(selector), selector);
  const complaints = await page.evaluate((selector) => {
    const bottom = document.getElementById("controls").getBoundingClientRect().top || innerHeight;
    return window.outOfSight(document.body, new DOMRect(0, 0, innerWidth, bottom), selector);
  }, selector);
  assert.deepEqual(complaints, []);
}

test("a phone shows the result, Stop, an error, the verdict and the end of the Polish string", async () => {
  const page = await openPlayground("example=lessons/06-naur", { first: installSight, viewport: PHONE });
  await shows(page, "result", "3.375");
  await assertOnPhone(page, "#result");
  await press(page, "End");
  await page.locator("#reason").evaluate((it) => it.scrollIntoView());
  await assertOnPhone(page, "#polish .part");

  await recompiled(page, () => page.selectOption("#examples", "lessons/07-type-error"));
  await page.evaluate(() => scrollTo(0, 0));
  await assertOnPhone(page, "#status");
  const [diagnostics, polish] = await Promise.all(["#diagnostics", "#polish"].map((it) => page.locator(it).boundingBox()));
  assert.ok(diagnostics.y < polish.y);

  await recompiled(page, () => page.selectOption("#examples", "lessons/06-naur"));
  await page.click("#practise");
  await page.fill("#answer", "×");
  await page.evaluate(() => scrollTo(0, 0));
  await page.locator("#check").evaluate((it) => it.click());
  await page.waitForSelector("#verdict.wrong");
  await assertOnPhone(page, "#verdict");

  const endless = await openSource("again: go to again", { first: installSight, viewport: PHONE });
  await shows(endless, "status", "Running");
  await assertOnPhone(endless, "#stop");
});

test("a low tree pane shows the newest operator with its operands", async () => {
  const page = await openSource("2 + 3 × 4 - 5", { more: "&stage=pass6&step=1", viewport: { width: 1366, height: 650 } });
  await settled(page);
  await press(page, ...Array(5).fill("PageDown"), "p");
  const inSight = await page.evaluate(() => {
    const pane = document.getElementById("tree").getBoundingClientRect();
    const isWhole = ({ top, bottom }) => top >= pane.top - 1 && bottom <= pane.bottom + 1;
    const nodes = [...document.querySelectorAll("#tree g:not(.unmade)")];
    return nodes.filter((node) => isWhole(node.getBoundingClientRect())).map((node) => node.querySelector("text").textContent);
  });
  assert.deepEqual(inSight, ["2", "3", "4", "integer×"]);
});
