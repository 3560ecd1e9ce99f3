// The menu of lessons and examples, and the text of the open lesson.

import { byId, element, inputById, withCode } from "../../src/trace/page/dom.js";

/**
 * @typedef {object} Example
 * @property {string} name the path in algol/, without `.alg`
 * @property {string} group its heading in the menu
 * @property {string} title
 * @property {string} text what a lesson explains; empty for other examples
 * @property {string} stage the stage that the viewer shows first
 * @property {string} [mode] `practice` for a lesson that opens with a question
 * @property {Record<string, string>} settings
 */

/** @param {Example} example */
function menuOption(example) {
  const option = element("option", "", example.title);
  option.setAttribute("value", example.name);
  return option;
}

export class Course {
  /**
   * @param {Example[]} examples
   * @param {(example: Example) => void} choose
   */
  constructor(examples, choose) {
    this.examples = examples;
    /** @type {Example | undefined} */
    this.current = undefined;
    for (const label of new Set(examples.map(({ group }) => group))) {
      const members = examples.filter(({ group }) => group === label);
      const optionGroup = element("optgroup", "", ...members.map(menuOption));
      optionGroup.setAttribute("label", label);
      byId("examples").append(optionGroup);
    }
    const chooseIfAny = (/** @type {Example | undefined} */ example) => {
      if (example) choose(example);
    };
    byId("examples").addEventListener("change", () => chooseIfAny(this.find(inputById("examples").value)));
    byId("earlier").addEventListener("click", () => chooseIfAny(this.neighbour(-1)));
    byId("later").addEventListener("click", () => chooseIfAny(this.neighbour(1)));
  }

  /**
   * Returns the example before or after the open one. If none is open, the next example is the first.
   * @param {-1 | 1} direction
   * @returns {Example | undefined}
   */
  neighbour(direction) {
    const index = this.current ? this.examples.indexOf(this.current) : -1;
    return this.examples[index + direction];
  }

  /** @param {string | undefined} name */
  find(name) {
    return this.examples.find((example) => example.name === name);
  }

  /** @param {Example | undefined} example */
  show(example) {
    this.current = example;
    inputById("examples").value = example?.name ?? "";
    inputById("earlier").disabled = !example || example === this.examples[0];
    inputById("later").disabled = example === this.examples.at(-1);
    byId("lesson").hidden = !example?.text;
    byId("lesson").replaceChildren(...withCode(example?.text ?? ""));
  }
}
