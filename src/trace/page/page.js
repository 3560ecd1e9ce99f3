"use strict";

/**
 * What `gier trace` has gathered. A source symbol is known by its place in the text, and a Polish
 * symbol or an order by its index. `shared` holds texts, and lists of the numbers of texts.
 *
 * @typedef {object} Data
 * @property {string} name
 * @property {string} assumed
 * @property {string} diagnostics
 * @property {[number, (string | [number, string])[]][]} source line number, pieces
 * @property {[number, number][]} faults
 * @property {[number, number, string, boolean][]} polish index, place, text, begins a line
 * @property {[number, number[], string, string, string][]} orders index, Polish origins, label, order, meaning
 * @property {{name: string, title: string, cut: boolean, steps: number[][]}[]} stages
 * @property {(string | number[])[]} shared
 */

/**
 * @typedef {object} Step
 * @property {number} stage
 * @property {number} at
 * @property {number} symbol
 * @property {number} why
 * @property {number[]} lists
 * @property {number} stored
 * @property {number} printed how much of its stage's output stands after this step
 * @property {[number, number]} polish
 * @property {[number, number]} orders
 */

/** @typedef {{source: number[], polish: number[], orders: number[]}} Family */
/** @typedef {keyof Family} PaneName */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {string} tag
 * @param {string} className
 * @param {(string | Node)[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {[number, number]} range */
const numbers = ([from, to]) => Array.from({ length: to - from }, (_, index) => from + index);

/**
 * @param {Map<number, number[]>} map
 * @param {number} key
 * @param {number} value
 */
function link(map, key, value) {
  if (!map.has(key)) map.set(key, []);
  map.get(key)?.push(value);
}

const data = /** @type {Data} */ (JSON.parse(byId("data").textContent ?? ""));
/** @param {number} number */
const text = (number) => /** @type {string} */ (data.shared[number]);
/** @param {number} number */
const list = (number) => /** @type {number[]} */ (data.shared[number]).map(text);

/** @type {Step[]} */
const steps = [];
const stages = data.stages.map((stage, index) => {
  const first = steps.length;
  let output = "";
  for (const [at, symbol, why, a, b, c, stored, printed, p, q, r, s] of stage.steps) {
    output += text(printed);
    steps.push({ stage: index, at, symbol, why, lists: [a, b, c], stored, printed: output.length, polish: [p, q], orders: [r, s] });
  }
  return { ...stage, first, last: steps.length - 1, output };
});

// The linked panes

/** Rows go in chunks, so that a long pane costs little to lay out and to dim. */
const CHUNK = 100;

class Pane {
  /** @param {PaneName} name */
  constructor(name) {
    this.name = name;
    this.root = byId(name);
    /** @type {Map<number, HTMLElement>} */
    this.parts = new Map();
    /** @type {{node: HTMLElement, ids: number[]}[]} */
    this.chunks = [];
    /** @type {Map<string, HTMLElement[]>} */
    this.marked = new Map();
    /** The part that the keyboard points at. */
    this.cursor = -1;
    this.made = Infinity;
  }

  /** The chunk that the next row goes in. */
  chunk() {
    const last = this.chunks.at(-1);
    if (last && last.ids.length < CHUNK && last.node.childElementCount < CHUNK) return last;
    const chunk = { node: element("div", this.chunks.length > 4 ? "chunk far" : "chunk"), ids: [] };
    this.chunks.push(chunk);
    this.root.append(chunk.node);
    return chunk;
  }

  /**
   * Makes a part of the row that was last begun.
   * @param {number} id
   * @param {HTMLElement} node
   */
  part(id, node) {
    node.classList.add("part");
    node.dataset.id = String(id);
    this.parts.set(id, node);
    this.chunks.at(-1)?.ids.push(id);
    return node;
  }

  /**
   * Gives a class to just these parts.
   * @param {string} className
   * @param {number[]} ids
   */
  mark(className, ids) {
    this.marked.get(className)?.forEach((node) => node.classList.remove(className));
    const nodes = ids.flatMap((id) => this.parts.get(id) ?? []);
    nodes.forEach((node) => node.classList.add(className));
    this.marked.set(className, nodes);
  }

  /**
   * Dims the parts from `count` on, which the pass has not made yet.
   * @param {number} count
   */
  dimFrom(count) {
    if (count === this.made) return;
    this.made = count;
    /** @type {number[]} */
    let partly = [];
    for (const { node, ids } of this.chunks) {
      node.classList.toggle("unmade", ids[0] >= count);
      if (ids[0] < count && ids[ids.length - 1] >= count) partly = ids.filter((id) => id >= count);
    }
    this.mark("unmade", partly);
  }

  /**
   * Scrolls the pane, and never the page, to a part.
   * @param {number | undefined} id
   */
  reveal(id) {
    const node = this.parts.get(id ?? -1);
    if (!node) return;
    const [part, pane] = [node.getBoundingClientRect(), this.root.getBoundingClientRect()];
    if (part.top < pane.top || part.bottom > pane.bottom) this.root.scrollTop += part.top - pane.top - pane.height / 2;
  }
}

const panes = { source: new Pane("source"), polish: new Pane("polish"), orders: new Pane("orders") };
/** @type {Map<number, number>} */
const placeOfSymbol = new Map();
/** @type {Map<number, number[]>} */
const symbolsOfPlace = new Map();
/** @type {Map<number, number[]>} */
const symbolsOfOrder = new Map();
/** @type {Map<number, number[]>} */
const ordersOfSymbol = new Map();

function fillPanes() {
  for (const [number, pieces] of data.source) {
    const line = panes.source.chunk().node.appendChild(element("div", "line"));
    line.dataset.number = String(number);
    for (const piece of pieces) {
      line.append(typeof piece === "string" ? piece : panes.source.part(piece[0], element("span", "", piece[1])));
    }
  }
  const isFaulty = (/** @type {number} */ place) => data.faults.some(([from, to]) => from <= place && place < to);
  panes.source.mark("fault", [...panes.source.parts.keys()].filter(isFaulty));

  let row = element("div", "item");
  for (const [index, place, symbol, beginsLine] of data.polish) {
    const chunk = panes.polish.chunk().node;
    if (beginsLine || row.parentNode !== chunk) row = chunk.appendChild(element("div", "item"));
    row.append(panes.polish.part(index, element("span", "", symbol)));
    placeOfSymbol.set(index, place);
    link(symbolsOfPlace, place, index);
  }

  for (const [index, origins, label, order, meaning] of data.orders) {
    const chunk = panes.orders.chunk().node;
    const cells = [label && `${label}:`, order, meaning].map((cell) => element("span", "", cell));
    chunk.append(panes.orders.part(index, element("div", "order", ...cells)));
    symbolsOfOrder.set(index, origins);
    origins.forEach((symbol) => link(ordersOfSymbol, symbol, index));
  }
}

/**
 * A part, with its relatives in the other two panes.
 * @param {PaneName} pane
 * @param {number} id
 * @returns {Family}
 */
function family(pane, id) {
  const polish = { source: symbolsOfPlace.get(id), polish: [id], orders: symbolsOfOrder.get(id) }[pane] ?? [];
  return {
    source: pane === "source" ? [id] : polish.flatMap((symbol) => placeOfSymbol.get(symbol) ?? []),
    polish,
    orders: pane === "orders" ? [id] : polish.flatMap((symbol) => ordersOfSymbol.get(symbol) ?? []),
  };
}

/**
 * Lights up a part and its relatives, or with no part, nothing.
 * @param {Pane} from
 * @param {number | undefined} id
 */
function point(from, id) {
  const relatives = id === undefined ? undefined : family(from.name, id);
  for (const pane of Object.values(panes)) {
    pane.mark("related", relatives?.[pane.name] ?? []);
    if (pane !== from) pane.reveal(relatives?.[pane.name][0]);
  }
}

/**
 * Goes to a part's next step in this stage, or else to the step that reads or makes it.
 * @param {PaneName} pane
 * @param {number} id
 */
function goToPart(pane, id) {
  /** @param {Step} step */
  const concerns = (step) => (pane === "source" ? step.at === id : step[pane][0] <= id && id < step[pane][1]);
  const later = steps.findIndex((step, index) => index > current && step.stage === steps[current].stage && concerns(step));
  const here = steps.findIndex((step) => step.stage === steps[current].stage && concerns(step));
  const found = [later, here, steps.findIndex(concerns)].find((index) => index >= 0);
  if (found !== undefined) show(found);
}

// The state at one step

let current = 0;

/**
 * Shows a stack. What is new is marked, and what has just left it is drawn faintly.
 * @param {string} id
 * @param {string[]} members
 * @param {string[]} before
 * @param {string[]} remarks
 */
function showStack(id, members, before, remarks = []) {
  let kept = 0;
  while (kept < members.length && members[kept] === before[kept]) kept++;
  const items = members.map((member, index) => {
    const remark = remarks[index] && remarks[index] !== member ? [" ", element("small", "", remarks[index])] : [];
    return element("li", index < kept ? "" : "changed", member, ...remark);
  });
  const gone = members[0] === "…" ? [] : before.slice(kept).map((member) => element("li", "gone", member));
  byId(id).replaceChildren(...items, ...gone);
}

/**
 * Shows names with their values, and marks those that have changed.
 * @param {string} id
 * @param {string[][]} pairs
 * @param {string[][]} before
 */
function showNamed(id, pairs, before) {
  const items = pairs.map(([name, value]) => {
    const same = before.length === 0 || before.some((old) => old[0] === name && old[1] === value);
    return element("li", same ? "" : "changed", element("small", "", name), " ", value);
  });
  byId(id).replaceChildren(...items);
}

/** @param {string[]} flat names and values in turn */
const inPairs = (flat) => flat.flatMap((name, index) => (index % 2 ? [] : [[name, flat[index + 1]]]));

/**
 * @param {Step} step
 * @param {Step | undefined} previous the step before, in the same stage
 */
function showState(step, previous) {
  const stage = stages[step.stage];
  const [now, old] = [step.lists.map(list), previous?.lists.map(list) ?? [[], [], []]];
  for (const section of byId("state").querySelectorAll("section")) {
    section.hidden = !section.dataset.stages?.includes(stage.name);
  }
  if (stage.name === "pass6") {
    showStack("operators", now[0], old[0]);
    showStack("types", now[1], old[1]);
  } else if (stage.name === "pass7") {
    showStack("operands", now[0], old[0]);
  } else {
    const registers = (/** @type {string[][]} */ lists) => lists[0].map((name, index) => [name, lists[1][index]]);
    if (stage.name === "eval") showStack("values", now[0], old[0], now[0][0] === "…" ? ["", ...now[1]] : now[1]);
    else showNamed("registers", registers(now), registers(old));
    showNamed("variables", inPairs(now[2]), inPairs(old[2]));
    const [output, from] = [byId("output"), previous?.printed ?? 0];
    const earlier = stage.output.slice(Math.max(0, from - 5000), from);
    output.replaceChildren(earlier, element("span", "changed", stage.output.slice(from, step.printed)));
    output.scrollTop = output.scrollHeight;
  }
}

/** @param {Step} step */
function showPanes(step) {
  const stage = stages[step.stage].name;
  const [polish, orders] = [numbers(step.polish), numbers(step.orders)];
  const used = stage === "machine" ? family("orders", orders[0]) : undefined;
  panes.source.mark("now", [step.at]);
  panes.source.mark("used", used?.source ?? []);
  panes.polish.mark("made", stage === "pass6" ? polish : []);
  panes.polish.mark("now", stage === "pass6" ? [] : (used?.polish.slice(0, 1) ?? polish));
  panes.polish.mark("used", used?.polish ?? []);
  panes.orders.mark("made", stage === "pass7" ? orders : []);
  panes.orders.mark("now", stage === "machine" ? orders : []);
  panes.polish.dimFrom(stage === "pass6" ? step.polish[1] : Infinity);
  panes.orders.dimFrom(stage === "machine" ? Infinity : step.orders[1]);
  panes.source.reveal(step.at);
  panes.polish.reveal(used ? used.polish[0] : Math.max(0, step.polish[1] - 1));
  panes.orders.reveal(Math.max(0, step.orders[1] - 1));
}

const slider = /** @type {HTMLInputElement} */ (byId("slider"));
let addressTimer = 0;

/** @param {number} wanted */
function show(wanted) {
  current = Math.max(0, Math.min(steps.length - 1, wanted));
  const step = steps[current];
  if (!step) return;
  const stage = stages[step.stage];
  [...byId("stages").children].forEach((tab, index) => tab.setAttribute("aria-current", String(index === step.stage)));
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", String(current === 0));
  for (const id of ["forward", "last"]) byId(id).setAttribute("aria-disabled", String(current === steps.length - 1));
  slider.value = String(current + 1);
  byId("count").textContent = `step ${current + 1} of ${steps.length}`;
  byId("symbol").textContent = text(step.symbol);
  byId("why").textContent = text(step.why);
  byId("stored").textContent = list(step.stored).join(" = ");
  showState(step, current > stage.first ? steps[current - 1] : undefined);
  showPanes(step);
  // A browser refuses to change the address as often as a held key steps.
  const keepInAddress = () => history.replaceState(null, "", `#step=${current + 1}`);
  if (!addressTimer) keepInAddress();
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => {
    addressTimer = 0;
    keepInAddress();
  }, 100);
}

// Controls

function showAddressedStep() {
  show(Number(/step=(\d+)/.exec(location.hash)?.[1] ?? 1) - 1);
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

/** @type {Record<string, () => void>} */
const actions = {
  first: () => show(0),
  back: () => show(current - 1),
  forward: () => show(current + 1),
  last: () => show(steps.length - 1),
  theme: switchTheme,
};

/** A lecturer's remote control sends Page Up and Page Down. */
const KEYS = new Map([
  ["ArrowLeft", "back"], ["PageUp", "back"], ["ArrowRight", "forward"], ["PageDown", "forward"],
  ["Home", "first"], ["End", "last"], ["t", "theme"], ["T", "theme"],
]);

/** @param {Pane} pane */
function listenTo(pane) {
  /** @param {Event} event */
  const partAt = (event) => {
    const part = event.target instanceof Element ? event.target.closest(".part") : null;
    return part instanceof HTMLElement ? Number(part.dataset.id) : undefined;
  };
  pane.root.addEventListener("mouseover", (event) => point(pane, partAt(event)));
  pane.root.addEventListener("mouseleave", () => point(pane, undefined));
  pane.root.addEventListener("blur", () => point(pane, undefined));
  pane.root.addEventListener("click", (event) => {
    const id = partAt(event);
    if (id !== undefined) goToPart(pane.name, id);
  });
  const ids = [...pane.parts.keys()];
  pane.root.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && pane.cursor >= 0) goToPart(pane.name, ids[pane.cursor]);
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    pane.cursor = Math.max(0, Math.min(ids.length - 1, pane.cursor + (event.key === "ArrowDown" ? 1 : -1)));
    point(pane, ids[pane.cursor]);
    pane.reveal(ids[pane.cursor]);
  });
}

function start() {
  document.title = `${data.name} - gier trace`;
  byId("name").textContent = data.name;
  byId("assumed").textContent = data.assumed && `assumed: ${data.assumed}`;
  byId("diagnostics").textContent = data.diagnostics.trimEnd();
  byId("diagnostics-box").hidden = !data.diagnostics;
  byId("orders-box").hidden = data.orders.length === 0 && data.diagnostics !== "";
  byId("controls").hidden = byId("state").hidden = steps.length === 0;
  /** @type {Record<string, string>} */
  const labels = { pass6: "Pass 6", eval: "Evaluation", pass7: "Pass 7", machine: "Machine" };
  const notices = stages.filter((stage) => stage.cut).map(
    (stage) => `${labels[stage.name]} is cut after ${stage.steps.length.toLocaleString("en")} steps.`,
  );
  byId("notice").textContent = steps.length ? `${notices.join(" ")} Use --lines to pick a part.` : "There is no step to show.";
  byId("notice").hidden = notices.length === 0 && steps.length > 0;
  slider.max = String(steps.length);
  fillPanes();
  for (const stage of stages) {
    const tab = byId("stages").appendChild(element("button", "", labels[stage.name]));
    tab.title = stage.title;
    tab.addEventListener("click", () => show(stage.first));
  }
  Object.entries(actions).forEach(([id, action]) => byId(id).addEventListener("click", action));
  Object.values(panes).forEach(listenTo);
  slider.addEventListener("input", () => show(Number(slider.value) - 1));
  addEventListener("hashchange", showAddressedStep);
  addEventListener("keydown", (event) => {
    const [action, stage] = [actions[KEYS.get(event.key) ?? ""], stages[Number(event.key) - 1]];
    if (event.altKey || event.ctrlKey || event.metaKey || !(action || stage)) return;
    event.preventDefault();
    if (stage) show(stage.first);
    else action();
  });
  showAddressedStep();
}

start();
