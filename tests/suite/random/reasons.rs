//! What the steps of both passes claim must be what the runs find.
//!
//! The evaluator knows nothing of pass 7, so its stack is the oracle for what a place holds. The tree that a
//! formula was made from is the oracle for types, and Naur's note that for priorities.

use std::collections::HashMap;
use std::ops::ControlFlow;

use gier_algol::step::{Datum, EvalStep, MachineStep, Operand, Pass6Step, Pass7Step, Type};
use gier_algol::{Machine, Options, RunOptions, Source, Step, TraceOptions};
use proptest::prelude::*;

use super::Dice;
use super::expression::{Tree, VARIABLES};
use crate::support::seeded;

#[derive(Default)]
struct Steps {
    pass6: Vec<Pass6Step>,
    eval: Vec<EvalStep>,
    pass7: Vec<Pass7Step>,
    machine: Vec<MachineStep>,
}

fn steps(text: &str, options: &Options) -> Steps {
    let wanted = TraceOptions::new().rows().run(RunOptions::new().max_steps(3000));
    let mut steps = Steps::default();
    gier_algol::trace(
        &Source::new("test", text),
        options,
        &wanted,
        &mut std::io::empty(),
        |step| {
            match step {
                _ if step.error().is_some() => {}
                Step::Pass6(step) => steps.pass6.push(step),
                Step::Eval(step) => steps.eval.push(step),
                Step::Pass7(step) => steps.pass7.push(step),
                Step::Machine(step) => steps.machine.push(step),
                _ => unreachable!(),
            }
            ControlFlow::Continue(())
        },
    );
    steps
}

fn all_options() -> [(Options, Machine); 3] {
    let modern = Machine::Modern;
    [
        (Options::new(), modern),
        (Options::new().no_fold(), modern),
        (Options::new().machine(Machine::Gier), Machine::Gier),
    ]
}

/// One engine may have made an integer real before the other. Only numbers and truth values are compared.
fn agree(found: &Datum, expected: &Datum) -> bool {
    let number = |datum: &Datum| match *datum {
        Datum::Integer(n) => Some(n as f64),
        Datum::Real(x) => Some(x),
        _ => None,
    };
    match (number(found), number(expected), expected) {
        (Some(a), Some(b), _) => (a - b).abs() <= 1e-8 * b.abs(),
        (_, Some(_), _) | (.., Datum::Boolean(_)) => found == expected,
        _ => true,
    }
}

/// For each index, the steps that have it, in order.
fn visits(indices: impl Iterator<Item = usize>) -> HashMap<usize, Vec<usize>> {
    let mut visits = HashMap::<_, Vec<_>>::new();
    indices.enumerate().for_each(|(step, index)| visits.entry(index).or_default().push(step));
    visits
}

/// Checks `holds` and `moves`, and gives how many of each it could check.
fn check_pass7(text: &str, steps: &Steps) -> [usize; 2] {
    let symbols = visits(steps.eval.iter().map(|step| step.index));
    let orders = visits(steps.machine.iter().map(|step| step.index));
    let mut checked = [0, 0];
    for (number, step) in steps.pass7.iter().enumerate() {
        let emitted: Vec<_> = step.rows.iter().filter_map(|row| row.order.clone()).collect();
        assert_eq!(emitted, step.orders, "{text}");
        assert!(
            !step.rows.is_empty() && step.rows.iter().all(|row| !row.why.is_empty()),
            "{text}\n{step:?}"
        );
        let is_store = |order: &String| {
            ["gr w", "grf w", "gm w", "grn w"].iter().any(|it| order.starts_with(it))
        };
        let stores: Vec<_> = step
            .code
            .clone()
            .zip(&step.orders)
            .filter(|(_, order)| is_store(order) && order.ends_with(char::is_numeric))
            .collect();
        assert_eq!(stores.len(), step.moves.len(), "{text}\n{step:?}");
        // A jump to a label passes over the orders that come before it.
        if step.orders.is_empty() || step.symbol.ends_with(':') {
            continue;
        }
        // The nth time that an order is carried out belongs to the nth time of its symbol.
        let runs = |order: usize| {
            let [symbol, order] =
                [symbols.get(&step.index), orders.get(&order)].map(|it| it.into_iter().flatten());
            symbol.copied().zip(order.map(|&at| &steps.machine[at])).take(3)
        };
        for ((order, written), moved) in stores.into_iter().zip(&step.moves) {
            assert!(written.ends_with(&format!(" {}", moved.to)), "{text}\n{step:?}");
            assert!(
                step.rows
                    .iter()
                    .any(|row| row.order.as_ref() == Some(written) && row.why.contains(&moved.to))
            );
            let before = &steps.pass7[number - 1].holds.members;
            for (symbol, done) in runs(order) {
                let stack = &steps.eval[symbol - 1].stack.members;
                let stored = done.run.stored.as_ref().unwrap();
                let is_it = |(holds, operand): (&String, &Operand)| {
                    *holds == moved.value && agree(&stored.value, &operand.value)
                };
                assert!(
                    stored.name == moved.to && before.iter().zip(stack).any(is_it),
                    "{text}\n{step:?}\n{stored:?}\n{stack:?}"
                );
                checked[1] += 1;
            }
        }
        for (symbol, done) in runs(step.code.end - 1) {
            let evaluated = &steps.eval[symbol];
            let depth_before =
                symbol.checked_sub(1).map_or(0, |before| steps.eval[before].run.depth);
            let leaves = ["jump", "goto", "go", "return", "thunk", "procedure", "switch", "case"]
                .iter()
                .any(|it| step.symbol.starts_with(it));
            if evaluated.run.depth != depth_before || leaves {
                continue;
            }
            assert_eq!(
                step.holds.members.len(),
                evaluated.stack.members.len(),
                "{text}\n{step:?}\n{evaluated:?}"
            );
            for ((place, holds), operand) in
                step.operands.members.iter().zip(&step.holds.members).zip(&evaluated.stack.members)
            {
                let is_cell =
                    place.strip_prefix('w').is_some_and(|number| number.parse::<u32>().is_ok())
                        && place != holds;
                let found = match &**place {
                    "R" | "RF" => &done.accumulator,
                    _ if is_cell => {
                        &done
                            .cells
                            .iter()
                            .find(|cell| cell.name == *place)
                            .unwrap_or_else(|| panic!("{text}\n{step:?}\n{done:?}"))
                            .value
                    }
                    _ => continue,
                };
                assert!(agree(found, &operand.value), "{text}\n{step:?}\n{done:?}\n{operand:?}");
                // The evaluator names only the branch that it has taken.
                let is_whole = [holds, &operand.expression]
                    .iter()
                    .all(|it| !it.contains("if") && !it.contains('…'));
                assert!(!is_whole || *holds == operand.expression, "{text}\n{step:?}\n{operand:?}");
                checked[0] += 1;
            }
        }
    }
    checked
}

/// The table of Naur's note. What opens something has 0.
fn priority(symbol: &str, machine: Machine) -> u8 {
    // GIER Algol 4 gave a sign the priority of `+`.
    let symbol =
        if machine == Machine::Gier && ["neg", "pos"].contains(&symbol) { "+" } else { symbol };
    let levels = [
        "then else do procedure",
        ":= goto",
        "≡",
        "⊃",
        "∨",
        "∧",
        "¬",
        "< ≤ = ≥ > ≠",
        "+ -",
        "neg pos × / ÷",
        "↑",
    ];
    levels
        .iter()
        .position(|level| level.split(' ').any(|it| it == symbol))
        .map_or(0, |at| at as u8 + 1)
}

/// Checks the priorities, and the types against the values of a run. Gives how many of each it has checked.
fn check_pass6(text: &str, steps: &Steps, machine: Machine) -> [usize; 2] {
    let priority = |symbol: &str| priority(symbol, machine);
    let mut checked = [0, 0];
    let symbols = visits(steps.eval.iter().map(|step| step.index));
    for step in &steps.pass6 {
        for row in &step.rows {
            let operators = row.operators.members.iter().filter(|it| priority(it.symbol) > 2);
            operators.for_each(|it| assert_eq!(it.priority, priority(it.symbol), "{text}"));
            let Some([coming, waiting]) = row.compared else { continue };
            assert_eq!(waiting.priority, priority(waiting.symbol), "{text}\n{row:?}");
            if priority(coming.symbol) > 2 {
                assert_eq!(coming.symbol, step.symbol, "{text}");
                assert_eq!(coming.priority, priority(coming.symbol), "{text}");
                let numbers: Vec<u8> = row
                    .why
                    .split(": ")
                    .flat_map(|part| part.split("; "))
                    .filter(|part| part.contains("priority"))
                    .flat_map(|part| part.split([' ', ',']))
                    .filter_map(|word| word.parse().ok())
                    .collect();
                assert!(
                    numbers[0] == coming.priority && numbers.last() == Some(&waiting.priority),
                    "{text}\n{row:?}"
                );
                assert_eq!(
                    row.why.contains("both wait"),
                    coming.priority > waiting.priority,
                    "{text}\n{row:?}"
                );
                checked[0] += 1;
            }
        }
        let mut choices = step.choices.iter().peekable();
        for index in step.polish.clone() {
            let Some(&first) = symbols.get(&index).and_then(|visits| visits.first()) else { break };
            let Some(choice) =
                choices.next_if(|choice| choice.operator == steps.eval[first].symbol)
            else {
                continue;
            };
            let fits = |ty: Type, operand: &Operand| match operand.value {
                Datum::Integer(_) => matches!(ty, Type::Integer | Type::Any),
                Datum::Real(_) => matches!(ty, Type::Real | Type::Any),
                _ => !matches!(ty, Type::Integer | Type::Real),
            };
            let [before, after] =
                [first - 1, first].map(|at| steps.eval[at].stack.members.iter().rev());
            let under = usize::from(choice.operator == "float2");
            assert!(
                after.skip(under).take(1).all(|it| fits(choice.result, it)),
                "{text}\n{choice:?}"
            );
            // An integer may have been converted by a symbol of its own, or be a power that has become real.
            let given = choice.operands.iter().rev().zip(before.skip(under));
            assert!(
                given
                    .into_iter()
                    .all(|(&ty, it)| fits(ty, it) || ty == Type::Integer && fits(Type::Real, it)),
                "{text}\n{choice:?}"
            );
            checked[1] += 1;
        }
    }
    checked
}

proptest! {
    #![proptest_config(seeded(700))]

    #[test]
    fn the_steps_of_a_formula_are_true(choices in Dice::strategy(300)) {
        let tree = Tree::random(&mut Dice::new(choices));
        let text = format!("{VARIABLES} {}", tree.text(0));
        for (options, machine) in all_options() {
            let steps = steps(&text, &options);
            check_pass6(&text, &steps, machine);
            check_pass7(&text, &steps);
        }
        let steps = steps(&text, &Options::new());
        let choices = steps.pass6.iter().flat_map(|step| &step.choices).filter(|it| it.operands.len() == 2);
        let claimed: Vec<_> = choices.map(|it| [it.operands[0], it.operands[1], it.result].map(|ty| ty.to_string())).collect();
        prop_assert_eq!(claimed, tree.binary_types(), "{}", text);
    }
}

#[test]
fn the_steps_of_a_program_are_true() {
    let mut checked = [0; 4];
    for text in super::programs::texts(8) {
        for (options, machine) in all_options() {
            let steps = steps(&text, &options);
            let more = [check_pass6(&text, &steps, machine), check_pass7(&text, &steps)].concat();
            checked.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
        }
    }
    assert!(checked.iter().all(|&count| count > 200), "{checked:?}");
}
