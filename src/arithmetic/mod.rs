//! Values, operators and their results. Constant folding and both engines use this one arithmetic,
//! so they cannot disagree.
//!
//! A value is a 64-bit [`Word`] that does not carry its type. The caller supplies the type, or
//! pairs the two in a [`Value`]. Operations are methods of [`Machine`], since the range and the
//! rounding of numbers depend on the machine.
//!
//! The basic operations return `None` if there is no result, which keeps them fast. Only then does
//! a `why_no_…` method in `explain.rs` build the error. `apply` does both steps:
//!
//! ```text
//! binary(Quotient, Integer, 7, 2)   Some(3)
//! binary(Quotient, Integer, 7, 0)   None
//! apply(Quotient, Integer, 7, 0)    Err("division by zero in 7 ÷ 0")
//! ```

mod compiler;
mod explain;
mod function;
pub(crate) mod gier;
mod operator;
mod rows;
mod value;

pub(crate) use compiler::Compiler;
pub(crate) use explain::{Fault, Outcome};
pub(crate) use function::{Argument, Function};
#[cfg(feature = "cli")]
pub(crate) use operator::Forth;
pub(crate) use operator::{Binary, Class, Language, Relation};
pub use value::Type;
pub(crate) use value::{Value, Word, forty_bits, integer, is_true, real, truth};

/// The machine whose numbers a program uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Machine {
    /// 64-bit integers and IEEE doubles.
    #[default]
    Modern,
    /// The GIER's own: 40-bit integers, and 29-bit reals that are cut toward minus infinity.
    Gier,
}

/// Up to this exponent, a real raised to an integer is computed by repeated multiplication, exactly
/// as the Revised Report defines it.
const REPEATED_PRODUCT: u64 = 64;

impl Machine {
    fn either<T>(self, modern: T, gier: T) -> T {
        if self == Machine::Modern { modern } else { gier }
    }

    pub(crate) fn max_integer(self) -> i64 {
        self.either(i64::MAX, gier::MAX_INTEGER)
    }

    pub(crate) fn max_real(self) -> f64 {
        self.either(f64::MAX, gier::MAX_REAL)
    }

    pub(crate) fn min_real(self) -> f64 {
        self.either(f64::MIN_POSITIVE, gier::MIN_REAL)
    }

    pub(crate) fn epsilon(self) -> f64 {
        self.either(f64::EPSILON, gier::EPSILON)
    }

    /// Returns `n` as a word, or `None` if it is outside the machine's range.
    pub(crate) fn fit_integer(self, n: i64) -> Option<Word> {
        (self == Machine::Modern || (!gier::MAX_INTEGER..=gier::MAX_INTEGER).contains(&n))
            .then_some(n as Word)
    }

    /// Converts `x` to a real of this machine. Returns `None` if it is too large or is not a
    /// number.
    pub(crate) fn fit_real(self, x: f64) -> Option<Word> {
        match self {
            Machine::Modern => x.is_finite().then_some(x.to_bits()),
            Machine::Gier => gier::fit(x).map(f64::to_bits),
        }
    }

    /// Converts an integer to a real.
    pub(crate) fn float(self, n: Word) -> Word {
        let x = integer(n) as f64;
        if self == Machine::Gier { gier::cut(x) } else { x }.to_bits()
    }

    /// Tests whether a `step` element continues: (variable - limit) × sign(step) ≤ 0. Returns a
    /// Boolean word.
    pub(crate) fn is_within(self, variable: Value, limit: Value, step: Value) -> Word {
        let ty = variable.ty.joined(limit.ty);
        let [variable, limit] = [variable, limit].map(|it| self.widen(it, ty).word);
        truth(compare(ty, variable, limit) * step.sign() <= 0)
    }

    /// Converts an operand to `ty`, the type of its operation. An integer is made real unless `ty`
    /// is integer, and any other word is unchanged.
    #[inline]
    fn widen(self, x: Value, ty: Type) -> Value {
        let needs_float = x.ty == Type::Integer && ty != Type::Integer;
        let word = if needs_float { self.float(x.word) } else { x.word };
        Value::new(ty, word)
    }

    /// Rounds a real to an integer: entier(x + 0.5), with the sum taken exactly.
    #[inline]
    pub(crate) fn round(self, x: Word) -> Option<Word> {
        let floor = real(x).floor();
        self.whole(if real(x) - floor >= 0.5 { floor + 1.0 } else { floor })
    }

    /// Converts a whole number to an integer, if the machine can hold it.
    fn whole(self, x: f64) -> Option<Word> {
        let range = i64::MIN as f64..-(i64::MIN as f64);
        if range.contains(&x) { self.fit_integer(x as i64) } else { None }
    }

    /// Converts a value from the type `from` to the type `to`. Only conversions between integer and
    /// real change the word.
    #[inline]
    pub(crate) fn convert(self, word: Word, from: Type, to: Type) -> Outcome<Word> {
        match (from, to) {
            (Type::Integer, Type::Real) => Ok(self.float(word)),
            (Type::Real, Type::Integer) => self.round(word).ok_or_else(|| self.why_no_round(word)),
            _ => Ok(word),
        }
    }

    pub(crate) fn negate(self, ty: Type, word: Word) -> Option<Word> {
        match ty {
            Type::Integer => self.fit_integer(integer(word).checked_neg()?),
            _ => self.fit_real(-real(word)),
        }
    }

    /// Negates a difference whose sign is about to be tested, and never fails. The most negative
    /// integer stays unchanged, as if it had wrapped around. The most negative real becomes the
    /// largest real.
    pub(crate) fn turn_sign(self, ty: Type, word: Word) -> Word {
        self.negate(ty, word).unwrap_or(if ty == Type::Integer {
            word
        } else {
            self.max_real().to_bits()
        })
    }

    /// Computes `a op b` for two operands of type `ty`. For a power whose exponent has another
    /// type, use `apply`.
    #[inline(always)]
    pub(crate) fn binary(self, op: Binary, ty: Type, a: Word, b: Word) -> Option<Word> {
        use Binary::*;
        let i = integer(a);
        let j = integer(b);
        let x = real(a);
        let y = real(b);
        match (op, ty) {
            (Add, Type::Integer) => self.fit_integer(i.checked_add(j)?),
            (Subtract, Type::Integer) => self.fit_integer(i.checked_sub(j)?),
            (Multiply, Type::Integer) => self.fit_integer(i.checked_mul(j)?),
            (Quotient, _) => self.fit_integer(i.checked_div(j)?),
            (Modulo, _) => (j != 0).then(|| i.wrapping_rem(j) as Word),
            (Add, _) if self == Machine::Gier => self.fit_real(gier::sum(x, y)),
            (Subtract, _) if self == Machine::Gier => self.fit_real(gier::difference(x, y)),
            (Multiply, _) if self == Machine::Gier => self.fit_real(gier::product(x, y)),
            (Divide, _) if self == Machine::Gier => self.fit_real(gier::quotient(x, y)),
            (Add, _) => self.fit_real(x + y),
            (Subtract, _) => self.fit_real(x - y),
            (Multiply, _) => self.fit_real(x * y),
            (Divide, _) => self.fit_real(x / y),
            (Power, _) => self.power(Value::new(ty, a), Value::new(ty, b)),
            (Shift, _) => Some(gier::rotate(a, b)),
            // The GIER compares by subtracting, which may overflow.
            _ if self == Machine::Gier
                && let Some(relation) = op.relation() =>
            {
                let (minuend, subtrahend) = relation.as_subtraction(a, b);
                let difference = self.difference(ty, minuend, subtrahend)?;
                Some(truth(relation.holds_of(compare(ty, difference, 0))))
            }
            (Less, _) => Some(truth(compare(ty, a, b) < 0)),
            (NotGreater, _) => Some(truth(compare(ty, a, b) <= 0)),
            (Equal, _) => Some(truth(compare(ty, a, b) == 0)),
            (NotLess, _) => Some(truth(compare(ty, a, b) >= 0)),
            (Greater, _) => Some(truth(compare(ty, a, b) > 0)),
            (NotEqual, _) => Some(truth(compare(ty, a, b) != 0)),
            (And, _) => Some(a & b),
            (Or, _) => Some(a | b),
            (Implies, _) => Some(!a | b),
            (Equivalent, _) => Some(!(a ^ b)),
        }
    }

    /// The difference whose sign decides a relation on the GIER.
    fn difference(self, ty: Type, a: Word, b: Word) -> Option<Word> {
        match ty {
            Type::Real => self.fit_real(gier::difference(real(a), real(b))),
            _ => self.fit_integer(integer(a).checked_sub(integer(b))?),
        }
    }

    /// Computes `a op b` in the type `ty`, converting the operands first. An exponent or a shift
    /// count keeps its own type.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn apply(self, op: Binary, ty: Type, a: Value, b: Value) -> Outcome<Word> {
        let in_type = |x| self.widen(x, ty);
        let a = in_type(a);
        let b = match op.class() {
            Class::Power | Class::Bits => b,
            Class::Numbers
            | Class::Reals
            | Class::Integers
            | Class::Relation(_)
            | Class::Booleans => in_type(b),
        };
        let result = if op == Binary::Power {
            self.power(a, b)
        } else {
            self.binary(op, ty, a.word, b.word)
        };
        result.ok_or_else(|| self.why_no_binary(op, a, b))
    }

    /// Applies a standard function to an integer or real argument.
    #[inline]
    pub(crate) fn call(self, f: Function, given: Value) -> Outcome<Word> {
        let ty = f.argument(given.ty);
        let argument = Value::new(ty, self.convert(given.word, given.ty, ty)?);
        if (self, f, ty) == (Machine::Gier, Function::Entier, Type::Real) {
            let less =
                self.apply(Binary::Subtract, ty, argument, Value::new(ty, 0.5f64.to_bits()))?;
            return self.convert(less, ty, Type::Integer);
        }
        self.function(f, argument).ok_or_else(|| self.why_no_function(f, argument))
    }

    /// `base ↑ exponent` (RR 3.3.4.3). The result has the type of the base, which is real if the
    /// exponent is.
    fn power(self, base: Value, exponent: Value) -> Option<Word> {
        let n = integer(exponent.word);
        if self == Machine::Gier && (base.ty, exponent.ty) == (Type::Real, Type::Integer) {
            return self.power_by_squaring(base.word, n);
        }
        if base.sign() == 0 && exponent.sign() <= 0 {
            return None;
        }
        if exponent.ty == Type::Real {
            if base.sign() < 0 {
                return None;
            }
            return self.fit_real(real(base.word).abs().powf(real(exponent.word)));
        }
        if base.ty == Type::Integer {
            // Above an exponent of 64, only a base of 0 or ±1 avoids overflow, and then only the
            // exponent's parity matters.
            let n = u32::try_from(if n > 64 { 64 + n % 2 } else { n }).ok()?;
            return self.fit_integer(integer(base.word).checked_pow(n)?);
        }
        if (0..=REPEATED_PRODUCT as i64).contains(&n) {
            return self.repeated_product(base.word, n);
        }
        self.repeated_product(base.word, n).or_else(|| {
            let size = real(base.word).abs().powf(n as f64);
            self.fit_real(if base.sign() < 0 && n % 2 != 0 { -size } else { size })
        })
    }

    /// Raises a real to the power `n` as the GIER did: by repeated squaring from the lowest bit of
    /// `n`, with one division at the end if `n` is negative.
    fn power_by_squaring(self, mut square: Word, n: i64) -> Option<Word> {
        let one = 1f64.to_bits();
        let times = |a, b| self.binary(Binary::Multiply, Type::Real, a, b);
        let mut product = one;
        let mut bits = n.unsigned_abs();
        while bits > 0 {
            product = if bits & 1 == 1 { times(product, square)? } else { product };
            bits >>= 1;
            square = if bits > 0 { times(square, square)? } else { square };
        }
        if n < 0 { self.binary(Binary::Divide, Type::Real, one, product) } else { Some(product) }
    }

    fn repeated_product(self, base: Word, n: i64) -> Option<Word> {
        let factors = n.unsigned_abs();
        if factors > REPEATED_PRODUCT {
            return None;
        }
        let one = 1f64.to_bits();
        let times = |product, _| self.binary(Binary::Multiply, Type::Real, product, base);
        let product = (0..factors).try_fold(one, times)?;
        if n < 0 { self.binary(Binary::Divide, Type::Real, one, product) } else { Some(product) }
    }

    #[inline]
    #[deny(clippy::wildcard_enum_match_arm)]
    fn function(self, f: Function, argument: Value) -> Option<Word> {
        let x = real(argument.word);
        match f {
            Function::Abs => Some(x.abs().to_bits()),
            Function::Iabs => self.fit_integer(integer(argument.word).checked_abs()?),
            Function::Sign => Some(argument.sign() as Word),
            Function::Entier if argument.ty == Type::Integer => Some(argument.word),
            Function::Entier => self.whole(x.floor()),
            Function::Sqrt if self == Machine::Gier => self.fit_real(gier::square_root(x)),
            Function::Sqrt => self.fit_real(x.sqrt()),
            Function::Sin => self.fit_real(x.sin()),
            Function::Cos => self.fit_real(x.cos()),
            Function::Arctan => self.fit_real(x.atan()),
            Function::Ln => self.fit_real(x.ln()),
            Function::Exp => self.fit_real(x.exp()),
        }
    }
}

/// The sign of `a - b`, found with no subtraction that could overflow.
pub(crate) fn compare(ty: Type, a: Word, b: Word) -> i64 {
    match ty {
        Type::Real => i64::from(real(a) > real(b)) - i64::from(real(a) < real(b)),
        _ => i64::from(integer(a) > integer(b)) - i64::from(integer(a) < integer(b)),
    }
}
