// The picture is true: the marks, the tree and the frames of the recorded page.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { GIER, visit } from "./support.js";

const folder = mkdtempSync(join(tmpdir(), "gier-picture-"));
let pages = 0;
after(() => rmSync(folder, { recursive: true }));

/** Returns what each step of each stage shows. This function runs in the page. */
function readPictures() {
  const all = (selector, read) => [...document.querySelectorAll(selector)].map(read);
  const entries = (id) => all(`#${id} li:not(.gone)`, (it) => ({ text: it.firstChild.textContent, isMarked: it.matches(".changed") }));
  const node = (it) => ({ text: it.children[1].textContent, type: it.children[2].textContent, x: Number(it.children[1].getAttribute("x")) });
  const slider = document.getElementById("slider");
  const stages = {};
  for (const tab of document.querySelectorAll("#stages button")) {
    tab.click();
    const name = document.getElementById("viewer").dataset.stage;
    stages[name] = Array.from({ length: Number(slider.max) }, (_, index) => {
      slider.value = index + 1;
      slider.dispatchEvent(new Event("input"));
      return {
        symbol: document.getElementById("symbol").textContent,
        stack: entries({ pass6: "types", eval: "values", pass7: "operands", machine: "registers" }[name]),
        tree: all("#tree g", node),
        newest: all("#tree .newest.made", node)[0],
        variables: all(".head > ol:not(.waiting) li", (it) => it.textContent),
      };
    });
  }
  return stages;
}

async function pictures(page, source, flags = []) {
  const file = join(folder, `${pages++}.html`);
  execFileSync(GIER, ["trace", "--format", "html", "-o", file, ...flags, "-e", source], { stdio: "pipe" });
  await page.goto(String(pathToFileURL(file)));
  return page.evaluate(readPictures);
}

const VALUES = ["i=1", "j=1", "k=2", "a=1", "b=0.5"].flatMap((it) => ["--set", it]);
const DECLARATIONS = "integer i, j, k; real a, b; ";
const isVariable = (text) => /^[ijkab]$/.test(text);

/** Returns a formula that has a value: each divisor is a variable, and so are both operands of a power. */
function randomFormula(pick, depth) {
  const variable = () => pick("ijkab");
  if (depth === 0) return pick([variable(), variable(), `(${variable()} ↑ ${variable()})`]);
  const operator = pick("+-×/");
  const right = operator === "/" ? variable() : randomFormula(pick, pick([0, depth - 1]));
  return `(${randomFormula(pick, depth - 1)} ${operator} ${right})`;
}

function checkTree(formula, steps) {
  const leaves = steps.at(-1).tree.filter(({ text }) => isVariable(text));
  assert.deepEqual(leaves.sort((a, b) => a.x - b.x).map(({ text }) => text), formula.match(/[ijkab]/g), formula);
  // A step ends in `float` when it converts a first operand, whose type goes straight to the operator stack.
  const typed = steps.filter(({ newest }) => newest?.type && newest.text !== "float");
  assert.ok(typed.length >= leaves.length, formula);
  for (const { newest, stack } of typed) assert.equal(newest.type, stack.at(-1).text, `${formula}: ${newest.text}`);
}

/** Every symbol of a formula leaves one result. That is on top, except that `float2` converts the entry below. */
function checkEvaluation(formula, steps) {
  for (const { symbol, stack } of steps.filter(({ symbol }) => symbol !== "print")) {
    const result = stack.length - (symbol === "float2" ? 2 : 1);
    assert.deepEqual(stack.map(({ isMarked }) => isMarked), stack.map((_, at) => at === result), `${formula}: ${symbol}`);
  }
}

/** Below the result, pass 7 marks exactly the operands that have moved. */
function checkPass7(formula, steps) {
  steps.forEach(({ symbol, stack }, index) => {
    const result = stack.length - (symbol === "float2" ? 2 : 1);
    const hasMoved = (at) => stack[at].text !== steps[index - 1]?.stack[at]?.text;
    assert.deepEqual(stack.map(({ isMarked }) => isMarked), stack.map((_, at) => at === result || hasMoved(at)), `${formula}: ${symbol}`);
  });
}

for (const machine of ["modern", "gier"]) {
  test(`the tree and the marks of random formulas are true on the ${machine} machine`, async () => {
    // The Park-Miller generator.
    let seed = 1962;
    const pick = (choices) => choices[(seed = (seed * 48271) % 2147483647) % choices.length];
    const known = ["i - a", "a / i ↑ j + b", "(i + a) ↑ (j + k × i ↑ k)"];
    const page = await visit("about:blank");
    for (const formula of [...known, ...Array.from({ length: 8 }, () => randomFormula(pick, 3))]) {
      const stages = await pictures(page, DECLARATIONS + formula, ["--machine", machine, ...VALUES]);
      checkTree(formula, stages.pass6);
      checkEvaluation(formula, stages.eval);
      checkPass7(formula, stages.pass7);
    }
  });
}

test("a frame shows an outer variable beside the inner one of the same name", async () => {
  const source = "begin integer x, y; procedure p; y := x; x := 1; begin integer x; x := 2; p end; y := 3 end";
  const stages = await pictures(await visit("about:blank"), source);
  for (const steps of [stages.eval, stages.machine]) {
    const seen = steps.map(({ variables }) => variables.join(", "));
    assert.ok(seen.includes("outer x 1, y 1, x 2"), seen.join("\n"));
    assert.ok(seen.includes("x 1, y 3"), seen.join("\n"));
  }
});
