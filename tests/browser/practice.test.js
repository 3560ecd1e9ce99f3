// Practice in the playground and on the recorded page, and the field Values, in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { GIER, openPlayground, openSource, press, recompiled, shows, stage, step, violations, visit } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "gier-practice-"));
after(() => rmSync(folder, { recursive: true }));

const practise = (source, more = "") => openSource(source, { more: `&mode=practice${more}` });
const rewrite = (page, text) => recompiled(page, () => page.fill(".cm-content", text));
const focused = (page) => page.evaluate(() => document.activeElement.id);
const formula = (page) => page.locator(".cm-line").last().textContent();

/** Gives the answers in turn, and returns the verdicts. With `isFirst`, each is given to the stage's first question. */
function answer(page, answers, isFirst = false) {
  return page.evaluate(async ([answers, isFirst]) => {
    const byId = (id) => document.getElementById(id);
    const verdicts = [];
    for (const text of answers) {
      if (isFirst) byId("again").click();
      byId(byId("orders-question").hidden ? "answer" : "listing").value = text;
      byId("check").click();
      while (byId("practice").hasAttribute("aria-busy")) await new Promise((resolve) => setTimeout(resolve, 5));
      verdicts.push(byId("verdict").textContent);
    }
    return verdicts;
  }, [answers, isFirst]);
}

/** Returns the answers that count as right for the stage's first question. */
async function accepted(page, answers) {
  const verdicts = await answer(page, answers, true);
  return answers.filter((_, index) => verdicts[index].startsWith("Right"));
}

async function recordedPage(source, ...flags) {
  const file = join(folder, "page.html");
  writeFileSync(file, execFileSync(GIER, ["trace", "--stage", "all", "--format", "html", ...flags, "-e", source]));
  const page = await visit(String(pathToFileURL(file)));
  await press(page, "q");
  return page;
}

/** Sources, each with right and wrong answers to its first question. */
const SPELLINGS = [
  ["real a, b; a / b + 1", ["/", "real/", "real /", " REAL / "], ["", "+", "integer/", "/ /", "real", "÷"]],
  ["integer i; real a; a ↑ i + 1", ["↑i", "↑ i", "^", "**", "** i", "^i"], ["↑r", "↑ r", "×", "i"]],
  ["real x, y; x × y + 1", ["x", "*", "×", "realx", "real x", "real*"], ["y", "integer x", "x x", "nothing"]],
  ["real a, b; a + b × 2", ["", "nothing", "None"], ["+", "b"]],
];
const OWN_TABLE = "+ _ + _ priority 1\npow _ ** _ priority 2 right";

test("the playground takes every spelling that the library does", async () => {
  const page = await practise("1");
  for (const [source, right, wrong] of SPELLINGS) {
    await rewrite(page, source);
    assert.deepEqual(await accepted(page, [...right, ...wrong]), right, source);
  }
  const own = await practise("a ** b + c", `&operators=own&table=${encodeURIComponent(OWN_TABLE)}`);
  assert.deepEqual(await accepted(own, ["**", "pow", "+", "*", ""]), ["**", "pow"]);
});

test("the recorded page carries the same spellings, and those of the values", async () => {
  for (const [source, right, wrong] of SPELLINGS) {
    const page = await recordedPage(source);
    assert.deepEqual(await accepted(page, [...right, ...wrong]), right, source);
    await page.close();
  }
  writeFileSync(join(folder, "table"), OWN_TABLE);
  const own = await recordedPage("a ** b + c", "--operators", join(folder, "table"));
  assert.deepEqual(await accepted(own, ["**", "pow", "+", "*", ""]), ["**", "pow"]);
  const page = await recordedPage("2 / 3 + 1");
  assert.match((await answer(page, ["Boolean/"]))[0], /a type is wrong/);
  await press(page, "Escape", "2");
  assert.deepEqual(await accepted(page, ["0.667", "0.6667", "0.67", "0.666", "1", ""]), ["0.667", "0.6667"]);
});

test("a class link focuses the field, and a wrong answer stays and is told its fault", async () => {
  const page = await openPlayground("mode=practice&level=3&seed=7");
  assert.equal(await focused(page), "answer");
  assert.match(await page.innerText("#advice"), /\* or x for ×, and \^ for ↑/);
  // Go to the question at which a division and a sum of reals go out.
  for (let asked = 0; ; asked++) {
    assert.ok(asked < 10);
    const [verdict] = await answer(page, ["/ +"]);
    if (verdict.includes("only the type is missing")) break;
    await page.click("#reveal");
  }
  assert.equal(await page.inputValue("#answer"), "/ +");
  const verdicts = await answer(page, ["real+ real/", "real/", "real/ integer+", "real/ real+ -", "real/ real+"]);
  const expected = [/in another order/, /more than that/, /not integer\+/, /- does not go out/, /^Right/];
  verdicts.forEach((verdict, index) => assert.match(verdict, expected[index]));
});

test("the symbol keys write into the field that had the focus", async () => {
  const page = await practise("a × b + c");
  await page.click("#keys button:text('×')");
  assert.deepEqual([await page.inputValue("#answer"), await formula(page), await focused(page)], ["×", "a × b + c", "answer"]);
  await page.click(".cm-content");
  await page.click("#keys button:text('↑')");
  assert.match(await formula(page), /↑/);
});

test("practice gives no answer away, and one that was seen does not score", async () => {
  const page = await practise("a * b + c", "&operators=textbook&show=all");
  await shows(page, "status", "Done");
  await press(page, "Escape", "a");
  assert.doesNotMatch(await page.innerText("body"), /a b \*/);
  assert.deepEqual([await page.getAttribute("#all", "aria-pressed"), await page.isVisible("#copy")], ["false", false]);
  await press(page, "ArrowRight", "ArrowLeft");
  assert.match((await answer(page, ["*"]))[0], /^Right.*does not score/);
  await press(page, "Escape", "q", "End", "q");
  await answer(page, ["*", "+"]);
  assert.equal(await page.textContent("#score"), "0 right of 0 answered, 2 skipped, 2 in all");
});

test("a double click answers once, and a reload keeps the score with the place", async () => {
  const page = await practise("a < b + c × d");
  await answer(page, ["+"]);
  await page.click("#again");
  await page.dblclick("#check", { delay: 100 });
  await shows(page, "verdict", "Right");
  const before = [await page.textContent("#score"), await step(page)];
  assert.equal(before[0], "1 right of 1 answered, 3 in all");
  await page.waitForURL(/step=5/);
  await page.reload();
  await shows(page, "score", "in all");
  assert.deepEqual([await page.textContent("#score"), await step(page)], before);
});

test("a typed seed is the one that is used, and other operators keep the exercise valid", async () => {
  const page = await openPlayground("mode=practice&level=1&seed=5");
  await page.fill("#seed", "1962");
  await recompiled(page, () => page.click("#new"));
  assert.deepEqual([await page.inputValue("#seed"), await formula(page)], ["1962", "a / b - c / d + e"]);
  await recompiled(page, () => page.selectOption("#level", "3"));
  await recompiled(page, () => page.selectOption("#operators-menu", "textbook"));
  await shows(page, "status", "Done");
  assert.deepEqual([await page.inputValue("#level"), await formula(page)], ["2", "(a / b) ^ c - (d - e) * f"]);
  await recompiled(page, () => page.selectOption("#operators-menu", "algol"));
  await shows(page, "status", "Done");
  assert.equal(await formula(page), "(a / b) ↑ c - (d - e) × f");
  await page.fill("#seed", "12x");
  await page.click("#new");
  assert.equal(await page.locator("#seed:invalid").count(), 1);
  // The exercise comes with values, so its evaluation has a question for each operator.
  await press(page, "Escape", "2");
  assert.match(await page.textContent("#score"), /5 in all/);
});

test("practice goes on to the values of the evaluation", async () => {
  const page = await practise("integer i; (i + 4) / 9 < 1", "&set=i%3D2");
  await answer(page, ["+", "/", "<"]);
  await page.click("#check");
  assert.equal(await stage(page), "eval");
  await page.click("#again");
  const verdicts = await answer(page, ["6.0", "7", "six", "6", "0.67", "0,667", "0.667", "1", "true"]);
  const expected = [/is an integer/, /not give 7/, /no value/, /^Right/, /^No/, /no value/, /^Right/, /true or false/, /^Right/];
  verdicts.forEach((verdict, index) => assert.match(verdict, expected[index]));
});

test("the lesson on orders judges them, with a counter-example, and the editor runs them", async () => {
  const page = await openPlayground("example=lessons/15-writing-orders");
  assert.deepEqual([await stage(page), await focused(page), await page.innerText("#orders")], ["pass7", "listing", ""]);
  const orders = "arnf c\narf d\ngrf w1\narnf a\nsrf b\nmkf w1\nhs print";
  const [right, wrong, faulty] = await answer(page, [orders, orders.replace("srf", "arf"), "arnf a\nfoo b"]);
  assert.match(right, /^Right: .*agrees on \d+ sets.*Orders: 7/);
  assert.match(faulty, /Line 2: .*foo/);
  const [a, b, c, d, expected, got] = /a=(\S+) b=(\S+) c=(\S+) d=(\S+) the source gives (\S+), and your orders give (\S+)\.$/.exec(wrong).slice(1).map(Number);
  assert.ok(expected === (a - b) * (c + d) && got === (a + b) * (c + d) && expected !== got, wrong);
  assert.equal(await page.textContent("#score"), "1 right of 1 answered, 1 in all");
  assert.deepEqual(await violations(page), []);

  await rewrite(page, "begin integer i; i := 1 end");
  await shows(page, "verdict", "a whole program");
  await page.click("#practise");
  await page.click("#more summary");
  await recompiled(page, () => page.selectOption("#from", "code"));
  await rewrite(page, orders);
  await shows(page, "result", "35.0");
  assert.equal(await stage(page), "machine");
});

test("a verdict under the next question names the symbol that it is about", async () => {
  const page = await practise("1 + 2 × 3 - 4");
  assert.deepEqual(await answer(page, [""]), ["Right: at ×, nothing goes out."]);
  assert.equal(await page.textContent("#next-symbol"), "-");
  await answer(page, ["/"]);
  await page.click("#reveal");
  assert.match(await page.textContent("#verdict"), /^Answer: at -, integer× integer\+ goes out/);
  await press(page, "Escape", "2");
  await page.click("#again");
  assert.deepEqual(await answer(page, ["6"]), ["Right: after integer×, 6 is on top."]);
});

test("written orders outlast a reload, and come back with their exercise", async () => {
  const page = await openPlayground("mode=practice&level=3&seed=7&stage=pass7");
  await page.fill("#listing", "arn i\nsr j");
  await page.reload();
  await shows(page, "score", "in all");
  assert.equal(await page.inputValue("#listing"), "arn i\nsr j");
  await recompiled(page, () => page.click("#new"));
  await press(page, "Escape", "3");
  assert.equal(await page.inputValue("#listing"), "");
  await page.fill("#listing", "arnf a");
  await recompiled(page, () => page.goBack());
  assert.equal(await page.inputValue("#listing"), "arn i\nsr j");
  await rewrite(page, "integer i, j; i - j");
  await page.waitForURL(/source=/);
  await page.reload();
  await shows(page, "score", "in all");
  assert.equal(await page.inputValue("#listing"), "arn i\nsr j");
});

test("a look at pass 7 skips no question of the evaluation, but a look at the machine does", async () => {
  const page = await practise("integer i; i × 3 + 1", "&set=i%3D2&stage=pass7");
  await press(page, "Escape", "2");
  assert.equal(await page.textContent("#score"), "0 right of 0 answered, 2 in all");
  await press(page, "4", "2");
  assert.equal(await page.textContent("#score"), "0 right of 0 answered, 2 skipped, 2 in all");
});

test("Values refuses what is doubtful, and names what is missing", async () => {
  const page = await openSource("a + n");
  const fill = async (values) => {
    await recompiled(page, () => page.fill("#set", values));
    await page.waitForFunction(() => document.getElementById("status").textContent !== "Running…");
    return page.evaluate(() => ["result", "on-values", "status"].map((id) => document.getElementById(id).textContent.trim()));
  };
  for (const values of ["a=1.5,n=2", "a = 1.5 ; n := 2;", "n=+2 a=15e-1"]) {
    assert.deepEqual(await fill(values), ["3.5", "", "Done."], values);
  }
  const refused = [["a=1,5 n=2", /1,5/, "a"], ["a=1 n=1 000", /1 000/, "n"], ["a=1 e3 n=2", /1 e3/, "a"], ["a= n=2", /a has no value/, "a"], ["a=1 n", /n has no value/, "n"], ["5 a=1", /5 has no name/, "n"]];
  for (const [values, note, missing] of refused) {
    const [result, notes, status] = await fill(values);
    assert.equal(result, "", values);
    assert.match(notes, note);
    assert.match(status, new RegExp(`Values: ${missing} is read`));
  }
});
