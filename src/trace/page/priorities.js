// The priority table, with the two operators that a step compares.

import { byId, element, scrollTo } from "./dom.js";

/** @import { Recording, Step } from "./model.js" */

export class PriorityTable {
  /** @param {Recording["priorities"]} entries */
  constructor(entries) {
    this.entries = entries.map(([symbol, priority]) => ({ symbol, priority: String(priority), node: element("span", "", symbol) }));
    const levels = [...new Set(entries.map(([, priority]) => priority))].sort((a, b) => b - a).map(String);
    const row = (/** @type {string} */ level) => {
      const nodes = this.entries.filter(({ priority }) => priority === level).map(({ node }) => node);
      return element("tr", "", Object.assign(element("th", "", level), { scope: "row" }), element("td", "", ...nodes.flatMap((node) => [node, " "])));
    };
    byId("priorities").replaceChildren(...levels.map(row));
  }

  /** @param {Step} step */
  show({ compared: [coming, waiting] }) {
    for (const { symbol, priority, node } of this.entries) {
      const is = (/** @type {[string, string] | undefined} */ it) => it?.[0] === symbol && it[1] === priority;
      node.classList.toggle("coming", is(coming));
      node.classList.toggle("waits", is(waiting));
      if (is(coming)) scrollTo(byId("priorities-pane"), node);
    }
    const isKnown = coming?.[1] && waiting[1];
    const sign = isKnown && ["<", "=", ">"][Math.sign(Number(coming[1]) - Number(waiting[1])) + 1];
    const words = sign ? [element("span", "coming", coming[0]), ` ${coming[1]} ${sign} ${waiting[1]} `, element("span", "waits", waiting[0])] : [];
    byId("comparison").replaceChildren(...words);
  }
}
