//! How the runs of a source and an answer differ, and the words for it.

use super::run::{Run, Variable};
use super::values::as_float;
use crate::arithmetic::{Machine, Type, Value, Word, is_true, real};
use crate::source::Code;

/// Two reals are close if they differ by at most this many units in the last place.
const CLOSE: f64 = 16.0;
/// A result lists at most this many printed values.
const MOST_SHOWN: usize = 8;

/// How clearly a set of values shows that an answer is wrong. The judge reports the highest grade
/// that it finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grade {
    /// Two reals differ by little compared with the variables, but not compared with each other.
    /// That may be a rounding error that a subtraction has laid bare, or a true difference.
    Slight,
    /// Two reals differ only in their last digits.
    Rounding,
    Plain,
}

#[derive(Clone, Copy)]
enum Place {
    /// The answer fails or does not stop.
    Failure,
    /// The two sides print different numbers of values.
    Count,
    Printed(usize),
    Variable(usize),
}

/// A set of values on which the source succeeds, with the runs of both sides.
pub(super) struct Trial {
    pub values: Vec<Word>,
    pub expected: Run,
    pub got: Run,
}

/// A trial on which the two sides differ.
pub(super) struct Difference {
    pub trial: Trial,
    pub grade: Grade,
    place: Place,
}

fn are_equal(a: Value, b: Value) -> bool {
    a.ty == b.ty
        && match a.ty {
            Type::Real => real(a.word) == real(b.word),
            Type::Boolean => is_true(a.word) == is_true(b.word),
            _ => a.word == b.word,
        }
}

impl Trial {
    /// Returns the first difference of the highest grade, if the two sides differ.
    pub fn difference(self, variables: &[Variable], machine: Machine) -> Option<Difference> {
        let (grade, place) = if self.got.error.is_some() {
            (Grade::Plain, Place::Failure)
        } else if self.got.printed.len() != self.expected.printed.len() {
            (Grade::Plain, Place::Count)
        } else {
            let printed = (0..self.got.printed.len()).map(Place::Printed);
            let places = printed.chain((0..variables.len()).map(Place::Variable));
            let graded = places.filter_map(|place| {
                let [expected, got] = self.values_at(place, variables)?;
                let differ = !are_equal(expected, got);
                differ.then(|| (self.grade(expected, got, variables, machine), place))
            });
            graded.min_by_key(|&(grade, _)| std::cmp::Reverse(grade))?
        };
        Some(Difference { trial: self, grade, place })
    }

    /// The source's value and the answer's value at a place.
    fn values_at(&self, place: Place, variables: &[Variable]) -> Option<[Value; 2]> {
        let runs = [&self.expected, &self.got];
        match place {
            Place::Printed(at) => Some(runs.map(|run| run.printed[at])),
            Place::Variable(at) => {
                Some(runs.map(|run| Value::new(variables[at].ty, run.finals[at])))
            }
            Place::Failure | Place::Count => None,
        }
    }

    fn grade(
        &self,
        expected: Value,
        got: Value,
        variables: &[Variable],
        machine: Machine,
    ) -> Grade {
        if expected.ty != Type::Real || got.ty != Type::Real {
            return Grade::Plain;
        }
        let distance = (real(expected.word) - real(got.word)).abs();
        let is_small_beside = |size: f64| distance <= CLOSE * machine.epsilon() * size;
        let firsts = variables.iter().zip(&self.values).map(|(it, &word)| Value::new(it.ty, word));
        let sizes = firsts.filter(|it| it.ty.is_arithmetic()).map(|it| as_float(it).abs());
        let largest = sizes.fold(0.0, f64::max);
        if is_small_beside(real(expected.word).abs()) {
            Grade::Rounding
        } else if is_small_beside(largest.max(largest * largest)) {
            // The square stands for a product of two variables.
            Grade::Slight
        } else {
            Grade::Plain
        }
    }
}

fn count_of_values(count: usize) -> String {
    match count {
        0 => "nothing".into(),
        1 => "1 value".into(),
        _ => format!("{count} values"),
    }
}

impl Difference {
    /// Says what kind of mistake the answer has.
    pub fn reason(&self, variables: &[Variable]) -> String {
        let Trial { expected, got, .. } = &self.trial;
        let wanted = expected.printed.len();
        match self.place {
            Place::Failure if got.ended_with(Code::StepLimit) => {
                format!("the answer has not stopped after {} orders", got.steps)
            }
            Place::Failure => "the answer fails where the source does not".into(),
            Place::Count if got.printed.is_empty() => {
                "the answer prints nothing; `hs print` prints the accumulator".into()
            }
            Place::Count if got.printed.len() > wanted => {
                format!("the answer prints too much: the source prints {}", count_of_values(wanted))
            }
            Place::Count => {
                let count = count_of_values(got.printed.len());
                format!("the answer prints {count}, but the source prints {wanted}")
            }
            _ if self.grade == Grade::Rounding => {
                "the results differ only by rounding, as they do when operations on reals are regrouped"
                    .into()
            }
            Place::Printed(at) if expected.printed[at].ty != got.printed[at].ty => format!(
                "the answer prints {} where the source prints {}",
                got.printed[at].ty.with_article(),
                expected.printed[at].ty.with_article()
            ),
            Place::Printed(_) => "the answer prints a wrong value".into(),
            Place::Variable(at) if !variables[at].is_assigned => {
                format!("the answer changes `{}`, which must keep its value", variables[at].name)
            }
            Place::Variable(at) => {
                format!("the answer leaves a wrong value in `{}`", variables[at].name)
            }
        }
    }

    /// The results of the source and of the answer: what each prints, or the last value of the
    /// variable in which they differ.
    pub fn results(&self, variables: &[Variable]) -> [String; 2] {
        let Trial { expected, got, .. } = &self.trial;
        let pairs = expected.printed.iter().zip(&got.printed);
        let agreeing = pairs.take_while(|&(&a, &b)| are_equal(a, b)).count();
        [expected, got].map(|run| match (self.place, &run.error) {
            (_, Some(_)) if run.ended_with(Code::StepLimit) => "no end".into(),
            (_, Some(error)) => format!("error: {}", error.message()),
            (Place::Variable(at), _) => {
                format!("{} = {}", variables[at].name, Value::new(variables[at].ty, run.finals[at]))
            }
            (Place::Failure, _) if run.printed.is_empty() => "no error".into(),
            (Place::Printed(at), _) => list(&run.printed, at),
            _ => list(&run.printed, agreeing),
        })
    }
}

/// Lists printed values. Of a long list, only the part that ends at the index `focus` is shown.
fn list(printed: &[Value], focus: usize) -> String {
    if printed.is_empty() {
        return "nothing".into();
    }
    let start = (focus + 1).saturating_sub(MOST_SHOWN);
    let end = printed.len().min(start + MOST_SHOWN);
    let before = (start > 0).then(|| format!("({start} more)"));
    let shown = printed[start..end].iter().map(Value::to_string);
    let after = (end < printed.len()).then(|| "…".into());
    before.into_iter().chain(shown).chain(after).collect::<Vec<_>>().join(", ")
}
