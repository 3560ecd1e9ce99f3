// The playground: the editor, two workers and the viewer. The recorder records steps for the viewer, a piece
// at a time. The runner runs the whole program for its output. They are separate because a program may never end.

import { byId, element, inputById, withCode } from "../../src/trace/page/dom.js";
import { UrlKeeper } from "../../src/trace/page/history.js";
import { Viewer, isOn, readPosition, writePosition } from "../../src/trace/page/viewer.js";
import { Compiler } from "./compiler.js";
import { Course } from "./course.js";
import { Editor } from "./editor.js";
import { isSeed, listenToExercises } from "./exercises.js";
import { copyLink, listenToFiles, noteOnFiles, save } from "./files.js";
import { addToResult, clearResult } from "./result.js";
import { packed, sayFailure, startCompilers } from "./start.js";
import { listenToSymbolKeys } from "./symbols.js";
import { DEFAULTS, readUrl, urlFields } from "./url.js";
import { Work } from "./work.js";

/** @import { Diagnostic, Recording } from "../../src/trace/page/model.js" */
/** @import { Position } from "../../src/trace/page/viewer.js" */
/** @import { Settings } from "./compiler.js" */
/** @typedef {{recording: Recording | null, onValues: string[], onTable: string}} Answer */

/** How many steps of each run are recorded at first. */
const FIRST_PIECE = 2000;
/** The largest number of steps that one later request records. */
const LARGEST_PIECE = 100_000;
/** How long the old steps stay while new ones are recorded, in milliseconds. Without it, each key would flicker. */
const GRACE = 150;
/** The settings that have a form control. The source is in the editor. */
const FIELDS = /** @type {(keyof Settings)[]} */ (Object.keys(DEFAULTS)).filter((name) => name !== "source");

const [recorder, runner] = await startCompilers();
/** A third worker judges the answers of practice. It starts with the first of them. @type {Compiler | undefined} */
let judge;

/**
 * What the viewer shows. While the reader types, the editor holds a newer source than `settings`.
 * `stage` is the stage that the reader chose. It is remembered even while a source with errors lacks that stage.
 * @type {{settings: Settings, position: Position, stage?: string}}
 */
const shown = { settings: DEFAULTS, position: { step: 1 } };
/**
 * The exercise that the page was opened with, if any. The reader may have edited its source since.
 * @type {{level: string, seed: string, source: string, set: string} | undefined}
 */
let openedExercise;
/** Counts the changes of the page. A worker's answer is dropped if the count has changed since the request. */
let changes = 0;
/** True from a change of the page until its steps have arrived. The viewer's steps are then out of date. */
let isRecording = false;
/** True if the page was chosen in the menu, and the menu has had the focus ever since. */
let isBrowsing = false;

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

/** Returns the table for a link. The textbook's table is left out, since it is the default. */
const ownTable = () => (field("table").value === packed.textbook ? undefined : field("table").value);
/** Returns the field `show` for a link. */
const shownPanes = () => (isOn("all") ? "all" : undefined);

/** Returns the URL fragment for what the page holds. An unedited exercise is named by its level and seed. */
function hash() {
  const now = settings();
  const isExercise = openedExercise?.source === now.source;
  const editedValues = now.set === openedExercise?.set ? undefined : now.set;
  const seeded = isExercise ? { ...openedExercise, source: undefined, set: editedValues } : {};
  const table = ownTable();
  const mode = isOn("practise") ? "practice" : undefined;
  const fields = urlFields({ ...now, table, ...seeded, example: course.current?.name, mode, show: shownPanes() });
  fields.push(writePosition(shown.position));
  return `#${fields.join("&")}`;
}

const urlKeeper = new UrlKeeper(hash, () => {
  isBrowsing = false;
  open(readUrl());
});
const editor = new Editor(byId("editor"), {
  change: edited,
  line: (line) => viewer.runToLine(line),
  point(place) {
    const panes = viewer.board?.panes;
    panes?.point(panes.source, symbolAround(place));
  },
  jump(place) {
    const symbol = symbolAround(place);
    // In practice, a click that only places the cursor must not pass the questions.
    if (symbol !== undefined && !isOn("practise")) viewer.goToPart("source", symbol);
  },
});
const course = new Course(packed.examples, ({ name, stage }) => leaveFor({ example: name, stage }));
const work = new Work({ ...DEFAULTS, table: packed.textbook }, leaveFor);
const viewer = new Viewer({
  judgesOrders: true,
  judge(question, answer) {
    judge ??= new Compiler(recorder.module, recorder.script);
    return whileBusy(judge.ask("judge", { ...shown.settings, question, answer }));
  },
  pointed(symbols) {
    if (!isRecording) editor.markRelated(symbols);
  },
  reachedError(error) {
    if (!isRecording) editor.putCursor(error.from);
  },
  moved(position, place, symbol) {
    if (shown.position.stage && shown.position.stage !== position.stage) shown.stage = position.stage;
    shown.position = position;
    if (!isRecording) editor.markCurrent(place, symbol);
    urlKeeper.keep();
  },
  async more(stage, skip) {
    if (isRecording) return undefined;
    // Each piece doubles the number of recorded steps, until the pieces reach their largest size.
    const most = Math.min(skip, LARGEST_PIECE);
    /** @type {Answer | undefined} */
    const answer = await whileBusy(recorder.ask("record", { ...shown.settings, stage, skip, most }));
    return answer?.recording ?? undefined;
  },
});

/**
 * Returns the place of the recorded symbol that contains a place in the editor, if any does.
 * @param {number | undefined} place
 */
function symbolAround(place) {
  return place === undefined || isRecording ? undefined : viewer.board?.panes.symbolAround(place);
}

/**
 * Stores the reader's work after an edit, and shows its steps.
 * @param {boolean} [isTyped]
 */
function edited(isTyped) {
  noteOnFiles();
  work.keep(settings(), course.current?.name);
  refresh({ isTyped });
}

/**
 * Removes the steps of the last source, which the page no longer holds.
 * @param {string} [notice] what the viewer says instead
 */
function dropSteps(notice) {
  viewer.clear();
  editor.unmark();
  if (notice !== undefined) viewer.notify(notice);
}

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
  isRecording = true;
  clearResult();
  say("");
  setTimeout(() => {
    if (change === changes && isRecording && recorder.end) dropSteps("Recording the steps…");
  }, GRACE);
  /** @type {Answer | undefined} */
  const answer = await whileBusy(recorder.ask("record", { ...now, most: FIRST_PIECE }));
  if (change !== changes) return;
  // The recording has been stopped or has failed, and the notice says which.
  if (!answer) return dropSteps();
  isRecording = false;
  const data = answer.recording;
  const unusedValues = answer.onValues.map((note) => `Not used: ${note}.`);
  byId("on-values").replaceChildren(...withCode(unusedValues.join(" ")));
  byId("on-table").textContent = answer.onTable.trimEnd();
  shown.settings = now;
  editor.markDiagnostics(data?.diagnostics ?? []);
  if (!data) {
    dropSteps("");
    return say("The table has errors.");
  }
  viewer.load(data);
  viewer.practice.needsTypes = openedExercise?.source === now.source && openedExercise.level === "3";
  moveViewer(position);
  // Only a page that has just been opened has a position. A walk through the menu keeps the focus.
  if (position && isOn("practise") && !isBrowsing) viewer.practice.focus();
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
    viewer.practice.start(stage);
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
 * @param {Diagnostic} [error] adds a button that goes to the step and the place of this error
 */
function say(status, error) {
  byId("status").replaceChildren(...withCode(status));
  if (!error) return;
  const link = element("button", "link", `Line ${error.line}`);
  link.onclick = () => viewer.goToError(error);
  byId("status").append(" ", link);
}

/**
 * Runs the program to its end. Shows its output, and any diagnostics that the recording did not reach.
 * @param {Recording} data
 * @param {number} change the value of `changes` when the recording was requested
 */
async function run(data, change) {
  say("Running…");
  const print = (/** @type {string} */ text) => {
    if (change === changes) addToResult(text);
  };
  /** @type {Diagnostic[] | undefined} */
  const found = await whileBusy(runner.ask("run", shown.settings, print));
  if (change !== changes || !found) return;
  const error = found.find(({ severity }) => severity === "error");
  if (error?.code === "input") byId("more").setAttribute("open", "");
  if (error?.code === "no-value") return say(`For a result, fill in Values: ${error.message}.`);
  say(error ? `Error: ${error.message}` : "Done.", error);
  const isRecorded = (/** @type {Diagnostic} */ { code, from }) =>
    data.diagnostics.some((recorded) => recorded.code === code && recorded.from === from);
  const unseen = found.filter((diagnostic) => !isRecorded(diagnostic));
  if (!unseen.length) return;
  const all = [...data.diagnostics, ...unseen];
  editor.markDiagnostics(all);
  viewer.report(all);
}

/**
 * Asks the compiler for an exercise and its values. Gives `undefined` if the compiler does not run, or if the reader
 * changes the page before the answer comes.
 * @param {string} level
 * @param {string} seed
 * @param {string} operators
 * @returns {Promise<typeof openedExercise>}
 */
async function fetchExercise(level, seed, operators) {
  if (!recorder) return undefined;
  changes += 1;
  const change = changes;
  runner.stop();
  const request = { ...DEFAULTS, operators, level: Number(level), seed: Number(seed) };
  const source = await whileBusy(recorder.ask("exercise", request));
  if (change !== changes || source === undefined) return undefined;
  const set = operators === "algol" ? await whileBusy(recorder.ask("values", { ...DEFAULTS, source })) : "";
  return change === changes && set !== undefined ? { level, seed, source, set } : undefined;
}

/**
 * Fills the page from the fields of a URL. If the fields hold no source, the page opens the exercise or the example
 * that they name, or else the first lesson.
 * @param {Record<string, string | undefined>} fields
 */
async function open(fields) {
  const hasSource = fields.source !== undefined;
  const seed = isSeed(fields.seed) && !hasSource ? fields.seed : undefined;
  const operators = fields.operators === "textbook" || fields.operators === "own" ? fields.operators : "algol";
  let level = fields.level === "2" || fields.level === "3" ? fields.level : "1";
  // A table of operators has no types, which level 3 needs.
  if (level === "3" && operators !== "algol") level = "2";
  let example = course.find(fields.example);
  if (!hasSource && !seed) example ??= course.examples[0];
  inputById("seed").value = seed ?? "";
  if (seed) {
    inputById("level").value = level;
    const exercise = await fetchExercise(level, seed, operators);
    if (!exercise) return;
    openedExercise = exercise;
  } else {
    openedExercise = undefined;
  }
  const preset = hasSource ? {} : (openedExercise ?? example?.settings);
  /** @type {Record<string, string | undefined>} */
  const all = { ...DEFAULTS, table: packed.textbook, ...preset, ...fields };
  editor.load(all.source ?? "");
  for (const name of FIELDS) {
    field(name).value = all[name] ?? "";
    // A menu goes blank when it is set to a value that it does not offer. Use the default then.
    field(name).value ||= DEFAULTS[name];
  }
  if (all.input || all.fold !== DEFAULTS.fold || all.from !== DEFAULTS.from) byId("more").setAttribute("open", "");
  course.show(example);
  work.opened(settings(), !hasSource);
  noteOnFiles();
  const mode = fields.mode ?? (hasSource ? undefined : example?.mode);
  viewer.setMode("practise", mode === "practice");
  viewer.setMode("all", fields.show === "all");
  const defaultStage = hasSource ? undefined : example?.stage;
  shown.position = readPosition({ stage: defaultStage, ...fields });
  shown.stage = shown.position.stage;
  return refresh({ position: shown.position });
}

/**
 * Opens an example or an exercise as a new entry in the history, so that Back returns to the reader's own work.
 * A walk through the menu with the arrow keys makes only one entry.
 * @param {Record<string, string | undefined>} fields
 */
function leaveFor(fields) {
  const all = { show: shownPanes(), ...fields };
  if (!isBrowsing) urlKeeper.push(`#${urlFields(all).join("&")}`);
  isBrowsing = document.activeElement === byId("examples");
  return open(all);
}

/**
 * Replaces the source with the text of a file. The reader's own fields stay, and those of an example do not.
 * @param {string} source
 * @param {string} name
 */
function openFile(source, name) {
  const fields = course.current && !work.isOwn ? {} : settings();
  leaveFor({ ...fields, source });
  work.keepFile(settings(), name);
}

/** @param {number} seed */
function openExercise(seed) {
  const level = inputById("level").value;
  const operators = level === "3" ? "algol" : settings().operators;
  // The orders of the last exercise are kept with that exercise.
  inputById("listing").value = "";
  leaveFor({ mode: "practice", level, seed: String(seed), operators, table: ownTable() });
}

/** An unedited exercise is made again in the chosen operators, since those of a table are spelt differently. */
function changeOperators() {
  const { source, operators, machine } = settings();
  if (openedExercise?.source !== source) return edited();
  const { level, seed } = openedExercise;
  const mode = isOn("practise") ? "practice" : undefined;
  open({ mode, level, seed, operators, machine, table: ownTable(), show: shownPanes() });
}

byId("library").append(...packed.libraries.map((name) => element("option", "", name)));
byId("practice").after(byId("exercises"));
for (const name of FIELDS) {
  field(name).addEventListener("input", () => (name === "operators" ? changeOperators() : edited()));
}
listenToSymbolKeys((symbol) => editor.type(symbol));
listenToExercises(() => openedExercise?.seed, openExercise);
byId("stop").addEventListener("click", () => {
  if (runner.end || isRecording) say("Stopped.");
  if (isRecording) viewer.notify("Stopped before the steps were recorded. An edit starts again.");
  recorder.stop();
  runner.stop();
  viewer.pause();
});
byId("examples").addEventListener("blur", () => (isBrowsing = false));
byId("new-work").addEventListener("click", () => {
  leaveFor({ source: "", table: ownTable() });
  editor.putCursor(0);
});
listenToFiles(recorder, openFile);
byId("save").addEventListener("click", () => save(editor.text, work.file ?? "program.alg"));
byId("copy-link").addEventListener("click", () => copyLink(new URL(hash(), location.href).href));
// A URL with no fields brings back the reader's last work.
open((!location.hash && work.newest()) || readUrl());
