// The menu of lessons and examples, and the text of the one that is open.

import { byId, element, inputById, withCode } from "../../src/trace/page/dom.js";

/** @typedef {{name: string, group: string, title: string, text: string, stage: string, settings: Record<string, string>}} Example */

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
      const options = examples.filter(({ group }) => group === label).map(({ name, title }) => Object.assign(element("option", "", title), { value: name }));
      byId("examples").append(Object.assign(element("optgroup", "", ...options), { label }));
    }
    const turn = (/** @type {number} */ by) => examples[(this.current ? examples.indexOf(this.current) : -1) + by];
    const chosen = { examples: () => this.find(inputById("examples").value), earlier: () => turn(-1), later: () => turn(1) };
    for (const [id, example] of Object.entries(chosen)) {
      byId(id).addEventListener(id === "examples" ? "change" : "click", () => {
        const it = example();
        if (it) choose(it);
      });
    }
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
