// The three linked panes: the source, the Polish string and the orders.

import { byId, element, scrollTo } from "./dom.js";

/** @import { Recording, Step } from "./model.js" */
/** @typedef {{source: number[], polish: number[], orders: number[]}} Family */
/** @typedef {keyof Family} PaneName */

/** Rows go in chunks, so that a long pane costs little to lay out and to hide. */
const CHUNK = 100;

/** @param {[number, number]} range */
const numbersIn = ([from, to]) => Array.from({ length: to - from }, (_, index) => from + index);

/**
 * @param {Map<number, number[]>} map
 * @param {number} key
 * @param {number} value
 */
function link(map, key, value) {
  if (!map.has(key)) map.set(key, []);
  map.get(key)?.push(value);
}

class Pane {
  /** @param {PaneName} name */
  constructor(name) {
    this.name = name;
    this.root = byId(name);
    this.root.replaceChildren();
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
   * Hides the parts from `count` on, which the pass has not made yet.
   * @param {number} count
   */
  hideFrom(count) {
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

  /** @param {number | undefined} id */
  reveal(id) {
    scrollTo(this.root, this.parts.get(id ?? -1));
  }
}

export class Panes {
  /**
   * @param {Recording} data
   * @param {{part: (pane: PaneName, id: number) => void, line: (line: number) => void}} goTo
   */
  constructor(data, goTo) {
    this.source = new Pane("source");
    this.polish = new Pane("polish");
    this.orders = new Pane("orders");
    /** @type {Map<number, {line: number, text: string}>} */
    this.places = new Map();
    /** @type {Map<number, number>} */
    this.placeOfSymbol = new Map();
    /** @type {Map<number, number[]>} */
    this.symbolsOfPlace = new Map();
    /** @type {Map<number, number[]>} */
    this.symbolsOfOrder = new Map();
    /** @type {Map<number, number[]>} */
    this.ordersOfSymbol = new Map();
    this.fillSource(data);
    this.fillCode(data);
    [this.source, this.polish, this.orders].forEach((pane) => this.listenTo(pane, goTo));
  }

  /** @param {Recording} data */
  fillSource({ source, diagnostics }) {
    for (const [number, pieces] of source) {
      const line = this.source.chunk().node.appendChild(element("div", "line"));
      line.dataset.number = String(number);
      for (const piece of pieces) {
        line.append(typeof piece === "string" ? piece : this.source.part(piece[0], element("span", "", piece[1])));
        if (typeof piece !== "string") this.places.set(piece[0], { line: number, text: piece[1] });
      }
    }
    const isFaulty = (/** @type {number} */ place) => diagnostics.some(({ severity, from, to }) => severity === "error" && from <= place && place < to);
    this.source.mark("fault", [...this.places.keys()].filter(isFaulty));
  }

  /** @param {Recording} data */
  fillCode({ polish, orders }) {
    let row = element("div", "item");
    for (const [index, place, symbol, beginsLine] of polish) {
      const chunk = this.polish.chunk().node;
      if (beginsLine || row.parentNode !== chunk) row = chunk.appendChild(element("div", "item"));
      row.append(this.polish.part(index, element("span", "", symbol)));
      this.placeOfSymbol.set(index, place);
      link(this.symbolsOfPlace, place, index);
    }
    for (const [index, origins, label, order, meaning] of orders) {
      const chunk = this.orders.chunk().node;
      const cells = [label && `${label}:`, order, meaning].map((cell) => element("span", "", cell));
      chunk.append(this.orders.part(index, element("div", "order", ...cells)));
      this.symbolsOfOrder.set(index, origins);
      origins.forEach((symbol) => link(this.ordersOfSymbol, symbol, index));
    }
  }

  /**
   * A part, with its relatives in the other two panes.
   * @param {PaneName} pane
   * @param {number} id
   * @returns {Family}
   */
  family(pane, id) {
    const polish = { source: this.symbolsOfPlace.get(id), polish: [id], orders: this.symbolsOfOrder.get(id) }[pane] ?? [];
    return {
      source: pane === "source" ? [id] : polish.flatMap((symbol) => this.placeOfSymbol.get(symbol) ?? []),
      polish,
      orders: pane === "orders" ? [id] : polish.flatMap((symbol) => this.ordersOfSymbol.get(symbol) ?? []),
    };
  }

  /**
   * Lights up a part and its relatives, or with no part, nothing.
   * @param {Pane} from
   * @param {number | undefined} id
   */
  point(from, id) {
    const relatives = id === undefined ? undefined : this.family(from.name, id);
    for (const pane of [this.source, this.polish, this.orders]) {
      pane.mark("related", relatives?.[pane.name] ?? []);
      if (pane !== from) pane.reveal(relatives?.[pane.name][0]);
    }
  }

  /**
   * @param {string} stage
   * @param {Step} step
   */
  show(stage, step) {
    const [polish, orders] = [numbersIn(step.polish), numbersIn(step.orders)];
    const used = stage === "machine" ? this.family("orders", orders[0]) : undefined;
    this.source.mark("now", [step.at]);
    this.source.mark("used", used?.source ?? []);
    this.polish.mark("made", stage === "pass6" ? polish : []);
    this.polish.mark("now", stage === "pass6" ? [] : (used?.polish.slice(0, 1) ?? polish));
    this.polish.mark("used", used?.polish ?? []);
    this.orders.mark("made", stage === "pass7" ? orders : []);
    this.orders.mark("now", stage === "machine" ? orders : []);
    this.polish.hideFrom(stage === "pass6" ? step.polish[1] : Infinity);
    this.orders.hideFrom(stage === "machine" ? Infinity : step.orders[1]);
    this.source.reveal(step.at);
    this.polish.reveal(used ? used.polish[0] : Math.max(0, step.polish[1] - 1));
    this.orders.reveal(Math.max(0, step.orders[1] - 1));
  }

  /**
   * The handlers are properties, so that those of a newer recording replace them.
   * @param {Pane} pane
   * @param {ConstructorParameters<typeof Panes>[1]} goTo
   */
  listenTo(pane, goTo) {
    /**
     * @param {Event} event
     * @param {string} selector
     */
    const around = (event, selector) => /** @type {HTMLElement | null} */ (/** @type {Element} */ (event.target).closest(selector))?.dataset;
    const ids = [...pane.parts.keys()];
    pane.root.onmouseover = (event) => this.point(pane, around(event, ".part") && Number(around(event, ".part")?.id));
    pane.root.onmouseleave = pane.root.onblur = () => this.point(pane, undefined);
    pane.root.onclick = (event) => {
      const [part, line] = [around(event, ".part"), around(event, ".line")];
      if (part) goTo.part(pane.name, Number(part.id));
      else if (line) goTo.line(Number(line.number));
    };
    pane.root.onkeydown = (event) => {
      if (event.key === "Enter" && pane.cursor >= 0) goTo.part(pane.name, ids[pane.cursor]);
      if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
      event.preventDefault();
      pane.cursor = Math.max(0, Math.min(ids.length - 1, pane.cursor + (event.key === "ArrowDown" ? 1 : -1)));
      this.point(pane, ids[pane.cursor]);
      pane.reveal(ids[pane.cursor]);
    };
  }
}
