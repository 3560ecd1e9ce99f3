// The priority table, with the two operators that a step compares.

import { byId, element } from "./dom.js";

/** @import { Ranked, Recording, Step } from "./model.js" */

/**
 * Returns a comparison such as "- 9 < 10 ×". It is empty if an operator has no priority.
 * @param {Step["compared"]} compared
 */
function comparison(compared) {
  if (!compared) return [];
  const { coming, waiting } = compared;
  if (coming.priority === null || waiting.priority === null) return [];
  let sign = "=";
  if (coming.priority < waiting.priority) sign = "<";
  if (coming.priority > waiting.priority) sign = ">";
  const numbers = ` ${coming.priority} ${sign} ${waiting.priority} `;
  return [element("span", "coming", coming.symbol), numbers, element("span", "waits", waiting.symbol)];
}

export class PriorityTable {
  /** @param {Recording["priorities"]} entries */
  constructor(entries) {
    this.entries = entries.map((entry) => ({ ...entry, node: element("span", "", entry.symbol) }));
    const levels = new Set(entries.map(({ priority }) => priority));
    const highestFirst = [...levels].sort((a, b) => b - a);
    const rows = highestFirst.map((level) => {
      const heading = element("th", "", String(level));
      heading.setAttribute("scope", "row");
      const members = this.entries.filter(({ priority }) => priority === level);
      return element("tr", "", heading, element("td", "", ...members.flatMap(({ node }) => [node, " "])));
    });
    byId("priorities").replaceChildren(...rows);
  }

  /** @param {Step} step */
  show({ compared }) {
    for (const { symbol, priority, node } of this.entries) {
      /** @param {Ranked | undefined} operator */
      const is = (operator) => operator?.symbol === symbol && operator.priority === priority;
      node.classList.toggle("coming", is(compared?.coming));
      node.classList.toggle("waits", is(compared?.waiting));
    }
    byId("comparison").replaceChildren(...comparison(compared));
  }
}
