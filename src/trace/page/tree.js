// The typed tree of the expression that pass 6 is at, drawn from the Polish string.

import { byId } from "./dom.js";

/** @import { PolishSymbol, Step } from "./model.js" */

/** Of a larger tree, only the branch round the newest symbol is drawn. */
const MOST_NODES = 40;
/** In the units of the drawing, in which the type is 14 high. */
const [LETTER, LEVEL, NODE_HEIGHT, MARGIN] = [8.5, 52, 36, 6];

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(string | Node)[]} children
 */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  made.append(...children);
  return made;
}

export class Forest {
  /** @param {PolishSymbol[]} polish */
  constructor(polish) {
    /** A child comes before its parent. @type {Map<number, {index: number, text: string, type: string, parent: number, children: number[], size: number}>} */
    this.nodes = new Map(polish.map(([index, , text, , parent, type]) => [index, { index, text, type: type ?? "", parent: parent ?? -1, children: [], size: 1 }]));
    for (const node of this.nodes.values()) {
      const parent = this.nodes.get(node.parent);
      parent?.children.push(node.index);
      if (parent) parent.size += node.size;
    }
  }

  /**
   * The root of the tree that holds the newest of the first `count` symbols.
   * @param {number} count
   */
  root(count) {
    let node = this.nodes.get(count - 1);
    while (node && node.size === 1 && node.parent < 0) node = this.nodes.get(node.index - 1);
    for (let up = node; up && (up === node || up.size <= MOST_NODES); up = this.nodes.get(up.parent)) node = up;
    return node;
  }

  /**
   * Every node has its place in the finished tree from the start, so none moves as the tree grows.
   * @param {Step} step
   */
  show({ polish: [from, count] }) {
    /** @type {Element[][]} */
    const [edges, boxes] = [[], []];
    let [right, bottom, room] = [0, 0, 2 * MOST_NODES];
    /**
     * Draws a node and those under it, and gives the x of its middle.
     * @param {number} index
     * @param {number} y
     * @returns {number}
     */
    const draw = (index, y) => {
      const node = this.nodes.get(index);
      if (!node) return right;
      const children = (room -= node.children.length) < 0 ? [] : node.children;
      const text = children.length < node.children.length ? `${node.text} …` : node.text;
      const width = Math.max(text.length * LETTER, node.type.length * LETTER * 0.75) + 2 * MARGIN;
      const left = right;
      const below = children.map((child) => draw(child, y + LEVEL));
      const x = Math.max(left + width / 2, ((below[0] ?? 0) + (below.at(-1) ?? 0)) / 2);
      [right, bottom] = [Math.max(right, x + width / 2 + MARGIN), Math.max(bottom, y + NODE_HEIGHT)];
      const className = index >= count ? "unmade" : index >= from ? "made" : "";
      edges.push(...below.map((x2) => shape("line", { x1: x, y1: y + NODE_HEIGHT, x2, y2: y + LEVEL, class: className })));
      const labels = [shape("text", { x, y: y + (node.type ? 16 : 23) }, text), shape("text", { x, y: y + 30, class: "type" }, node.type)];
      boxes.push(shape("g", { class: className }, shape("rect", { x: x - width / 2, y, width, height: NODE_HEIGHT, rx: 6 }), ...labels));
      return x;
    };
    const root = this.root(count);
    if (root) draw(root.index, 0);
    const drawing = shape("svg", { viewBox: `-2 -2 ${right + 4} ${bottom + 4}`, role: "img", "aria-label": "The expression as a tree" }, ...edges, ...boxes);
    drawing.style.maxHeight = `${bottom / 11}rem`;
    byId("tree").replaceChildren(drawing);
  }
}
