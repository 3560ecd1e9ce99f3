//! The search for a set of values on which the answer differs from the source, and then for the
//! simplest such set. Every limit counts steps and not time, so a verdict is the same everywhere.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rustc_hash::FxHashSet;

use super::difference::{Difference, Grade, Trial};
use super::run::{Runner, Side};
use super::values::{COMBINED_BOOLEANS, Sets, as_float, number};
use crate::arithmetic::{Machine, Type, Value, Word};
use crate::source::{Code, Diagnostic};

/// How many different sets the search tries.
const WANTED_SETS: usize = 1000;
/// A set is valid if the source succeeds on it. A verdict that rests on fewer valid sets than this
/// says so. The search goes on until it has twice as many, if it can.
pub(super) const ENOUGH_SETS: usize = 200;
/// The search makes at most this many sets for each that it wants.
const ATTEMPTS: usize = 4;
/// How often a combination of Booleans gets other numbers, if the source fails on it.
const RETRIES: usize = 3;
/// A source first gets this many steps on a set, beyond the length of its Polish string.
const SHORT_RUN: u64 = 10_000;
/// The sets on which that is too little are run last, with this many steps.
const LONG_RUN: u64 = 2_000_000;
/// An answer may take this many orders, and `ORDERS_PER_STEP` more for each step of the source.
const LEAST_ORDERS: u64 = 100_000;
const ORDERS_PER_STEP: u64 = 20;
/// The work after which the short runs end, and likewise the long runs.
const SEARCH_WORK: u64 = 30_000_000;
/// The work after which a counter-example is simplified no further.
const SIMPLIFYING_WORK: u64 = 500_000;
/// The numbers that a counter-example should have, simplest first.
const SIMPLE: [f64; 14] = [0., 1., -1., 2., -2., 3., -3., 4., 5., 10., 0.5, -0.5, 1.5, 0.1];

/// What the search has tried and found.
#[derive(Default)]
pub(super) struct Findings {
    /// How many different sets both sides were run on.
    pub valid: usize,
    /// How many sets the source fails on, and its first error.
    pub failing: usize,
    pub first_error: Option<Box<Diagnostic>>,
    /// How many sets the source was stopped on.
    pub unfinished: usize,
    /// Whether every possible set was tried.
    pub is_exhaustive: bool,
    /// Whether some combination of the Boolean variables was never tried.
    pub lacks_combinations: bool,
    /// The source's attempt to write text, which orders cannot be compared with.
    pub text_output: Option<Box<Diagnostic>>,
    pub difference: Option<Difference>,
}

pub(super) struct Search<'a> {
    runner: Runner<'a>,
    machine: Machine,
    short_run: u64,
    found: Findings,
}

impl<'a> Search<'a> {
    pub fn new(runner: Runner<'a>, machine: Machine, source_length: usize) -> Search<'a> {
        let short_run = SHORT_RUN + source_length as u64;
        Search { runner, machine, short_run, found: Findings::default() }
    }

    pub fn run(mut self, sets: Sets) -> Findings {
        let postponed = self.try_short_runs(sets);
        let work_limit = self.runner.work + SEARCH_WORK;
        for values in postponed {
            if self.is_settled() || self.runner.work > work_limit {
                break;
            }
            self.found.unfinished -= 1;
            self.try_set(&values, self.short_run + LONG_RUN);
        }
        self.found.difference = self.found.difference.take().map(|it| self.simplify(it));
        self.found
    }

    /// Whether more sets cannot change the verdict.
    fn is_settled(&self) -> bool {
        let is_plain = self.found.difference.as_ref().is_some_and(|it| it.grade == Grade::Plain);
        is_plain || self.found.text_output.is_some()
    }

    /// Tries sets until it has enough. Returns the first sets on which the source needs more steps.
    fn try_short_runs(&mut self, mut sets: Sets) -> Vec<Vec<Word>> {
        let combinations = 1 << sets.booleans().min(COMBINED_BOOLEANS);
        let is_finite = !sets.has_numbers() && sets.booleans() <= COMBINED_BOOLEANS;
        // One set in four belongs to the sweep of the constants, which follows the grid.
        let sweep = (4 * sets.sweep_length() + 100).min(10 * WANTED_SETS);
        let wanted =
            if is_finite { combinations } else { WANTED_SETS.max(combinations).max(sweep) };
        let attempts = if is_finite { combinations } else { ATTEMPTS * wanted };

        let mut seen = FxHashSet::<u64>::default();
        let mut postponed = Vec::new();
        let mut turn = 0;
        let mut retries = 0;
        for _ in 0..attempts {
            let has_enough =
                seen.len() >= wanted && turn >= combinations && self.found.valid >= 2 * ENOUGH_SETS;
            if has_enough || self.is_settled() || self.runner.work > SEARCH_WORK {
                break;
            }
            // Every third round of the combinations begins one later, so that a combination does not
            // always meet the same kind of numbers.
            let values = sets.next((turn + turn / combinations / 3) % combinations);
            let is_new = seen.insert(BuildHasherDefault::<DefaultHasher>::new().hash_one(&values));
            let unfinished = self.found.unfinished;
            let is_valid = is_new && self.try_set(&values, self.short_run);
            if self.found.unfinished > unfinished && postponed.len() < ENOUGH_SETS {
                postponed.push(values);
            }
            if is_valid || is_finite || retries == RETRIES {
                turn += 1;
                retries = 0;
            } else {
                retries += 1;
            }
        }
        self.found.lacks_combinations = turn < combinations || sets.booleans() > COMBINED_BOOLEANS;
        self.found.is_exhaustive = is_finite && !self.found.lacks_combinations;
        postponed
    }

    /// Runs both sides on a set, and records the outcome. Returns whether the set is valid.
    fn try_set(&mut self, values: &[Word], most_steps: u64) -> bool {
        match self.trial(values, most_steps) {
            Ok(trial) => {
                self.found.valid += 1;
                let difference = trial.difference(self.runner.variables, self.machine);
                let grade = |it: &Option<Difference>| it.as_ref().map(|it| it.grade);
                if grade(&difference) > grade(&self.found.difference) {
                    self.found.difference = difference;
                }
                return true;
            }
            Err(error) if error.code == Code::Output => self.found.text_output = Some(error),
            Err(error) => {
                match error.code {
                    Code::StepLimit => self.found.unfinished += 1,
                    _ => self.found.failing += 1,
                }
                self.found.first_error.get_or_insert(error);
            }
        }
        false
    }

    /// Runs both sides on a set. The error is the source's.
    fn trial(&mut self, values: &[Word], most_steps: u64) -> Result<Trial, Box<Diagnostic>> {
        let mut expected = self.runner.run(Side::Source, values, most_steps, usize::MAX);
        if let Some(error) = expected.error.take() {
            return Err(error);
        }
        let most_orders = LEAST_ORDERS + ORDERS_PER_STEP * expected.steps;
        // A few values more than the source prints are enough to show that there are too many.
        let got = self.runner.run(Side::Answer, values, most_orders, expected.printed.len() + 10);
        Ok(Trial { values: values.to_vec(), expected, got })
    }

    /// Replaces values by simpler ones, for as long as the difference stays as clear.
    fn simplify(&mut self, mut best: Difference) -> Difference {
        let work_limit = self.runner.work + SIMPLIFYING_WORK;
        let most_steps = self.short_run.max(2 * best.trial.expected.steps);
        let variables = self.runner.variables;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (at, variable) in variables.iter().enumerate() {
                let old = Value::new(variable.ty, best.trial.values[at]);
                'candidates: for new in simpler_values(self.machine, old) {
                    let mut alone = best.trial.values.clone();
                    alone[at] = new;
                    // A difference may need two variables to be equal, so they also change together.
                    let mut together = alone.clone();
                    for (other, word) in variables.iter().zip(&mut together) {
                        if Value::new(other.ty, *word) == old {
                            *word = new;
                        }
                    }
                    let together = (together != alone).then_some(together);
                    for values in together.into_iter().chain([alone]) {
                        if self.runner.work > work_limit {
                            return best;
                        }
                        let trial = self.trial(&values, most_steps).ok();
                        let found = trial.and_then(|it| it.difference(variables, self.machine));
                        if let Some(simpler) = found.filter(|it| it.grade >= best.grade) {
                            best = simpler;
                            has_changed = true;
                            break 'candidates;
                        }
                    }
                }
            }
        }
        best
    }
}

/// Returns values that are simpler than `old`, simplest first.
fn simpler_values(machine: Machine, old: Value) -> Vec<Word> {
    if old.ty == Type::Boolean {
        return if old.word == 0 { Vec::new() } else { vec![0] };
    }
    let fits = |x: &f64| old.ty == Type::Real || x.fract() == 0.0;
    let word = |x| number(machine, old.ty, x);
    let mut simpler: Vec<Word> = SIMPLE.into_iter().filter(fits).filter_map(word).collect();
    if let Some(rank) = simpler.iter().position(|&word| word == old.word) {
        simpler.truncate(rank);
        return simpler;
    }
    let x = as_float(old);
    let whole = [(x / 2.0).trunc(), x.trunc(), (x - x.signum()).trunc()];
    simpler.extend(whole.into_iter().filter(|y| y.abs() < x.abs()).filter_map(word));
    simpler
}
