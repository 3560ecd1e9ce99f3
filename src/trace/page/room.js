// Gives each pane the room that it needs, and scrolls it to what the step is about.
//
// A pane's *need* is the height from its first mark to its last. The style sheet gets it as `--need`, never makes
// the pane lower, and shares out the room that is left. The needs are measured on the fullest steps of a stage, so
// that the panes stay in place while the reader steps. If they do not fit the window, the layout gets tighter. If
// the tightest layout does not fit either, the page scrolls.

import { byId, scrollTo } from "./dom.js";

/** @import { Stage, StackChange } from "./model.js" */

/** For each pane that scrolls, a selector for the marks that must be in sight together. */
const MARKS = {
  source: ".now",
  polish: ".now, .made",
  orders: ".now, .made",
  "priorities-pane": ".coming, .waits",
  operators: ".changed, .gone, li:last-child",
  types: ".changed, .gone, li:last-child",
  values: ".changed, .gone, li:last-child",
  operands: ".changed, .gone, li:last-child",
  "textbook-pane": "tbody tr:last-child",
  tree: ".newest",
  frames: ".current, .changed",
  output: ".changed:not(:empty)",
};
/** These panes never scroll, so they need the height of all their contents. */
const WHOLE_PANES = ["reason", "registers", "cells"];
/** The layouts that are tried, in this order. `scale` shrinks the large type of a presentation. */
const FITS = [
  { isTight: false, scale: 1 },
  { isTight: true, scale: 1 },
  { isTight: true, scale: 0.9 },
  { isTight: true, scale: 0.8 },
  { isTight: true, scale: 0.7 },
];
/** The search for a stage's fullest steps looks at this many steps. A fuller step gets its room when it is shown. */
const MOST_SEARCHED = 2000;

/**
 * Returns how many entries lie from the top of a stack down to its lowest mark.
 * @param {StackChange | undefined} change
 */
function markedDepth(change) {
  return change ? Math.max(change.taken, change.given, ...change.altered.map((at) => at + 1)) : 0;
}

/** Estimates of how much a step puts in each pane. @type {((stage: Stage, index: number) => number)[]} */
const LOADS = [
  (stage, index) => stage.field(index, "reasons")?.length ?? 0,
  (stage, index) => {
    const { symbol, order, why, output, stored } = stage.step(index);
    return [symbol, order, why, output, stored?.cell, stored?.value].join("").length;
  },
  (stage, index) => stage.field(index, "ordersTo") - stage.field(index, "ordersFrom"),
  (stage, index) => {
    const { coming, waiting } = stage.field(index, "compared") ?? {};
    return Math.abs((coming?.priority ?? 0) - (waiting?.priority ?? 0));
  },
  (stage, index) => {
    const { operatorsChange, typesChange, stackChange, operandsChange } = stage.step(index);
    return Math.max(...[operatorsChange, typesChange, stackChange, operandsChange].map(markedDepth));
  },
  (stage, index) => JSON.stringify(stage.field(index, "registers") ?? "").length,
  (stage, index) => JSON.stringify(stage.field(index, "cells") ?? "").length,
  (stage, index) => {
    const frame = stage.frame(stage.depth(index), index);
    return frame ? frame.variables.length + 4 * frame.names.length : 0;
  },
  (stage, index) => {
    const home = stage.field(index, "storedIn");
    return home ? stage.depth(index) - home.frame : 0;
  },
];

/**
 * Returns the step with the greatest load of each kind, and the last step, which has the whole Polish string.
 * @param {Stage} stage
 */
function fullestSteps(stage) {
  const count = Math.min(stage.length, MOST_SEARCHED);
  const fullest = LOADS.map((load) => {
    const loads = Array.from({ length: count }, (_, index) => load(stage, index));
    return loads.indexOf(Math.max(...loads));
  });
  return new Set([...fullest, count - 1]);
}

/**
 * Returns the height from the top of the highest node to the bottom of the lowest.
 * @param {Iterable<Element>} nodes
 */
function heightOfAll(nodes) {
  const boxes = [...nodes].map((node) => node.getBoundingClientRect()).filter(({ height }) => height > 0);
  if (boxes.length === 0) return 0;
  return Math.max(...boxes.map(({ bottom }) => bottom)) - Math.min(...boxes.map(({ top }) => top));
}

/** Returns what the step on show needs, in pixels, by the id of a pane and the name of a CSS property. */
function measureNeeds() {
  const ofMarks = Object.entries(MARKS).map(([id, selector]) => {
    const pane = byId(id);
    const borders = pane.offsetHeight - pane.clientHeight;
    return { id, property: "--need", pixels: heightOfAll(pane.querySelectorAll(selector)) + borders + 2 };
  });
  const ofWhole = WHOLE_PANES.map((id) => ({ id, property: "--need", pixels: heightOfAll([byId(id)]) }));
  const wholeString = { id: "polish", property: "--whole", pixels: heightOfAll(byId("polish").children) };
  return [...ofMarks, ...ofWhole, wholeString];
}

/** Makes room for the step on show, and returns whether any pane has had to grow. */
function growPanes() {
  let hasGrown = false;
  for (const { id, property, pixels } of measureNeeds()) {
    const { style } = byId(id);
    const granted = parseFloat(style.getPropertyValue(property)) || 0;
    if (pixels <= granted + 0.5) continue;
    style.setProperty(property, `${Math.ceil(pixels)}px`);
    hasGrown = true;
  }
  return hasGrown;
}

function forgetNeeds() {
  for (const id of [...Object.keys(MARKS), ...WHOLE_PANES]) byId(id).style.removeProperty("--need");
  byId("polish").style.removeProperty("--whole");
}

/** Tells the style sheet the shape of the window. A media query cannot, since sheets are laid out on the screen. */
export function classifyWindow() {
  const { classList } = document.documentElement;
  const isPaper = classList.contains("paper");
  const isNarrow = !isPaper && matchMedia("(max-width: 759px), (max-height: 479px)").matches;
  const isWide = isPaper || matchMedia("(min-width: 900px) and (min-aspect-ratio: 3/2), (min-width: 1150px)").matches;
  classList.toggle("narrow", isNarrow);
  classList.toggle("wide", isWide && !isNarrow);
}

/** Returns whether the viewer is higher than the window or the sheet. On a phone, the page is meant to scroll. */
function overflowsWindow() {
  const viewer = byId("viewer");
  const available = parseFloat(getComputedStyle(viewer).minHeight);
  return available > 0 && viewer.offsetHeight > available + 1;
}

/** Returns a text that changes whenever something other than the step changes the room for the panes. */
function surroundings() {
  const root = document.documentElement;
  // A phone's height changes while the reader scrolls, and its layout does not depend on that.
  const height = root.classList.contains("narrow") ? 0 : innerHeight;
  const others = [byId("diagnostics").textContent, byId("notice").hidden, byId("practice").offsetHeight];
  return [innerWidth, height, root.className, ...others].join();
}

export class Room {
  /** @param {(stage: Stage, index: number) => void} paint fills the panes with a step */
  constructor(paint) {
    this.paint = paint;
    /** For each stage, the steps on which the needs are measured. @type {Map<Stage, Set<number>>} */
    this.samples = new Map();
    /** What the present layout was made for. @type {{stage?: Stage, surroundings?: string}} */
    this.fitted = {};
  }

  /** @param {Stage} stage */
  isFittedTo(stage) {
    return this.fitted.stage === stage && this.fitted.surroundings === surroundings();
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   */
  show(stage, index) {
    classifyWindow();
    if (!this.isFittedTo(stage)) this.fit(stage);
    const overflowed = overflowsWindow();
    this.paint(stage, index);
    if (growPanes() && !overflowed && overflowsWindow()) {
      this.samples.get(stage)?.add(index);
      this.fit(stage);
      this.paint(stage, index);
    }
    // The tree shows the operands of its newest node too, if the pane has room for them.
    scrollTo(byId("tree"), ...byId("tree").querySelectorAll(".newest, .operand"));
    for (const [id, selector] of Object.entries(MARKS)) scrollTo(byId(id), ...byId(id).querySelectorAll(selector));
  }

  /**
   * Chooses the first layout in which the stage's fullest steps fit the window.
   * @param {Stage} stage
   */
  fit(stage) {
    const root = document.documentElement;
    const samples = this.samples.get(stage) ?? fullestSteps(stage);
    this.samples.set(stage, samples);
    // While the panes are measured the page may be shorter, and would lose its place.
    const { scrollTop } = root;
    const canScale = root.matches(".present:not(.paper)");
    for (const { isTight, scale } of FITS.filter((fit) => fit.scale === 1 || canScale)) {
      byId("viewer").classList.toggle("tight", isTight);
      root.style.setProperty("--scale", String(scale));
      forgetNeeds();
      // The step with the most reasons comes last, since the box for reasons may be higher in that step alone.
      for (const index of [...samples].reverse()) {
        this.paint(stage, index);
        growPanes();
      }
      if (!overflowsWindow()) break;
    }
    root.scrollTop = scrollTop;
    this.fitted = { stage, surroundings: surroundings() };
  }
}
