// The recorded page and its viewer, in headless Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { sources } from "../../web/examples.js";
import { GIER, compareWithJson, delayTimers, fromRoot, press, program, shows, stage, step, stepUntil, texts, violations, visit } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "gier-page-"));
let pages = 0;
after(() => rmSync(folder, { recursive: true }));

const SUM = "integer i; real a; i := 2; a := 0.5\n(i + a) × 4";

async function open(source, { exit = 0, hash = "", flags = [], ...context } = {}) {
  const file = join(folder, `${pages++}.html`);
  assert.equal(spawnSync(GIER, ["trace", "--format", "html", "-o", file, ...flags, "-e", source]).status, exit);
  return visit(pathToFileURL(file) + hash, context);
}

const part = (page, pane, text) => page.locator(`#${pane} .part`).filter({ hasText: text }).last();
const stepTo = (page, symbol) => stepUntil(page, async () => (await page.textContent("#symbol")) === symbol);
const clickLine = (page, number) => page.locator(`.line[data-number="${number}"]`).click({ position: { x: 20, y: 8 } });

test("every example shows the steps of its JSON trace", async () => {
  const page = await visit("about:blank");
  for (const example of sources) {
    const [file, limit] = [join(folder, `${pages++}.html`), example.flags.includes("--max-steps") ? [] : ["--max-steps", "1000"]];
    const done = spawnSync(GIER, ["trace", "--format", "html", "-o", file, ...limit, ...example.flags, fromRoot(`algol/${example.name}.alg`)], { input: example.input });
    // A wrong flag leaves no page.
    if (done.status === 2) continue;
    await page.goto(String(pathToFileURL(file)));
    await compareWithJson(page, example);
  }
});

test("what is to come is hidden, and so are the panes of other stages", async () => {
  const page = await open(SUM, { hash: "#step=10" });
  const visible = () => texts(page, "#polish .part:visible, #tree g:visible text:not(.type)");
  assert.deepEqual((await visible()).slice(6), ["i", "i"]);
  assert.equal(await page.isVisible("#orders, #frames >> nth=0"), false);
  await press(page, "a");
  assert.deepEqual((await visible()).slice(6, 12), ["i", "a", "real+", "4", "real×", "print"]);
  assert.ok(await page.isVisible("#orders"));
});

test("the tree has a type on each node, and a conditional is one tree", async () => {
  const page = await open("real a; a := 1; 2 × (if a > 0 then 1 else a)");
  await press(page, "End");
  const nodes = await page.locator("#tree g").evaluateAll((all) => all.map((node) => [...node.querySelectorAll("text")].map((it) => it.textContent).join(" ").trim()));
  assert.deepEqual(nodes, ["2 integer", "a real", "0 integer", "real> Boolean", "unless(L1)", "1 integer", "jump(L2)", "a real", "L2: real", "real× real", "print"]);
});

test("each call has its frame, and the steps go over and out of calls", async () => {
  const page = await open(program("factorial"));
  await press(page, "2");
  await stepUntil(page, async () => (await page.locator(".box").count()) === 4);
  assert.deepEqual((await texts(page, ".head li")).filter((text) => text.startsWith("n ")), ["n 2", "n 1", "n 0"]);
  assert.equal(await page.locator(".arrow.enclosing").count(), 3);
  await press(page, "u");
  assert.deepEqual(await texts(page, "#symbol, .title"), ["return", "0 main", "1 f", "2 f"]);
  await press(page, "Home", "o", "o", "o");
  assert.deepEqual(await texts(page, "#values li:not(.gone)"), ["1", "2 f(2)"]);
});

test("a thunk leaves its caller's stack in sight", async () => {
  const page = await open(program("jensen"));
  await press(page, "2");
  await clickLine(page, 9);
  await clickLine(page, 12);
  assert.deepEqual(await texts(page, ".waiting li, .parameter, #values .gone"), ["1", "@s", "0.0 s", "index is i in frame 0", "term is i × i in frame 0"]);
});

test("every waiting frame shows its stack, without the parameters that its call has taken", async () => {
  const page = await open("integer procedure f(n); value n; integer n; f := if n = 0 then 1 else n × f(n - 1); 7 + f(2)");
  await press(page, "2");
  await stepUntil(page, async () => (await page.locator(".box").count()) === 4);
  const stacks = await page.locator(".waiting").evaluateAll((all) => all.map((list) => [...list.querySelectorAll("span")].map((it) => it.textContent)));
  assert.deepEqual(stacks, [["7"], ["@f", "2"], ["@f", "1"]]);
});

test("own variables are marked, and a constant has no frame", async () => {
  const page = await open("integer i; procedure p(c, x); begin own integer n; procedure q(y); n := y; q(1) end; p(-5, i)");
  await press(page, "2");
  await stepUntil(page, async () => (await texts(page, ".title")).includes("2 q"));
  assert.deepEqual(await texts(page, ".parameter"), ["y is 1"]);
  assert.deepEqual(await page.locator(".name").evaluateAll((all) => all.map((it) => it.querySelector("sub")?.textContent)), [undefined, "0"]);
  assert.match((await texts(page, "li:has(.own)")).join(), /^own \S*n 0$/);
});

test("a working cell shows what it holds", async () => {
  const page = await open("real a, b, c, d; (a + b) × (c - d)", { flags: ["a=1", "b=2", "c=9", "d=4"].flatMap((it) => ["--set", it]) });
  await press(page, "3");
  await stepTo(page, "real-");
  assert.deepEqual(await texts(page, "#operands li:not(.gone)"), ["w1 a+b", "RF c-d"]);
  await press(page, "4");
  await stepUntil(page, () => page.locator("#cells li").count());
  assert.deepEqual(await texts(page, "#cells li"), ["w1 3.0"]);
});

test("the page is headed by the file's name, without its folders", async () => {
  const file = join(folder, "headed.html");
  spawnSync(GIER, ["trace", "--format", "html", "-o", file, fromRoot("algol/programs/factorial.alg")]);
  const page = await visit(String(pathToFileURL(file)));
  assert.equal(await page.textContent("#name"), "factorial.alg");
  assert.ok(!readFileSync(file, "utf8").includes(fromRoot("algol")));
});

test("each unstacking is a step, and the priorities that it compares are marked", async () => {
  const page = await open("a + b × c - d", { hash: "#step=5" });
  const seen = [];
  for (let count = 0; count < 3; count++) {
    await press(page, "ArrowRight");
    seen.push(await texts(page, "#priorities .coming, #priorities .waits, #comparison, #operators li:not(.gone) .priority"));
  }
  // Naur's priorities are 9 for + and -, and 10 for ×.
  assert.deepEqual(seen, [["×", "-", "- 9 < 10 ×", "9"], ["+", "-", "- 9 = 9 +"], ["", "9"]]);
});

test("the textbook's table grows, and can be copied", async () => {
  const page = await open("a + b × c", { hash: "#step=4", permissions: ["clipboard-read", "clipboard-write"] });
  await page.click("#copy");
  await shows(page, "copy", "Copied");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "symbol\tstack\tpostfix so far\na\t\ta\n+\t+\ta\nb\t+\ta b\n×\t+ ×\ta b\n");
});

test("no pane moves within a stage, and none is empty throughout", async () => {
  const page = await open(program("factorial"));
  const places = () => page.locator("#desk section:visible").evaluateAll((all) => all.map((it) => it.id + JSON.stringify(it.getBoundingClientRect())));
  for (const key of "1234") {
    await press(page, key);
    const first = await places();
    for (let count = 0; count < 20; count++) {
      await press(page, "ArrowRight");
      assert.deepEqual(await places(), first);
    }
  }
  const plain = await open("1 + 2", { hash: "#stage=eval&step=1" });
  assert.equal(await plain.isVisible("#frames-box"), false);
});

test("each stage has its own slider and number, and keeps its place", async () => {
  const page = await open(SUM);
  await page.fill("#number", "7");
  await press(page, "Enter", "2", "ArrowRight");
  assert.deepEqual([await stage(page), await step(page)], ["eval", 2]);
  // Two assignments of three symbols each, five for the formula, and `print`.
  assert.equal(await page.getAttribute("#slider", "max"), "12");
  await press(page, "1");
  assert.equal(await step(page), 7);
});

test("man or boy has five different Bs, and comes to its end", async () => {
  const page = await open(program("man-or-boy"));
  await press(page, "2");
  // A(10, …) is frame 1, and each A calls a B. So the sixth A is frame 11.
  while (!(await texts(page, ".title")).includes("11 A")) await clickLine(page, 9);
  assert.deepEqual(await texts(page, ".parameter"), [9, 7, 5, 3, 1].map((frame, at) => `x${at + 1} is B in frame ${frame}`));
  assert.equal(await page.locator(".arrow.named").count(), 5);
  await press(page, "End");
  assert.equal((await page.textContent("#output")).trim(), "-67");
});

test("an array shows its subscripts, and a store into an outer frame", async () => {
  const page = await open("integer array a[-1:0, 1:2]; procedure p; begin procedure q; a[0, 1] := 7; q end; p");
  for (const key of "24") {
    await press(page, key);
    await stepUntil(page, () => page.locator(".cell.changed").count());
    assert.deepEqual(await texts(page, ".cell"), ["[-1,1]0", "[-1,2]0", "[0,1]7", "[0,2]0"]);
  }
});

test("play runs to the end of the stage", async () => {
  const page = await open("1 + 2");
  await page.selectOption("#speed", "50");
  await page.click("#play");
  await page.waitForFunction(() => document.getElementById("play").textContent === "Play");
  assert.deepEqual([await stage(page), await page.textContent("#count")], ["pass6", `of ${await step(page)}`]);
});

test("practice asks only at decisions, takes any spelling, and says why an answer is wrong", async () => {
  const page = await open("integer i; real a; i × a ↑ 2 ≤ 0.5 ∧ true", { flags: ["--stage", "pass6"], hash: "#step=6" });
  await press(page, "q");
  for (const [symbol, answer, isRight] of [["↑", "×", 0], ["≤", "** real *", 1], ["∧", "integer<=", 0], [";", "AND", 1]]) {
    assert.equal(await page.textContent("#next-symbol"), symbol);
    await page.fill("#answer", answer);
    await press(page, "Enter");
    assert.equal(await page.getAttribute("#verdict", "class"), isRight ? "right" : "wrong", answer);
    if (!isRight) await page.click("#reveal");
    if (answer === "×") assert.match(await page.textContent("#verdict"), /nothing goes out: .*↑.*11.*×.*10/);
  }
  assert.equal(await page.textContent("#score"), "2 right of 4 answered, 4 in all");
});

test("a presentation prints one step a page", async () => {
  const page = await open("1 + 2 × 3");
  await press(page, "p", "End");
  const sheets = (await page.pdf({ preferCSSPageSize: true })).toString("latin1").match(/\/Type \/Page\b/g).length;
  assert.equal(sheets, await step(page));
});

test("a presentation at 1024 × 768 has whole comments and a large tree", async () => {
  const page = await open(SUM, { viewport: { width: 1024, height: 768 } });
  await press(page, "p", "End");
  assert.ok((await page.locator("#tree rect").first().boundingBox()).height >= 30);
  for (const key of "34") {
    await press(page, key, "End");
    const cut = await page.locator("#orders, .order > *").evaluateAll((all) => all.filter((it) => it.scrollWidth > it.clientWidth).length);
    assert.equal(cut, 0);
  }
});

test("axe-core finds nothing in any stage or theme", async () => {
  for (const colorScheme of ["light", "dark"]) {
    const page = await open(program("jensen"), { colorScheme });
    for (const key of "1234") {
      await press(page, key, ...Array(14).fill("ArrowRight"));
      assert.deepEqual(await violations(page), [], `${colorScheme} ${key}`);
    }
  }
});

test("text has a contrast of 4.5 to 1 in both themes", async () => {
  for (const colorScheme of ["light", "dark"]) {
    const page = await open(SUM, { colorScheme });
    const pairs = [..."ink faint accent fault right".split(" ").flatMap((ink) => [[ink, "page"], [ink, "card"]]), ["ink", "now"], ["faint", "changed"], ["ink", "related"]];
    const colours = await page.evaluate((pairs) => pairs.map((pair) => pair.map((name) => {
      document.body.style.color = `var(--${name})`;
      return getComputedStyle(document.body).color.match(/\d+/g);
    })), pairs);
    // WCAG 2's relative luminance.
    const linear = (part) => (part <= 10 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4);
    const light = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05;
    colours.forEach(([a, b], at) => assert.ok(Math.max(light(a) / light(b), light(b) / light(a)) >= 4.5, `${colorScheme} ${pairs[at]}`));
  }
});

test("what a step changes is marked, and stepping back undoes it", async () => {
  const page = await open(SUM);
  await part(page, "source", ")").click();
  assert.deepEqual(await texts(page, "#operators .gone"), ["integer+"]);
  assert.deepEqual(await texts(page, "#polish .made"), ["real+"]);
  assert.deepEqual(await texts(page, "#polish .part.unmade"), ["4", "real×", "print"]);
  await press(page, "4", "End", "ArrowLeft");
  assert.deepEqual(await texts(page, "#output .changed"), ["10.0\n"]);
  await page.click("#back");
  assert.deepEqual(await texts(page, "#registers .changed, #output"), ["RF 10.0", ""]);
});

test("a converted left operand stays on the left of the tree", async () => {
  // The GIER converts i after it has read a, so the conversion follows a in the Polish string.
  const page = await open("integer i; real a; i - a", { flags: ["--machine", "gier"] });
  await press(page, "End");
  const x = async (name) => (await page.locator("#tree text", { hasText: new RegExp(`^${name}$`) }).boundingBox()).x;
  assert.ok((await x("i")) < (await x("a")));
});

test("a result is marked even if it has the text of its operand", async () => {
  const page = await open("5 + 7 × 1");
  await press(page, "2");
  await stepTo(page, "integer×");
  assert.deepEqual(await texts(page, "#values .changed span"), ["7"]);
  assert.deepEqual(await texts(page, "#values .gone"), ["1"]);
});

test("pass 7 marks a spilled operand, and not the untouched operands above it", async () => {
  const page = await open("real a, b, c, d, e; (a + b) × (c + d × e)", { flags: ["--stage", "pass7"] });
  await stepTo(page, "real×");
  assert.deepEqual(await texts(page, "#operands li:not(.gone) span"), ["w1", "c", "RF"]);
  assert.deepEqual(await texts(page, "#operands .changed span"), ["w1", "RF"]);
});

test("a store marks its own variable, even if the value is the same, and no other of that name", async () => {
  const page = await open("begin integer x; procedure p; x := 0; begin integer x; x := 0; p end end");
  for (const key of "24") {
    await press(page, key);
    // The second store is into the outer x, which the inner one hides.
    for (const marked of [["x 0"], ["outer x 0"]]) {
      await press(page, "ArrowRight");
      await stepUntil(page, async () => (await texts(page, "#why .made")).includes("x = 0"));
      assert.deepEqual(await texts(page, ".head .changed"), marked);
    }
  }
});

test("a register is marked when it is written, even with the value that it had", async () => {
  const page = await open("integer i; i := 7; i × 1 + 0", { flags: ["--stage", "machine"] });
  await stepTo(page, "gm i");
  assert.deepEqual(await texts(page, "#registers .changed"), []);
  await stepTo(page, "ar 0");
  assert.deepEqual(await texts(page, "#registers .changed"), ["R 7"]);
});

test("buttons, the slider and the URL all move the step", async () => {
  const page = await open("1 + 2 × 3", { hash: "#step=2" });
  assert.equal(await step(page), 2);
  await page.click("#forward");
  assert.equal(await step(page), 3);
  await page.locator("#slider").fill("7");
  await page.waitForURL(/#stage=pass6&step=6&part=2$/);
  await page.reload();
  assert.equal(await step(page), 7);
  await page.getByRole("button", { name: "Pass 7" }).click();
  assert.equal(await stage(page), "pass7");
});

test("a new link wins over a change of the URL that is due", async () => {
  const page = await open("1 + 2 × 3", { first: delayTimers });
  await press(page, "ArrowRight");
  await page.evaluate(() => new Promise((done) => {
    addEventListener("hashchange", () => done());
    location.hash = "stage=eval&step=4";
  }));
  assert.deepEqual([await stage(page), await step(page)], ["eval", 4]);
});

test("a link with no stage counts the symbols of all stages", async () => {
  // Pass 6 reads five symbols and the end, so the eighth step is the evaluator's second.
  const page = await open("1 + 2 × 3", { hash: "#step=8" });
  assert.deepEqual([await stage(page), await page.textContent("#symbol")], ["eval", "2"]);
});

test("pointing lights up relatives, and a click goes to the step", async () => {
  const page = await open(SUM);
  await press(page, "a");
  const related = () => texts(page, "#source .related, #polish .related, #orders .related > :nth-child(2)");
  await part(page, "source", "×").hover();
  assert.deepEqual(await related(), ["×", "real×", "mkf 4.0"]);
  await part(page, "polish", /^a$/).hover();
  assert.deepEqual(await related(), ["a", "a", "arf a"]);
  await part(page, "orders", "nkf").hover();
  assert.deepEqual(await related(), ["+", "real+", "nkf"]);
  await part(page, "orders", "nkf").click();
  assert.deepEqual(await texts(page, "[aria-current=true] b, #symbol"), ["Pass 6", ")"]);
});

test("a link keeps Show all, and an error leads to its step", async () => {
  const page = await open("integer i; i := 0; 1 ÷ i", { exit: 3, hash: "#show=all" });
  assert.ok(await page.isVisible("#orders"));
  await page.click("#to-error");
  assert.ok(await page.isVisible("#reason.error"));
  await page.waitForURL(/#show=all&stage=eval/);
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
  assert.equal(await page.textContent("#count"), "of 4");
  assert.match(await page.innerText("#diagnostics"), /operand-type/);
  assert.deepEqual(await texts(page, ".fault"), ["true"]);
  assert.match(await (await open(")", { exit: 1 })).innerText("#diagnostics"), /unopened/);
  assert.match(await (await open("1/0", { exit: 3 })).innerText("#diagnostics"), /zero-divide/);
});

test("source text stays text", async () => {
  const markup = "</script><!--<img src=x onerror=alert(1)> /* the script */";
  const page = await open(`outstring(1, “${markup}”)`);
  await press(page, "4", "End");
  assert.equal(await page.locator("img").count(), 0);
  assert.equal(await page.textContent("#output"), markup);
});

test("a long run is cut with a notice, or follows --max-steps", async () => {
  // Four orders a turn: arn, ar, gr, hv.
  const endless = "integer i; again: i := i + 1; go to again";
  const page = await open(endless, { flags: ["--stage", "machine"] });
  assert.match(await page.innerText("#notice"), /Machine is cut after 100,000 steps/);
  await press(page, "End");
  assert.deepEqual(await texts(page, ".head li"), ["i 25000"]);
  const longer = await open(endless, { flags: ["--stage", "machine", "--max-steps", "120000"], exit: 3 });
  await press(longer, "End");
  assert.deepEqual(await texts(longer, ".head li"), ["i 30000"]);
});
