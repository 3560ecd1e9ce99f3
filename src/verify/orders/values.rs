//! The seeded sets of values on which a source and an answer are run.
//!
//! A set has one word for each variable. The first sets are a grid of the smallest numbers. After
//! those, each set has a `Style`, and some of its variables are made equal or nearly equal.

use crate::arithmetic::{Machine, Type, Value, Word, integer, real, truth};

/// The numbers of the grid.
const GRID: [f64; 4] = [0.0, 1.0, -1.0, 2.0];
/// The grid is complete for up to three numeric variables.
const GRID_SETS: u64 = 64;
/// Reals that have no exact binary form, or that lie where a rounding to an integer turns.
const ROUNDING: [f64; 12] = [0.1, 0.2, 0.3, 0.7, 1.1, 3.3, 0.5, 1.5, 2.5, 0.49, 0.001, 1.0 / 3.0];
/// All combinations of this many Boolean variables are tried. Any further ones are random.
pub(super) const COMBINED_BOOLEANS: usize = 12;
/// Sums, differences, products and quotients are formed of this many constants.
const PAIRED_CONSTANTS: usize = 12;

#[derive(Clone, Copy)]
enum Style {
    /// Whole numbers from -3 to 3, which often meet the edge of a relation.
    Small,
    /// Positive numbers, which `sqrt`, `ln`, powers and divisions take.
    Positive,
    Rounding,
    /// The constants and their neighbours.
    Constants,
    /// Numbers of up to four digits.
    Wide,
    /// Another style for each variable.
    Mixed,
}

const STYLES: [Style; 6] =
    [Style::Small, Style::Positive, Style::Rounding, Style::Constants, Style::Wide, Style::Mixed];

/// Returns `x` as a value of the arithmetic type `ty`, if the machine can hold it. For an integer,
/// `x` is rounded.
pub(super) fn number(machine: Machine, ty: Type, x: f64) -> Option<Word> {
    // The sum turns -0.0 into 0.0.
    let x = x + 0.0;
    if ty == Type::Real { machine.fit_real(x) } else { machine.round(x.to_bits()) }
}

/// Returns an integer or a real as a float.
pub(super) fn as_float(value: Value) -> f64 {
    if value.ty == Type::Real { real(value.word) } else { integer(value.word) as f64 }
}

pub(super) struct Sets {
    machine: Machine,
    types: Vec<Type>,
    /// The positions of the variables that are integer or real.
    numeric: Vec<usize>,
    /// The constants and their neighbours, as integers and as reals.
    near_integers: Vec<Word>,
    near_reals: Vec<Word>,
    /// Numbers at which a relation such as `i - 17 = 100` or `3 × i > 100` may turn.
    derived: Vec<f64>,
    made: u64,
    /// The state of the random numbers.
    state: u64,
}

impl Sets {
    pub fn new(machine: Machine, types: Vec<Type>, constants: &[Value]) -> Sets {
        let mut near_integers = Vec::new();
        let mut near_reals = Vec::new();
        for &constant in constants {
            let x = as_float(constant);
            let whole =
                machine.convert(constant.word, constant.ty, Type::Integer).ok().map(integer);
            let integers = [0, 1, -1].into_iter().filter_map(|step| whole?.checked_add(step));
            let integers = integers.flat_map(|n| [Some(n), n.checked_neg()]).flatten();
            // `--set` cannot give the most negative integer.
            let integers = integers.filter(|n| n.unsigned_abs() <= machine.max_integer() as u64);
            near_integers.extend(integers.map(|n| n as Word));
            let least_step = x * machine.epsilon();
            let reals = [x, -x, x + 1.0, x - 1.0, x + least_step, x - least_step];
            near_reals.extend(reals.into_iter().filter_map(|x| number(machine, Type::Real, x)));
        }
        for words in [&mut near_integers, &mut near_reals] {
            words.sort_unstable();
            words.dedup();
        }
        let paired = || constants.iter().take(PAIRED_CONSTANTS).map(|&constant| as_float(constant));
        let derived = paired()
            .flat_map(|x| paired().flat_map(move |y| [x + y, x - y, x * y, x / y]))
            .filter(|x| x.abs() < 1e9)
            .collect();
        let numeric = (0..types.len()).filter(|&at| types[at].is_arithmetic()).collect();
        Sets { machine, types, numeric, near_integers, near_reals, derived, made: 0, state: 1962 }
    }

    pub fn booleans(&self) -> usize {
        self.types.len() - self.numeric.len()
    }

    pub fn has_numbers(&self) -> bool {
        !self.numeric.is_empty()
    }

    /// How many sets it takes to give each numeric variable each constant and each neighbour.
    pub fn sweep_length(&self) -> usize {
        self.numeric.len() * self.near_integers.len().max(self.near_reals.len())
    }

    /// Makes the next set. The bits of `combination` are the values of its Boolean variables.
    pub fn next(&mut self, combination: usize) -> Vec<Word> {
        let mut set = vec![0; self.types.len()];
        let mut booleans = 0;
        for (at, word) in set.iter_mut().enumerate() {
            if self.types[at] == Type::Boolean {
                let is_combined = booleans < COMBINED_BOOLEANS;
                let bit = if is_combined { combination >> booleans & 1 } else { self.below(2) };
                *word = truth(bit == 1);
                booleans += 1;
            }
        }
        if self.has_numbers() && self.made < GRID_SETS {
            self.fill_from_grid(&mut set);
        } else if self.has_numbers() {
            self.fill_at_random(&mut set);
        }
        self.made += 1;
        set
    }

    fn fill_from_grid(&self, set: &mut [Word]) {
        for (position, &at) in self.numeric.iter().enumerate() {
            let digit = self.made as usize >> (2 * (position % 3)) & 3;
            set[at] = self.word(at, GRID[digit]);
        }
    }

    fn fill_at_random(&mut self, set: &mut [Word]) {
        let style = self.pick(&STYLES);
        for position in 0..self.numeric.len() {
            let at = self.numeric[position];
            set[at] = self.draw(at, style);
        }
        let turn = (self.made - GRID_SETS) as usize;
        match turn % 8 {
            0 | 4 => self.sweep(set, turn / 4),
            1 | 5 => self.make_pair(set, 0.0),
            2 => {
                let distance = self.pick(&[1.0, -1.0, 0.25, -0.25]);
                self.make_pair(set, distance);
            }
            3 if turn % 32 == 3 => self.make_one_huge(set),
            _ => {}
        }
    }

    /// Gives the variables the constants and their neighbours in turn, so that none is left to luck.
    fn sweep(&self, set: &mut [Word], turn: usize) {
        let at = self.numeric[turn % self.numeric.len()];
        let near = self.near(at);
        if !near.is_empty() {
            set[at] = near[turn / self.numeric.len() % near.len()];
        }
    }

    /// Gives one variable the value of another, plus `distance`.
    fn make_pair(&mut self, set: &mut [Word], distance: f64) {
        let from = self.any_numeric();
        let to = self.any_numeric();
        let x = as_float(Value::new(self.types[from], set[from]));
        set[to] = self.word(to, x + distance);
        if self.types[to] == Type::Integer && distance == 0.0 {
            set[from] = self.word(from, integer(set[to]) as f64);
        }
    }

    /// Gives one variable an odd number that is too long for a real. The others are made small, so
    /// that a sum or a product does not overflow merely because it is taken in another order.
    fn make_one_huge(&mut self, set: &mut [Word]) {
        for position in 0..self.numeric.len() {
            let at = self.numeric[position];
            let x = self.pick(&GRID);
            set[at] = self.word(at, x);
        }
        let at = self.any_numeric();
        let huge = (4.0 / self.machine.epsilon()) as Word + 1;
        set[at] = if self.types[at] == Type::Real { self.machine.float(huge) } else { huge };
    }

    fn draw(&mut self, at: usize, style: Style) -> Word {
        let sign = self.pick(&[1.0, -1.0]);
        let x = match style {
            Style::Small => self.below(7) as f64 - 3.0,
            Style::Positive => 0.5 + self.below(100) as f64 / 10.0,
            Style::Rounding if self.types[at] == Type::Real => sign * self.pick(&ROUNDING),
            Style::Rounding => sign * self.below(20) as f64,
            Style::Constants => match self.below(4) {
                0 | 1 if !self.near(at).is_empty() => {
                    let choice = self.below(self.near(at).len());
                    return self.near(at)[choice];
                }
                2 if !self.derived.is_empty() => {
                    let choice = self.below(self.derived.len());
                    self.derived[choice] + self.pick(&[0.0, 0.0, 1.0, -1.0])
                }
                _ => self.pick(&GRID),
            },
            Style::Wide => sign * self.below(10_000) as f64 / self.pick(&[1.0, 10.0, 100.0, 1e4]),
            Style::Mixed => {
                let style = self.pick(&STYLES[..STYLES.len() - 1]);
                return self.draw(at, style);
            }
        };
        self.word(at, x)
    }

    fn near(&self, at: usize) -> &[Word] {
        if self.types[at] == Type::Real { &self.near_reals } else { &self.near_integers }
    }

    /// Returns `x` as a value of the variable `at`, or zero if the variable cannot hold it.
    fn word(&self, at: usize, x: f64) -> Word {
        let is_in_range = self.types[at] == Type::Real || x > -(self.machine.max_integer() as f64);
        number(self.machine, self.types[at], x).filter(|_| is_in_range).unwrap_or(0)
    }

    fn any_numeric(&mut self) -> usize {
        let position = self.below(self.numeric.len());
        self.numeric[position]
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Returns a random number below `count`, from the high bits of a linear congruential generator
    /// with Knuth's multiplier.
    fn below(&mut self, count: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (((self.state >> 32) * count as u64) >> 32) as usize
    }
}
