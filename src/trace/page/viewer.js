// The viewer: where the reader is among the steps, and the controls that move there.

import { Board } from "./board.js";
import { byId, element, inputById } from "./dom.js";
import { listenToKeys } from "./keys.js";
import { Stage, sharedValues } from "./model.js";
import { Practice } from "./practice.js";
import { classifyWindow } from "./room.js";
import { dropSheets, makeSheets, stepsToPrint } from "./sheets.js";

/** @import { Diagnostic, Recording } from "./model.js" */
/** @import { GoTo, PaneName } from "./panes.js" */
/** @import { Judge } from "./practice.js" */

/**
 * A step as a link names it. `step` counts symbols from 1: within `stage`, or through all stages if none is named.
 * A symbol of pass 6 has a `part` for each operator that it unstacks, counted from 1. No `part` means the last part.
 * @typedef {{step: number, stage?: string, part?: number}} Position
 */

/**
 * The page that contains the viewer.
 * @typedef {object} Host
 * @property {Judge["judge"]} judge judges an answer in practice
 * @property {boolean} [judgesOrders] whether that judge can run orders
 * @property {(position: Position, place: number, text: string) => void} moved
 *   is told the new step, and the place and the text of its source symbol
 * @property {(stage: string, skip: number) => Promise<Recording | undefined>} [more]
 *   fetches the next piece of a run
 * @property {GoTo["pointed"]} [pointed] is told which source symbols light up
 * @property {(error: Diagnostic) => void} [reachedError] is told that the reader has asked for the step of an error
 */

/** Naur's name for each stage, and what the stage does. @type {Record<string, {name: string, purpose: string}>} */
const STAGE_NAMES = {
  pass6: { name: "Pass 6", purpose: "to postfix" },
  eval: { name: "Evaluation", purpose: "on a stack" },
  pass7: { name: "Pass 7", purpose: "to machine code" },
  machine: { name: "Machine", purpose: "runs the code" },
};

/** At most this many steps of a run are fetched. They take some hundred megabytes. */
const MOST_STEPS = 1_000_000;
/** In a run whose end has not been fetched, the button Last goes at least this many steps further. */
const LEAP = 100_000;

/** @param {boolean} isDark */
const setTheme = (isDark) => (document.documentElement.dataset.theme = isDark ? "dark" : "light");

/** @param {Record<string, string | undefined>} fields the fields of a URL */
export function readPosition({ step, stage, part }) {
  /** @param {string | undefined} text */
  const number = (text) => (Number(text) >= 1 ? Math.floor(Number(text)) : undefined);
  return { step: number(step) ?? 1, stage, part: number(part) };
}

/** @param {Position} position */
export function writePosition({ step, stage, part }) {
  const fields = [stage && `stage=${stage}`, `step=${step}`, part && `part=${part}`];
  return fields.filter(Boolean).join("&");
}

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
    this.practice = new Practice((stage, index) => this.show(stage, index), host);
    const dark = matchMedia("(prefers-color-scheme: dark)");
    dark.addEventListener("change", () => setTheme(dark.matches));
    setTheme(dark.matches);
    classifyWindow();
    this.listen();
  }

  /** @param {Recording} data */
  load(data) {
    this.clear();
    this.board = new Board(data, {
      part: (pane, id) => this.goToPart(pane, id) || this.notify("No recorded step of this stage comes from that."),
      line: (line) => this.runToLine(line),
      pointed: this.host.pointed,
    });
    const values = sharedValues(data);
    this.stages = data.stages.map((stage) => new Stage(stage, values));
    this.practice.load(data, this.stages);
    for (const stage of this.stages) {
      const { name, purpose } = STAGE_NAMES[stage.name];
      const heading = element("b", "", data.isAlgol ? name : "Translation");
      const tab = element("button", "", heading, " ", element("small", "", purpose));
      tab.title = stage.title;
      tab.onclick = () => this.show(stage, stage.index);
      byId("stages").append(tab);
    }
    this.report(data.diagnostics);
    this.notify(this.stages.length || data.diagnostics.length ? "" : "There is no step to show.");
  }

  clear() {
    this.pause();
    this.moves++;
    this.board = undefined;
    this.stages = [];
    this.stage = undefined;
    byId("stages").replaceChildren();
    byId("viewer").dataset.stage = "none";
    byId("source").replaceChildren();
    this.report([]);
  }

  /** @param {Diagnostic[]} diagnostics */
  report(diagnostics) {
    const text = diagnostics.map((diagnostic) => diagnostic.text).join("");
    const error = diagnostics.find(({ severity }) => severity === "error");
    const hasStep = this.stages.some((stage) => this.errorStep(stage) >= 0);
    byId("to-error").hidden = !error || !(hasStep || this.host.reachedError);
    byId("to-error").onclick = () => error && this.goToError(error);
    byId("diagnostics").textContent = text.trimEnd();
    byId("diagnostics-box").hidden = !text;
    this.refit();
  }

  /** Lays the panes out anew, after a change of the room that they have. */
  refit() {
    if (isOn("paper")) return;
    classifyWindow();
    if (this.stage && !this.board?.room.isFittedTo(this.stage)) this.board?.draw(this.stage, this.stage.index);
  }

  /** @param {string} text */
  notify(text) {
    byId("notice").textContent = text;
    byId("notice").hidden = !text;
  }

  /**
   * Goes to a step, or to the nearest step that has been fetched. With no stage, it does nothing.
   * @param {Stage | undefined} stage
   * @param {number} wanted
   */
  show(stage, wanted) {
    if (!stage) return;
    this.moves++;
    this.stage = stage;
    stage.index = Math.max(0, Math.min(stage.length - 1, wanted));
    this.draw(stage, stage.index);
    const { at, part, isLastPart } = stage.step(stage.index);
    const step = stage.symbolOf(stage.index) + 1;
    const text = this.board?.panes.places.get(at)?.text ?? "";
    this.host.moved({ stage: stage.name, step, part: isLastPart ? undefined : part + 1 }, at, text);
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   */
  draw(stage, index) {
    if (!this.board) return;
    this.drawControls(stage, index);
    let notice = "";
    if (stage.isCut && !this.canFetch(stage)) {
      notice = `${STAGE_NAMES[stage.name].name} is cut after ${stage.lastParts.length.toLocaleString("en")} steps.`;
      if (!this.host.more) notice += " Raise --max-steps, or pick a part with --lines.";
    }
    this.notify(notice);
    // The question comes first, since the panes share the room that it leaves.
    this.practice.ask(stage, index);
    this.board.draw(stage, index);
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   */
  drawControls(stage, index) {
    const tabs = byId("stages").children;
    this.stages.forEach((other, at) => tabs[at].setAttribute("aria-current", String(other === stage)));
    const isFirst = index === 0;
    const isLast = index === stage.length - 1 && !this.canFetch(stage);
    const isDisabled = {
      first: isFirst,
      back: isFirst && stage === this.stages[0],
      forward: isLast && stage === this.stages.at(-1),
      last: isLast,
      out: stage.depth(index) === 0,
    };
    for (const [id, is] of Object.entries(isDisabled)) byId(id).setAttribute("aria-disabled", String(is));
    const count = String(stage.length);
    inputById("slider").max = count;
    inputById("slider").value = String(index + 1);
    inputById("number").value = String(index + 1);
    byId("controls").style.setProperty("--digits", String(count.length));
    byId("count").textContent = stage.isCut ? `of ${count}+` : `of ${count}`;
  }

  /** @param {Stage} stage */
  canFetch(stage) {
    return stage.isCut && stage.isRun && this.host.more !== undefined && stage.length < MOST_STEPS;
  }

  /**
   * Goes to the next step of this stage that passes a test. It fetches further pieces of the run as needed.
   * @param {(stage: Stage, index: number) => boolean} test
   * @returns {Promise<"found" | "ended" | "cancelled">} "ended" if the stage has no such step
   */
  async seek(test) {
    const stage = this.stage;
    this.moves++;
    const moves = this.moves;
    if (!stage) return "cancelled";
    for (let index = stage.index + 1; ; index++) {
      if (index === stage.length && this.canFetch(stage)) {
        byId("busy").textContent = `Running on from step ${index.toLocaleString("en")}…`;
        const piece = await this.host.more?.(stage.name, index);
        byId("busy").textContent = "";
        if (piece && stage.length === index) stage.add(piece.stages[0], sharedValues(piece));
        if (!piece || moves !== this.moves) return "cancelled";
      }
      if (index >= stage.length) return "ended";
      if (test(stage, index)) {
        this.show(stage, index);
        return "found";
      }
    }
  }

  /**
   * Goes to a step that may not have been fetched yet. Returns whether the stage ends before that step.
   * @param {Stage} stage
   * @param {number} index
   */
  async goToStep(stage, index) {
    this.show(stage, index);
    if (index < stage.length) return false;
    const outcome = await this.seek((_, at) => at === index);
    return outcome === "ended";
  }

  /** @param {Position} position */
  async goTo({ step, stage: name, part = Infinity }) {
    const named = this.stages.filter((stage) => stage.name === name);
    let symbol = step - 1;
    for (const stage of named.length ? named : this.stages) {
      const isPastEnd = await this.goToStep(stage, stage.stepOf(symbol, part - 1));
      if (!isPastEnd) return;
      this.show(stage, Infinity);
      symbol -= stage.lastParts.length;
      // A stage that a link only passes through is still at its start.
      if (!named.length && stage !== this.stages.at(-1)) stage.index = 0;
    }
  }

  /** Goes one step on, and into the next stage at the end of one. */
  async forward() {
    const next = this.stage && this.stages[this.stages.indexOf(this.stage) + 1];
    const outcome = await this.seek(() => true);
    if (outcome === "ended") this.show(next, 0);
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
    await this.seek((stage, index) => {
      const endsPiece = index === stage.length - 1;
      return endsPiece && (!stage.isCut || index > fetched + LEAP);
    });
  }

  /**
   * Goes on until the calls are no deeper than `depth`, or to the end of the run.
   * @param {number} depth
   */
  async runToDepth(depth) {
    if (depth < 0) return;
    const outcome = await this.seek((stage, index) => stage.depth(index) <= depth);
    if (outcome === "ended") this.show(this.stage, Infinity);
  }

  /** Goes to the next step outside any call that begins at this step or later. */
  over() {
    const stage = this.stage;
    if (!stage) return;
    // The step of a call already has the depth of the routine that it calls.
    this.runToDepth(Math.min(stage.depth(stage.index), stage.depth(stage.index - 1)));
  }

  /**
   * Returns the index of the first fetched step of a stage that has an error, or -1.
   * @param {Stage} stage
   */
  errorStep(stage) {
    return stage.columns.error?.findIndex(Boolean) ?? -1;
  }

  /**
   * Goes to the step of an error: in this stage if the error can show there, or else in the first stage that has it.
   * @param {Diagnostic} error
   */
  async goToError(error) {
    this.host.reachedError?.(error);
    if (!this.stage) return;
    const stage = [this.stage, ...this.stages].find((it) => this.errorStep(it) >= 0 || this.canFetch(it));
    if (!stage) return;
    if (this.errorStep(stage) >= 0) return this.show(stage, this.errorStep(stage));
    this.show(stage, Infinity);
    const outcome = await this.seek((_, index) => Boolean(stage.field(index, "error")));
    if (outcome === "ended") this.notify("The error comes after the last step that can be recorded.");
  }

  /**
   * Goes to the next step at which this stage enters a line. If there is none, goes to the line's first step.
   * @param {number} line
   */
  async runToLine(line) {
    const stage = this.stage;
    if (!stage) return;
    /** @param {number} index */
    const isOnLine = (index) => this.board?.panes.places.get(stage.field(index, "at"))?.line === line;
    const outcome = await this.seek((_, index) => isOnLine(index) && !isOnLine(index - 1));
    if (outcome !== "ended") return;
    for (let index = 0; index < stage.length; index++) {
      if (isOnLine(index)) return this.show(stage, index);
    }
    this.notify(`No step of this stage comes from line ${line}.`);
  }

  /**
   * Goes to the next step of this stage that involves a part of a pane, or else to the first such step. If no step
   * involves the part itself, its relatives are tried: for example, the orders that use a name. Returns whether
   * there is such a step.
   * @param {PaneName} pane
   * @param {number} id
   */
  goToPart(pane, id) {
    const stage = this.stage;
    if (!stage || !this.board) return false;
    const { polish, orders } = this.board.panes.family(pane, id);
    /** @type {[PaneName, number[]][]} */
    const attempts = [[pane, [id]], ["polish", polish.slice(0, 1)], ["polish", polish], ["orders", orders]];
    for (const [name, ids] of attempts) {
      /** @type {(index: number, part: number) => boolean} */
      const involves = (index, part) =>
        name === "source"
          ? stage.field(index, "at") === part
          : stage.field(index, `${name}From`) <= part && part < stage.field(index, `${name}To`);
      for (let ahead = 1; ahead <= stage.length; ahead++) {
        const index = (stage.index + ahead) % stage.length;
        if (!ids.some((part) => involves(index, part))) continue;
        this.show(stage, index);
        return true;
      }
    }
    return false;
  }

  /** Plays to the end of the stage. If the reader is already at the end, plays from the start. */
  play() {
    const tick = async () => {
      const timer = this.playTimer;
      const outcome = await this.seek(() => true);
      if (timer !== this.playTimer) return;
      if (outcome === "found") wait();
      else this.pause();
    };
    const wait = () => {
      const stepsPerSecond = Number(inputById("speed").value);
      this.playTimer = window.setTimeout(tick, 1000 / stepsPerSecond);
    };
    if (this.stage && !this.stage.isCut && this.stage.index === this.stage.length - 1) this.show(this.stage, 0);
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
    // Show all would give the answers of practice away.
    if (mode === "all" && is && isOn("practise")) return;
    if (mode === "practise" && is) this.setMode("all", false);
    if (mode === "practise") inputById("all").disabled = is;
    document.documentElement.classList.toggle(mode, is);
    byId(mode).setAttribute("aria-pressed", String(is));
  }

  /** @param {string} mode */
  toggle(mode) {
    this.setMode(mode, !isOn(mode));
    if (mode === "practise" && isOn(mode)) {
      this.practice.start(this.stage);
      this.practice.focus();
    } else if (this.stage) {
      this.show(this.stage, this.stage.index);
    }
  }

  listen() {
    const depth = () => this.stage?.depth(this.stage.index) ?? 0;
    /** @type {Record<string, () => unknown>} */
    const buttons = {
      first: () => this.show(this.stage, 0),
      back: () => this.back(),
      forward: () => this.forward(),
      last: () => this.last(),
      over: () => this.over(),
      out: () => this.runToDepth(depth() - 1),
      play: () => (this.playTimer ? this.pause() : this.play()),
      theme: () => setTheme(document.documentElement.dataset.theme !== "dark"),
      "open-help": () => /** @type {HTMLDialogElement} */ (byId("help")).showModal(),
      all: () => this.toggle("all"),
      practise: () => this.toggle("practise"),
      present: () => this.toggle("present"),
    };
    for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
    byId("slider").addEventListener("input", () => this.show(this.stage, Number(inputById("slider").value) - 1));
    byId("number").addEventListener("change", () => {
      const typed = parseInt(inputById("number").value, 10);
      if (this.stage) this.goToStep(this.stage, typed ? typed - 1 : this.stage.index);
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
      if (!stage) return;
      const steps = isOn("present") ? stepsToPrint(stage.length, stage.index) : [stage.index];
      makeSheets(steps, (index) => {
        this.drawControls(stage, index);
        this.board?.draw(stage, index);
      });
      this.drawControls(stage, stage.index);
    });
    addEventListener("afterprint", () => {
      dropSheets();
      this.refit();
    });
    addEventListener("resize", () => this.refit());
    // On a phone, a verdict may appear below the screen or behind the controls.
    const verdict = byId("verdict");
    const revealVerdict = () => verdict.textContent && verdict.scrollIntoView({ block: "nearest" });
    new MutationObserver(revealVerdict).observe(verdict, { childList: true });
  }
}
