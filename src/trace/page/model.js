// The recorded steps, and the questions that the viewer asks of them. It draws nothing.

/**
 * What the library records. A source symbol is known by its place in the text, in bytes, and a
 * Polish symbol or an order by its index. `shared` holds texts, lists of their numbers, and frames.
 *
 * @typedef {object} Recording
 * @property {string} name
 * @property {string} assumed
 * @property {boolean} compiles
 * @property {Diagnostic[]} diagnostics
 * @property {[number, (string | [number, string])[]][]} source line number, pieces
 * @property {PolishSymbol[]} polish
 * @property {[number, number[], string, string, string][]} orders index, Polish origins, label, order, meaning
 * @property {[string, string][]} spellings an operator, and a way to write it
 * @property {{name: string, title: string, cut: boolean, steps: number[][]}[]} stages
 * @property {any[]} shared
 */

/** @typedef {{code: string, isError: boolean, from: number, to: number, message: string, hints: string[], text: string}} Diagnostic */
/** @typedef {[index: number, place: number, text: string, beginsLine: boolean, parent: number | null, type: string | null]} PolishSymbol */
/** @typedef {{name: string, value: string} | {name: string, elements: string[], bounds: bigint[], length: number}} Variable */

/**
 * @typedef {object} Frame
 * @property {string} routine
 * @property {string | null} actual the text of a thunk
 * @property {number | null} line
 * @property {number | null} enclosing
 * @property {Variable[]} variables
 * @property {{name: string, text: string, frame: number}[]} names
 */

/** @typedef {{numbers: number[], shared: any[], printed: number}} Packed `printed` is the length of the output after it */
/** @typedef {ReturnType<typeof unpack>} Step */

const [AT, DEPTH, PRINTED, FRAMES] = [0, 12, 11, 13];

/**
 * @param {any[]} shared
 * @param {number} id
 * @returns {string[]}
 */
const texts = (shared, id) => shared[id].map((/** @type {number} */ text) => shared[text]);

/** @param {Packed} packed */
function unpack({ numbers, shared, printed }) {
  const [at, symbol, why, p, q, r, s, isError, ...rest] = numbers;
  return {
    at,
    symbol: /** @type {string} */ (shared[symbol]),
    why: /** @type {string} */ (shared[why]),
    polish: /** @type {[number, number]} */ ([p, q]),
    orders: /** @type {[number, number]} */ ([r, s]),
    isError: isError === 1,
    lists: rest.slice(0, 3).map((list) => texts(shared, list)),
    depth: numbers[DEPTH] ?? 0,
    printed,
  };
}

/**
 * @param {any[]} shared
 * @param {number} id
 * @returns {Frame}
 */
function unpackFrame(shared, id) {
  const [routine, actual, line, enclosing, variables, names] = shared[id];
  /** @param {number[]} packed */
  const variable = ([name, value, bounds, length]) =>
    bounds === undefined
      ? { name: shared[name], value: shared[value] }
      : { name: shared[name], elements: texts(shared, value), bounds: texts(shared, bounds).map(BigInt), length };
  /** @param {number[]} packed */
  const parameter = ([name, text, frame]) => ({ name: shared[name], text: shared[text], frame });
  return { routine: shared[routine], actual: shared[actual] ?? null, line, enclosing, variables: variables.map(variable), names: shared[names].map(parameter) };
}

/**
 * The last of the entries, which are in the order of their steps, that is not after `index`.
 * @param {number[][] | undefined} entries each begins with the index of its step
 * @param {number} index
 */
function latest(entries = [], index) {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entries[middle][0] <= index) low = middle + 1;
    else high = middle;
  }
  return /** @type {number[] | undefined} */ (entries[low - 1]);
}

/** The steps of one stage. Those of a long run come in pieces. */
export class Stage {
  /**
   * @param {Recording["stages"][number]} recorded
   * @param {any[]} shared
   */
  constructor(recorded, shared) {
    this.name = recorded.name;
    this.title = recorded.title;
    this.isRun = this.name === "eval" || this.name === "machine";
    this.isCut = false;
    this.output = "";
    /** @type {Packed[]} */
    this.steps = [];
    /** For each frame's number, the steps that change it, with what it becomes. @type {number[][][]} */
    this.frameChanges = [];
    /** For each depth, the steps that end there. @type {number[][][]} */
    this.visits = [];
    this.add(recorded, shared);
  }

  /**
   * @param {Recording["stages"][number] | undefined} piece
   * @param {any[]} shared
   */
  add(piece, shared) {
    this.isCut = piece?.cut ?? false;
    for (const numbers of piece?.steps ?? []) {
      const index = this.steps.length;
      this.output += shared[numbers[PRINTED]] ?? "";
      this.steps.push({ numbers, shared, printed: this.output.length });
      (this.visits[this.depth(index)] ??= []).push([index]);
      for (let at = FRAMES; at < numbers.length; at += 2) (this.frameChanges[numbers[at]] ??= []).push([index, numbers[at + 1]]);
    }
  }

  /** @param {number} index */
  step(index) {
    return unpack(this.steps[index]);
  }

  /** @param {number} index */
  place(index) {
    return this.steps[index].numbers[AT];
  }

  /** @param {number} index */
  depth(index) {
    return this.steps[index].numbers[DEPTH] ?? 0;
  }

  /**
   * A frame as it is after a step.
   * @param {number} number
   * @param {number} index
   */
  frame(number, index) {
    const change = latest(this.frameChanges[number], index);
    return change && unpackFrame(this.steps[change[0]].shared, change[1]);
  }

  /**
   * The last step, up to `index`, that has ended in the frame with this number.
   * @param {number} number
   * @param {number} index
   */
  lastIn(number, index) {
    const visit = latest(this.visits[number], index);
    return visit && this.step(visit[0]);
  }
}
