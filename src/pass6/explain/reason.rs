//! The reasons of pass 6 in words: what happened to these symbols, and by which rule.

use std::borrow::Cow;

use super::log::{OperandRole, Why};
use crate::arithmetic::{Binary, Type};
use crate::pass6::input::Input;
use crate::pass6::naur::{CLOSER, Pending, Typed, Waiting};
use crate::pass6::priority;
use crate::polish::Op;
use crate::source::{Diagnostic, Pos, Span, shorten};
use crate::syntax::Symbol;
use crate::tables::Tables;

/// An operand of more characters is named by its side.
const LONGEST_OPERAND: usize = 16;

pub(crate) struct Wording<'a> {
    pub input: &'a Input<'a>,
    pub tables: &'a Tables,
    pub operators: &'a [Waiting],
}

/// `an integer`, `real`, `Boolean`, as after "is".
fn is(ty: Type) -> Cow<'static, str> {
    if matches!(ty, Type::Real | Type::Boolean) {
        ty.name().into()
    } else {
        ty.with_article().into()
    }
}

/// Why the types of its operands, which have these names, chose an operator or a conversion.
pub(crate) fn of_choice(chosen: Op, [first, second]: [&str; 2]) -> Cow<'static, str> {
    use Type::{Integer, Real};
    let (op, ty, left, right) = match chosen {
        Op::Binary { ty: Type::Real, left: Type::Any, op, .. } if op != Binary::Power => {
            return format!("{second} is real, so {first} is made real, whatever it is").into();
        }
        Op::Binary { ty: Type::Real, right: Type::Any, op, .. } if op != Binary::Power => {
            return format!("{first} is real, so {second} is made real, whatever it is").into();
        }
        _ if chosen.dynamic().is_some() => {
            return "an operand's type is known only at run time, so the choice waits until then"
                .into();
        }
        Op::Binary { op: Binary::Shift, .. } => return "a Boolean is turned by an integer".into(),
        Op::Binary { op, ty, left, right } => (op, ty, left, right),
        Op::Negate(ty) => return format!("{second} is {}, and so is the result", is(ty)).into(),
        Op::Round => return format!("{second} is real, but an integer is needed").into(),
        Op::Float => return format!("{second} is an integer, but a real is needed").into(),
        Op::FloatSecond => {
            return format!("{second} is real, so float2 converts {first}, below the top").into();
        }
        Op::Until(_) => return "the step's sign is not known until the run".into(),
        _ => return format!("{second} is Boolean").into(),
    };
    match (op, left, right) {
        (Binary::Power, _, Real) => "the exponent is real, so ↑r, which always gives a real".into(),
        (Binary::Power, Real, _) => {
            "the exponent is an integer, so ↑i; a real base gives a real".into()
        }
        (Binary::Power, ..) if ty == Real => {
            "the exponent is an integer, so ↑i; its minus sign makes the power real".into()
        }
        (Binary::Power, ..) => {
            "the exponent is an integer, so ↑i; an integer base gives an integer".into()
        }
        (Binary::Divide, Integer, Integer) => {
            "/ always gives a real, so both integers are converted".into()
        }
        (_, Integer, Real) => format!("{second} is real, so {first} is converted").into(),
        (_, Real, Integer) => format!("{first} is real, so {second} is converted").into(),
        (_, Integer, _) => "both operands are integers".into(),
        (_, Real, _) => "both operands are real".into(),
        _ => "both operands are Boolean".into(),
    }
}

/// What was needed, and what was found.
pub(crate) fn of_error(error: &Diagnostic, text: &str) -> String {
    let message = error.message().replace('`', "");
    let found = error
        .labels()
        .next()
        .and_then(|(range, words)| Some((range, words.strip_prefix("this is ")?)));
    match found {
        Some((range, what)) => {
            format!("error: {message}, but {} is {what}", shorten(&text[range], LONGEST_OPERAND))
        }
        None => format!("error: {message}"),
    }
}

impl Wording<'_> {
    fn written(&self, at: Pos) -> Cow<'_, str> {
        shorten(&self.input.text[self.tables.span(at).range()], 2 * LONGEST_OPERAND)
    }

    /// A part of the source if it is short, and else `otherwise`.
    fn named<'s>(&'s self, span: Span, otherwise: &'s str) -> &'s str {
        let text = self
            .input
            .text
            .get(span.range())
            .filter(|text| text.len() < 4 * LONGEST_OPERAND)
            .map(str::trim);
        text.filter(|text| text.chars().count() <= LONGEST_OPERAND && !text.contains('\n'))
            .unwrap_or(otherwise)
    }

    /// The operand that the current symbol completes.
    fn last<'s>(&'s self, operand: Typed, otherwise: &'s str) -> &'s str {
        self.named(self.tables.span_of(operand.start, self.input.previous().at), otherwise)
    }

    fn first<'s>(&'s self, waiting: &Waiting, otherwise: &'s str) -> &'s str {
        self.named(Span { start: waiting.start, end: waiting.at }, otherwise)
    }

    /// The names of the operands of the operator that an event has emitted.
    pub fn operands(&self, why: Why) -> [&str; 2] {
        match why {
            Why::Unstacked {
                waiting: waiting @ Waiting { what: Pending::Binary(..), .. },
                last,
            } => [self.first(&waiting, "the left operand"), self.last(last, "the right operand")],
            Why::Unstacked { last, .. } | Why::Converted { operand: last, .. } => {
                ["", self.last(last, "the operand")]
            }
            Why::Assigned { value, .. } => ["", self.last(value, "the value")],
            _ => ["the first operand", "the last operand"],
        }
    }

    /// `emitted` is the most telling Polish symbol that the step, or this part of it, has emitted.
    pub fn reason(&self, why: Why, emitted: Option<Op>) -> String {
        let now = || self.written(self.input.now.at);
        match why {
            Why::Operand => "operands go straight out".into(),
            Why::Assumed(ty) => {
                format!("{} goes out; it is not declared, so {ty} is assumed", now())
            }
            Why::Waits => match emitted {
                Some(Op::Float) => format!(
                    "{} needs a real first operand, so float goes out at once; {}",
                    now(),
                    self.waits()
                ),
                Some(Op::Not) => {
                    format!("p ⊃ q is ¬p ∨ q, so ¬ goes out at once; {}", self.waits())
                }
                _ => self.waits(),
            },
            Why::Unstacked { waiting, .. } => {
                let types = emitted.map_or("a plus sign puts out nothing".into(), |op| {
                    of_choice(op, self.operands(why))
                });
                [&self.unstacks(&waiting), ": ", &*types].concat()
            }
            Why::Assigned { waiting, variable, value, keeps } => {
                let left = self.first(&waiting, "the left part");
                let right = self.last(value, "the value");
                let kept = if keeps { "; it stays for the next left part" } else { "" };
                match (variable, value.ty) {
                    (Type::Any, _) | (_, Type::Any) => {
                        format!("the run will convert {right} to the type of {left}{kept}")
                    }
                    (Type::Integer, Type::Real) => format!(
                        "{left} is an integer but {right} is real, so round comes before :={kept}"
                    ),
                    (Type::Real, Type::Integer) => {
                        let how = if emitted == Some(Op::Float) {
                            "float comes before :="
                        } else {
                            ":= converts it"
                        };
                        format!("{left} is real but {right} is an integer, so {how}{kept}")
                    }
                    _ => {
                        format!("{left} and its value are both {variable}{kept}")
                    }
                }
            }
            Why::Joined { first: Type::Any, .. } | Why::Joined { second: Type::Any, .. } => {
                "the branches meet: the type of one is known only at run time".into()
            }
            Why::Joined { first, second } if first == second => {
                format!("the branches meet: both are {first}, so neither is converted")
            }
            Why::Joined { first, .. } => {
                let [real, other] =
                    if first == Type::Real { ["first", "second"] } else { ["second", "first"] };
                format!("the branches meet: the {real} is real, so the {other} is converted")
            }
            Why::Converted { operand, to, role } => {
                let role = match role {
                    OperandRole::Subscript => "a subscript is".into(),
                    OperandRole::Bound => "a bound is".into(),
                    OperandRole::Index => "the index is".into(),
                    OperandRole::Parameter(at) => format!("here {} takes", self.written(at)),
                };
                format!(
                    "{role} {}, but {} is {}",
                    to.with_article(),
                    self.last(operand, "this"),
                    is(operand.ty)
                )
            }
            Why::Member { of, number, how } => {
                how.replacen("{}", &format!("{number} of {}", self.written(of)), 1)
            }
            Why::Item(ty) => format!("the expression ends, and is {}", is(ty)),
            Why::Said(words) | Why::Otherwise(words) => words.into(),
            Why::About(words, at) => words.replace("{}", &self.written(at)),
            Why::Toward(words, label) => words.replace("{}", &self.tables.label_name(label)),
            Why::Silent => String::new(),
        }
    }

    /// Why the current symbol unstacks an operator.
    fn unstacks(&self, waiting: &Waiting) -> String {
        let now = self.input.now.symbol;
        let old = with_priority(waiting);
        match now {
            Symbol::Binary(op) if priority(now) == waiting.priority => {
                format!(
                    "{} ({}) unstacks {old}, as equal priorities group to the left",
                    op.symbol(),
                    waiting.priority
                )
            }
            Symbol::Binary(op) => format!("{} ({}) unstacks {old}", op.symbol(), priority(now)),
            Symbol::Close => [&self.written(self.input.now.at), " unstacks ", &old].concat(),
            Symbol::Finish { semicolon: false, .. } => ["the end unstacks ", &old].concat(),
            _ => [now.spelling(), " unstacks ", &old].concat(),
        }
    }

    /// Why the top of the operator stack has gone there, and no further.
    fn waits(&self) -> String {
        let [.., this] = self.operators else { return String::new() };
        let under = self.operators.iter().nth_back(1).filter(|under| under.priority > CLOSER);
        let name = with_priority(this);
        match (this.what, under) {
            (Pending::Paren, _) => "( (0) waits for its )".into(),
            (Pending::Binary(..), Some(under)) => {
                [&name, " is higher than ", &with_priority(under), ", so both wait"].concat()
            }
            _ if this.what.shown_type().is_some() => {
                [&name, " waits, with the type of ", self.first(this, "its left operand")].concat()
            }
            (Pending::Binary(..), None) => name + " waits for its right operand",
            _ => name + " waits for its operand",
        }
    }
}

/// `× (10)`
fn with_priority(waiting: &Waiting) -> String {
    [waiting.what.symbol(), " (", itoa::Buffer::new().format(waiting.priority), ")"].concat()
}
