// The scores of practice, and the orders that the student writes. The tab's storage keeps both over a reload.

/**
 * What became of a question: its first answer was right or wrong, or the student saw the answer before giving one.
 * @typedef {"right" | "wrong" | "seen"} Mark
 * @typedef {Record<string, Mark>} Score the marks by the ids of their questions
 */

const SCORES_KEY = "gier-scores-1";
/** The scores of this many sources are kept. */
const MOST_SCORES = 50;
const ORDERS_KEY = "gier-orders-1";

/**
 * Returns the orders that the student has written for a source, or `null`.
 * @param {string} source
 */
export function findOrders(source) {
  try {
    return sessionStorage.getItem(`${ORDERS_KEY} ${source}`);
  } catch {
    return null;
  }
}

/**
 * @param {string} source
 * @param {string} orders
 */
export function keepOrders(source, orders) {
  try {
    sessionStorage.setItem(`${ORDERS_KEY} ${source}`, orders);
  } catch {
    // With no storage, the orders are only in their field.
  }
}

export class Scores {
  constructor() {
    /** The score of each source that has been practised, oldest first. @type {Map<string, Score>} */
    this.bySource = new Map();
    try {
      this.bySource = new Map(JSON.parse(sessionStorage.getItem(SCORES_KEY) ?? "[]"));
    } catch {
      // With no storage, the scores last until the page is left.
    }
  }

  /** @param {string} source */
  find(source) {
    return this.bySource.get(source);
  }

  /**
   * @param {string} source
   * @param {Score} score
   */
  keep(source, score) {
    // Each keystroke in the playground makes a new source, so the sources with no mark are forgotten.
    const others = [...this.bySource].filter(([other, marks]) => other !== source && Object.keys(marks).length > 0);
    this.bySource = new Map(others.slice(1 - MOST_SCORES)).set(source, score);
    try {
      sessionStorage.setItem(SCORES_KEY, JSON.stringify([...this.bySource]));
    } catch {
      // As above.
    }
  }
}
