//! A seed in, a whole program out. This file has the choices, and what is known of the names in scope.
//!
//! Every program ends, because each call, jump and round of an open loop spends from the variable
//! `fuel`, and only the outermost block fills it. Few programs fault, because every array has the
//! subscripts 0 to 3, and divisors are kept from zero.

mod chains;
mod declarations;
mod expressions;
mod shapes;
mod statements;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::tree::*;
pub use shapes::{Shape, program};

/// SplitMix64, by Steele, Lea and Flood.
pub fn scramble(state: u64) -> u64 {
    let z = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}

/// What a name may be used for. Here `Real` means any number: with no specification to convert it,
/// it may turn out to be an integer.
#[derive(Clone, PartialEq)]
enum Kind {
    /// To be read only.
    Value(Type),
    Variable(Type),
    /// With its number of subscripts.
    Array(Type, usize),
    Procedure(Rc<Signature>),
    Label,
    Switch,
    String,
    /// Declared, but not to be named here.
    Hidden,
}

#[derive(PartialEq)]
struct Signature {
    result: Option<Type>,
    formals: Vec<Kind>,
}

#[derive(Clone)]
struct Entry {
    name: Name,
    kind: Kind,
    is_unspecified: bool,
    /// The formals of a declared procedure.
    formals: Vec<Formal>,
    /// Whether it is a procedure whose body is being made.
    is_open: bool,
    /// How many procedure bodies lie round a variable.
    level: usize,
}

impl Entry {
    fn new(name: Name, kind: Kind) -> Entry {
        Entry { name, kind, is_unspecified: false, formals: Vec::new(), is_open: false, level: 0 }
    }

    /// Whether it is a number in the frame of a procedure round the one at `level`.
    fn is_of_outer_call(&self, level: usize) -> bool {
        matches!(self.kind, Kind::Variable(Type::Integer | Type::Real))
            && (1..level).contains(&self.level)
    }
}

#[derive(Default)]
struct Generator {
    state: u64,
    /// The weights that this program gives to the alternatives of each choice.
    weights: HashMap<&'static str, Vec<usize>>,
    /// The names in scope, outermost first.
    scope: Vec<Entry>,
    /// Procedures share a few signatures, so that one can stand for another.
    signatures: Vec<Rc<Signature>>,
    /// How many procedure bodies lie round this place, and how many more may be made.
    level: usize,
    procedures_left: usize,
    /// Set where no fuel is spent, so that no procedure may be called.
    is_leaf: bool,
    /// Whether subscripts, divisors and arguments may be out of range.
    is_careless: bool,
    /// Whether to do without operations that round.
    is_exact: bool,
    /// Set where a constant must not be written as a power.
    is_in_exponent: bool,
    fresh_names: usize,
}

/// Whether a value of the first type may stand where the second is wanted, with no conversion.
fn fits(ty: Type, wanted: Type) -> bool {
    ty == wanted || (ty, wanted) == (Type::Integer, Type::Real)
}

impl Generator {
    fn below(&mut self, count: usize) -> usize {
        self.state = scramble(self.state);
        (self.state % count as u64) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// Picks an alternative by its weight. Each program drops some alternatives and favours others, so
    /// that rare combinations are common in a few. That is the swarm testing of Groce and others.
    fn choose<T: Copy>(&mut self, choice: &'static str, alternatives: &[(usize, T)]) -> T {
        if !self.weights.contains_key(choice) {
            let mut weights: Vec<_> =
                alternatives.iter().map(|it| it.0 * self.pick(&[0, 1, 1, 4])).collect();
            weights[0] = weights[0].max(1);
            self.weights.insert(choice, weights);
        }
        let mut ticket = self.below(self.weights[choice].iter().sum());
        for (&weight, alternative) in self.weights[choice].iter().zip(alternatives) {
            if ticket < weight {
                return alternative.1;
            }
            ticket -= weight;
        }
        unreachable!()
    }

    fn some_type(&mut self) -> Type {
        self.choose("type", &[(4, Type::Integer), (3, Type::Real), (1, Type::Boolean)])
    }

    /// The names that no inner declaration hides, innermost first.
    fn visible(&self) -> impl Iterator<Item = &Entry> {
        let mut seen = HashSet::new();
        self.scope.iter().rev().filter(move |entry| seen.insert(&entry.name))
    }

    /// One of the visible names that pass a test. Inner ones are likelier.
    fn find(&mut self, test: impl Fn(&Generator, &Entry) -> bool) -> Option<Entry> {
        let count = self.visible().filter(|it| test(self, it)).count();
        if count == 0 {
            return None;
        }
        let index = self.below(count).min(self.below(count));
        self.visible().filter(|it| test(self, it)).nth(index).cloned()
    }

    /// A name for the scope that begins at `start`. It often hides an outer one, of whatever kind.
    fn new_name(&mut self, start: usize) -> Name {
        let name = self.pick(&["a", "b", "c", "f", "g", "k", "m", "n", "s", "t", "u", "x", "y"]);
        let is_taken = self.scope[start..].iter().any(|it| &*it.name == name);
        if is_taken || self.choose("name", &[(1, true), (2, false)]) {
            self.fresh_name(name)
        } else {
            name.into()
        }
    }

    /// A name that nothing else in the program has.
    fn fresh_name(&mut self, stem: &str) -> Name {
        self.fresh_names += 1;
        format!("{stem}{}", self.fresh_names).into()
    }
}
