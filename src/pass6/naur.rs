//! Naur's method for expressions, in the order of his note of 21 May 1962.
//!
//! The source is read once, from left to right. Operands go straight to the output. Operators wait
//! on the operator stack until their second operand is complete. Meanwhile the expression is
//! evaluated on types instead of values, which checks each operand and chooses each operator. The
//! method never reads its output back. Any other fact that it needs about an operand, such as
//! whether the operand is a constant, is kept beside the operand's type as a `Form`.

use super::explain::log::{Log, Why};
use super::operand::form::Form;
use super::operand::need::Need;
use super::output::PolishOutput;
use super::statement::delimiter::Delimiter;
use crate::arithmetic::{Binary, Class, Type};
use crate::polish::Op;
use crate::source::Pos;
use crate::step::{Observer, Tracked};
use crate::syntax::Symbol;

// The priority numbers

pub(crate) type Priority = u8;

/// The priority of the right brackets, which unstack every operator.
pub(crate) const CLOSER: Priority = 1;

/// Naur's table: a higher number binds more tightly. GIER Algol 4 added `Shift` and `Modulo`.
/// `Compiler` lists the other ways in which that compiler differs from the note.
#[rustfmt::skip]
#[deny(clippy::wildcard_enum_match_arm)]
pub(crate) fn priority(symbol: Symbol) -> Priority {
    use {self::Binary::*, Symbol::*};
    match symbol {
        End | Close | Then | Else { .. } | Do | Procedure(_)             =>  1,
        Assign | Goto                                                    =>  2,
        Binary(Equivalent)                                               =>  3,
        Binary(Implies)                                                  =>  4,
        Binary(Or)                                                       =>  5,
        Binary(And | Shift)                                              =>  6,
        Not                                                              =>  7,
        Binary(Less | NotGreater | Equal | NotLess | Greater | NotEqual) =>  8,
        Binary(Add | Subtract)                                           =>  9,
        Negative | Positive | Binary(Multiply | Divide | Quotient | Modulo) => 10,
        Binary(Power)                                                    => 11,
        // `begin [ ( if for`, and whatever else opens something.
        Compound | Block(_) | OpenIndex | OpenBounds(_) | Open | OpenCall
        | If | For(_) | Case | Of { .. } | Switch(_)                     =>  0,
        // Operands and separators. They are listed, so a new operator without a priority is an error.
        Identifier(_) | ProcedureIdentifier(_) | Name(_) | Perform(_) | Integer(_) | Real(_)
        | String(_) | Logical(_) | WordOperator(_) | Label(_) | Comma | ForAssign | Step | Until
        | While | Finish { .. } | Entry(_) | Imports | Abandon           =>  0,
    }
}

// The two stacks

pub(super) struct Naur<O> {
    pub operators: Tracked<Waiting>,
    pub types: Tracked<Typed>,
    pub output: PolishOutput,
    /// Records what happens, for error messages and traces.
    pub log: Log<O>,
}

/// An entry of the operator stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waiting {
    pub what: Pending,
    pub priority: Priority,
    /// The source positions of the symbol and of its expression: `+` and `a` in `a + b`.
    pub at: Pos,
    pub start: Pos,
    /// The form of its first operand.
    pub first: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pending {
    /// An operator with the type of its first operand attached, such as `integer+`.
    Binary(Binary, Type),
    Negative,
    Positive,
    Not,
    Paren,
    /// A symbol such as `if` or `:=`. The code in `statement/` takes it off the stack.
    Delimiter(Delimiter),
}

/// An entry of the type stack: the type of an operand, where it begins, and what else is known of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Typed {
    pub ty: Type,
    pub start: Pos,
    pub form: Form,
}

impl<O: Observer> Naur<O> {
    // Operands

    /// An operand goes straight to the output, and its type to the type stack.
    #[inline(always)]
    pub fn operand(&mut self, op: Op, operand: Typed) {
        self.output.emit(op, operand.start);
        self.types.push(operand);
    }

    // Operators

    /// A binary operator first unstacks the operators of higher or equal priority, so `a - b - c`
    /// groups to the left. Its first operand is then complete, and that operand's type is stacked
    /// with the operator.
    #[inline(always)]
    pub fn operator(&mut self, op: Binary, at: Pos) {
        let priority = priority(Symbol::Binary(op));
        self.unstack(priority);
        let first = self.pop_type(at);
        let first = self.check(first, Need::of(op), Some(op), at);
        let what = Pending::Binary(op, first.ty);
        self.operators.push(Waiting { what, priority, at, start: first.start, first: first.form });
    }

    /// A sign, `¬` or a left bracket has no operand before it, so it unstacks nothing.
    pub fn wait(&mut self, what: Pending, priority: Priority, at: Pos) {
        self.operators.push(Waiting { what, priority, at, start: at, first: Form::Other });
    }

    /// Sends the waiting operators of priority `least` or more to the output.
    #[inline(always)]
    pub fn unstack(&mut self, least: Priority) {
        while let Some(&waiting) = self.operators.last()
            && waiting.priority >= least
            && !matches!(waiting.what, Pending::Delimiter(_))
        {
            self.operators.pop();
            let last = self.pop_type(waiting.at);
            let (ty, form) = match waiting.what {
                Pending::Binary(op, ty) => {
                    let first = Typed { ty, start: waiting.start, form: waiting.first };
                    self.emit_binary(op, first, last, waiting.at)
                }
                prefix => self.emit_prefix(prefix, last, waiting.at),
            };
            self.types.push(Typed { ty, start: waiting.start, form });
            self.note(Why::Unstacked { waiting, last });
        }
    }

    // Brackets

    /// A right bracket unstacks the operators, and then pops its `(`. Returns whether it found one.
    pub fn right_bracket(&mut self) -> bool {
        self.unstack(CLOSER);
        let Some(&Waiting { what: Pending::Paren, at, .. }) = self.operators.last() else {
            return false;
        };
        self.operators.pop();
        if let Some(inside) = self.types.last_mut() {
            inside.start = at;
        }
        true
    }

    // Type checking

    /// Checks an operand of the operator at `at`. If it does not fit and cannot be converted, it is
    /// reported and gets the type `Faulty`. A `Faulty` operand is not reported again, so one
    /// mistake gives one error.
    fn check(&mut self, operand: Typed, need: Need, of: Option<Binary>, at: Pos) -> Typed {
        if need.is_met_by(operand.ty) {
            operand
        } else {
            self.convert_or_report(operand, need, of, at)
        }
    }

    /// Pops the top type. The stack is empty only if a syntax error has cut the statement short.
    pub fn pop_type(&mut self, at: Pos) -> Typed {
        self.types.pop().unwrap_or(Typed::new(Type::Faulty, at))
    }

    /// Emits a sign or `¬`. The result has the type of the operand.
    fn emit_prefix(&mut self, prefix: Pending, operand: Typed, at: Pos) -> (Type, Form) {
        let need = if prefix == Pending::Not { Need::Exactly(Type::Boolean) } else { Need::Number };
        let ty = self.check(operand, need, None, at).ty;
        let (op, form) = match prefix {
            Pending::Not => (Op::Not, Form::Other),
            Pending::Negative => (Op::Negate(ty), operand.form.negated()),
            _ => return (ty, operand.form), // A plus sign emits nothing.
        };
        self.output.emit(op, at);
        (ty, form)
    }

    /// Emits a binary operator, with any conversion that its operands need.
    #[inline(always)]
    fn emit_binary(&mut self, op: Binary, first: Typed, second: Typed, at: Pos) -> (Type, Form) {
        let second = self.check(second, Need::of(op), Some(op), at);
        let chosen = typed_operator(op, first.ty, second);
        let form = self.output.emit_operator(chosen, [first, second], at);
        let is_faulty = first.ty == Type::Faulty || second.ty == Type::Faulty;
        (if is_faulty { Type::Faulty } else { chosen.result() }, form)
    }
}

// The choice of a typed operator

/// Chooses the operator for operands of legal types (Revised Report, 3.3.4 and 3.4.5).
///
/// | Left and right operand | `+ - ×` | `/` | `↑` |
/// |---|---|---|---|
/// | two integers | `integer+` | real | `↑i`, an integer |
/// | a real and an integer | `real+` | real | `↑i`, a real |
/// | any number and a real | `real+` | real | `↑r`, a real |
///
/// A relation compares its operands in the type that `+` would use, and gives a Boolean.
/// `operand/convert.rs` explains powers of integers with negative exponents.
#[deny(clippy::wildcard_enum_match_arm)]
pub(crate) fn typed_operator(op: Binary, left: Type, right: Typed) -> Op {
    use Class::*;
    let ty = match op.class() {
        Reals => Type::Real,
        // An exponent that is written with a minus sign makes even a power of integers real.
        Power if right.form.is_negated() => Type::Real,
        Numbers | Integers | Power | Relation(_) | Bits | Booleans => left.joined(right.ty),
    };
    Op::Binary { op, ty, left, right: right.ty }
}
