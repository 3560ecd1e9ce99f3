// The trace page in real headless Chromium. GIER names the binary, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const GIER = process.env.GIER ?? fileURLToPath(new URL("../../target/debug/gier", import.meta.url));
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
const folder = mkdtempSync(join(tmpdir(), "gier-page-"));
const trouble = [];
let pages = 0;

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
  assert.deepEqual(trouble, []);
});

const SUM = "integer i; real a; i := 2; a := 0.5\n(i + a) × 4";

async function open(source, { exit = 0, hash = "", ...context } = {}) {
  const file = join(folder, `${pages++}.html`);
  assert.equal(spawnSync(GIER, ["trace", "--format", "html", "-o", file, "-e", source]).status, exit);
  const page = await browser.newPage({ offline: true, ...context });
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || trouble.push(request.url()));
  await page.goto(pathToFileURL(file) + hash);
  return page;
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const step = async (page) => Number((await page.textContent("#count")).split(" ")[1]);
const part = (page, pane, text) => page.locator(`#${pane} .part`).filter({ hasText: text }).last();

test("every step shows what the JSON trace reports", async () => {
  const page = await open(SUM);
  const json = execFileSync(GIER, ["trace", "--stage", "all", "--format", "json", "-e", SUM], { encoding: "utf8" });
  for (const reported of json.trim().split("\n").map((line) => JSON.parse(line))) {
    assert.deepEqual(await texts(page, "#symbol, #why"), [reported.symbol ?? reported.order, reported.why]);
    for (const stack of ["operators", "types", "operands"].filter((name) => name in reported)) {
      assert.deepEqual(await texts(page, `#${stack} li:not(.gone)`), reported[stack]);
    }
    await page.keyboard.press("ArrowRight");
  }
  assert.deepEqual(await texts(page, "#output"), ["10.0\n"]);
  assert.deepEqual(await texts(page, "#variables li"), ["i 2", "a 0.5"]);
  assert.equal((await texts(page, "#registers li"))[0], "RF 10.0");
});

test("what a step changes is marked, and stepping back undoes it", async () => {
  const page = await open(SUM);
  await part(page, "source", ")").click();
  assert.deepEqual(await texts(page, "#operators .gone"), ["(", "integer+"]);
  assert.deepEqual(await texts(page, "#polish .made"), ["real+"]);
  assert.deepEqual(await texts(page, "#polish .part.unmade"), ["4", "real×", "print"]);
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  assert.deepEqual(await texts(page, "#output .changed"), ["10.0\n"]);
  await page.click("#back");
  assert.deepEqual(await texts(page, "#output, #registers .changed"), ["RF 10.0", ""]);
});

test("buttons, the slider and the address all move the step", async () => {
  const page = await open(SUM, { hash: "#step=5" });
  assert.equal(await step(page), 5);
  await page.click("#forward");
  assert.equal(await step(page), 6);
  await page.locator("#slider").fill("20");
  await page.waitForURL(/#step=20$/);
  await page.reload();
  assert.equal(await step(page), 20);
  await page.getByRole("button", { name: "Pass 7" }).click();
  assert.deepEqual(await texts(page, "[aria-current=true]"), ["Pass 7"]);
});

test("pointing lights up relatives, and a click goes to the step", async () => {
  const page = await open(SUM);
  const related = () => texts(page, "#source .related, #polish .related, #orders .related > :nth-child(2)");
  await part(page, "source", "×").hover();
  assert.deepEqual(await related(), ["×", "real×", "mkf 4.0"]);
  await part(page, "polish", /^a$/).hover();
  assert.deepEqual(await related(), ["a", "a", "arf a"]);
  await part(page, "orders", "nkf").hover();
  assert.deepEqual(await related(), ["+", "real+", "nkf"]);
  await part(page, "orders", "nkf").click();
  assert.deepEqual(await texts(page, "[aria-current=true], #symbol"), ["Pass 7", "real+"]);
});

test("the keyboard alone reaches the links and the theme", async () => {
  const page = await open(SUM, { colorScheme: "dark" });
  while ((await page.evaluate(() => document.activeElement.id)) !== "source") await page.keyboard.press("Tab");
  for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  assert.deepEqual(await texts(page, "#polish .related"), [":="]);
  await page.keyboard.press("Enter");
  assert.equal(await step(page), 2);
  const red = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]));
  assert.ok((await red()) < 60);
  await page.keyboard.press("t");
  assert.ok((await red()) > 200);
});

test("a narrow screen needs no sideways scrolling", async () => {
  const page = await open(SUM, { viewport: { width: 340, height: 640 } });
  for (const key of "1234") {
    await page.keyboard.press(key);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  }
});

test("a faulty source shows the steps up to the fault, and the diagnostic", async () => {
  const page = await open("1 + true × 2; 5", { exit: 1 });
  assert.equal(await page.textContent("#count"), "step 1 of 4");
  assert.match(await page.innerText("#diagnostics"), /operand-type/);
  assert.deepEqual(await texts(page, ".fault"), ["true"]);
  assert.match(await (await open(")", { exit: 1 })).innerText("#diagnostics"), /unopened/);
  assert.match(await (await open("1/0", { exit: 3 })).innerText("#diagnostics"), /zero-divide/);
});

test("source text stays text", async () => {
  const markup = "</script><!--<img src=x onerror=alert(1)> /* the script */";
  const page = await open(`outstring(1, “${markup}”)`);
  await page.keyboard.press("End");
  assert.equal(await page.locator("img").count(), 0);
  assert.equal(await page.textContent("#output"), markup);
});

test("a long run is cut, with a notice", async () => {
  const page = await open("integer i; again: i := i + 1; go to again");
  assert.match(await page.innerText("#notice"), /Machine is cut after 20,000 steps/);
  await page.keyboard.press("End");
  // Four orders a turn: arn, ar, gr, hv.
  assert.deepEqual(await texts(page, "#variables li"), ["i 5000"]);
});
