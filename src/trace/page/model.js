// The recorded steps, and the questions that the viewer asks about them. This module draws nothing.
//
// `recording.rs` defines the data and says what each field means. The types here list the fields that the viewer reads.

/**
 * @typedef {object} Recording
 * @property {string} name
 * @property {string} assumed
 * @property {boolean} compiles
 * @property {boolean} isAlgol
 * @property {{symbol: string, priority: number}[]} priorities
 * @property {Diagnostic[]} diagnostics
 * @property {{number: number, pieces: {text: string, place?: number}[]}[]} source
 * @property {PolishSymbol[]} polish
 * @property {{index: number, origins: number[], label: string, order: string, meaning: string}[]} orders
 * @property {Record<string, string[]>} values
 * @property {{symbols: number[], right: string[], mistyped: string[]}[]} spellings
 * @property {{name: string, title: string, cut: boolean, columns: Record<string, number[]>}[]} stages
 * @property {any[]} shared
 *
 * @typedef {{severity: "error" | "warning", code: string, line: number, from: number, to: number,
 *   message: string, hints: string[], text: string}} Diagnostic
 * @typedef {{index: number, place: number, text: string, plain: string, type: string | null,
 *   beginsLine: boolean, operands: number[]}} PolishSymbol
 */

/**
 * A step has the columns of its own stage only. The lines of this type follow the table in `recording.rs`.
 * @typedef {{
 *   symbol?: string, order?: string, why: string, error?: string,
 *   at: number, part: number, isLastPart: boolean, endsItem: boolean,
 *   polishFrom: number, polishTo: number, ordersFrom: number, ordersTo: number,
 *   operators: string[], symbols: string[], priorities: (number | null)[], types: string[], output?: string[],
 *   compared?: {coming: Ranked, waiting: Ranked}, isDecision: boolean,
 *   operatorsChange: StackChange, typesChange?: StackChange,
 *   stack: string[], expressions: string[], stackChange: StackChange,
 *   operands: string[], holds: string[], operandsChange: StackChange, reasons?: {order: string | null, why: string}[],
 *   registers: Holder[], cells: Holder[],
 *   depth?: number, printed?: string, stored?: {cell: string, value: string}, storedIn?: Home, changedFrames?: Frame[],
 * }} Step
 *
 * @typedef {{omitted: number, taken: number, given: number, altered: number[]}} StackChange
 * @typedef {{symbol: string, priority: number | null}} Ranked
 * @typedef {{name: string, value: string, isWritten: boolean}} Holder
 * @typedef {{frame: number, declaration: number, element: number | null}} Home
 * @typedef {{number: number, routine: string, actual: string | null, line: number | null, enclosing: number | null,
 *   variables: Variable[], names: NameParameter[], stack: string[], expressions: string[], omitted: number}} Frame
 * @typedef {{name: string, declaration: number | null, isOwn: boolean, isOuter: boolean, value?: string,
 *   array?: {elements: string[], length: number, bounds: Bounds[]}}} Variable
 * @typedef {{lower: string, upper: string}} Bounds
 * @typedef {{name: string, text: string, frame: number | null}} NameParameter
 */

/** The columns that hold lists, and whose longest list decides the size of a pane. */
const SIZED = /** @type {const} */ (["operators", "types", "stack", "operands", "cells"]);

/**
 * Returns the shared values of a recording, with each index in a list or an object replaced by the value at that index.
 * @param {Recording} data
 */
export function sharedValues({ shared }) {
  /** @type {any[]} */
  const values = [];
  for (const packed of shared) {
    if (Array.isArray(packed)) {
      values.push(packed.map((number) => values[number]));
    } else if (packed !== null && typeof packed === "object") {
      const fields = Object.entries(packed).map(([name, number]) => [name, values[number]]);
      values.push(Object.fromEntries(fields));
    } else {
      values.push(packed);
    }
  }
  return values;
}

/**
 * Returns the whole numbers from `from` up to `to`, without `to`.
 * @param {number} from
 * @param {number} to
 */
export const range = (from, to) => Array.from({ length: to - from }, (_, offset) => from + offset);

/**
 * Returns how many of the sorted numbers are at most `limit`.
 * @param {number[]} sorted
 * @param {number} limit
 */
function countUpTo(sorted, limit) {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Returns the last of the sorted numbers that is at most `limit`, if there is one.
 * @param {number[] | undefined} sorted
 * @param {number} limit
 */
const lastUpTo = (sorted, limit) => sorted?.[countUpTo(sorted, limit) - 1];

/** The steps of one stage, and the index of the step that the reader is at. A long run arrives in pieces. */
export class Stage {
  /**
   * @param {Recording["stages"][number]} recorded
   * @param {any[]} values the result of `sharedValues`
   */
  constructor(recorded, values) {
    this.name = recorded.name;
    this.title = recorded.title;
    this.isRun = this.name === "eval" || this.name === "machine";
    this.isCut = false;
    this.index = 0;
    this.length = 0;
    /** For each column, its value in each step. @type {Record<string, any[]>} */
    this.columns = {};
    /** The text that all the steps print. */
    this.output = "";
    /** For each step, the length of the output after it. @type {number[]} */
    this.outputEnds = [];
    /** For each symbol, the index of its last step. @type {number[]} */
    this.lastParts = [];
    /** For each frame's number, the indices of the steps that change the frame. @type {number[][]} */
    this.frameChanges = [];
    /** For each depth of calls, the indices of the steps that end at that depth. @type {number[][]} */
    this.visits = [];
    /** The most entries that each list has in any step, so that a pane can keep one size throughout the stage. */
    this.longest = { operators: 0, types: 0, stack: 0, operands: 0, cells: 0 };
    this.hasVariables = false;
    this.add(recorded, values);
  }

  /**
   * Appends the next piece of the stage. No piece means that the stage has ended.
   * @param {Recording["stages"][number] | undefined} piece
   * @param {any[]} values the result of `sharedValues`
   */
  add(piece, values) {
    this.isCut = piece?.cut ?? false;
    if (!piece) return;
    const first = this.length;
    this.length += piece.columns.at.length;
    for (const [name, numbers] of Object.entries(piece.columns)) {
      const earlier = this.columns[name] ?? Array(first);
      this.columns[name] = earlier.concat(numbers.map((number) => values[number]));
    }
    for (let index = first; index < this.length; index++) this.register(index);
  }

  /**
   * Enters a new step in the lists that the searches use.
   * @param {number} index
   */
  register(index) {
    this.output += this.field(index, "printed") ?? "";
    this.outputEnds.push(this.output.length);
    if (this.field(index, "isLastPart")) this.lastParts.push(index);
    const depth = this.depth(index);
    this.visits[depth] ??= [];
    this.visits[depth].push(index);
    for (const name of SIZED) this.longest[name] = Math.max(this.longest[name], this.field(index, name)?.length ?? 0);
    for (const { number, variables } of this.field(index, "changedFrames") ?? []) {
      this.frameChanges[number] ??= [];
      this.frameChanges[number].push(index);
      this.hasVariables ||= number > 0 || variables.length > 0;
    }
  }

  /**
   * Returns one column of a step. A search through many steps uses this, since it is faster than `step`.
   * @template {keyof Step} Name
   * @param {number} index
   * @param {Name} name
   * @returns {Step[Name]}
   */
  field(index, name) {
    return this.columns[name]?.[index];
  }

  /** @param {number} index */
  step(index) {
    const fields = Object.entries(this.columns).map(([name, values]) => [name, values[index]]);
    return /** @type {Step} */ (Object.fromEntries(fields));
  }

  /** @param {number} index */
  depth(index) {
    return this.field(index, "depth") ?? 0;
  }

  /**
   * Returns the number of the symbol that a step belongs to, from 0. A link into the trace counts symbols, not steps.
   * @param {number} index
   */
  symbolOf(index) {
    return countUpTo(this.lastParts, index - 1);
  }

  /**
   * Returns the index of step number `part` of a symbol, by default its last step. If the symbol's steps have not
   * arrived yet, the result is `length` or more.
   * @param {number} symbol
   * @param {number} [part]
   */
  stepOf(symbol, part = Infinity) {
    const last = this.lastParts[symbol];
    if (last === undefined) return this.length + symbol - this.lastParts.length;
    const first = last - this.field(last, "part");
    return Math.min(last, first + part);
  }

  /**
   * Returns a frame as it is after a step.
   * @param {number} number
   * @param {number} index
   */
  frame(number, index) {
    const changedAt = lastUpTo(this.frameChanges[number], index);
    if (changedAt === undefined) return undefined;
    return this.field(changedAt, "changedFrames")?.find((frame) => frame.number === number);
  }

  /**
   * Returns the last earlier step at the same depth of calls. Each call has its own operand stack, so that step
   * has the stack from which this step takes its operands.
   * @param {number} index
   */
  stepBefore(index) {
    const before = lastUpTo(this.visits[this.depth(index)], index - 1);
    return before === undefined ? undefined : this.step(before);
  }
}
