//! Random formulas for practice.
//!
//! A level and a seed always give the same formula, so that a link or a sheet can name it. The
//! order in which the random numbers are drawn must therefore never change.

struct Level {
    /// How many operators a formula has.
    size: usize,
    /// The operators to draw from, as Algol writes them and as the table `textbook` does.
    operators: [&'static str; 2],
    bracket_pairs: usize,
    has_types: bool,
}

const LEVELS: [Level; 3] = [
    Level { size: 4, operators: ["+-×/", "+-*/"], bracket_pairs: 0, has_types: false },
    Level { size: 5, operators: ["+-×/↑", "+-*/^"], bracket_pairs: 2, has_types: false },
    Level { size: 5, operators: ["+-×/↑↑", "+-*/^^"], bracket_pairs: 1, has_types: true },
];

const REALS: [&str; 6] = ["a", "b", "c", "d", "e", "f"];
const INTEGERS: [&str; 6] = ["i", "j", "k", "m", "n", "p"];

/// Park and Miller's generator, with the multiplier of 1993.
struct Random(u64);

impl Random {
    const MULTIPLIER: u64 = 48271;
    const MODULUS: u64 = (1 << 31) - 1;

    fn new(seed: u64) -> Random {
        let mut random = Random(seed % (Random::MODULUS - 1) + 1);
        // Neighbouring seeds give similar numbers at first, so the first three are discarded.
        for _ in 0..3 {
            random.below(1);
        }
        random
    }

    /// Draws an integer from 0 to `limit - 1`.
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0 * Random::MULTIPLIER % Random::MODULUS;
        (self.0 * limit as u64 / Random::MODULUS) as usize
    }
}

/// Returns the source of an exercise. A level and a seed give the same source in every release.
///
/// Level 1 practises priorities, and level 2 adds brackets and powers. Level 3 adds types, so a
/// line of declarations comes before its formula. With `is_textbook`, the formula is written for
/// [`OperatorTable::textbook`](crate::OperatorTable::textbook), with `*` and `^`. That table cannot
/// read the declarations of level 3.
///
/// Returns `None` for any other level.
///
/// ```
/// assert_eq!(gier_algol::exercise(1, 1962, false).unwrap(), "a / b - c / d + e");
/// ```
pub fn exercise(level: u8, seed: u32, is_textbook: bool) -> Option<String> {
    let rules = LEVELS.get(usize::from(level).checked_sub(1)?)?;
    let mut random = Random::new(u64::from(seed) * 3 + u64::from(level));

    // Each operand is a new variable. With types, two in three are integers on average.
    let (mut reals, mut integers) = (0, 0);
    let mut operands = Vec::new();
    for _ in 0..=rules.size {
        if rules.has_types && random.below(3) > 0 {
            operands.push(INTEGERS[integers].to_string());
            integers += 1;
        } else {
            operands.push(REALS[reals].to_string());
            reals += 1;
        }
    }

    let operators: Vec<char> = rules.operators[usize::from(is_textbook)].chars().collect();
    let join = |left: &str, right: &str, random: &mut Random| {
        let operator = operators[random.below(operators.len())];
        format!("{left} {operator} {right}")
    };
    // Each pair of brackets joins two neighbouring operands into one.
    for _ in 0..rules.bracket_pairs {
        let at = random.below(operands.len() - 1);
        let right = operands.remove(at + 1);
        operands[at] = format!("({})", join(&operands[at], &right, &mut random));
    }
    let formula = operands.into_iter().reduce(|left, right| join(&left, &right, &mut random))?;
    if !rules.has_types {
        return Some(formula);
    }

    let declarations: Vec<String> = [("real", &REALS[..reals]), ("integer", &INTEGERS[..integers])]
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(ty, names)| format!("{ty} {}", names.join(", ")))
        .collect();
    Some(format!("{}\n{formula}", declarations.join("; ")))
}
