// The viewer: where the reader is among the steps, and the controls that move there.

import { Board } from "./board.js";
import { byId, element, inputById } from "./dom.js";
import { listenToKeys } from "./keys.js";
import { Stage } from "./model.js";
import { Practice } from "./practice.js";
import { dropSheets, makeSheets } from "./sheets.js";

/** @import { Recording } from "./model.js" */
/** @import { PaneName } from "./panes.js" */

/**
 * A step as a link names it. `step` counts symbols from 1, in the stage or else through all stages. A symbol
 * of pass 6 has a `part` for each operator that it unstacks, from 1. With none, its last is meant.
 * @typedef {{step: number, stage?: string, part?: number}} Position
 */

/**
 * The page round the viewer.
 * @typedef {object} Host
 * @property {(position: Position, place: number, text: string) => void} moved the step, and its source symbol
 * @property {(stage: string, skip: number) => Promise<Recording | undefined>} [more] fetches the next piece of a run
 */

/** Naur's name for each stage, and a plain one. @type {Record<string, [string, string]>} */
const STAGE_NAMES = {
  pass6: ["Pass 6", "to postfix"],
  eval: ["Evaluation", "on a stack"],
  pass7: ["Pass 7", "to machine code"],
  machine: ["Machine", "runs the code"],
};

/** No more of a run is fetched than so many steps, which take some hundred megabytes. */
const MOST_STEPS = 1_000_000;
/** In a run that goes on and on, Last goes at least so many steps further. */
const LEAP = 100_000;

/** @param {boolean} isDark */
const setTheme = (isDark) => (document.documentElement.dataset.theme = isDark ? "dark" : "light");

/** @param {Record<string, string | undefined>} fields those of a URL */
export function readPosition({ step, stage, part }) {
  const number = (/** @type {string | undefined} */ text) => (Number(text) >= 1 ? Math.floor(Number(text)) : undefined);
  return { step: number(step) ?? 1, stage, part: number(part) };
}

/** @param {Position} position */
export const writePosition = ({ step, stage, part }) => [stage && `stage=${stage}`, `step=${step}`, part && `part=${part}`].filter(Boolean).join("&");

/** @param {string} mode */
export const isOn = (mode) => document.documentElement.classList.contains(mode);

export class Viewer {
  /** @param {Host} host */
  constructor(host) {
    this.host = host;
    /** @type {Board | undefined} */
    this.board = undefined;
    /** @type {Stage[]} */
    this.stages = [];
    /** @type {Stage | undefined} */
    this.stage = undefined;
    /** Counts the moves, so that a search which waits for more steps can see that it is outdated. */
    this.moves = 0;
    this.playTimer = 0;
    this.practice = new Practice((index) => this.stages[0] && this.show(this.stages[0], index));
    const dark = matchMedia("(prefers-color-scheme: dark)");
    dark.addEventListener("change", () => setTheme(dark.matches));
    setTheme(dark.matches);
    this.listen();
  }

  /** @param {Recording} data */
  load(data) {
    this.clear();
    this.board = new Board(data, { part: (pane, id) => this.goToPart(pane, id), line: (line) => this.runToLine(line) });
    this.stages = data.stages.map((stage) => new Stage(stage, data));
    this.practice.load(data, this.stages.find(({ name }) => name === "pass6"));
    const tab = (/** @type {Stage} */ stage) => {
      const [name, plain] = STAGE_NAMES[stage.name];
      const button = element("button", "", element("b", "", data.isAlgol ? name : "Translation"), " ", element("small", "", plain));
      return Object.assign(button, { title: stage.title, onclick: () => this.show(stage, stage.index) });
    };
    byId("stages").replaceChildren(...this.stages.map(tab));
    this.report(data.diagnostics.map(({ text }) => text).join(""));
    this.notify(this.stages.length || data.diagnostics.length ? "" : "There is no step to show.");
  }

  clear() {
    this.pause();
    this.moves++;
    [this.stages, this.stage] = [[], undefined];
    byId("stages").replaceChildren();
    byId("viewer").dataset.stage = "none";
    this.report("");
  }

  /** @param {string} text */
  report(text) {
    byId("diagnostics").textContent = text.trimEnd();
    byId("diagnostics-box").hidden = !text;
  }

  /** @param {string} text */
  notify(text) {
    byId("notice").textContent = text;
    byId("notice").hidden = !text;
  }

  /**
   * @param {Stage} stage
   * @param {number} wanted
   */
  show(stage, wanted) {
    this.moves++;
    this.stage = stage;
    const index = (stage.index = Math.max(0, Math.min(stage.steps.length - 1, wanted)));
    this.draw(stage, index);
    const part = stage.field(index, "isLastPart") ? undefined : stage.field(index, "part") + 1;
    const place = stage.place(index);
    this.host.moved({ stage: stage.name, step: stage.symbolOf(index) + 1, part }, place, this.board?.panes.places.get(place)?.text ?? "");
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   */
  draw(stage, index) {
    if (!this.board) return;
    const [isFirst, isLast] = [index === 0, index === stage.steps.length - 1 && !this.canFetch(stage)];
    [...byId("stages").children].forEach((tab, at) => tab.setAttribute("aria-current", String(this.stages[at] === stage)));
    const disabled = { first: isFirst, back: isFirst && stage === this.stages[0], forward: isLast && stage === this.stages.at(-1), last: isLast, out: stage.depth(index) === 0 };
    Object.entries(disabled).forEach(([id, is]) => byId(id).setAttribute("aria-disabled", String(is)));
    Object.assign(inputById("slider"), { max: stage.steps.length, value: index + 1 });
    inputById("number").value = String(index + 1);
    byId("controls").style.setProperty("--digits", String(String(stage.steps.length).length));
    byId("count").textContent = `of ${stage.steps.length}${stage.isCut ? "+" : ""}`;
    const cut = `${STAGE_NAMES[stage.name][0]} is cut after ${stage.lastParts.length.toLocaleString("en")} steps.`;
    this.notify(!stage.isCut || this.canFetch(stage) ? "" : this.host.more ? cut : `${cut} Raise --max-steps, or pick a part with --lines.`);
    this.board.draw(stage, index);
    this.practice.ask(this.board.data, stage, index);
  }

  /** @param {Stage} stage */
  canFetch(stage) {
    return stage.isCut && stage.isRun && this.host.more !== undefined && stage.steps.length < MOST_STEPS;
  }

  /**
   * Goes to the next step of this stage that is wanted, through as many pieces as it takes.
   * @param {(stage: Stage, index: number) => boolean} isWanted
   * @returns {Promise<boolean | undefined>} whether there is one, unless the search was broken off
   */
  async seek(isWanted) {
    const [stage, moves] = [this.stage, ++this.moves];
    if (!stage) return undefined;
    for (let index = stage.index + 1; ; index++) {
      if (index === stage.steps.length && this.canFetch(stage)) {
        byId("busy").textContent = `Running on from step ${index.toLocaleString("en")}…`;
        const piece = await this.host.more?.(stage.name, index);
        byId("busy").textContent = "";
        if (piece && stage.steps.length === index) stage.add(piece.stages[0], piece.shared);
        if (!piece || moves !== this.moves) return undefined;
      }
      if (index >= stage.steps.length) return false;
      if (isWanted(stage, index)) {
        this.show(stage, index);
        return true;
      }
    }
  }

  /**
   * Goes to a step that may not have been fetched yet, and says whether the stage ends before it.
   * @param {Stage} stage
   * @param {number} index
   */
  async goToStep(stage, index) {
    this.show(stage, index);
    return index >= stage.steps.length && (await this.seek((_, at) => at === index)) === false;
  }

  /** @param {Position} position */
  async goTo({ step, stage: name, part = Infinity }) {
    const named = this.stages.filter((stage) => stage.name === name);
    let symbol = step - 1;
    for (const stage of named.length ? named : this.stages) {
      if (!(await this.goToStep(stage, stage.stepOf(symbol, part - 1)))) return;
      this.show(stage, Infinity);
      symbol -= stage.lastParts.length;
      // A stage that a link only passes through is still at its start.
      if (!named.length && stage !== this.stages.at(-1)) stage.index = 0;
    }
  }

  /** Goes one step on, and into the next stage at the end of one. */
  async forward() {
    const next = this.stage && this.stages[this.stages.indexOf(this.stage) + 1];
    if ((await this.seek(() => true)) === false && next) this.show(next, 0);
  }

  back() {
    if (!this.stage) return;
    const previous = this.stages[this.stages.indexOf(this.stage) - 1];
    if (this.stage.index === 0 && previous) this.show(previous, Infinity);
    else this.show(this.stage, this.stage.index - 1);
  }

  async last() {
    if (!this.stage) return;
    this.show(this.stage, Infinity);
    const fetched = this.stage.index;
    await this.seek((stage, index) => index === stage.steps.length - 1 && (!stage.isCut || index > fetched + LEAP));
  }

  /**
   * Goes on until the calls are no deeper than `depth`, or to the end of the run.
   * @param {number} depth
   */
  async runToDepth(depth) {
    if (depth >= 0 && (await this.seek((stage, index) => stage.depth(index) <= depth)) === false && this.stage) this.show(this.stage, Infinity);
  }

  /**
   * Goes to the next time that this stage comes to a line, or else to the first.
   * @param {number} line
   */
  async runToLine(line) {
    const isOnIt = (/** @type {Stage} */ stage, /** @type {number} */ index) => index >= 0 && this.board?.panes.places.get(stage.place(index))?.line === line;
    const stage = this.stage;
    if (!stage || (await this.seek((stage, index) => isOnIt(stage, index) && !isOnIt(stage, index - 1))) !== false) return;
    const first = stage.steps.findIndex((_, index) => isOnIt(stage, index));
    if (first >= 0) this.show(stage, first);
    else this.notify(`No step of this stage comes from line ${line}.`);
  }

  /**
   * Goes to a part's next step in this stage, or else to the step that reads or makes it.
   * @param {PaneName} pane
   * @param {number} id
   */
  goToPart(pane, id) {
    /** @type {[Stage | undefined, number][]} */
    const starts = [[this.stage, (this.stage?.index ?? 0) + 1], [this.stage, 0], ...this.stages.map((stage) => /** @type {[Stage, number]} */ ([stage, 0]))];
    for (const [stage, from] of starts) {
      for (let index = from; stage && index < stage.steps.length; index++) {
        const [low, high] = pane === "source" ? [stage.place(index), stage.place(index) + 1] : stage.step(index)[pane];
        if (low <= id && id < high) return this.show(stage, index);
      }
    }
  }

  /** Plays to the end of the stage, and at that end from its start. */
  play() {
    const tick = async () => {
      const timer = this.playTimer;
      const hasMoved = await this.seek(() => true);
      if (timer !== this.playTimer) return;
      if (hasMoved) wait();
      else this.pause();
    };
    const wait = () => (this.playTimer = window.setTimeout(tick, 1000 / Number(inputById("speed").value)));
    if (this.stage && !this.stage.isCut && this.stage.index === this.stage.steps.length - 1) this.show(this.stage, 0);
    byId("play").textContent = "Pause";
    wait();
  }

  pause() {
    clearTimeout(this.playTimer);
    this.playTimer = 0;
    byId("play").textContent = "Play";
  }

  /**
   * @param {string} mode the id of its button
   * @param {boolean} is
   */
  setMode(mode, is) {
    byId(mode).setAttribute("aria-pressed", String(document.documentElement.classList.toggle(mode, is)));
  }

  /** @param {string} mode */
  toggle(mode) {
    this.setMode(mode, !isOn(mode));
    if (mode === "practise" && isOn(mode)) {
      this.practice.start();
      byId("answer").focus();
    } else if (this.stage) {
      this.show(this.stage, this.stage.index);
    }
  }

  listen() {
    const depth = () => this.stage?.depth(this.stage.index) ?? 0;
    /** @type {Record<string, () => unknown>} */
    const buttons = {
      first: () => this.stage && this.show(this.stage, 0),
      back: () => this.back(),
      forward: () => this.forward(),
      last: () => this.last(),
      over: () => this.runToDepth(depth()),
      out: () => this.runToDepth(depth() - 1),
      play: () => (this.playTimer ? this.pause() : this.play()),
      theme: () => setTheme(document.documentElement.dataset.theme !== "dark"),
      "open-help": () => /** @type {HTMLDialogElement} */ (byId("help")).showModal(),
      ...Object.fromEntries(["all", "practise", "present"].map((mode) => [mode, () => this.toggle(mode)])),
    };
    Object.entries(buttons).forEach(([id, action]) => byId(id).addEventListener("click", action));
    byId("slider").addEventListener("input", () => this.stage && this.show(this.stage, Number(inputById("slider").value) - 1));
    byId("number").addEventListener("change", () => {
      if (this.stage) this.goToStep(this.stage, (parseInt(inputById("number").value, 10) || this.stage.index + 1) - 1);
      byId("number").blur();
    });
    listenToKeys((action) => {
      const stage = this.stages[Number(action.replace("stage", "")) - 1];
      if (stage) this.show(stage, stage.index);
      else if (action === "escape" && isOn("present")) this.toggle("present");
      else buttons[action]?.();
    });
    addEventListener("beforeprint", () => {
      const stage = this.stage;
      if (stage && isOn("present")) makeSheets(stage.steps.length, stage.index, (index) => this.draw(stage, index));
    });
    addEventListener("afterprint", dropSheets);
  }
}
