// The playground: the editor, two workers and the viewer. One worker records steps, a piece at a time.
// The other runs the source to its end, which it may never reach.

import { byId, element, inputById, withCode } from "../../src/trace/page/dom.js";
import { UrlKeeper } from "../../src/trace/page/history.js";
import { Viewer, isOn, readPosition, writePosition } from "../../src/trace/page/viewer.js";
import { Course } from "./course.js";
import { Editor } from "./editor.js";
import { exercise } from "./exercise.js";
import { packed, sayFailure, startCompilers } from "./start.js";
import { DEFAULTS, readUrl, urlFields } from "./url.js";

/** @import { Diagnostic, Recording } from "../../src/trace/page/model.js" */
/** @import { Position } from "../../src/trace/page/viewer.js" */
/** @import { Settings } from "./compiler.js" */
/** @typedef {{recording: Recording | null, onValues: string[], onTable: string}} Answer */

/** The steps of each run in the first piece, and the most in a later one. */
const [FIRST_PIECE, LARGEST_PIECE] = [2000, 100_000];
const MOST_OUTPUT = 20_000;
const FIELDS = /** @type {(keyof Settings)[]} */ (Object.keys(DEFAULTS)).filter((name) => name !== "source");

const [recorder, runner] = await startCompilers();

/**
 * What the viewer shows. While the reader types, the editor is ahead of it. `stage` is the one that the reader
 * has chosen, which a source with errors may lack.
 * @type {{settings: Settings, position: Position, stage?: string}}
 */
const shown = { settings: DEFAULTS, position: { step: 1 } };
/** The exercise that was last made. @type {{level: string, seed: string, source: string} | undefined} */
let made;
/** Counts the changes, so that an answer can see that it is outdated. */
let changes = 0;
let isFilling = false;

/** The viewer has a pane with the id `operators`. @param {keyof Settings} name */
const field = (name) => inputById(name === "operators" ? "operators-menu" : name);

/** @returns {Settings} */
const settings = () => ({ ...DEFAULTS, source: editor.text, ...Object.fromEntries(FIELDS.map((name) => [name, field(name).value])) });

/** The end of the URL for what the page now holds. An exercise is named by its seed. */
function hash() {
  const now = settings();
  const seeded = made?.source === now.source ? { ...made, source: undefined } : {};
  const table = now.operators === "own" ? now.table : undefined;
  const fields = urlFields({ ...now, table, ...seeded, example: course.current?.name, mode: isOn("practise") ? "practice" : undefined });
  return `#${[...fields, writePosition(shown.position)].join("&")}`;
}

const urlKeeper = new UrlKeeper(hash, () => open(readUrl()));
const editor = new Editor(byId("editor"), { change: (isTyped) => isFilling || refresh({ isTyped }), line: (line) => viewer.runToLine(line) });
const course = new Course(packed.examples, ({ name, stage }) => leaveFor({ example: name, stage }));
const viewer = new Viewer({
  moved(position, place, symbol) {
    if (shown.position.stage && shown.position.stage !== position.stage) shown.stage = position.stage;
    shown.position = position;
    if (shown.settings.source === editor.text) editor.markCurrent(place, symbol);
    urlKeeper.keep();
  },
  async more(stage, skip) {
    if (shown.settings.source !== editor.text) return undefined;
    /** @type {Answer | undefined} */
    const answer = await whileBusy(recorder.ask("record", { ...shown.settings, stage, skip, most: Math.min(skip, LARGEST_PIECE) }));
    return answer?.recording ?? undefined;
  },
});

/**
 * Offers the Stop button until the answer comes.
 * @template T
 * @param {Promise<T>} answer
 */
async function whileBusy(answer) {
  const offerStop = () => (inputById("stop").disabled = !recorder.end && !runner.end);
  offerStop();
  try {
    return await answer;
  } catch (error) {
    sayFailure(error);
    return undefined;
  } finally {
    offerStop();
  }
}

/**
 * Compiles and runs what the reader has written. After a change, the viewer goes to the end of the chosen
 * stage, where the change shows, and in practice to the first question.
 * @param {{position?: Position, isTyped?: boolean}} how where to go instead, and whether a key has made the change
 */
async function refresh({ position, isTyped }) {
  const [change, now] = [++changes, settings()];
  byId("bench").dataset.operators = now.operators;
  urlKeeper.keep();
  if (!recorder) return;
  runner.stop();
  /** @type {Answer | undefined} */
  const answer = await whileBusy(recorder.ask("record", { ...now, most: FIRST_PIECE }));
  if (!answer || change !== changes) return;
  const data = answer.recording;
  byId("on-values").replaceChildren(...withCode(answer.onValues.map((note) => `Not used: ${note}.`).join(" ")));
  byId("on-table").textContent = answer.onTable.trimEnd();
  byId("result").textContent = "";
  shown.settings = now;
  editor.markDiagnostics(data?.diagnostics ?? []);
  if (!data) {
    viewer.clear();
    return say("The table has errors.");
  }
  viewer.load(data);
  viewer.practice.needsTypes = made?.source === now.source && made.level === "3";
  const stage = viewer.stages.find(({ name }) => name === shown.stage) ?? viewer.stages[0];
  if (isOn("practise") && !(position && position.step > 1)) viewer.practice.start();
  else if (position) viewer.goTo(position);
  else if (stage) {
    // This move is not the reader's choice of a stage.
    shown.position = { step: 1 };
    viewer.show(stage, stage.isCut ? 0 : Infinity);
  }
  const error = data.diagnostics.find(({ severity }) => severity === "error");
  if (data.compiles) return run(data, change);
  say("The source has errors.", error);
  if (error && !isTyped) editor.reveal(error.from);
}

/**
 * @param {string} status
 * @param {Diagnostic} [error] gets a button that leads to it
 */
function say(status, error) {
  const link = error && Object.assign(element("button", "link", `Line ${error.line}`), { onclick: () => editor.reveal(error.from) });
  byId("status").replaceChildren(...withCode(status), ...(link ? [" ", link] : []));
}

/**
 * @param {Recording} data
 * @param {number} change
 */
async function run(data, change) {
  const result = byId("result");
  say("Running…");
  const print = (/** @type {string} */ text) => {
    result.textContent = (result.textContent + text).slice(-MOST_OUTPUT);
    result.scrollTop = result.scrollHeight;
  };
  /** @type {Diagnostic[] | undefined} */
  const found = await whileBusy(runner.ask("run", shown.settings, print));
  if (change !== changes || !found) return;
  const error = found.find(({ severity }) => severity === "error");
  if (error?.code === "input") byId("more").setAttribute("open", "");
  if (error?.code === "no-value") return say("For a result, fill in Values.");
  say(error ? `Error: ${error.message}` : "Done.", error);
  const unseen = found.filter(({ code, from }) => !data.diagnostics.some((it) => it.code === code && it.from === from));
  if (!unseen.length) return;
  editor.markDiagnostics([...data.diagnostics, ...unseen]);
  viewer.report([...data.diagnostics, ...unseen].map(({ text }) => text).join(""));
}

/**
 * Fills the page from the fields of a URL. With no source, that is an exercise's or an example's, or else the first lesson's.
 * @param {Record<string, string | undefined>} fields
 */
function open(fields) {
  const seed = fields.source === undefined && /^\d{1,9}$/.test(fields.seed ?? "") ? fields.seed : undefined;
  const level = ["2", "3"].find((it) => it === fields.level) ?? "1";
  const example = course.find(fields.example) ?? (fields.source === undefined && !seed ? course.examples[0] : undefined);
  made = seed === undefined ? undefined : { level, seed, source: exercise(Number(level), Number(seed), (fields.operators ?? "algol") === "algol") };
  /** @type {Record<string, string | undefined>} */
  const all = { ...DEFAULTS, table: packed.textbook, ...(fields.source === undefined ? (made ?? example?.settings) : {}), ...fields };
  isFilling = true;
  editor.text = all.source ?? "";
  isFilling = false;
  for (const name of FIELDS) {
    field(name).value = all[name] ?? "";
    // A menu is blank if it has no such choice.
    field(name).value ||= DEFAULTS[name];
  }
  if (all.input || all.fold !== DEFAULTS.fold || all.from !== DEFAULTS.from) byId("more").setAttribute("open", "");
  inputById("seed").value = seed ?? "";
  if (seed) inputById("level").value = level;
  course.show(example);
  viewer.setMode("practise", fields.mode === "practice");
  shown.position = readPosition({ stage: fields.source === undefined ? example?.stage : undefined, ...fields });
  shown.stage = shown.position.stage;
  return refresh({ position: shown.position });
}

/**
 * Opens something else as a new entry of the history, so that Back returns to the reader's own work.
 * @param {Record<string, string | undefined>} fields
 */
function leaveFor(fields) {
  urlKeeper.push(`#${urlFields(fields).join("&")}`);
  return open(fields);
}

/** @param {number} seed */
async function openExercise(seed) {
  const level = inputById("level").value;
  const operators = level !== "3" && settings().operators !== "algol" ? "textbook" : "algol";
  await leaveFor({ mode: "practice", level, seed: String(seed), operators });
  byId("answer").focus();
}

const typedSeed = () => (/^\d{1,8}$/.test(inputById("seed").value) ? Number(inputById("seed").value) : Math.floor(Math.random() * 9000) + 1000);

byId("library").append(...packed.libraries.map((name) => element("option", "", name)));
byId("practice").after(byId("exercises"));
FIELDS.forEach((name) => field(name).addEventListener("input", () => refresh({})));
for (const key of byId("keys").children) key.addEventListener("click", () => editor.type(key.textContent ?? ""));
byId("new").addEventListener("click", () => openExercise(typedSeed() + 1));
["seed", "level"].forEach((id) => byId(id).addEventListener("change", () => openExercise(typedSeed())));
byId("stop").addEventListener("click", () => {
  if (runner.end) say("Stopped.");
  [recorder, runner].forEach((compiler) => compiler.stop());
  viewer.pause();
});
open(readUrl());
