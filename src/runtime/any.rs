//! Values of type `any`, which carry their own type, and the operations that check that type at run
//! time.
//!
//! Such a value is still one word. No real is ever a NaN, so a real stands for itself, and the NaNs
//! are free for the other types: 13 one bits, the type in three bits, and 48 bits of value. A value
//! that needs more than 48 bits is kept in a *box*, and the word holds the number of the box.

use std::cell::RefCell;

use super::{Address, Description, Formula, Runtime};
use crate::arithmetic::{Binary, Fault, Function, Machine, Outcome, Type, Value, Word, integer};
use crate::source::Code;

const NAN: Word = 0xFFF8 << 48;
/// No word of type `any` is tagged as a real, so that tag marks a box.
const BOX: Word = NAN | (Type::Real as Word) << 48;
const FIRST_SWEEP: usize = 1 << 12;

/// An operation that is chosen at run time, by the types of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dynamic {
    /// `ty` is the type of the result, unless `op` is a relation.
    Binary {
        op: Binary,
        ty: Type,
        left: Type,
        right: Type,
    },
    Negate,
    Function(Function),
    /// The test of a `step` element.
    Until([Type; 3]),
    /// A change of type. With `exact`, an integer is not accepted for a real, nor the reverse.
    Fit {
        from: Type,
        to: Type,
        exact: bool,
    },
    /// One `:=` of a multiple assignment such as `a := b := 0`. With `exact`, the variable must
    /// have the same type as the left part to its right. With `keep`, the value stays on the stack
    /// for the left part to its left.
    Store {
        value: Type,
        exact: bool,
        keep: bool,
    },
}

impl Dynamic {
    pub fn operands(self) -> usize {
        match self {
            Dynamic::Negate | Dynamic::Function(_) | Dynamic::Fit { .. } => 1,
            Dynamic::Binary { .. } | Dynamic::Store { .. } => 2,
            Dynamic::Until(_) => 3,
        }
    }

    /// The type in which each operand is read.
    pub fn operand_types(self) -> Vec<Type> {
        match self {
            Dynamic::Binary { left, right, .. } => vec![left, right],
            Dynamic::Negate | Dynamic::Function(_) => vec![Type::Any],
            Dynamic::Until(types) => types.into(),
            Dynamic::Fit { from, .. } => vec![from],
            Dynamic::Store { value, .. } => vec![Type::Address, value],
        }
    }

    pub fn result(self) -> Type {
        match self {
            Dynamic::Binary { op, ty, .. } if !op.is_relation() => ty,
            Dynamic::Binary { .. } | Dynamic::Until(_) => Type::Boolean,
            Dynamic::Function(f) => f.result(),
            Dynamic::Fit { to, .. } => to,
            Dynamic::Store { keep: false, .. } => Type::None,
            Dynamic::Negate | Dynamic::Store { .. } => Type::Any,
        }
    }

    /// The operation's name in the Polish string and in an order.
    pub fn name(self) -> String {
        match self {
            Dynamic::Binary { op: Binary::Power, .. } => "power".into(),
            Dynamic::Binary { op, .. } => ["any", op.symbol()].concat(),
            Dynamic::Negate => "any-neg".into(),
            Dynamic::Function(f) => f.name().into(),
            Dynamic::Until(_) => "until".into(),
            Dynamic::Fit { to, .. } => format!("as({to})"),
            Dynamic::Store { .. } => "any:=".into(),
        }
    }
}

#[derive(Default)]
pub(super) struct Boxes {
    values: Vec<Value>,
    free: Vec<usize>,
    /// When this many boxes exist and none is free, the store is searched to find the unused boxes.
    next_sweep: usize,
}

impl Boxes {
    fn add(&mut self, value: Value, store: &[Word]) -> Word {
        if self.free.is_empty() && self.values.len() >= self.next_sweep.max(FIRST_SWEEP) {
            let mut is_used = vec![false; self.values.len()];
            for word in store {
                let is_box = word >> 48 == BOX >> 48;
                if is_box && let Some(is_used) = is_used.get_mut((word ^ BOX) as usize) {
                    *is_used = true;
                }
            }
            self.free = (0..is_used.len()).filter(|&number| !is_used[number]).collect();
            self.next_sweep = 2 * (is_used.len() - self.free.len()) + store.len() / 8;
        }
        let number = self.free.pop().unwrap_or(self.values.len());
        self.values.resize(self.values.len().max(number + 1), value);
        self.values[number] = value;
        BOX | number as Word
    }
}

pub(super) type SharedBoxes = RefCell<Boxes>;

/// Returns the fault for a parameter that is used as `needed`, when its actual parameter is
/// `found`.
#[cold]
pub(super) fn misuse(needed: &str, found: &str) -> Box<Fault> {
    Fault::new(Code::Misuse, format!("{needed} is needed here, but this is {found}"))
        .hint("pass what the procedure needs; with a specification, this is found before the run")
}

impl Value {
    /// Returns the value as a word of type `any`, or `None` if the value needs a box.
    #[inline]
    pub(crate) fn packed(self) -> Option<Word> {
        let short = self.word << 16 >> 16;
        match self.ty {
            Type::Real => Some(self.word),
            ty => (integer(short << 16) >> 16 == integer(self.word))
                .then_some(NAN | (ty as Word) << 48 | short),
        }
    }

    /// Returns the value in a word of type `ty`. A word of type `any` supplies the actual type.
    /// Returns `None` if the value is in a box.
    #[inline]
    pub(crate) fn unpacked(ty: Type, word: Word) -> Option<Value> {
        let tag = word >> 48 << 48;
        let short = (integer(word << 16) >> 16) as Word;
        Some(match ty {
            Type::Any if tag == BOX => return None,
            Type::Any if tag & NAN == NAN => Value::new(Type::from_bits(word >> 48 & 7), short),
            Type::Any => Value::new(Type::Real, word),
            _ => Value::new(ty, word),
        })
    }
}

/// Applies an operator to two numbers. The arithmetic is real if `ty` or either operand is real, or
/// if the operator is a power with a negative exponent.
#[inline]
pub(crate) fn on_numbers(
    machine: Machine,
    op: Binary,
    ty: Type,
    a: Value,
    b: Value,
) -> Outcome<Value> {
    let is_fraction = op == Binary::Power && b.sign() < 0;
    let within = if ty == Type::Real || is_fraction { Type::Real } else { a.ty.joined(b.ty) };
    Ok(Value::new(within, machine.apply(op, within, a, b)?))
}

impl Runtime<'_> {
    /// Returns the value as a word of type `any`, using a box if necessary.
    pub(super) fn pack(&self, value: Value) -> Word {
        value.packed().unwrap_or_else(|| self.boxes.borrow_mut().add(value, &self.store))
    }

    /// Returns the value in a word of type `ty`. A word of type `any` supplies the actual type, and
    /// a numeric label in such a word, such as `17`, is returned as an integer.
    pub fn unpack(&self, ty: Type, word: Word) -> Value {
        let value = self.unpack_as_it_is(ty, word);
        let is_label = ty == Type::Any && value.ty == Type::Label;
        if is_label && let Some(number) = Description(value.word).numeral(self.tables) {
            return Value::new(Type::Integer, number);
        }
        value
    }

    fn unpack_as_it_is(&self, ty: Type, word: Word) -> Value {
        if let Some(ty) = self.unknowns.type_of(word) {
            return Value::new(ty, word);
        }
        let boxed = || self.boxes.borrow().values.get((word ^ BOX) as usize).copied();
        Value::unpacked(ty, word).or_else(boxed).unwrap_or(Value::integer(0))
    }

    /// Does the conversions that need a check at run time, such as those to and from `any`. With
    /// `exact`, an integer is not accepted for a real, nor the reverse.
    pub(super) fn fit(&self, word: Word, from: Type, to: Type, exact: bool) -> Outcome<Word> {
        if self.is_unknown(word) {
            return self.unknowns.convert(word, to, exact);
        }
        let value = match to {
            Type::Label | Type::Any => self.unpack_as_it_is(from, word),
            _ => self.unpack(from, word),
        };
        match to {
            Type::None => Ok(word),
            Type::Any if value.ty != Type::None => Ok(self.pack(value)),
            _ if to == value.ty || !exact && to.is_arithmetic() && value.ty.is_arithmetic() => {
                self.machine().convert(value.word, value.ty, to)
            }
            _ if to.is_arithmetic() && !exact => Err(self.mismatch("a number", value)),
            _ => Err(self.mismatch(&to.with_article(), value)),
        }
    }

    fn mismatch(&self, needed: &str, found: Value) -> Box<Fault> {
        match found.ty {
            Type::Integer | Type::Real | Type::Boolean if !self.is_unknown(found.word) => {
                misuse(needed, &format!("the {} {found}", found.ty))
            }
            ty => misuse(needed, &ty.with_article()),
        }
    }

    fn number(&self, ty: Type, word: Word) -> Outcome<Value> {
        let value = self.unpack(ty, word);
        if value.ty.is_arithmetic() || value.ty == Type::Any {
            Ok(value)
        } else {
            Err(self.mismatch("a number", value))
        }
    }

    /// Returns the result of an operation with an unknown operand, as a new unknown value. Returns
    /// `None` for a conversion or a store, which the caller carries out in the usual way.
    fn on_unknown(&self, operation: Dynamic, operands: &[Word]) -> Outcome<Option<Word>> {
        let formula = |value: Value| self.formula(value.ty, value.word);
        let (result, ty) = match (operation, operands) {
            (Dynamic::Binary { op, ty, left, right }, &[a, b]) => {
                let a = self.number(left, a)?;
                let b = self.number(right, b)?;
                let may_be_fraction =
                    op == Binary::Power && (self.is_unknown(b.word) || b.sign() < 0);
                let ty = match a.ty.joined(b.ty) {
                    _ if op.is_relation() => Type::Boolean,
                    _ if ty == Type::Real => ty,
                    Type::Integer if may_be_fraction => Type::Any,
                    joined => joined,
                };
                (Formula::binary(&formula(a), op, &formula(b)), ty)
            }
            (Dynamic::Negate, &[a]) => {
                let a = self.number(Type::Any, a)?;
                (formula(a).negated(), a.ty)
            }
            (Dynamic::Function(f), &[a]) => {
                (formula(self.number(Type::Any, a)?).applied(f.name()), f.result())
            }
            (Dynamic::Until(_), _) => return self.demand(operands, "a jump").map(|()| None),
            _ => return Ok(None),
        };
        Ok(Some(self.unknowns.add(result, ty)))
    }

    /// Carries out an operation whose operands are in the cells that start at `first`.
    pub fn dynamic(&mut self, operation: Dynamic, first: usize) -> Outcome<Word> {
        let machine = self.machine();
        let [a, b, c] = std::array::from_fn(|index| self.store[first + index]);
        let operands = &[a, b, c][..operation.operands()];
        if operands.iter().any(|&word| self.is_unknown(word))
            && let Some(result) = self.on_unknown(operation, operands)?
        {
            return Ok(result);
        }
        match operation {
            Dynamic::Binary { op, ty, left, right } => {
                let value =
                    on_numbers(machine, op, ty, self.number(left, a)?, self.number(right, b)?)?;
                Ok(if operation.result() == Type::Any { self.pack(value) } else { value.word })
            }
            Dynamic::Negate => {
                let a = self.number(Type::Any, a)?;
                let word = machine.negate(a.ty, a.word).ok_or_else(|| machine.why_no_negate(a))?;
                Ok(self.pack(Value::new(a.ty, word)))
            }
            Dynamic::Function(f) => machine.call(f, self.number(Type::Any, a)?),
            Dynamic::Until([variable, limit, step]) => Ok(machine.is_within(
                self.number(variable, a)?,
                self.number(limit, b)?,
                self.number(step, c)?,
            )),
            Dynamic::Fit { from, to, exact } => self.fit(a, from, to, exact),
            Dynamic::Store { value, exact, .. } => {
                let address = Address(a);
                let found = self.unpack(value, b).ty;
                if exact && address.seen_type() != found && found != Type::Any {
                    let [one, other] = [address.seen_type(), found].map(Type::with_article);
                    return Err(Fault::new(
                        Code::Misuse,
                        format!(
                            "all left parts must have one type, but these are {one} and {other}"
                        ),
                    ));
                }
                self.store_at(address, b, value)?;
                // The next left part gets the value as converted to this variable's type.
                let seen = address.seen_type();
                self.convert(self.convert(b, value, seen)?, seen, Type::Any)
            }
        }
    }
}
