//! Why an operation has no result, in words and with its values.

use super::{Binary, Function, Machine, Type, Value, Word};
use crate::source::Code;

/// A run-time error that does not yet know its place.
#[derive(Debug)]
pub(crate) struct Fault {
    pub code: Code,
    pub message: String,
    pub hint: Option<String>,
    /// What the GIER's running system called it.
    pub alarm: Option<&'static str>,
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
        Box::new(Fault { code, message: message.into(), hint: None, alarm })
    }

    pub fn alarm(mut self: Box<Fault>, name: &'static str) -> Box<Fault> {
        self.alarm = Some(name);
        self
    }

    pub fn hint(mut self: Box<Fault>, hint: impl Into<String>) -> Box<Fault> {
        self.hint = Some(hint.into());
        self
    }
}

/// A value as an operand, where Algol wants brackets round a sign.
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

    #[cold]
    pub(crate) fn why_no_binary(self, op: Binary, a: Value, b: Value) -> Box<Fault> {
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
                undefined("an integer power cannot have a negative exponent")
                    .hint("write the base as a real, as in 2.0↑n")
            }
            _ => self.overflow(a.ty, what),
        }
    }

    #[cold]
    pub(crate) fn why_no_negate(self, value: Value) -> Box<Fault> {
        self.overflow(value.ty, format!("-{}", operand(value)))
    }

    #[cold]
    pub(crate) fn why_no_round(self, x: Word) -> Box<Fault> {
        self.overflow(Type::Integer, format!("rounding {}", Value::new(Type::Real, x)))
    }

    #[cold]
    pub(crate) fn why_no_function(self, f: Function, argument: Value) -> Box<Fault> {
        let what = format!("{}({argument})", f.name());
        let undefined = |why| Fault::new(Code::Domain, format!("{what} is undefined: {why}"));
        match f {
            Function::Sqrt => undefined("the argument is negative").alarm("sqrt"),
            Function::Ln => undefined("the argument is not positive").alarm("ln"),
            Function::Exp => self.overflow(Type::Real, what).alarm("exp"),
            _ => self.overflow(f.result(), what),
        }
    }
}
