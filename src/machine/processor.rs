//! What each order does to the registers and the store. Every way of running shares this.

use super::{Base, Condition, Opcode, Order};
use crate::arithmetic::{Binary, Machine, Type, Word, compare, integer, real, truth};
use crate::runtime::frame::{self, Conversion, Entry};
use crate::runtime::{ActualKind, Address, Array, Description};
use crate::tables::{FIRST_PARAMETER, MAIN, RoutineId};

/// What a call needs to know of a routine.
#[derive(Clone, Copy)]
pub(super) struct RoutineCode {
    pub entry: u32,
    pub size: u32,
    pub parent: RoutineId,
}

/// The registers, with the parts of the running system that orders reach directly. It is made anew
/// after each call on the running system, so that all of it can stay in the host's registers.
pub(super) struct Processor<'a> {
    pub r: Word,
    pub m: Word,
    pub next: usize,
    pub bases: &'a mut [usize; 8],
    pub store: &'a mut [Word],
    pub arrays: &'a mut [Array],
    pub routines: &'a [RoutineCode],
    pub room: usize,
}

impl Processor<'_> {
    /// Carries out an order; `next` is already that of the one after it. For an order that fails,
    /// or that needs the running system, it changes nothing and gives `None`.
    ///
    /// With `SHORTCUTS` it also does the usual case of the commonest calls on the running system:
    /// where no check fails, no value is converted, and the store need not grow.
    #[inline(always)]
    pub fn execute<const SHORTCUTS: bool>(
        &mut self,
        opcode: Opcode,
        order: &Order,
        machine: Machine,
    ) -> Option<()> {
        let (r, cell) = (self.r, self.bases[order.base as usize] + order.address as usize);
        let c = || self.store.get(cell).copied();
        let magnitude = || Some(real(c()?).abs().to_bits());
        let whole = |op| machine.binary(op, Type::Integer, r, c()?);
        let floating = |op, c| machine.binary(op, Type::Real, r, c);
        let logical = |op| machine.binary(op, Type::Boolean, r, c()?);
        self.r = match opcode {
            Opcode::Load => c()?,
            Opcode::LoadNegative => machine.negate(Type::Integer, c()?)?,
            Opcode::LoadNegativeReal => machine.negate(Type::Real, c()?)?,
            Opcode::LoadAbsolute => magnitude()?,
            Opcode::LoadAbsoluteInteger => integer(c()?).unsigned_abs(),
            Opcode::TurnSign => machine.turn_sign(order.ty, r),
            Opcode::Rotate => logical(Binary::Shift)?,
            Opcode::Add => whole(Binary::Add)?,
            Opcode::Subtract => whole(Binary::Subtract)?,
            Opcode::Multiply => whole(Binary::Multiply)?,
            Opcode::Divide => whole(Binary::Quotient)?,
            Opcode::Remainder => whole(Binary::Modulo)?,
            Opcode::AddReal => floating(Binary::Add, c()?)?,
            Opcode::SubtractReal => floating(Binary::Subtract, c()?)?,
            Opcode::DifferenceReal => machine.difference(Type::Real, r, c()?)?,
            Opcode::MultiplyReal => floating(Binary::Multiply, c()?)?,
            Opcode::DivideReal => floating(Binary::Divide, c()?)?,
            Opcode::AddAbsolute => floating(Binary::Add, magnitude()?)?,
            Opcode::SubtractAbsolute => floating(Binary::Subtract, magnitude()?)?,
            Opcode::Negate => machine.negate(order.ty, r)?,
            Opcode::Float => machine.float(r),
            Opcode::Round => machine.round(r)?,
            Opcode::And => logical(Binary::And)?,
            Opcode::Or => logical(Binary::Or)?,
            Opcode::Implies => logical(Binary::Implies)?,
            Opcode::Equivalent => logical(Binary::Equivalent)?,
            Opcode::Not => !r,
            Opcode::Compare => compare(Type::Integer, r, c()?) as Word,
            Opcode::CompareReversed => compare(Type::Integer, c()?, r) as Word,
            Opcode::CompareReal => compare(Type::Real, r, c()?) as Word,
            Opcode::CompareRealReversed => compare(Type::Real, c()?, r) as Word,
            Opcode::TimesSign => (integer(r) * compare(order.ty, c()?, 0)) as Word,
            Opcode::Test(condition) => truth(condition.holds(integer(r))),
            Opcode::Store => return self.store.get_mut(cell).map(|c| *c = r),
            Opcode::StoreZero => return self.store.get_mut(cell).map(|c| *c = 0),
            Opcode::StoreM => return self.store.get_mut(cell).map(|c| *c = self.m),
            Opcode::LoadM => return c().map(|c| self.m = c),
            Opcode::SetFrame => {
                self.bases[Base::Outer as usize] =
                    frame::find(self.store, self.bases[Base::Local as usize], order.routine());
                r
            }
            Opcode::Jump(condition) => {
                if condition == Condition::ALWAYS || condition.holds(integer(r)) {
                    // The barrier keeps this a branch, which the host can predict and run ahead of.
                    std::hint::black_box(());
                    self.next = order.address as usize;
                }
                r
            }
            Opcode::Element if SHORTCUTS => {
                let (array, offset) = self
                    .element(order, c()?)
                    .filter(|_| Description(self.store[cell]).ty() == order.ty)?;
                *self.arrays[array].cells.get(offset)?
            }
            Opcode::ElementAddress if SHORTCUTS => {
                let (array, offset) = self.element(order, c()?)?;
                self.arrays[array].address(Description(c()?), offset).0
            }
            Opcode::StoreIndirect if SHORTCUTS => {
                let address = Some(Address(c()?)).filter(|address| address.ty() == order.ty)?;
                let cells = if address.array() == 0 {
                    &mut *self.store
                } else {
                    &mut self.arrays.get_mut(address.array())?.cells
                };
                return cells.get_mut(address.offset()).map(|c| *c = r);
            }
            Opcode::NameValue if SHORTCUTS => {
                *self.store.get(Description(c()?).variable(order.ty)?)?
            }
            Opcode::Call if SHORTCUTS => return self.call(order.routine()),
            Opcode::Return if SHORTCUTS => return self.leave(),
            _ => return None,
        };
        Some(())
    }

    /// The array and the offset of an element.
    #[inline(always)]
    fn element(&self, order: &Order, description: Word) -> Option<(usize, usize)> {
        let (array, list) = (
            Some(Description(description)).filter(|it| it.kind() == ActualKind::Array)?.place(),
            self.bases[Base::Next as usize] + FIRST_PARAMETER as usize,
        );
        let offset = match (&*self.arrays.get(array)?.bounds, order.count) {
            ([only], 1) => only.offset(self.r)?,
            ([row, column], 2) => {
                column.offset(self.r)?
                    + column.length as usize * row.offset(*self.store.get(list)?)?
            }
            _ => return None,
        };
        Some((array, offset))
    }

    #[inline(always)]
    fn call(&mut self, routine: RoutineId) -> Option<()> {
        let callee = *self.routines.get(routine.index())?;
        let (p, q) = (self.bases[Base::Local as usize], self.bases[Base::Next as usize]);
        let end = Some(q + callee.size as usize).filter(|&end| end <= self.room)?;
        let link = if callee.parent == MAIN {
            self.bases[Base::Main as usize]
        } else {
            frame::find(self.store, p, callee.parent)
        };
        frame::enter(self.store, q, Entry::of(routine, link), p, self.next);
        (self.bases[Base::Local as usize], self.bases[Base::Next as usize]) = (q, end);
        self.next = callee.entry as usize;
        Some(())
    }

    #[inline(always)]
    fn leave(&mut self) -> Option<()> {
        let p = self.bases[Base::Local as usize];
        let header = self
            .store
            .get(p..p + FIRST_PARAMETER as usize)
            .filter(|header| frame::conversion(header, 0) == Conversion::NONE)?;
        (self.bases[Base::Local as usize], self.bases[Base::Next as usize]) =
            (frame::caller(header, 0), p);
        self.next = frame::resume(header, 0);
        Some(())
    }
}
