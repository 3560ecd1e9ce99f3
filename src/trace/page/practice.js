// Practice: wherever pass 6 compares priorities or unstacks, the student says what goes out.

import { isRight } from "./answers.js";
import { byId, inputById, withCode } from "./dom.js";

/** @import { Recording, Stage } from "./model.js" */
/** @typedef {{first: number, last: number}} Question the steps of a symbol at which there is a decision */

export class Practice {
  /** @param {(index: number) => void} show goes to a step of pass 6 */
  constructor(show) {
    this.show = show;
    /** For each source, whether the first answer to each question was right. @type {Map<string, Map<number, boolean>>} */
    this.scores = new Map();
    /** @type {Map<number, boolean>} */
    this.score = new Map();
    /** @type {Question[]} */
    this.questions = [];
    this.needsTypes = false;
    byId("again").addEventListener("click", () => {
      this.score.clear();
      this.start();
    });
  }

  /**
   * @param {Recording} data
   * @param {Stage | undefined} stage pass 6
   */
  load(data, stage) {
    const key = JSON.stringify([data.source, data.polish]);
    this.score = this.scores.get(key) ?? new Map();
    this.scores.delete(key);
    // Sources that were only typed through leave no score.
    [...this.scores].forEach(([other, score]) => score.size || this.scores.delete(other));
    this.scores.set(key, this.score);
    this.questions = (stage?.lastParts ?? []).flatMap(([last]) => {
      const first = last - (stage?.field(last, "part") ?? 0);
      return first > 0 && stage?.field(first, "isDecision") && !stage.field(last, "isError") ? [{ first, last }] : [];
    });
  }

  /** Goes to the first question. */
  start() {
    this.show((this.questions[0]?.first ?? 1) - 1);
  }

  /**
   * Asks about the symbol after this step, if there is a decision at it.
   * @param {Recording} data
   * @param {Stage} stage
   * @param {number} index
   */
  ask(data, stage, index) {
    const next = stage.name === "pass6" ? this.questions.find(({ first }) => first > index) : this.questions[0];
    const isDue = stage.name === "pass6" && next?.first === index + 1;
    const right = [...this.score.values()].filter(Boolean).length;
    byId("question").hidden = !isDue;
    byId("check").hidden = !next;
    byId("check").textContent = isDue ? "Check" : "Next question";
    byId("next-symbol").textContent = isDue ? stage.step(index + 1).symbol : "";
    byId("with-types").hidden = !this.needsTypes;
    byId("score").textContent = `${right} right of ${this.score.size} answered, ${this.questions.length} in all`;
    byId("verdict").className = "";
    byId("verdict").textContent = next ? "" : this.questions.length ? "That was the last question." : "Pass 6 has nothing to decide in this source.";
    byId("practice").onsubmit = (event) => {
      event.preventDefault();
      if (next && isDue) this.judge(data, stage, next);
      else if (next) this.show(next.first - 1);
      byId("answer").focus();
    };
  }

  /**
   * Marks the answer, and goes on to the next question.
   * @param {Recording} data
   * @param {Stage} stage
   * @param {Question} question
   */
  judge({ polish, spellings }, stage, { first, last }) {
    const answer = inputById("answer");
    const [from, to] = [stage.field(first, "polishFrom"), stage.field(last, "polishTo")];
    const symbols = polish.filter(([index]) => from <= index && index < to).map(([, , text]) => text);
    const right = isRight(answer.value, symbols, spellings, this.needsTypes);
    if (!this.score.has(first)) this.score.set(first, right);
    const next = this.questions.find((it) => it.first > last);
    this.show(next ? next.first - 1 : last);
    const parts = Array.from({ length: last - first + 1 }, (_, at) => first + at).filter((index) => stage.field(index, "isDecision"));
    const why = parts.map((index) => stage.step(index).reasons[0][1]).join(". Then ");
    const out = symbols.filter((symbol) => symbol !== "print").join(" ");
    const words = `${right ? "Right" : "No"}, ${out ? `\`${out}\`` : "nothing"} goes out${right ? "" : `: ${why}`}.${next ? "" : " That was the last question."}`;
    byId("verdict").className = right ? "right" : "wrong";
    byId("verdict").replaceChildren(...withCode(words));
    answer.value = "";
  }
}
