//! The reasons of pass 6 in words: what happened to these symbols, and by which rule.

use std::borrow::Cow;

use super::log::{OperandRole, Why};
use crate::arithmetic::{Binary, Class, Type};
use crate::pass6::Form;
use crate::pass6::input::Input;
use crate::pass6::naur::{CLOSER, Pending, Typed, Waiting};
use crate::pass6::priority;
use crate::polish::Op;
use crate::source::{Diagnostic, Pos, Span, shorten};
use crate::step::WaitingOperator;
use crate::syntax::Symbol;
use crate::tables::Tables;

/// An operand with more characters than this is not quoted, but called "the left operand" or the
/// like.
const LONGEST_OPERAND: usize = 16;

pub(crate) struct Wording<'a> {
    pub input: &'a Input<'a>,
    pub tables: &'a Tables,
    pub operators: &'a [Waiting],
}

/// Returns a type's name as it reads after "is": "an integer", "real" or "Boolean".
fn is(ty: Type) -> Cow<'static, str> {
    if matches!(ty, Type::Real | Type::Boolean) {
        ty.name().into()
    } else {
        ty.with_article().into()
    }
}

/// Says why an operator or a conversion was chosen. `given` has the types of its operands, and
/// `first` and `second` are their names. A single operand is named by `second`.
pub(crate) fn of_choice(
    chosen: Op,
    given: &[Type],
    [first, second]: &[String; 2],
) -> Cow<'static, str> {
    use Type::{Any, Integer, Real};
    if given.contains(&Any) {
        let unknown = match given {
            [Any, Any] => format!("{first} and {second} have the type any"),
            [Any, _] => format!("{first} has the type any"),
            [_, _, _] => "an operand has the type any".into(),
            _ => format!("{second} has the type any"),
        };
        return match chosen {
            Op::Binary { op: Binary::Power, .. } => {
                format!("{unknown}, so the run decides how the power is computed")
            }
            Op::Binary { ty: Real, .. } => {
                format!("{unknown}, but the operation is real in any case, so the run converts")
            }
            _ if chosen.dynamic().is_some() => {
                format!("{unknown}, so the run chooses the operator")
            }
            _ => format!("{unknown}, so the run checks that the type fits"),
        }
        .into();
    }
    let (op, ty, left, right) = match chosen {
        Op::Binary { op: Binary::Shift, .. } => {
            return "the bits of a Boolean are rotated by an integer".into();
        }
        Op::Binary { op, .. } if op.class() == Class::Bits => {
            return "the operands are a Boolean and an integer".into();
        }
        Op::Binary { op, ty, left, right } => (op, ty, left, right),
        Op::Negate(ty) => return format!("{second} is {}, and so is the result", is(ty)).into(),
        Op::Round => return format!("{second} is real, but an integer is needed").into(),
        Op::Float => return format!("{second} is an integer, but a real is needed").into(),
        Op::FloatSecond => {
            return format!("{first} is an integer below the top, so `float2` converts it").into();
        }
        Op::Until(_) => return "the step's sign is not known until the run".into(),
        _ => return format!("{second} is Boolean").into(),
    };
    match (op, left, right) {
        (Binary::Power, _, Real) => {
            "the exponent is real, so `↑r`, which always gives a real".into()
        }
        (Binary::Power, Real, _) => {
            "the exponent is an integer, so `↑i`; a real base gives a real".into()
        }
        (Binary::Power, ..) if ty == Real => {
            "the exponent is an integer, so `↑i`; its minus sign makes the power real".into()
        }
        (Binary::Power, ..) => {
            "the exponent is an integer, so `↑i`; an integer base gives an integer".into()
        }
        (_, Integer, Integer) if op.class() == Class::Reals => {
            format!("`{}` always gives a real, so both integers are converted", op.symbol()).into()
        }
        (_, Integer, Real) => format!("{second} is real, so {first} is converted").into(),
        (_, Real, Integer) => format!("{first} is real, so {second} is converted").into(),
        (_, Integer, _) => "both operands are integers".into(),
        (_, Real, _) => "both operands are real".into(),
        _ => "both operands are Boolean".into(),
    }
}

/// Returns the types that the operands of `op` had before any conversion, or `None` if `op` is
/// neither an operator nor a conversion.
pub(crate) fn operand_types(op: Op, why: Why) -> Option<Vec<Type>> {
    let or_any = |ty, was_any| if was_any { Type::Any } else { ty };
    let (first_was_any, last_was_any) = match why {
        Why::Unstacked { waiting, last } => (waiting.first == Form::Fitted, last.ty == Type::Any),
        _ => (false, false),
    };
    Some(match op {
        Op::Binary { left, right, .. } => {
            vec![or_any(left, first_was_any), or_any(right, last_was_any)]
        }
        Op::Negate(ty) => vec![ty],
        Op::Not => vec![or_any(Type::Boolean, last_was_any)],
        Op::Round => vec![Type::Real],
        Op::Float | Op::FloatSecond => vec![Type::Integer],
        Op::Until(types) => types.into(),
        _ => return None,
    })
}

/// Returns the remark to add when a power of integers is made real. It is empty for any other
/// operand.
fn of_power(form: Form) -> &'static str {
    if matches!(form, Form::Power(_)) {
        "; so here a negative exponent gives a real, and is no error"
    } else {
        ""
    }
}

/// Words an error as the reason of a step: what was needed, and what was found.
pub(crate) fn of_error(error: &Diagnostic, text: &str) -> String {
    let message = error.message();
    let found = error
        .labels()
        .next()
        .and_then(|(range, words)| Some((range, words.strip_prefix("this is ")?)));
    match found {
        Some((range, what)) => {
            format!("error: {message}, but `{}` is {what}", shorten(&text[range], LONGEST_OPERAND))
        }
        None => format!("error: {message}"),
    }
}

impl Wording<'_> {
    fn written(&self, at: Pos) -> String {
        ["`", &shorten(&self.input.text[self.tables.span(at).range()], 2 * LONGEST_OPERAND), "`"]
            .concat()
    }

    /// Quotes a part of the source if it is short, or else returns `otherwise`.
    fn named(&self, span: Span, otherwise: &str) -> String {
        let text = self
            .input
            .text
            .get(span.range())
            .filter(|text| text.len() < 4 * LONGEST_OPERAND)
            .map(str::trim);
        match text {
            Some(text) if text.chars().count() <= LONGEST_OPERAND && !text.contains('\n') => {
                ["`", text, "`"].concat()
            }
            _ => otherwise.into(),
        }
    }

    /// Names the operand that the current symbol completes.
    fn last(&self, operand: Typed, otherwise: &str) -> String {
        self.named(self.tables.span_of(operand.start, self.input.previous().at), otherwise)
    }

    fn first(&self, waiting: &Waiting, otherwise: &str) -> String {
        self.named(Span { start: waiting.start, end: waiting.at }, otherwise)
    }

    /// Names the two operands of the symbol that was emitted for `why`.
    pub fn operands(&self, why: Why) -> [String; 2] {
        match why {
            Why::Unstacked {
                waiting: waiting @ Waiting { what: Pending::Binary(..), .. },
                last,
            } => [self.first(&waiting, "the left operand"), self.last(last, "the right operand")],
            Why::Unstacked { last, .. } | Why::Converted { operand: last, .. } => {
                [String::new(), self.last(last, "the operand")]
            }
            Why::Assigned { value, .. } => [String::new(), self.last(value, "the value")],
            Why::Operand => Default::default(),
            _ => ["the first operand", "the last operand"].map(String::from),
        }
    }

    /// Words the reason for a step or a part of one. `emitted` is the Polish symbol to speak of.
    pub fn reason(&self, why: Why, emitted: Option<Op>, operands: &[String; 2]) -> String {
        let now = || self.written(self.input.now.at);
        match why {
            Why::Operand if emitted.is_some_and(|op| op.result() == Type::Any) => {
                format!(
                    "{} goes out; it has no specification, so its type is any, which only the run knows",
                    now()
                )
            }
            Why::Operand => "operands go straight out".into(),
            Why::Assumed(ty) => {
                format!("{} goes out; it is not declared, so {ty} is assumed", now())
            }
            Why::Waits => match emitted {
                Some(Op::Float) => format!(
                    "{} needs a real first operand, so `float` goes out at once; {}",
                    now(),
                    self.waits()
                ),
                Some(Op::Not) => {
                    format!(
                        "{}; but `p ⊃ q` is `¬p ∨ q`, so `¬` goes out at once, and `∨` takes its place",
                        self.waits()
                    )
                }
                _ => self.waits(),
            },
            Why::Unstacked { waiting, last } => {
                let given = emitted.and_then(|op| Some((op, operand_types(op, why)?)));
                let types = given.map_or("a plus sign emits nothing".into(), |(op, given)| {
                    of_choice(op, &given, operands)
                });
                let power = match emitted {
                    Some(Op::Binary { op, ty: Type::Real, .. })
                        if op != Binary::Power && matches!(last.form, Form::Power(_)) =>
                    {
                        of_power(last.form)
                    }
                    Some(Op::Binary { ty: Type::Real, .. }) => of_power(waiting.first),
                    _ => "",
                };
                [&self.unstacks(&waiting), ": ", &*types, power].concat()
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
                        "{left} is an integer but {right} is real, so `round` comes before `:=`{kept}"
                    ),
                    (Type::Real, Type::Integer) => {
                        let how = if emitted == Some(Op::Float) {
                            "`float` comes before `:=`"
                        } else {
                            "`:=` converts it"
                        };
                        format!(
                            "{left} is real but {right} is an integer, so {how}{}{kept}",
                            of_power(value.form)
                        )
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
                    "{role} {}, but {} {}{}",
                    to.with_article(),
                    self.last(operand, "this"),
                    if operand.ty == Type::Any {
                        "has the type any".into()
                    } else {
                        format!("is {}", is(operand.ty))
                    },
                    of_power(operand.form)
                )
            }
            Why::Member { of, number, how } => {
                how.replacen("{}", &format!("{number} of {}", self.written(of)), 1)
            }
            Why::Item(ty) => format!(
                "the expression ends, and is {}; an unwritten `print` will print its value",
                is(ty)
            ),
            Why::Said(words) | Why::Otherwise(words) => words.into(),
            Why::About(words, at) => words.replace("{}", &self.written(at)),
            Why::Toward(words, label) => {
                words.replace("{}", &format!("`{}`", self.tables.label_name(label)))
            }
            Why::Silent => String::new(),
        }
    }

    /// Why the current symbol unstacks an operator.
    fn unstacks(&self, waiting: &Waiting) -> String {
        let now = self.input.now.symbol;
        let old = waiting.what.symbol();
        match now {
            Symbol::Binary(op) if priority(now) == waiting.priority => format!(
                "`{}` unstacks `{old}`, as both have priority {} and equal priorities group to the left",
                op.symbol(),
                waiting.priority
            ),
            Symbol::Binary(op) => {
                format!(
                    "`{}` has priority {}, so it unstacks `{old}`, which has {}",
                    op.symbol(),
                    priority(now),
                    waiting.priority
                )
            }
            Symbol::Close => [&self.written(self.input.now.at), " unstacks `", old, "`"].concat(),
            Symbol::Finish { semicolon: false, .. } => ["the end unstacks `", old, "`"].concat(),
            _ => ["`", now.spelling(), "` unstacks `", old, "`"].concat(),
        }
    }

    /// Says why the symbol that has just been stacked waits.
    fn waits(&self) -> String {
        let [.., this] = self.operators else { return String::new() };
        if this.what == Pending::Paren {
            return "a left bracket has the lowest priority, 0, and waits for its right one".into();
        }
        // Speak of the input symbol, though GIER Algol 4 stacks `∨` in place of `⊃`.
        let (symbol, own) = match self.input.now.symbol {
            now @ Symbol::Binary(op) => (op.symbol(), priority(now)),
            _ => (this.what.symbol(), this.priority),
        };
        let mut words = ["`", symbol, "` has priority ", itoa::Buffer::new().format(own)].concat();
        match (this.what, self.outranked()) {
            (_, Some(under)) => {
                words += &format!(
                    ", and `{}` only {}, so both wait",
                    under.what.symbol(),
                    under.priority
                )
            }
            _ if this.first == Form::Fitted => words += ", and waits",
            _ if this.what.shown_type().is_some() => words
                .extend([", and waits with the type of ", &self.first(this, "its left operand")]),
            (Pending::Binary(..), None) => words += ", and waits for its right operand",
            _ => words += ", and waits for its operand",
        }
        if let (Form::Fitted, Pending::Binary(_, ty)) = (this.first, this.what) {
            words += &format!(
                "; {} has the type any, and will be taken as {}",
                self.first(this, "its left operand"),
                ty.with_article()
            );
        }
        words
    }

    /// Returns the operator under the binary operator just stacked, if its lower priority has kept
    /// it there: the `+` in `a + b ×`.
    fn outranked(&self) -> Option<&Waiting> {
        match self.operators {
            [.., under, this @ Waiting { what: Pending::Binary(..), .. }]
                if (CLOSER + 1..this.priority).contains(&under.priority) =>
            {
                Some(under)
            }
            _ => None,
        }
    }

    /// The current symbol and a waiting operator, if `why` has compared their priorities.
    pub fn compared(&self, why: Why) -> Option<[WaitingOperator; 2]> {
        let now = self.input.now.symbol;
        let is_operator = matches!(now, Symbol::Binary(_));
        let waiting = match why {
            Why::Unstacked { waiting, .. } if is_operator || priority(now) == CLOSER => waiting,
            Why::Waits if is_operator => *self.outranked()?,
            _ => return None,
        };
        let entry = |symbol, priority| WaitingOperator { symbol, priority, first_operand: None };
        Some([entry(now.spelling(), priority(now)), entry(waiting.what.symbol(), waiting.priority)])
    }
}
