// Random expressions for practice. A level and a seed always give the same one, so a link can name it.

const LEVELS = [
  { count: 4, operators: "+ - × /", brackets: 0 },
  { count: 5, operators: "+ - × / ↑", brackets: 2 },
  { count: 5, operators: "+ - × / ↑ ↑", brackets: 1 },
];

/** Park and Miller's generator, with the multiplier of 1993. */
const [MULTIPLIER, MODULUS] = [48271, 2 ** 31 - 1];

/**
 * @param {number} level 1 has priorities alone, 2 brackets and powers too, and 3 types
 * @param {number} seed
 * @param {boolean} isAlgol or else the operators are the textbook's
 */
export function exercise(level, seed, isAlgol) {
  let state = (seed * LEVELS.length + level) % (MODULUS - 1) + 1;
  const below = (/** @type {number} */ limit) => Math.floor(((state = (state * MULTIPLIER) % MODULUS) / MODULUS) * limit);
  // Neighbouring seeds begin alike.
  [1, 2, 3].forEach(below);
  const { count, operators, brackets } = LEVELS[level - 1];
  const choices = (isAlgol ? operators : operators.replace("×", "*").replaceAll("↑", "^")).split(" ");
  const [reals, integers] = [[..."abcdef"], [..."ijkmnp"]];
  const used = { real: /** @type {string[]} */ ([]), integer: /** @type {string[]} */ ([]) };
  const parts = Array.from({ length: count + 1 }, () => {
    const [type, names] = level === 3 && below(3) ? [used.integer, integers] : [used.real, reals];
    type.push(names[type.length]);
    return names[type.length - 1];
  });
  const operator = () => ` ${choices[below(choices.length)]} `;
  for (let made = 0; made < brackets; made++) {
    const at = below(parts.length - 1);
    parts.splice(at, 2, `(${parts[at]}${operator()}${parts[at + 1]})`);
  }
  const declarations = Object.entries(used).flatMap(([type, names]) => (level === 3 && names.length ? [`${type} ${names.join(", ")}`] : []));
  return [declarations.join("; "), parts.reduce((text, part) => text + operator() + part)].filter(Boolean).join("\n");
}
