// The playground: the editor, two workers and the viewer. One worker records steps, a piece at a time.
// The other runs the source to its end, which it may never reach.

import { byId, element, inputById, throttled } from "../../src/trace/page/dom.js";
import { Viewer } from "../../src/trace/page/viewer.js";
import { DEFAULTS, readUrl, writeUrl } from "./url.js";
import { Compiler } from "./compiler.js";
import { Editor } from "./editor.js";

/** @import { Diagnostic, Recording } from "../../src/trace/page/model.js" */
/** @import { Position } from "./url.js" */
/** @import { Settings } from "./compiler.js" */

/** The steps of each run in the first piece, and the most in a later one. */
const [FIRST_PIECE, LARGEST_PIECE] = [2000, 100_000];
const MOST_OUTPUT = 20_000;
const GREETING = "integer i; real a\n(i + a) × 2 - a/4";

/** @type {{wasm: string, worker: string, libraries: string[], examples: Record<string, Partial<Settings>>}} */
const packed = JSON.parse(byId("packed").textContent ?? "");
const unzipped = new Blob([Uint8Array.from(atob(packed.wasm), (byte) => byte.charCodeAt(0))]).stream().pipeThrough(new DecompressionStream("gzip"));
const wasm = await WebAssembly.compile(await new Response(unzipped).arrayBuffer());
const script = URL.createObjectURL(new Blob([packed.worker], { type: "text/javascript" }));
const [recorder, runner] = [new Compiler(wasm, script), new Compiler(wasm, script)];

const FIELDS = /** @type {(keyof Settings)[]} */ (Object.keys(DEFAULTS)).filter((name) => name !== "source");
/**
 * What the viewer shows. While the reader types, the editor is ahead of it.
 * @type {{settings: Settings, position: Position, stage?: string}}
 */
const shown = { settings: DEFAULTS, position: { step: 1 } };
/** Counts the changes, so that an answer can see that it is outdated. */
let changes = 0;
let isFilling = false;

/** @returns {Settings} */
const settings = () => ({ ...DEFAULTS, source: editor.text, ...Object.fromEntries(FIELDS.map((name) => [name, inputById(name).value])) });
const keepInAddress = throttled(() => writeUrl(settings(), shown.position));

const editor = new Editor(byId("editor"), { change: () => isFilling || refresh(), line: (line) => viewer.runToLine(line) });
const viewer = new Viewer({
  moved(step, place, symbol) {
    // The number of a step depends on how much of a long run has been fetched, unless it counts in its stage.
    const isSettled = viewer.stages.every(({ steps }) => steps.length < FIRST_PIECE);
    shown.stage = viewer.stage?.name;
    shown.position = isSettled ? { step } : { step: viewer.index + 1, stage: shown.stage };
    if (shown.settings.source === editor.text) editor.markCurrent(place, symbol);
    keepInAddress();
  },
  async more(stage, skip) {
    if (shown.settings.source !== editor.text) return undefined;
    return whileBusy(recorder.ask("record", { ...shown.settings, stage, skip, most: Math.min(skip, LARGEST_PIECE) }));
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
    byId("status").textContent = `The compiler gave up, perhaps for lack of memory: ${error}`;
    return undefined;
  } finally {
    offerStop();
  }
}

/**
 * Compiles and runs what the reader has written. After a change, the viewer goes to the end of the
 * stage that it was in, or of pass 6, where the change shows.
 * @param {Position} [position] where to go instead
 */
async function refresh(position) {
  const [change, now] = [++changes, settings()];
  keepInAddress();
  runner.stop();
  /** @type {Recording | undefined} */
  const data = await whileBusy(recorder.ask("record", { ...now, most: FIRST_PIECE }));
  if (!data || change !== changes) return;
  shown.settings = now;
  viewer.load(data);
  editor.markDiagnostics(data.diagnostics);
  const named = viewer.stages.find(({ name }) => name === (position ?? shown).stage);
  const stage = named ?? viewer.stages[0];
  if (position) viewer.goTo(named, position.step - 1);
  else if (stage) viewer.show(stage, stage.isCut ? 0 : Infinity);
  await run(data, change);
}

/**
 * @param {Recording} data
 * @param {number} change
 */
async function run(data, change) {
  const [result, status] = [byId("result"), byId("status")];
  result.textContent = "";
  status.textContent = data.compiles ? "Running…" : "The source has errors.";
  if (!data.compiles) return;
  const print = (/** @type {string} */ text) => {
    result.textContent = (result.textContent + text).slice(-MOST_OUTPUT);
    result.scrollTop = result.scrollHeight;
  };
  /** @type {Diagnostic | null | undefined} */
  const error = await whileBusy(runner.ask("run", shown.settings, print));
  if (change !== changes || error === undefined) return;
  if (error?.code === "input") byId("more").setAttribute("open", "");
  const lacksValues = error?.code === "no-value";
  status.textContent = lacksValues ? "For a result, fill in Values." : error ? `Error: ${error.message}` : "Done.";
  if (!error || lacksValues || data.diagnostics.some(({ isError }) => isError)) return;
  editor.markDiagnostics([...data.diagnostics, error]);
  viewer.report([...data.diagnostics, error].map(({ text }) => text).join(""));
}

/**
 * @param {Partial<Settings>} given
 * @param {Position} position
 */
function open(given, position) {
  const all = { ...DEFAULTS, ...given };
  isFilling = true;
  editor.text = all.source;
  isFilling = false;
  for (const name of FIELDS) {
    inputById(name).value = all[name];
    // A menu is blank if it has no such choice.
    inputById(name).value ||= DEFAULTS[name];
  }
  if (all.input || all.fold !== DEFAULTS.fold || all.from !== DEFAULTS.from) byId("more").setAttribute("open", "");
  refresh(position);
}

function openAddress() {
  const { step, stage, ...given } = readUrl();
  open({ source: GREETING, ...given }, { step: Math.max(1, Math.floor(Number(step)) || 1), stage });
}

byId("library").append(...packed.libraries.map((name) => element("option", "", name)));
byId("examples").append(...Object.keys(packed.examples).map((path) => element("option", "", path)));
byId("examples").addEventListener("change", () => open(packed.examples[inputById("examples").value] ?? { source: GREETING }, { step: 1 }));
FIELDS.forEach((name) => byId(name).addEventListener("input", () => refresh()));
for (const key of byId("keys").children) key.addEventListener("click", () => editor.type(key.textContent ?? ""));
byId("stop").addEventListener("click", () => {
  if (runner.end) byId("status").textContent = "Stopped.";
  [recorder, runner].forEach((compiler) => compiler.stop());
  viewer.pause();
});
addEventListener("hashchange", openAddress);
openAddress();
