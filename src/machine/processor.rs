//! The registers, and the orders that compute a new accumulator. The simulator and the threaded
//! code share this module.

use super::{Base, Opcode, Order};
use crate::arithmetic::{Binary, Machine, Type, Value, Word, compare, integer, real, truth};

#[derive(Clone, Copy)]
pub(super) struct Registers {
    pub r: Word,
    pub m: Word,
    /// The number of the next order.
    pub next: usize,
    /// Where each `Base` points.
    pub bases: [usize; 5],
}

impl Opcode {
    /// Whether [`operate`] handles this opcode.
    pub(super) fn is_operation(self) -> bool {
        use Opcode::*;
        let is_load = matches!(
            self,
            Load | LoadNegative | LoadNegativeReal | LoadAbsolute | LoadAbsoluteInteger
        );
        let compares = matches!(
            self,
            Compare | CompareReversed | CompareReal | CompareRealReversed | TimesSign
        );
        is_load
            || compares
            || self.operator().is_some()
            || matches!(self, Negate | TurnSign | Float | Round | Not | Test(_) | Function(_))
    }
}

/// Returns the new accumulator, given the accumulator `r` and the contents `c` of the order's cell.
/// Returns `None` if the operation fails, or if the opcode is not an operation.
#[inline(always)]
pub(super) fn operate(
    machine: Machine,
    opcode: Opcode,
    ty: Type,
    r: Word,
    c: Option<Word>,
) -> Option<Word> {
    let magnitude = || Some(real(c?).abs().to_bits());
    let floating = |op, c| machine.binary(op, Type::Real, r, c);
    Some(match opcode {
        Opcode::Load => c?,
        Opcode::LoadNegative => machine.negate(Type::Integer, c?)?,
        Opcode::LoadNegativeReal => machine.negate(Type::Real, c?)?,
        Opcode::LoadAbsolute => magnitude()?,
        Opcode::LoadAbsoluteInteger => integer(c?).unsigned_abs(),
        Opcode::TurnSign => machine.turn_sign(ty, r),
        Opcode::AddAbsolute => floating(Binary::Add, magnitude()?)?,
        Opcode::SubtractAbsolute => floating(Binary::Subtract, magnitude()?)?,
        Opcode::Negate => machine.negate(ty, r)?,
        Opcode::Float => machine.float(r),
        Opcode::Round => machine.round(r)?,
        Opcode::Not => !r,
        Opcode::Compare => compare(Type::Integer, r, c?) as Word,
        Opcode::CompareReversed => compare(Type::Integer, c?, r) as Word,
        Opcode::CompareReal => compare(Type::Real, r, c?) as Word,
        Opcode::CompareRealReversed => compare(Type::Real, c?, r) as Word,
        Opcode::TimesSign => machine.fit_integer(integer(r).checked_mul(compare(ty, c?, 0))?)?,
        Opcode::Test(condition) => truth(condition.holds_of(ty, r)),
        Opcode::Function(f) => machine.call(f, Value::new(ty, r)).ok()?,
        _ => opcode.apply(machine, r, c)?,
    })
}

impl Registers {
    #[inline(always)]
    pub fn p(&self) -> usize {
        self.bases[Base::Local as usize]
    }

    #[inline(always)]
    pub fn q(&self) -> usize {
        self.bases[Base::Next as usize]
    }

    #[inline(always)]
    pub fn cell(&self, order: &Order) -> usize {
        self.bases[order.base as usize] + order.address as usize
    }

    /// Makes `p` the current frame, which ends at `q`.
    #[inline(always)]
    pub fn use_frames(&mut self, p: usize, q: usize) {
        self.bases[Base::Local as usize] = p;
        self.bases[Base::Next as usize] = q;
    }
}
