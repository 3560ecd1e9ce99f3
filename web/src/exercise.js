// Random expressions for practice. A level and a seed always give the same expression, so a link can name it.
// Links depend on the order in which the random numbers are drawn, so that order must not change.

/** For each level: how many operators an expression has, which ones it may have, and how many pairs of brackets. */
const LEVELS = [
  { count: 4, operators: "+ - × /", brackets: 0 },
  { count: 5, operators: "+ - × / ↑", brackets: 2 },
  { count: 5, operators: "+ - × / ↑ ↑", brackets: 1 },
];

const NAMES = { real: "abcdef", integer: "ijkmnp" };

// Park and Miller's generator, with the multiplier of 1993.
const MULTIPLIER = 48271;
const MODULUS = 2 ** 31 - 1;

/**
 * Returns a function that draws a random integer from 0 to `limit - 1`.
 * @param {number} seed
 */
function generator(seed) {
  let state = (seed % (MODULUS - 1)) + 1;
  const advance = () => {
    state = (state * MULTIPLIER) % MODULUS;
  };
  // Neighbouring seeds give similar numbers at first, so the first three numbers are discarded.
  for (let discarded = 0; discarded < 3; discarded++) advance();
  return (/** @type {number} */ limit) => {
    advance();
    return Math.floor((state / MODULUS) * limit);
  };
}

/**
 * Returns the source of an exercise: an expression, which at level 3 follows a line of declarations.
 * @param {number} level 1 practises priorities, 2 adds brackets and powers, and 3 adds types
 * @param {number} seed
 * @param {boolean} isAlgol whether to write Algol's `×` and `↑`, or the textbook's `*` and `^`
 */
export function exercise(level, seed, isAlgol) {
  const randomBelow = generator(seed * LEVELS.length + level);
  const { count, operators, brackets } = LEVELS[level - 1];
  const hasTypes = level === 3;
  const spelled = isAlgol ? operators : operators.replace("×", "*").replaceAll("↑", "^");
  const choices = spelled.split(" ");

  /** @type {(left: string, right: string) => string} */
  const joinWithOperator = (left, right) => {
    const operator = choices[randomBelow(choices.length)];
    return `${left} ${operator} ${right}`;
  };

  // Each operand is a new variable. With types, two in three are integers on average.
  /** @type {{real: string[], integer: string[]}} */
  const used = { real: [], integer: [] };
  const operands = [];
  while (operands.length <= count) {
    const type = hasTypes && randomBelow(3) > 0 ? "integer" : "real";
    const name = NAMES[type][used[type].length];
    used[type].push(name);
    operands.push(name);
  }

  // Each pair of brackets joins two neighbouring operands into one.
  for (let pair = 0; pair < brackets; pair++) {
    const at = randomBelow(operands.length - 1);
    const inner = joinWithOperator(operands[at], operands[at + 1]);
    operands.splice(at, 2, `(${inner})`);
  }
  const expression = operands.reduce(joinWithOperator);
  if (!hasTypes) return expression;

  const declarations = Object.entries(used)
    .filter(([, names]) => names.length > 0)
    .map(([type, names]) => `${type} ${names.join(", ")}`);
  return `${declarations.join("; ")}\n${expression}`;
}
