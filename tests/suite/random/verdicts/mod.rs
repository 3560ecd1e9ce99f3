//! The verdicts on orders, tested with a second code generator and mutants of its listings.
//!
//! The oracle is this folder's interpreter of listings, beside the evaluator of trees. A verdict of
//! "wrong" must come with values on which those two differ. After a verdict of "right", they must
//! agree on values that the test chooses itself.

mod generator;
mod interpreter;

use gier_algol::{Options, Source, Verdict, VerifyOptions, verify};
use proptest::prelude::*;

use super::Dice;
use super::expression::{NAMES, Tree, Value, Variables, constant, real};
use crate::support::seeded;
use generator::{Order, generate, mutant, text};
use interpreter::{Effect, Stop, is_well_typed, rounded, run};

const MUTANTS: usize = 8;
const OWN_SETS: usize = 150;

struct Task {
    tree: Tree,
    /// The index of the variable that gets the tree's value. With none, the value is printed.
    left_part: Option<usize>,
}

impl Task {
    fn random(dice: &mut Dice) -> Task {
        let mut tree = Tree::of_depth(dice, 3);
        make_exponents_constant(&mut tree);
        let variable = if tree.ty() == "Boolean" { 4 + dice.below(2) } else { dice.below(4) };
        Task { tree, left_part: (dice.below(3) == 1).then_some(variable) }
    }

    fn source(&self) -> String {
        let left_part = self.left_part.map_or(String::new(), |at| format!("{} := ", NAMES[at]));
        format!("integer i, j; real x, y; Boolean p, q; {left_part}{}", self.tree.text(0))
    }

    /// What the source does, or `None` if it fails.
    fn effect(&self, variables: &Variables) -> Option<Effect> {
        let value = self.tree.value(variables)?;
        let mut finals = *variables;
        let Some(at) = self.left_part else { return Some((vec![value], finals)) };
        finals[at] = match (finals[at], value) {
            (Value::Integer(_), Value::Real(_)) => rounded(value)?,
            (Value::Real(_), _) => Value::Real(real(value)),
            _ => value,
        };
        Some((Vec::new(), finals))
    }

    /// Returns `None` if the judge refuses the source.
    fn verdict(&self, orders: &[Order]) -> Option<Verdict> {
        let source = Source::new("source", self.source());
        let answer = Source::new("answer", text(orders));
        verify(&source, &answer, &Options::new(), &VerifyOptions::orders()).ok()
    }
}

/// The evaluator of trees knows no negative exponents.
fn make_exponents_constant(tree: &mut Tree) {
    match tree {
        Tree::Leaf(_) => {}
        Tree::Binary("↑", base, exponent) => {
            make_exponents_constant(base);
            if matches!(**exponent, Tree::Leaf("i")) {
                **exponent = Tree::Leaf("4");
            }
        }
        Tree::Unary(_, a) => make_exponents_constant(a),
        Tree::Binary(_, a, b) => [a, b].into_iter().for_each(|it| make_exponents_constant(it)),
        Tree::If(c, a, b, _) => [c, a, b].into_iter().for_each(|it| make_exponents_constant(it)),
    }
}

fn own_set(dice: &mut Dice) -> Variables {
    let integers = [0, 1, -1, 2, -2, 3, 5, -7, 16, 17, 18, 40];
    let reals = [0.0, 1.0, -1.0, 2.0, 0.1, 0.5, -0.5, 0.75, -2.5, 3.0, 17.0, 6.3];
    std::array::from_fn(|at| match at {
        0 | 1 => Value::Integer(dice.pick(&integers)),
        2 | 3 => Value::Real(dice.pick(&reals)),
        _ => Value::Boolean(dice.below(2) == 1),
    })
}

/// The values of a counter-example. A variable that it leaves out is zero or false.
fn set_of(values: &[(String, String)]) -> Variables {
    let mut variables = ["0", "0", "0.0", "0.0", "false", "false"].map(constant);
    for (name, value) in values {
        variables[NAMES.iter().position(|it| it == name).unwrap()] = constant(value);
    }
    variables
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_verdict_on_a_second_code_generator_or_its_mutants_is_false(
        shape in Dice::strategy(120),
        choices in proptest::collection::vec(any::<u16>(), 6 * OWN_SETS + 4 * MUTANTS).no_shrink(),
    ) {
        let task = Task::random(&mut Dice::new(shape));
        let mut dice = Dice::new(choices);
        let orders = generate(&task.tree, task.left_part.map(|at| NAMES[at]));
        let sets = (0..OWN_SETS).map(|_| own_set(&mut dice));
        let valid: Vec<_> = sets.filter_map(|set| Some((set, task.effect(&set)?))).collect();
        let source = task.source();

        let Some(verdict) = task.verdict(&orders) else {
            prop_assert!(valid.is_empty(), "{source} is refused, but has the value {:?}", valid[0]);
            return Ok(());
        };
        prop_assert!(is_well_typed(&orders));
        prop_assert!(verdict.is_right(), "{source}\n{}{verdict:?}", text(&orders));

        for _ in 0..MUTANTS {
            let mutant = mutant(&orders, &mut dice);
            let verdict = task.verdict(&mutant).unwrap();
            let case = format!("{source}\n{}{verdict:?}", text(&mutant));
            if verdict.is_right() {
                for (set, expected) in &valid {
                    let got = run(&mutant, set);
                    let agrees = got.as_ref() == Ok(expected) || got == Err(Stop::Undecided);
                    prop_assert!(agrees, "{case}\nbut {set:?} gives {got:?}");
                }
            } else if let Some(example) = verdict.counter_example() {
                let set = set_of(&example.values);
                if run(&orders, &set) != Err(Stop::Undecided) {
                    let expected = task.effect(&set);
                    prop_assert!(expected.is_some(), "{case}\nbut the source fails");
                    prop_assert_ne!(run(&mutant, &set).ok(), expected, "{}", case);
                }
            } else {
                prop_assert!(!is_well_typed(&mutant), "{case}\nbut its types are right");
            }
        }
    }
}
