// The three linked panes: the source, the Polish string and the orders.
//
// A *part* is a source symbol, a Polish symbol or an order. Its id is its place in the source, or its index.
// The *family* of a part is the part itself, and the parts in the other panes that it comes from or gives rise to.

import { byId, dataAround, element, scrollTo } from "./dom.js";
import { range } from "./model.js";

/** @import { Recording, Step } from "./model.js" */
/** @typedef {{source: number[], polish: number[], orders: number[]}} Family */
/** @typedef {keyof Family} PaneName */
/**
 * What a click and the pointer do.
 * @typedef {object} GoTo
 * @property {(pane: PaneName, id: number) => void} part
 * @property {(line: number) => void} line
 * @property {(symbols: {place: number, text: string}[]) => void} [pointed] is told which source symbols light up
 */

/** A chunk holds at most this many rows or parts. Chunks make a long pane quick to lay out and to hide. */
const CHUNK = 100;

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
    /** Which part the keyboard points at, counted from 0. */
    this.cursor = -1;
    /** The parts from this id on are hidden. */
    this.made = Infinity;
  }

  /** Returns the chunk for the next row. */
  chunk() {
    const last = this.chunks.at(-1);
    if (last && last.ids.length < CHUNK && last.node.childElementCount < CHUNK) return last;
    const chunk = { node: element("div", this.chunks.length > 4 ? "chunk far" : "chunk"), ids: [] };
    this.chunks.push(chunk);
    this.root.append(chunk.node);
    return chunk;
  }

  /**
   * Registers a node as a part in the newest chunk, and returns the node.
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
   * Gives a class to these parts, and takes it from all others.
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
   * @param {GoTo} goTo
   */
  constructor(data, goTo) {
    this.goTo = goTo;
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
    for (const pane of [this.source, this.polish, this.orders]) this.listenTo(pane, goTo);
  }

  /** @param {Recording} data */
  fillSource({ source, diagnostics }) {
    for (const { number, pieces } of source) {
      const line = element("div", "line");
      line.dataset.number = String(number);
      this.source.chunk().node.append(line);
      for (const { text, place } of pieces) {
        if (place === undefined) {
          line.append(text);
        } else {
          line.append(this.source.part(place, element("span", "", text)));
          this.places.set(place, { line: number, text });
        }
      }
    }
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    /** @param {number} place */
    const isFaulty = (place) => errors.some(({ from, to }) => from <= place && place < to);
    this.source.mark("fault", [...this.places.keys()].filter(isFaulty));
  }

  /** @param {Recording} data */
  fillCode({ polish, orders }) {
    let row = element("div", "item");
    for (const { index, place, text, beginsLine } of polish) {
      const chunk = this.polish.chunk().node;
      if (beginsLine || row.parentNode !== chunk) {
        row = element("div", "item");
        chunk.append(row);
      }
      // The blank separates the symbols when they are copied.
      row.append(this.polish.part(index, element("span", "", text)), " ");
      this.placeOfSymbol.set(index, place);
      link(this.symbolsOfPlace, place, index);
    }
    for (const { index, origins, label, order, meaning } of orders) {
      const chunk = this.orders.chunk().node;
      const cells = [label && `${label}:`, order, meaning].flatMap((cell) => [element("span", "", cell), " "]);
      chunk.append(this.orders.part(index, element("div", "order", ...cells)));
      this.symbolsOfOrder.set(index, origins);
      origins.forEach((symbol) => link(this.ordersOfSymbol, symbol, index));
    }
  }

  /**
   * Returns the family of a part.
   * @param {PaneName} pane
   * @param {number} id
   * @returns {Family}
   */
  family(pane, id) {
    let polish = [id];
    if (pane === "source") polish = this.symbolsOfPlace.get(id) ?? [];
    if (pane === "orders") polish = this.symbolsOfOrder.get(id) ?? [];
    return {
      source: pane === "source" ? [id] : polish.flatMap((symbol) => this.placeOfSymbol.get(symbol) ?? []),
      polish,
      orders: pane === "orders" ? [id] : polish.flatMap((symbol) => this.ordersOfSymbol.get(symbol) ?? []),
    };
  }

  /**
   * Highlights the family of a part. With no id, removes the highlight.
   * @param {Pane} from
   * @param {number | undefined} id
   */
  point(from, id) {
    const relatives = id === undefined ? undefined : this.family(from.name, id);
    for (const pane of [this.source, this.polish, this.orders]) {
      pane.mark("related", relatives?.[pane.name] ?? []);
      if (pane !== from) pane.reveal(relatives?.[pane.name][0]);
    }
    const places = relatives?.source ?? [];
    this.goTo.pointed?.(places.map((place) => ({ place, text: this.places.get(place)?.text ?? "" })));
  }

  /**
   * Returns the place of the source symbol that contains a byte of the source, if any does.
   * @param {number} byte
   */
  symbolAround(byte) {
    const nearest = [...this.places].findLast(([place]) => place <= byte);
    if (!nearest) return undefined;
    const [place, { text }] = nearest;
    return byte < place + new TextEncoder().encode(text).length ? place : undefined;
  }

  /**
   * @param {string} stage
   * @param {Step} step
   */
  show(stage, step) {
    const polish = range(step.polishFrom, step.polishTo);
    const orders = range(step.ordersFrom, step.ordersTo);
    // A step of the machine names only its order. The first Polish symbol of that order's family gave the order.
    const used = stage === "machine" ? this.family("orders", step.ordersFrom) : undefined;
    this.source.mark("now", [step.at]);
    this.source.mark("used", used?.source ?? []);
    this.polish.mark("made", stage === "pass6" ? polish : []);
    this.polish.mark("now", stage === "pass6" ? [] : (used?.polish.slice(0, 1) ?? polish));
    this.polish.mark("used", used?.polish ?? []);
    this.orders.mark("made", stage === "pass7" ? orders : []);
    this.orders.mark("now", stage === "machine" ? orders : []);
    this.polish.hideFrom(stage === "pass6" ? step.polishTo : Infinity);
    this.orders.hideFrom(stage === "machine" ? Infinity : step.ordersTo);
    this.source.reveal(step.at);
    this.polish.reveal(used ? used.polish[0] : Math.max(0, step.polishTo - 1));
    this.orders.reveal(Math.max(0, step.ordersTo - 1));
  }

  /**
   * The handlers are properties, so that the handlers of a newer recording replace them.
   * @param {Pane} pane
   * @param {GoTo} goTo
   */
  listenTo(pane, goTo) {
    const ids = [...pane.parts.keys()];
    pane.root.onmouseover = (event) => {
      const part = dataAround(event, ".part");
      this.point(pane, part && Number(part.id));
    };
    pane.root.onmouseleave = () => this.point(pane, undefined);
    pane.root.onblur = () => this.point(pane, undefined);
    pane.root.onclick = (event) => {
      const part = dataAround(event, ".part");
      const line = dataAround(event, ".line");
      if (part) goTo.part(pane.name, Number(part.id));
      else if (line) goTo.line(Number(line.number));
    };
    pane.root.onkeydown = (event) => {
      if (event.key === "Enter" && pane.cursor >= 0) goTo.part(pane.name, ids[pane.cursor]);
      if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
      event.preventDefault();
      const wanted = event.key === "ArrowDown" ? pane.cursor + 1 : pane.cursor - 1;
      pane.cursor = Math.max(0, Math.min(ids.length - 1, wanted));
      this.point(pane, ids[pane.cursor]);
      pane.reveal(ids[pane.cursor]);
    };
  }
}
