// The playground: the editor, two workers and the viewer. The recorder records steps for the viewer, a piece
// at a time. The runner runs the whole program for its output. They are separate because a program may never end.

import { byId, element, inputById, withCode } from "../../src/trace/page/dom.js";
import { UrlKeeper } from "../../src/trace/page/history.js";
import { Viewer, isOn, readPosition, writePosition } from "../../src/trace/page/viewer.js";
import { Course } from "./course.js";
import { Editor } from "./editor.js";
import { packed, sayFailure, startCompilers } from "./start.js";
import { DEFAULTS, readUrl, urlFields } from "./url.js";

/** @import { Diagnostic, Recording } from "../../src/trace/page/model.js" */
/** @import { Position } from "../../src/trace/page/viewer.js" */
/** @import { Settings } from "./compiler.js" */
/** @typedef {{recording: Recording | null, onValues: string[], onTable: string}} Answer */

/** How many steps of each run are recorded at first. */
const FIRST_PIECE = 2000;
/** The largest number of steps that one later request records. */
const LARGEST_PIECE = 100_000;
/** How many characters are kept from the end of a program's output. */
const MOST_OUTPUT = 20_000;
/** The settings that have a form control. The source is in the editor. */
const FIELDS = /** @type {(keyof Settings)[]} */ (Object.keys(DEFAULTS)).filter((name) => name !== "source");

const [recorder, runner] = await startCompilers();

/**
 * What the viewer shows. While the reader types, the editor holds a newer source than `settings`.
 * `stage` is the stage that the reader chose. It is remembered even while a source with errors lacks that stage.
 * @type {{settings: Settings, position: Position, stage?: string}}
 */
const shown = { settings: DEFAULTS, position: { step: 1 } };
/**
 * The exercise that the page was opened with, if any. The reader may have edited its source since.
 * @type {{level: string, seed: string, source: string} | undefined}
 */
let openedExercise;
/** Counts the changes of the page. A worker's answer is dropped if the count has changed since the request. */
let changes = 0;
/** True while `open` sets the editor's text, which must not count as an edit by the reader. */
let isFilling = false;

/**
 * Returns the form control of a setting. Its id is the setting's name, except that the viewer already uses
 * the id `operators` for a pane.
 * @param {keyof Settings} name
 */
const field = (name) => inputById(name === "operators" ? "operators-menu" : name);

/** @returns {Settings} */
function settings() {
  const values = { ...DEFAULTS, source: editor.text };
  for (const name of FIELDS) values[name] = field(name).value;
  return values;
}

/** Returns the URL fragment for what the page holds. An unedited exercise is named by its level and seed. */
function hash() {
  const now = settings();
  const isExercise = openedExercise?.source === now.source;
  const seeded = isExercise ? { ...openedExercise, source: undefined } : {};
  const table = now.operators === "own" ? now.table : undefined;
  const mode = isOn("practise") ? "practice" : undefined;
  const fields = urlFields({ ...now, table, ...seeded, example: course.current?.name, mode });
  fields.push(writePosition(shown.position));
  return `#${fields.join("&")}`;
}

const urlKeeper = new UrlKeeper(hash, () => open(readUrl()));
const editor = new Editor(byId("editor"), {
  change(isTyped) {
    if (!isFilling) refresh({ isTyped });
  },
  line: (line) => viewer.runToLine(line),
});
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
    // Each piece doubles the number of recorded steps, until the pieces reach their largest size.
    const most = Math.min(skip, LARGEST_PIECE);
    /** @type {Answer | undefined} */
    const answer = await whileBusy(recorder.ask("record", { ...shown.settings, stage, skip, most }));
    return answer?.recording ?? undefined;
  },
});

function updateStopButton() {
  inputById("stop").disabled = !recorder.end && !runner.end;
}

/**
 * Waits for a worker's answer, with the Stop button enabled. If the worker fails, says so and returns `undefined`.
 * @template T
 * @param {Promise<T>} answer
 */
async function whileBusy(answer) {
  updateStopButton();
  try {
    return await answer;
  } catch (error) {
    sayFailure(error);
    return undefined;
  } finally {
    updateStopButton();
  }
}

/**
 * Compiles and runs what the reader has written, and shows the new steps in the viewer.
 * @param {object} how
 * @param {Position} [how.position] the step to show, if not the one that `moveViewer` chooses
 * @param {boolean} [how.isTyped] whether a key press made the change; if so, the editor does not scroll to an error
 */
async function refresh({ position, isTyped }) {
  changes += 1;
  const change = changes;
  const now = settings();
  byId("bench").dataset.operators = now.operators;
  urlKeeper.keep();
  if (!recorder) return;
  runner.stop();
  /** @type {Answer | undefined} */
  const answer = await whileBusy(recorder.ask("record", { ...now, most: FIRST_PIECE }));
  if (!answer || change !== changes) return;
  const data = answer.recording;
  const unusedValues = answer.onValues.map((note) => `Not used: ${note}.`);
  byId("on-values").replaceChildren(...withCode(unusedValues.join(" ")));
  byId("on-table").textContent = answer.onTable.trimEnd();
  byId("result").textContent = "";
  shown.settings = now;
  editor.markDiagnostics(data?.diagnostics ?? []);
  if (!data) {
    viewer.clear();
    return say("The table has errors.");
  }
  viewer.load(data);
  viewer.practice.needsTypes = openedExercise?.source === now.source && openedExercise.level === "3";
  moveViewer(position);
  if (data.compiles) return run(data, change);
  const error = data.diagnostics.find(({ severity }) => severity === "error");
  say("The source has errors.", error);
  if (error && !isTyped) editor.reveal(error.from);
}

/**
 * Chooses the step to show in a new recording. In practice mode, that is the first question, unless `position` is
 * past step 1. Otherwise it is `position`, or else the last step of the chosen stage, where the effect of an edit
 * shows. A stage that is only partly recorded opens at its start.
 * @param {Position | undefined} position
 */
function moveViewer(position) {
  const stage = viewer.stages.find(({ name }) => name === shown.stage) ?? viewer.stages[0];
  const isPastStart = position && position.step > 1;
  if (isOn("practise") && !isPastStart) {
    viewer.practice.start();
  } else if (position) {
    viewer.goTo(position);
  } else if (stage) {
    // Forget the stage on show, so that `moved` does not take this move for the reader's choice of a stage.
    shown.position = { step: 1 };
    viewer.show(stage, stage.isCut ? 0 : Infinity);
  }
}

/**
 * Sets the status line.
 * @param {string} status
 * @param {Diagnostic} [error] adds a button that scrolls the editor to this error
 */
function say(status, error) {
  byId("status").replaceChildren(...withCode(status));
  if (!error) return;
  const link = element("button", "link", `Line ${error.line}`);
  link.onclick = () => editor.reveal(error.from);
  byId("status").append(" ", link);
}

/**
 * Runs the program to its end. Shows its output, and any diagnostics that the recording did not reach.
 * @param {Recording} data
 * @param {number} change the value of `changes` when the recording was requested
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
  const isRecorded = (/** @type {Diagnostic} */ { code, from }) =>
    data.diagnostics.some((recorded) => recorded.code === code && recorded.from === from);
  const unseen = found.filter((diagnostic) => !isRecorded(diagnostic));
  if (!unseen.length) return;
  const all = [...data.diagnostics, ...unseen];
  editor.markDiagnostics(all);
  viewer.report(all.map(({ text }) => text).join(""));
}

/**
 * Asks the compiler for the source of an exercise. Gives `undefined` if the compiler does not run, or if the reader
 * changes the page before the answer comes.
 * @param {string} level
 * @param {string} seed
 * @param {string} operators
 * @returns {Promise<string | undefined>}
 */
async function fetchExercise(level, seed, operators) {
  if (!recorder) return undefined;
  changes += 1;
  const change = changes;
  runner.stop();
  const request = { ...DEFAULTS, operators, level: Number(level), seed: Number(seed) };
  const source = await whileBusy(recorder.ask("exercise", request));
  return change === changes ? source : undefined;
}

/**
 * Fills the page from the fields of a URL. If the fields hold no source, the page opens the exercise or the example
 * that they name, or else the first lesson.
 * @param {Record<string, string | undefined>} fields
 */
async function open(fields) {
  const hasSource = fields.source !== undefined;
  const hasSeed = /^\d{1,9}$/.test(fields.seed ?? "");
  const seed = hasSeed && !hasSource ? fields.seed : undefined;
  const level = fields.level === "2" || fields.level === "3" ? fields.level : "1";
  let example = course.find(fields.example);
  if (!hasSource && !seed) example ??= course.examples[0];
  inputById("seed").value = seed ?? "";
  if (seed) {
    inputById("level").value = level;
    const source = await fetchExercise(level, seed, fields.operators ?? "algol");
    if (source === undefined) return;
    openedExercise = { level, seed, source };
  } else {
    openedExercise = undefined;
  }
  const preset = hasSource ? {} : (openedExercise ?? example?.settings);
  /** @type {Record<string, string | undefined>} */
  const all = { ...DEFAULTS, table: packed.textbook, ...preset, ...fields };
  isFilling = true;
  editor.text = all.source ?? "";
  isFilling = false;
  for (const name of FIELDS) {
    field(name).value = all[name] ?? "";
    // A menu goes blank when it is set to a value that it does not offer. Use the default then.
    field(name).value ||= DEFAULTS[name];
  }
  if (all.input || all.fold !== DEFAULTS.fold || all.from !== DEFAULTS.from) byId("more").setAttribute("open", "");
  course.show(example);
  viewer.setMode("practise", fields.mode === "practice");
  const defaultStage = hasSource ? undefined : example?.stage;
  shown.position = readPosition({ stage: defaultStage, ...fields });
  shown.stage = shown.position.stage;
  return refresh({ position: shown.position });
}

/**
 * Opens an example or an exercise as a new entry in the history, so that Back returns to the reader's own work.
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

/** Returns the number in the seed field, or a random four-digit number if the field holds no valid seed. */
function typedSeed() {
  const typed = inputById("seed").value;
  if (/^\d{1,8}$/.test(typed)) return Number(typed);
  return Math.floor(Math.random() * 9000) + 1000;
}

byId("library").append(...packed.libraries.map((name) => element("option", "", name)));
byId("practice").after(byId("exercises"));
for (const name of FIELDS) {
  field(name).addEventListener("input", () => refresh({}));
}
for (const key of byId("keys").children) {
  key.addEventListener("click", () => editor.type(key.textContent ?? ""));
}
byId("new").addEventListener("click", () => openExercise(typedSeed() + 1));
byId("seed").addEventListener("change", () => openExercise(typedSeed()));
byId("level").addEventListener("change", () => openExercise(typedSeed()));
byId("stop").addEventListener("click", () => {
  if (runner.end) say("Stopped.");
  recorder.stop();
  runner.stop();
  viewer.pause();
});
open(readUrl());
