//! Random programs, each with its meaning. Every way to run one must print what it means.

mod generator;
mod meaning;
mod printer;
mod reach;
mod runs;
mod shrinker;
mod tree;

use proptest::test_runner::RngSeed;

use crate::support::seeded;
use generator::{Shape, program, scramble};
use meaning::{Ending, meaning};
use reach::FEATURES;

const CASES: u32 = 1000;

/// The first is the one that was asked for, so that a single case can be run again.
fn seeds() -> Vec<u64> {
    let config = seeded(CASES);
    let RngSeed::Fixed(first) = config.rng_seed else { unreachable!() };
    let seeds = std::iter::successors(Some(first), |&seed| Some(scramble(!seed)));
    seeds.take(config.cases as usize).collect()
}

/// The text of every `nth` program of the usual shape.
pub fn texts(nth: usize) -> Vec<String> {
    seeds()
        .into_iter()
        .step_by(nth)
        .map(|seed| printer::text(&program(seed, Shape::Usual)))
        .collect()
}

/// The interpreter goes down the native stack.
fn on_a_large_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(256 << 20).spawn(test).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

/// The interpreter gives up after so much. A program that has been shrunk may never end.
fn most_work(shape: Shape) -> u64 {
    if shape == Shape::Usual { 50_000 } else { 3_000_000 }
}

/// Runs all the cases, and shows the first that fails.
fn check(cases: Vec<(u64, Shape)>) {
    on_a_large_stack(move || {
        let mut failures = Vec::new();
        for &(seed, shape) in &cases {
            let is_traced = shape == Shape::Usual && seed % 4 == 0;
            if let Err(failure) = runs::check(&program(seed, shape), most_work(shape), is_traced) {
                eprintln!("seed {seed}, {shape:?}: {failure}");
                failures.push((seed, shape, is_traced, failure));
            }
        }
        let Some((seed, shape, is_traced, failure)) = failures.first() else { return };
        let trials = if *shape == Shape::Usual { 2_000 } else { 0 };
        let small = shrinker::shrink(program(*seed, *shape), trials, |it| {
            runs::check(it, most_work(*shape), *is_traced)
                .is_err_and(|other| other.is_like(failure))
        });
        let text: String = printer::text(&small).chars().take(20_000).collect();
        panic!(
            "{} of {} programs fail. For the first: PROPTEST_RNG_SEED={seed} PROPTEST_CASES=1\n{text}\n{}",
            failures.len(),
            cases.len(),
            runs::check(&small, most_work(*shape), *is_traced).unwrap_err()
        );
    });
}

#[test]
fn programs_print_what_they_mean() {
    check(seeds().into_iter().map(|seed| (seed, Shape::Usual)).collect());
}

const LARGE: [Shape; 7] = [
    Shape::LargeAndHot,
    Shape::Straight,
    Shape::Branching,
    Shape::Deep,
    Shape::ManyCells,
    Shape::ManyCellsInCall,
    Shape::ManyConstants,
];

/// A program of each large shape for every 500 usual ones.
fn large_cases() -> Vec<(u64, Shape)> {
    seeds().into_iter().step_by(500).flat_map(|seed| LARGE.map(|shape| (seed, shape))).collect()
}

#[test]
fn large_programs_print_what_they_mean() {
    check(large_cases());
}

#[test]
fn the_programs_reach_every_feature() {
    on_a_large_stack(|| {
        let cases = seeds().into_iter().map(|seed| (seed, Shape::Usual));
        let large = [Shape::Deep, Shape::Straight].map(|shape| (seeds()[0], shape));
        let mean = |(seed, shape)| meaning(&program(seed, shape), false, most_work(shape));
        let meanings: Vec<_> = cases.chain(large).map(mean).collect();
        for feature in FEATURES {
            assert!(meanings.iter().any(|it| it.reached.contains(feature)), "{feature:?}");
        }
        let finished = meanings.iter().filter(|it| it.ending == Ending::Finished).count();
        assert!(finished * 2 > meanings.len(), "only {finished} programs run to their end");
    });
}

#[test]
fn the_large_programs_have_more_orders_than_a_small_one_may() {
    on_a_large_stack(|| {
        for shape in [Shape::LargeAndHot, Shape::Branching] {
            let source =
                gier_algol::Source::new("large", printer::text(&program(seeds()[0], shape)));
            let compiled = gier_algol::compile(&source, &gier_algol::Options::new()).unwrap();
            assert!(compiled.orders().lines().count() > 2 * 4096, "{shape:?}");
        }
    });
}
