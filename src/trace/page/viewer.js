// The viewer: where the reader is among the steps, and the controls that move there.

import { byId, element, inputById } from "./dom.js";
import { showFrames } from "./frames.js";
import { Stage } from "./model.js";
import { Panes } from "./panes.js";
import { Practice } from "./practice.js";
import { makeSheets } from "./sheets.js";
import { showState } from "./stacks.js";
import { Forest } from "./tree.js";

/** @import { Recording } from "./model.js" */
/** @import { PaneName } from "./panes.js" */

/**
 * The page round the viewer.
 * @typedef {object} Host
 * @property {(step: number, place: number, text: string) => void} moved the step's number among all, and its source symbol
 * @property {(stage: string, skip: number) => Promise<Recording | undefined>} [more] fetches the next piece of a run
 */

/** @type {Record<string, string>} */
const STAGE_LABELS = { pass6: "Pass 6", eval: "Evaluation", pass7: "Pass 7", machine: "Machine" };

/** Each key stands for a button. A lecturer's remote control sends Page Up and Page Down. */
const KEYS = new Map([
  ["ArrowLeft", "back"], ["PageUp", "back"], ["ArrowRight", "forward"], ["PageDown", "forward"], ["Home", "first"], ["End", "last"],
  [" ", "play"], ["o", "over"], ["u", "out"], ["a", "all"], ["q", "practise"], ["p", "present"], ["t", "theme"],
]);

/** No more of a run is fetched than so many steps, which take some hundred megabytes. */
const MOST_STEPS = 1_000_000;
/** In a run that goes on and on, Last goes at least so many steps further. */
const LEAP = 100_000;

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

/** @param {string} mode */
const isOn = (mode) => document.documentElement.classList.contains(mode);

export class Viewer {
  /** @param {Host} host */
  constructor(host) {
    this.host = host;
    /** @type {{data: Recording, panes: Panes, forest: Forest} | undefined} */
    this.loaded = undefined;
    /** @type {Stage[]} */
    this.stages = [];
    /** @type {Stage | undefined} */
    this.stage = undefined;
    this.index = 0;
    /** Counts the moves, so that a search which waits for more steps can see that it is outdated. */
    this.moves = 0;
    this.playTimer = 0;
    this.practice = new Practice();
    this.listen();
  }

  /** @param {Recording} data */
  load(data) {
    this.pause();
    this.moves++;
    const panes = new Panes(data, { part: (pane, id) => this.goToPart(pane, id), line: (line) => this.runToLine(line) });
    this.loaded = { data, panes, forest: new Forest(data.polish) };
    this.stages = data.stages.map((stage) => new Stage(stage, data.shared));
    this.stage = undefined;
    const tab = (/** @type {Stage} */ stage) => Object.assign(element("button", "", STAGE_LABELS[stage.name]), { title: stage.title, onclick: () => this.show(stage, 0) });
    byId("stages").replaceChildren(...this.stages.map(tab));
    byId("assumed").textContent = data.assumed && `Assumed: ${data.assumed}`;
    byId("viewer").dataset.stage = "none";
    this.report(data.diagnostics.map(({ text }) => text).join(""));
    this.notify(this.stages.length ? "" : "There is no step to show.");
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
   * How many steps come before a stage, or with none, in all.
   * @param {Stage} [stage]
   */
  before(stage) {
    return this.stages.slice(0, stage && this.stages.indexOf(stage)).reduce((sum, { steps }) => sum + steps.length, 0);
  }

  /** @param {number} wanted counted from 0 through all the stages */
  showNumber(wanted) {
    const stage = this.stages.findLast((stage) => this.before(stage) <= Math.max(0, wanted));
    if (stage) this.show(stage, wanted - this.before(stage));
  }

  /**
   * @param {Stage} stage
   * @param {number} wanted
   */
  show(stage, wanted) {
    this.moves++;
    this.stage = stage;
    this.index = Math.max(0, Math.min(stage.steps.length - 1, wanted));
    this.draw(stage, this.index);
    const place = stage.place(this.index);
    this.host.moved(this.before(stage) + this.index + 1, place, this.loaded?.panes.places.get(place)?.text ?? "");
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   */
  draw(stage, index) {
    if (!this.loaded) return;
    const [step, number, total] = [stage.step(index), this.before(stage) + index + 1, this.before()];
    byId("viewer").dataset.stage = stage.name;
    [...byId("stages").children].forEach((tab, at) => tab.setAttribute("aria-current", String(this.stages[at] === stage)));
    const isLast = number === total && !this.canFetch(stage);
    const disabled = { first: number === 1, back: number === 1, forward: isLast, last: isLast, out: step.depth === 0 };
    Object.entries(disabled).forEach(([id, is]) => byId(id).setAttribute("aria-disabled", String(is)));
    Object.assign(inputById("slider"), { max: total, value: number });
    byId("count").textContent = `step ${number} of ${total}${this.stages.some((it) => it.isCut) ? "+" : ""}`;
    const cut = `${STAGE_LABELS[stage.name]} is cut after ${stage.steps.length.toLocaleString("en")} steps.`;
    this.notify(!stage.isCut || this.canFetch(stage) ? "" : this.host.more ? cut : `${cut} Raise --max-steps, or pick a part with --lines.`);
    showState(stage, index);
    this.loaded.panes.show(stage.name, step);
    if (stage.isRun) showFrames(stage, index);
    if (stage.name === "pass6") this.loaded.forest.show(step);
    this.practice.ask(this.loaded.data, stage, index, () => this.show(stage, index + 1));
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
    for (let index = this.index + 1; ; index++) {
      if (index === stage.steps.length && this.canFetch(stage)) {
        const piece = await this.host.more?.(stage.name, index);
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
   * Goes to a step that may not have been fetched yet.
   * @param {Stage | undefined} within the stage in which `wanted` counts, or else it counts through all
   * @param {number} wanted
   */
  async goTo(within, wanted) {
    for (const stage of within ? [within] : this.stages) {
      const index = wanted - (within ? 0 : this.before(stage));
      this.show(stage, index);
      if (index < stage.steps.length || (await this.seek((_, at) => at === index)) !== false) return;
    }
  }

  /** Goes one step on, and into the next stage at the end of one. */
  async forward() {
    if ((await this.seek(() => true)) === false) this.showNumber(this.before(this.stage) + this.index + 1);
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
    const isOnIt = (/** @type {Stage} */ stage, /** @type {number} */ index) => index >= 0 && this.loaded?.panes.places.get(stage.place(index))?.line === line;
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
    const starts = [[this.stage, this.index + 1], [this.stage, 0], ...this.stages.map((stage) => /** @type {[Stage, number]} */ ([stage, 0]))];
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
    if (this.stage && !this.stage.isCut && this.index === this.stage.steps.length - 1) this.show(this.stage, 0);
    byId("play").textContent = "Pause";
    wait();
  }

  pause() {
    clearTimeout(this.playTimer);
    this.playTimer = 0;
    byId("play").textContent = "Play";
  }

  /** @param {string} mode the id of its button */
  toggle(mode) {
    byId(mode).setAttribute("aria-pressed", String(document.documentElement.classList.toggle(mode)));
    if (mode === "practise" && isOn(mode)) {
      const isAtQuestion = this.stage?.name === "pass6" && this.index + 1 < this.stage.steps.length;
      if (!isAtQuestion) this.showNumber(0);
      byId("answer").focus();
    } else if (this.stage) {
      this.draw(this.stage, this.index);
    }
  }

  listen() {
    const depth = () => this.stage?.depth(this.index) ?? 0;
    /** @type {Record<string, () => unknown>} */
    const actions = {
      first: () => this.showNumber(0),
      back: () => this.showNumber(this.before(this.stage) + this.index - 1),
      forward: () => this.forward(),
      last: () => {
        this.showNumber(Infinity);
        const fetched = this.index;
        return this.seek((stage, index) => index > fetched && index === stage.steps.length - 1 && (!stage.isCut || index > fetched + LEAP));
      },
      over: () => this.runToDepth(depth()),
      out: () => this.runToDepth(depth() - 1),
      play: () => (this.playTimer ? this.pause() : this.play()),
      theme: switchTheme,
      ...Object.fromEntries(["all", "practise", "present"].map((mode) => [mode, () => this.toggle(mode)])),
    };
    Object.entries(actions).forEach(([id, action]) => byId(id).addEventListener("click", action));
    byId("slider").addEventListener("input", () => this.showNumber(Number(inputById("slider").value) - 1));
    addEventListener("keydown", (event) => {
      const target = /** @type {HTMLElement} */ (event.target);
      const isTyping = target.isContentEditable || target.matches("input:not([type=range]), textarea, select");
      if (event.key === "Escape" && isOn("present")) this.toggle("present");
      if (event.altKey || event.ctrlKey || event.metaKey || isTyping || (event.key === " " && target.matches("button, summary"))) return;
      const [button, stage] = [KEYS.get(event.key) ?? KEYS.get(event.key.toLowerCase()), this.stages[Number(event.key) - 1]];
      if (button || stage) event.preventDefault();
      if (stage) this.show(stage, 0);
      else if (button) actions[button]();
    });
    addEventListener("beforeprint", () => {
      const stage = this.stage;
      if (stage && isOn("present")) makeSheets(stage.steps.length, this.index, (index) => this.draw(stage, index));
    });
    addEventListener("afterprint", () => byId("sheets").replaceChildren());
  }
}
