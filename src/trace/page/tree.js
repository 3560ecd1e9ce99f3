// The typed tree of the expression that pass 6 is at, drawn from the Polish string.

import { byId } from "./dom.js";

/** @import { PolishSymbol, Step } from "./model.js" */
/** @typedef {PolishSymbol & {children: TreeNode[], size: number, parent?: TreeNode}} TreeNode */

/** If a tree has more nodes than this, only the branch around the newest symbol is drawn. */
const MOST_NODES = 40;
// Lengths in the units of the drawing, in which the font is 14 high.
const LETTER_WIDTH = 8.5;
const LEVEL_HEIGHT = 44;
const NODE_HEIGHT = 33;
const MARGIN = 5;
/** A unit takes at least this many pixels, so that a type is 11 pixels high. A tree that is then too large scrolls. */
const LEAST_SCALE = 0.92;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(string | Node)[]} children
 */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export class Forest {
  /** @param {PolishSymbol[]} polish */
  constructor(polish) {
    /** @type {Map<number, TreeNode>} */
    this.nodes = new Map();
    // An operand comes before its operator. It may be missing, since only parts of a very long string are recorded.
    for (const symbol of polish) {
      const children = symbol.operands.flatMap((index) => this.nodes.get(index) ?? []);
      const node = { ...symbol, children, size: 1 };
      for (const child of children) {
        child.parent = node;
        node.size += child.size;
      }
      this.nodes.set(symbol.index, node);
    }
  }

  /**
   * Returns the root of the tree that holds the symbol with this index. A symbol that stands alone, such as a
   * label, gives the tree before it.
   * @param {number} index
   */
  root(index) {
    let node = this.nodes.get(index);
    while (node && node.size === 1 && !node.parent) node = this.nodes.get(node.index - 1);
    while (node?.parent && node.parent.size <= MOST_NODES) node = node.parent;
    return node;
  }

  /**
   * Every node has its place in the finished tree from the start, so no node moves as the tree grows.
   * @param {Step} step
   */
  show({ polishFrom, polishTo }) {
    const drawing = shape("svg", { role: "img", "aria-label": "The expression as a tree" });
    /** @type {Element[]} */
    const boxes = [];
    let right = 0;
    let bottom = 0;
    let nodesLeft = 2 * MOST_NODES;
    /**
     * Draws a node and the nodes under it, to the right of all that is drawn. Returns the x of the node's middle.
     * @param {TreeNode} node
     * @param {number} y
     * @returns {number}
     */
    const draw = (node, y) => {
      nodesLeft -= node.children.length;
      const isCut = nodesLeft < 0 && node.children.length > 0;
      const text = isCut ? `${node.text} …` : node.text;
      const type = node.type ?? "";
      const width = Math.max(text.length, type.length * 0.86) * LETTER_WIDTH + 2 * MARGIN;
      const left = right;
      const childXs = isCut ? [] : node.children.map((child) => draw(child, y + LEVEL_HEIGHT));
      const overChildren = ((childXs[0] ?? 0) + (childXs.at(-1) ?? 0)) / 2;
      const x = Math.max(left + width / 2, overChildren);
      right = Math.max(right, x + width / 2 + MARGIN);
      bottom = Math.max(bottom, y + NODE_HEIGHT);

      let className = "";
      if (node.index >= polishTo) className = "unmade";
      else if (node.index >= polishFrom) className = "made";
      for (const x2 of childXs) {
        drawing.append(shape("line", { x1: x, y1: y + NODE_HEIGHT, x2, y2: y + LEVEL_HEIGHT, class: className }));
      }
      const outline = shape("rect", { x: x - width / 2, y, width, height: NODE_HEIGHT, rx: 6 });
      const label = shape("text", { x, y: y + (type ? 15 : 21) }, text);
      const typeLabel = shape("text", { x, y: y + 28, class: "type" }, type);
      const box = shape("g", { class: className }, outline, label, typeLabel);
      box.classList.toggle("newest", node.index === polishTo - 1);
      box.classList.toggle("operand", node.parent?.index === polishTo - 1);
      boxes.push(box);
      return x;
    };
    const root = this.root(polishTo - 1);
    if (root) draw(root, 0);
    // The boxes come last, so that they lie over the edges.
    drawing.append(...boxes);
    drawing.setAttribute("viewBox", `-2 -2 ${right + 4} ${bottom + 4}`);
    drawing.style.minWidth = `${(right + 4) * LEAST_SCALE}px`;
    drawing.style.minHeight = `${(bottom + 4) * LEAST_SCALE}px`;
    drawing.style.maxHeight = `${bottom / 11}rem`;
    byId("tree").replaceChildren(drawing);
  }
}
