// Practice: wherever pass 6 compares priorities or unstacks, the student says what goes out.

import { isRight } from "./answers.js";
import { byId, inputById, withCode } from "./dom.js";
import { range } from "./model.js";

/** @import { Recording, Stage } from "./model.js" */
/** @typedef {{first: number, last: number}} Question the first and the last step of a symbol that needs a decision */

const NO_MORE_QUESTIONS = "That was the last question.";

export class Practice {
  /** @param {(index: number) => void} show goes to a step of pass 6 */
  constructor(show) {
    this.show = show;
    /**
     * The score of each source. A score says for each question whether the first answer was right.
     * @type {Map<string, Map<number, boolean>>}
     */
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
    // Each keystroke in the playground makes a new source, so the sources with no answer are forgotten.
    for (const [other, score] of this.scores) {
      if (score.size === 0) this.scores.delete(other);
    }
    this.scores.set(key, this.score);
    this.questions = [];
    if (!stage) return;
    for (const last of stage.lastParts) {
      const first = last - stage.field(last, "part");
      const isQuestion = first > 0 && stage.field(first, "isDecision") && !stage.field(last, "error");
      if (isQuestion) this.questions.push({ first, last });
    }
  }

  /** Goes to the step before the first question. */
  start() {
    this.show((this.questions[0]?.first ?? 1) - 1);
  }

  /**
   * Asks about the symbol after this step, if that symbol needs a decision.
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
    byId("next-symbol").textContent = isDue ? (stage.field(index + 1, "symbol") ?? "") : "";
    byId("with-types").hidden = !this.needsTypes;
    byId("score").textContent = `${right} right of ${this.score.size} answered, ${this.questions.length} in all`;
    byId("verdict").className = "";
    const ending = this.questions.length ? NO_MORE_QUESTIONS : "Pass 6 has nothing to decide in this source.";
    byId("verdict").textContent = next ? "" : ending;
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
    const from = stage.field(first, "polishFrom");
    const to = stage.field(last, "polishTo");
    const symbols = polish.filter(({ index }) => from <= index && index < to).map(({ text }) => text);
    const right = isRight(answer.value, symbols, spellings, this.needsTypes);
    if (!this.score.has(first)) this.score.set(first, right);
    const next = this.questions.find((it) => it.first > last);
    this.show(next ? next.first - 1 : last);
    const decisions = range(first, last + 1).filter((index) => stage.field(index, "isDecision"));
    const why = decisions.map((index) => stage.field(index, "why")).join(". Then ");
    const out = symbols.filter((symbol) => symbol !== "print").join(" ");
    const outcome = out ? `\`${out}\` goes out` : "nothing goes out";
    let words = right ? `Right, ${outcome}.` : `No, ${outcome}: ${why}.`;
    if (!next) words += ` ${NO_MORE_QUESTIONS}`;
    byId("verdict").className = right ? "right" : "wrong";
    byId("verdict").replaceChildren(...withCode(words));
    answer.value = "";
  }
}
