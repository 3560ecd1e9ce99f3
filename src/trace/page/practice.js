// Practice: puts the questions, passes the answers to the page's judge, and keeps the score.

import { byId, inputById, withCode } from "./dom.js";
import { findQuestions, solution } from "./questions.js";
import { findOrders, keepOrders, Scores } from "./scores.js";

/** @import { Recording, Stage } from "./model.js" */
/** @import { Asked, Question, Verdict } from "./questions.js" */
/** @import { Score } from "./scores.js" */

/**
 * @typedef {object} Judge
 * @property {(asked: Asked, answer: string) => Promise<Verdict | undefined>} judge gives `undefined` if it is stopped
 * @property {boolean} [judgesOrders]
 */

/** What a stage says if it has no question. @type {Record<string, string>} */
const NO_QUESTIONS = {
  pass6: "Pass 6 has nothing to decide in this source.",
  eval: "No operator has known values here. Its variables need values.",
};

const isPractising = () => document.documentElement.classList.contains("practise");

/**
 * Returns the symbol that a question is about.
 * @param {Question} question
 * @returns {string}
 */
const symbolOf = ({ stage, first }) => stage.field(first, "symbol") ?? "";

/**
 * Returns the answer to a question in words. They name the question's symbol, since they will stand under the next
 * question, and must not be read as its answer.
 * @param {Recording} data
 * @param {Question} question
 */
function outcomeOf(data, question) {
  const { outcome } = solution(data, question);
  if (question.asked.kind === "orders") return outcome;
  const when = question.asked.kind === "value" ? "after" : "at";
  return `${when} \`${symbolOf(question)}\`, ${outcome}`;
}

/**
 * @param {"right" | "wrong" | ""} kind
 * @param {string} words
 */
function sayVerdict(kind, words) {
  byId("verdict").className = kind;
  byId("verdict").replaceChildren(...withCode(words));
}

export class Practice {
  /**
   * @param {(stage: Stage | undefined, index: number) => void} show goes to a step
   * @param {Judge} host
   */
  constructor(show, host) {
    this.show = show;
    this.host = host;
    this.scores = new Scores();
    /** @type {Recording | undefined} */
    this.data = undefined;
    /** @type {Stage[]} */
    this.stages = [];
    /** @type {Question[]} */
    this.questions = [];
    /** The name of the source among the scores. */
    this.key = "";
    /** The stage on show. @type {Stage | undefined} */
    this.stage = undefined;
    /** The question that is being put, or else the next one. @type {Question | undefined} */
    this.next = undefined;
    this.isDue = false;
    this.isJudging = false;
    this.needsTypes = false;
    /** Why no orders can be judged against this source. It is `undefined` until the judge has been asked. */
    this.refusal = /** @type {string | undefined} */ (undefined);
    this.listen();
  }

  listen() {
    const form = /** @type {HTMLFormElement} */ (byId("practice"));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.next && this.isDue) this.check(this.next);
      else if (this.next) this.goTo(this.next);
      this.focus();
    });
    // The second click of a double click, or a key that is held down, would answer the next question.
    const ignore = (/** @type {Event} */ event) => {
      event.preventDefault();
      event.stopPropagation();
    };
    form.addEventListener("click", (event) => event.detail > 1 && ignore(event), { capture: true });
    form.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      if (event.target !== byId("listing")) return event.repeat ? ignore(event) : undefined;
      if (event.ctrlKey || event.metaKey) form.requestSubmit();
    });
    const keepListing = () => keepOrders(this.key, inputById("listing").value);
    byId("listing").addEventListener("input", keepListing);
    // The orders may have been typed before the last edit of the source.
    addEventListener("pagehide", () => inputById("listing").value && keepListing());
    byId("reveal").addEventListener("click", () => this.next && this.reveal(this.next));
    byId("again").addEventListener("click", () => {
      const score = this.score();
      for (const { id } of this.questionsOf(this.stage)) delete score[id];
      this.scores.keep(this.key, score);
      inputById("answer").value = "";
      this.start(this.stage);
      this.focus();
    });
  }

  /**
   * @param {Recording} data
   * @param {Stage[]} stages
   */
  load(data, stages) {
    const lines = data.source.map(({ pieces }) => pieces.map(({ text }) => text).join(""));
    const key = [...lines, ...data.polish.map(({ text }) => text)].join(" ");
    if (key !== this.key) {
      inputById("answer").value = "";
      // An edit makes a new source too, so the orders stay in their field unless this source has its own.
      inputById("listing").value = findOrders(key) ?? inputById("listing").value;
    }
    this.key = key;
    this.data = data;
    this.stages = stages;
    this.questions = findQuestions(data, stages, Boolean(this.host.judgesOrders));
    this.next = undefined;
    this.refusal = undefined;
  }

  /** @returns {Score} */
  score() {
    return this.scores.find(this.key) ?? {};
  }

  /** @param {Stage | undefined} stage */
  questionsOf(stage) {
    return this.questions.filter((question) => question.stage === stage);
  }

  /**
   * Goes to the first question of a stage. If the stage has none, goes to the first question of all.
   * @param {Stage | undefined} stage
   */
  start(stage) {
    const question = this.questionsOf(stage)[0] ?? this.questions[0];
    if (question) this.goTo(question);
    else this.show(this.stages[0], 0);
  }

  /** @param {Question} question */
  goTo({ stage, first, asked }) {
    this.show(stage, asked.kind === "orders" ? 0 : first - 1);
  }

  /** The field in which the next question is answered. */
  field() {
    return inputById(this.next?.asked.kind === "orders" ? "listing" : "answer");
  }

  focus() {
    (this.isDue ? this.field() : byId("check")).focus();
  }

  /**
   * Puts the question that is due at this step, if there is one.
   * @param {Stage} stage
   * @param {number} index
   */
  ask(stage, index) {
    // Once a source has been practised, leaving practice to look at an answer counts as seeing it.
    if (!isPractising() && !this.scores.find(this.key)) return;
    const rank = this.stages.indexOf(stage);
    const isAhead = (/** @type {Question} */ it) =>
      it.stage === stage ? it.first > index : this.stages.indexOf(it.stage) > rank;
    const score = this.score();
    // Pass 7 follows the evaluation, but runs nothing, so it does not give the values away.
    const hidesValues = stage.name === "pass7";
    const isHidden = (/** @type {Question} */ it) => isAhead(it) || (hidesValues && it.asked.kind === "value");
    const newlySeen = this.questions.filter((it) => !score[it.id] && !isHidden(it));
    for (const { id } of newlySeen) score[id] = "seen";
    if (newlySeen.length > 0 || !this.scores.find(this.key)) this.scores.keep(this.key, score);

    // The orders may still be written while gier's own are on show.
    const orders = this.questionsOf(stage).find(({ asked }) => asked.kind === "orders");
    const next = orders ?? this.questions.find(isAhead);
    if (next !== this.next) inputById("answer").value = "";
    this.stage = stage;
    this.next = next;
    this.isDue = next?.stage === stage && (next === orders || next.first === index + 1);
    this.drawQuestion();
    this.drawScore();
    if (orders && this.refusal === undefined) this.askIfJudgeable(orders);
  }

  drawQuestion() {
    const { stage, next, isDue } = this;
    const kind = isDue ? next?.asked.kind : undefined;
    byId("question").hidden = !isDue || kind === "orders";
    byId("orders-question").hidden = kind !== "orders";
    byId("check").hidden = !next;
    byId("check").textContent = isDue ? "Check" : "Next question";
    byId("reveal").hidden = true;
    byId("next-symbol").textContent = isDue && next ? symbolOf(next) : "";
    const types = this.needsTypes ? ", with its type" : "";
    byId("wanted").textContent = kind === "value" ? "What value does it leave on top?" : `What goes out${types}?`;
    inputById("answer").placeholder = kind === "value" ? "a value" : "nothing";
    sayVerdict("", "");
    if (stage && this.questionsOf(stage).length === 0) {
      const why = stage.name === "pass7" ? this.refusal : NO_QUESTIONS[stage.name];
      sayVerdict("", why || "This stage has no questions.");
    } else if (!next) {
      sayVerdict("", "That was the last question.");
    }
    this.drawAdvice();
  }

  /** Says below the verdict how the answer is typed. */
  drawAdvice() {
    const advice = {
      symbols: this.data?.isAlgol ? "Type `*` or `x` for `×`, and `^` for `↑`." : "",
      value: "Round a real to no fewer than three digits and two decimals.",
      orders: "One order a line. Ctrl+Enter checks them.",
    };
    const words = this.isDue && this.next ? advice[this.next.asked.kind] : "";
    byId("advice").replaceChildren(...withCode(words));
  }

  drawScore() {
    const score = this.score();
    const marks = this.questionsOf(this.stage).map(({ id }) => score[id]);
    const [right, wrong, seen] = ["right", "wrong", "seen"].map((kind) => marks.filter((it) => it === kind).length);
    const skipped = seen ? `, ${seen} skipped` : "";
    byId("score").textContent = `${right} right of ${right + wrong} answered${skipped}, ${marks.length} in all`;
  }

  /**
   * Withdraws the question for orders if the judge refuses the source, as it does a whole program.
   * @param {Question} question
   */
  async askIfJudgeable(question) {
    this.refusal = "";
    const verdict = await this.host.judge(question.asked, "");
    if (verdict?.isRight !== null || !this.questions.includes(question)) return;
    this.refusal = `There is no question here, since ${verdict.reason}.`;
    this.questions = this.questions.filter((it) => it !== question);
    if (this.stage) this.ask(this.stage, this.stage.index);
  }

  /**
   * Has the answer judged. After a right answer the next question comes, and a wrong one stays to be corrected.
   * @param {Question} question
   */
  async check(question) {
    if (this.isJudging) return;
    const { id, asked } = question;
    this.isJudging = true;
    byId("practice").setAttribute("aria-busy", "true");
    const withTypes = asked.kind === "symbols" ? { ...asked, needsTypes: this.needsTypes } : asked;
    const verdict = await this.host.judge(withTypes, this.field().value);
    this.isJudging = false;
    byId("practice").removeAttribute("aria-busy");
    if (!verdict || !this.data || question !== this.next) return;
    if (verdict.isRight === null) return sayVerdict("", `There is no verdict, since ${verdict.reason}.`);

    const score = this.score();
    const unscored = score[id] === "seen" ? " It does not score, since you have stepped past the answer." : "";
    score[id] ??= verdict.isRight ? "right" : "wrong";
    this.scores.keep(this.key, score);
    this.drawScore();
    byId("reveal").hidden = verdict.isRight;
    if (!verdict.isRight) sayVerdict("wrong", `No: ${verdict.reason}.`);
    else if (asked.kind === "orders") sayVerdict("right", `Right: ${verdict.reason}.${unscored}`);
    else this.leave(question, "right", `Right: ${outcomeOf(this.data, question)}.${unscored}`);
  }

  /**
   * Gives the answer with its reason, and goes on.
   * @param {Question} question
   */
  reveal(question) {
    if (!this.data) return;
    const { why } = solution(this.data, question);
    this.leave(question, "", `Answer: ${outcomeOf(this.data, question)}: ${why}.`);
  }

  /**
   * Goes to the next question of the same stage, or else to the step that answers this one.
   * @param {Question} question
   * @param {"right" | ""} kind
   * @param {string} words the verdict
   */
  leave({ stage, last }, kind, words) {
    const next = this.questionsOf(stage).find(({ first }) => first > last);
    if (next) this.goTo(next);
    else this.show(stage, last);
    const ending = this.next ? "That was the last question of this stage." : "That was the last question.";
    sayVerdict(kind, next ? words : `${words} ${ending}`);
    this.focus();
  }
}
