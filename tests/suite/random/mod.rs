//! Seeded property tests.

mod answers;
mod changes;
pub mod expression;
mod listings;
mod notation;
mod programs;
mod reasons;
mod templates;
mod text;
mod verdicts;

use proptest::prelude::*;

/// A stream of choices. When it runs out every choice is the first, so shorter streams give
/// smaller cases.
pub struct Dice(std::vec::IntoIter<u16>);

impl Dice {
    pub fn strategy(length: usize) -> impl Strategy<Value = Vec<u16>> {
        proptest::collection::vec(any::<u16>(), 0..length)
    }

    pub fn new(choices: Vec<u16>) -> Dice {
        Dice(choices.into_iter())
    }

    pub fn below(&mut self, count: usize) -> usize {
        usize::from(self.0.next().unwrap_or(0)) % count
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
