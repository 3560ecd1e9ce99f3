// The recorded steps, and the questions that the viewer asks of them. It draws nothing.

/**
 * What the library records. A source symbol is known by its place in the text, in bytes, and a
 * Polish symbol or an order by its index. `shared` holds texts, lists of their numbers, and frames.
 *
 * @typedef {object} Recording
 * @property {string} name
 * @property {string} assumed
 * @property {boolean} compiles
 * @property {boolean} isAlgol or else it is a translation with a table of operators
 * @property {[string, number][]} priorities
 * @property {string[]} fields the names of a step's numbers, in their order
 * @property {Diagnostic[]} diagnostics
 * @property {[number, (string | [number, string])[]][]} source line number, pieces
 * @property {PolishSymbol[]} polish
 * @property {[number, number[], string, string, string][]} orders index, Polish origins, label, order, meaning
 * @property {[string, string][]} spellings an operator, and a way to write it
 * @property {{name: string, title: string, cut: boolean, steps: number[][]}[]} stages
 * @property {any[]} shared
 */

/** @typedef {{severity: "error" | "warning", code: string, line: number, from: number, to: number, message: string, hints: string[], text: string}} Diagnostic */
/** @typedef {[index: number, place: number, text: string, beginsLine: boolean, parent: number | null, type: string | null, plain: string]} PolishSymbol */
/** @typedef {{name: string, value: string} | {name: string, elements: string[], bounds: bigint[], length: number}} Variable */

/**
 * @typedef {object} Frame
 * @property {string} routine
 * @property {string | null} actual the text of a thunk
 * @property {number | null} line
 * @property {number | null} enclosing
 * @property {Variable[]} variables
 * @property {{name: string, text: string, frame: number | null}[]} names a constant needs no frame
 * @property {string[]} own
 * @property {string[]} stack what waits there while a call is under way
 * @property {string[]} notes
 */

/**
 * A step of the viewer. In pass 6 a symbol has one for each operator that it unstacks, and one for itself.
 *
 * @typedef {object} Step
 * @property {number} at the place of its source symbol
 * @property {string} symbol
 * @property {number} part which of its symbol's steps it is, from 0
 * @property {[number, number]} polish the symbols that it makes or takes
 * @property {[number, number]} orders
 * @property {boolean} isError
 * @property {[made: string, why: string][]} reasons
 * @property {string[]} stack operators, values, places or registers, bottom first
 * @property {string[]} notes for each of those its priority, its expression or its name
 * @property {string[]} symbols the operators without their types
 * @property {string[]} types
 * @property {[name: string, value: string][]} cells
 * @property {[symbol: string, priority: string][]} compared the operator that has come, and one that waits
 * @property {number} depth
 * @property {number} printed the length of the output after it
 */

/**
 * @param {any[]} shared
 * @param {number} id
 * @returns {string[]}
 */
const texts = (shared, id) => shared[id].map((/** @type {number} */ text) => shared[text]);

/**
 * @param {string[]} list
 * @returns {[string, string][]}
 */
const pairs = (list) => list.flatMap((first, at) => (at % 2 ? [] : [/** @type {[string, string]} */ ([first, list[at + 1]])]));

/**
 * @param {any[]} shared
 * @param {number} id
 * @returns {Frame}
 */
function unpackFrame(shared, id) {
  const [routine, actual, line, enclosing, variables, names, ...lists] = shared[id];
  const [own, stack, notes] = lists.map((/** @type {number} */ list) => texts(shared, list));
  /** @param {number[]} packed */
  const variable = ([name, value, bounds, length]) =>
    bounds === undefined
      ? { name: shared[name], value: shared[value] }
      : { name: shared[name], elements: texts(shared, value), bounds: texts(shared, bounds).map(BigInt), length };
  /** @param {number[]} packed */
  const parameter = ([name, text, frame]) => ({ name: shared[name], text: shared[text], frame });
  return { routine: shared[routine], actual: shared[actual] ?? null, line, enclosing, variables: variables.map(variable), names: shared[names].map(parameter), own, stack, notes };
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

/** The steps of one stage, and the reader's place among them. Those of a long run come in pieces. */
export class Stage {
  /**
   * @param {Recording["stages"][number]} recorded
   * @param {Recording} data
   */
  constructor(recorded, data) {
    this.name = recorded.name;
    this.title = recorded.title;
    this.isRun = this.name === "eval" || this.name === "machine";
    this.isCut = false;
    this.index = 0;
    this.output = "";
    this.offsets = new Map(data.fields.map((name, at) => [name, at]));
    /** @type {{numbers: number[], shared: any[], printed: number}[]} */
    this.steps = [];
    /** For each symbol, its last step. @type {number[][]} */
    this.lastParts = [];
    /** For each frame's number, the steps that change it, with what it becomes. @type {number[][][]} */
    this.frameChanges = [];
    /** For each depth, the steps that end there. @type {number[][][]} */
    this.visits = [];
    /** The most members that each list has in any step, so that a pane's size need not follow the steps. */
    this.longest = { reasons: 0, stack: 0, types: 0, cells: 0 };
    this.hasVariables = false;
    this.add(recorded, data.shared);
  }

  /**
   * @param {Recording["stages"][number] | undefined} piece
   * @param {any[]} shared
   */
  add(piece, shared) {
    this.isCut = piece?.cut ?? false;
    const lists = /** @type {(keyof Stage["longest"])[]} */ (Object.keys(this.longest));
    for (const numbers of piece?.steps ?? []) {
      const index = this.steps.push({ numbers, shared, printed: 0 }) - 1;
      this.output += shared[this.field(index, "printed")];
      this.steps[index].printed = this.output.length;
      if (this.field(index, "isLastPart")) this.lastParts.push([index, this.lastParts.length]);
      (this.visits[this.depth(index)] ??= []).push([index]);
      for (const list of lists) this.longest[list] = Math.max(this.longest[list], shared[this.field(index, list)].length);
      for (let at = this.offsets.size; at < numbers.length; at += 2) {
        (this.frameChanges[numbers[at]] ??= []).push([index, numbers[at + 1]]);
        this.hasVariables ||= numbers[at] > 0 || unpackFrame(shared, numbers[at + 1]).variables.length > 0;
      }
    }
  }

  /**
   * @param {number} index
   * @param {string} name
   */
  field(index, name) {
    return this.steps[index].numbers[this.offsets.get(name) ?? -1];
  }

  /**
   * @param {number} index
   * @returns {Step}
   */
  step(index) {
    const { shared, printed } = this.steps[index];
    const field = (/** @type {string} */ name) => this.field(index, name);
    const list = (/** @type {string} */ name) => texts(shared, field(name));
    return {
      at: field("at"),
      symbol: shared[field("symbol")],
      part: field("part"),
      polish: [field("polishFrom"), field("polishTo")],
      orders: [field("ordersFrom"), field("ordersTo")],
      isError: field("isError") === 1,
      reasons: pairs(list("reasons")),
      stack: list("stack"),
      notes: list("notes"),
      symbols: list("symbols"),
      types: list("types"),
      cells: pairs(list("cells")),
      compared: pairs(list("compared")),
      depth: field("depth"),
      printed,
    };
  }

  /** @param {number} index */
  place(index) {
    return this.field(index, "at");
  }

  /** @param {number} index */
  depth(index) {
    return this.field(index, "depth");
  }

  /**
   * The number of the symbol that a step belongs to, from 0. Links count symbols.
   * @param {number} index
   */
  symbolOf(index) {
    return (latest(this.lastParts, index - 1)?.[1] ?? -1) + 1;
  }

  /**
   * The step of a symbol: its last, unless an earlier part is asked for. It may be past those fetched.
   * @param {number} symbol
   * @param {number} [part]
   */
  stepOf(symbol, part = Infinity) {
    const last = this.lastParts[symbol]?.[0];
    if (last === undefined) return this.steps.length + symbol - this.lastParts.length;
    return Math.min(last, last - this.field(last, "part") + part);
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
