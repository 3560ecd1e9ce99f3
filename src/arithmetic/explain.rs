//! Error messages for operations that have no result, such as "division by zero in 1 ÷ 0".

use super::{Binary, Function, Machine, Type, Value, Word, forty_bits, truth};
use crate::source::{Code, Remedy};

/// A run-time error without a position in the source. The engine adds the position.
#[derive(Debug)]
pub(crate) struct Fault {
    pub code: Code,
    pub message: String,
    pub hint: Option<String>,
    /// A change of options that would avoid the fault. Its wording is appended to the hint.
    pub remedy: Option<Remedy>,
    /// The name of the alarm that the GIER's running system gave for this fault.
    pub alarm: Option<&'static str>,
    /// The result that the GIER produced, if it gave no alarm. The run then continues with this
    /// value, and the fault is only a warning.
    pub instead: Option<Value>,
}

pub(crate) type Outcome<T> = Result<T, Box<Fault>>;

impl Fault {
    #[cold]
    pub fn new(code: Code, message: impl Into<String>) -> Box<Fault> {
        let alarm = match code {
            Code::Overflow | Code::ZeroDivide | Code::Domain => Some("spill"),
            Code::Index => Some("index"),
            _ => None,
        };
        Box::new(Fault {
            code,
            message: message.into(),
            hint: None,
            remedy: None,
            alarm,
            instead: None,
        })
    }

    pub fn alarm(mut self: Box<Fault>, name: &'static str) -> Box<Fault> {
        self.alarm = Some(name);
        self
    }

    fn instead(mut self: Box<Fault>, value: Value) -> Box<Fault> {
        self.instead = Some(value);
        self
    }

    pub fn advise(mut self: Box<Fault>, lead: impl Into<String>, remedy: Remedy) -> Box<Fault> {
        self.remedy = Some(remedy);
        self.hint(lead)
    }

    pub fn hint(mut self: Box<Fault>, hint: impl Into<String>) -> Box<Fault> {
        self.hint = Some(hint.into());
        self
    }
}

/// Formats a value as an operand. A negative value gets brackets, as Algol requires in `2 × (-3)`.
fn operand(value: Value) -> String {
    if value.sign() < 0 { format!("({value})") } else { value.to_string() }
}

impl Machine {
    fn overflow(self, ty: Type, what: String) -> Box<Fault> {
        let largest = match ty {
            Type::Integer => Value::integer(self.max_integer()),
            _ => Value::new(Type::Real, self.max_real().to_bits()),
        };
        Fault::new(Code::Overflow, format!("{ty} overflow in {what}"))
            .hint(format!("the largest {ty} is {largest}"))
    }

    /// The warning for an integer result that wraps around. The GIER checked only products for
    /// overflow, and cut any other integer result to 40 bits.
    fn wrapped(what: String, exact: Word) -> Box<Fault> {
        let result = Value::new(Type::Integer, forty_bits(exact));
        Fault::new(
            Code::Overflow,
            format!("integer overflow in {what}, which gives {result}, as on the GIER"),
        )
        .instead(result)
    }

    #[cold]
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn why_no_binary(self, op: Binary, a: Value, b: Value) -> Box<Fault> {
        if let Some(relation) = op.relation() {
            let (minuend, subtrahend) = relation.as_subtraction(a, b);
            let mut fault = self.why_no_binary(Binary::Subtract, minuend, subtrahend);
            fault.instead = fault
                .instead
                .map(|it| Value::new(Type::Boolean, truth(relation.holds_of(it.sign()))));
            return fault;
        }
        let wraps = (self, a.ty) == (Machine::Gier, Type::Integer);
        let what = format!("{} {} {}", operand(a), op.symbol(), operand(b));
        let undefined = |why| Fault::new(Code::Domain, format!("{what} is undefined: {why}"));
        match op {
            Binary::Divide | Binary::Quotient | Binary::Modulo if b.sign() == 0 => {
                Fault::new(Code::ZeroDivide, format!("division by zero in {what}"))
            }
            Binary::Power if a.sign() == 0 => undefined("zero has only positive powers"),
            Binary::Power if b.ty == Type::Real && a.sign() < 0 => {
                undefined("a negative base needs an integer exponent").alarm("ln")
            }
            Binary::Power if a.ty == Type::Integer && b.sign() < 0 => {
                let why = "gier follows Naur, whose power of two integers is an integer";
                Fault::new(Code::Domain, format!("{what} is real in the Report, but {why}"))
                    .hint("for a negative exponent, write the base as a real, as in 2.0↑n")
            }
            Binary::Add if wraps => Machine::wrapped(what, a.word.wrapping_add(b.word)),
            Binary::Subtract if wraps => Machine::wrapped(what, a.word.wrapping_sub(b.word)),
            Binary::Multiply if wraps => self.overflow(a.ty, what).alarm("mult"),
            Binary::Add
            | Binary::Subtract
            | Binary::Multiply
            | Binary::Divide
            | Binary::Quotient
            | Binary::Modulo
            | Binary::Power => self.overflow(a.ty, what),
            // Relations are handled above, and the other operators always have a result.
            Binary::Less
            | Binary::NotGreater
            | Binary::Equal
            | Binary::NotLess
            | Binary::Greater
            | Binary::NotEqual
            | Binary::Shift
            | Binary::And
            | Binary::Or
            | Binary::Implies
            | Binary::Equivalent => unreachable!("{what} has a result"),
        }
    }

    #[cold]
    pub(crate) fn why_no_negate(self, value: Value) -> Box<Fault> {
        let what = format!("-{}", operand(value));
        if (self, value.ty) == (Machine::Gier, Type::Integer) {
            Machine::wrapped(what, value.word.wrapping_neg())
        } else {
            self.overflow(value.ty, what)
        }
    }

    #[cold]
    pub(crate) fn why_no_round(self, x: Word) -> Box<Fault> {
        self.overflow(Type::Integer, format!("rounding {}", Value::new(Type::Real, x)))
    }

    #[cold]
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn why_no_function(self, f: Function, argument: Value) -> Box<Fault> {
        let what = format!("{}({argument})", f.name());
        let undefined = |why| Fault::new(Code::Domain, format!("{what} is undefined: {why}"));
        match f {
            Function::Sqrt => undefined("the argument is negative").alarm("sqrt"),
            Function::Ln if self == Machine::Gier && argument.sign() == 0 => {
                undefined("it gives -2↑166, as on the GIER")
                    .instead(Value::new(Type::Real, (-(2f64.powi(166))).to_bits()))
            }
            Function::Ln => undefined("the argument is not positive").alarm("ln"),
            Function::Exp => self.overflow(Type::Real, what).alarm("exp"),
            Function::Abs
            | Function::Iabs
            | Function::Sign
            | Function::Entier
            | Function::Sin
            | Function::Cos
            | Function::Arctan => self.overflow(f.result(), what),
        }
    }
}
