//! The simulator: fetch an order, carry it out, go on. `system` has the orders that call on the
//! running system, and those that fail.

use super::describe::Narrator;
use super::{Base, Code, Condition, Opcode, Order};
use crate::arithmetic::{Binary, Machine, Type, Value, Word, compare, integer, real, truth};
use crate::observe::Observer;
use crate::runtime::{Outcome, Runtime, frame};
use crate::source::Diagnostic;

/// How often each order was carried out.
pub(crate) type Counts = Vec<u64>;

/// Runs the code. It counts the orders if `counts` is given.
pub(crate) fn simulate<'w, O: Observer<'w>>(
    code: &Code,
    runtime: &mut Runtime,
    counts: Option<&mut Counts>,
    observer: O,
) -> Result<(), Box<Diagnostic>> {
    let mut bases = [0; 8];
    bases[Base::Main as usize] = runtime.main;
    let next = runtime.first_step;
    let mut simulator = Simulator {
        code,
        runtime,
        registers: Registers { r: 0, m: 0, next, bases },
        stopped: false,
    };
    simulator.use_frame(simulator.runtime.main);
    let outcome = match O::WATCHING || counts.is_some() || simulator.runtime.is_metered() {
        true => simulator.run_stepwise(counts, observer),
        false => simulator.run(),
    };
    outcome.map_err(|fault| {
        let (at, registers) = (|after: usize| code.orders[after - 1].at, &simulator.registers);
        simulator.runtime.diagnose(*fault, at(registers.next), registers.p(), at)
    })
}

#[derive(Clone, Copy)]
pub(super) struct Registers {
    pub r: Word,
    pub m: Word,
    /// The number of the next order.
    pub next: usize,
    /// Where each `Base` points.
    pub bases: [usize; 8],
}

pub(super) struct Simulator<'a, 'r> {
    pub code: &'a Code,
    pub runtime: &'a mut Runtime<'r>,
    pub registers: Registers,
    pub stopped: bool,
}

impl Simulator<'_, '_> {
    fn run(&mut self) -> Outcome<()> {
        while !self.stopped {
            self.step()?;
        }
        Ok(())
    }

    fn run_stepwise<'w, O: Observer<'w>>(
        &mut self,
        mut counts: Option<&mut Counts>,
        mut observer: O,
    ) -> Outcome<()> {
        let mut narrator = O::WATCHING.then(|| Narrator::new(self.code, self.runtime));
        while !self.stopped {
            let before = self.registers;
            self.runtime.tick().inspect_err(|_| self.registers.next += 1)?;
            if let Some(counts) = &mut counts {
                counts[before.next] += 1;
            }
            self.step()?;
            if let (Some(watch), Some(narrator)) = (observer.watch(), &mut narrator) {
                narrator.step(self, &before, watch);
                self.stopped |= watch.sated;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn step(&mut self) -> Outcome<()> {
        let order = &self.code.orders[self.registers.next];
        self.registers.next += 1;
        match self.registers.execute(
            order.opcode,
            order,
            self.runtime.machine(),
            &mut self.runtime.store,
        ) {
            Some(()) => Ok(()),
            None => self.system(order),
        }
    }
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

    /// Carries out an order that needs only the registers and the store. For any other, and for
    /// one that fails, it changes nothing and gives `None`.
    #[inline(always)]
    pub fn execute(
        &mut self,
        opcode: Opcode,
        order: &Order,
        machine: Machine,
        store: &mut [Word],
    ) -> Option<()> {
        let (r, cell) = (self.r, self.cell(order));
        let c = || store.get(cell).copied();
        let magnitude = || Some(real(c()?).abs().to_bits());
        let whole = |op| machine.binary(op, Type::Integer, r, c()?);
        let floating = |op, c| machine.binary(op, Type::Real, r, c);
        let logical = |op| machine.binary(op, Type::Boolean, r, c()?);
        self.r = match opcode {
            Opcode::Load => c()?,
            Opcode::LoadNegative => machine.negate(Type::Integer, c()?)?,
            Opcode::LoadNegativeReal => machine.negate(Type::Real, c()?)?,
            Opcode::LoadAbsolute => magnitude()?,
            Opcode::Add => whole(Binary::Add)?,
            Opcode::Subtract => whole(Binary::Subtract)?,
            Opcode::Multiply => whole(Binary::Multiply)?,
            Opcode::Divide => whole(Binary::Quotient)?,
            Opcode::Remainder => whole(Binary::Modulo)?,
            Opcode::AddReal => floating(Binary::Add, c()?)?,
            Opcode::SubtractReal => floating(Binary::Subtract, c()?)?,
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
            Opcode::TimesSign => (integer(r) * Value::new(order.ty, c()?).sign()) as Word,
            Opcode::Test => truth(Condition(order.detail).holds(integer(r).signum())),
            Opcode::Store => return store.get_mut(cell).map(|c| *c = r),
            Opcode::StoreZero => return store.get_mut(cell).map(|c| *c = 0),
            Opcode::StoreM => return store.get_mut(cell).map(|c| *c = self.m),
            Opcode::LoadM => return c().map(|c| self.m = c),
            Opcode::SetFrame => {
                self.bases[Base::Outer as usize] = frame::find(store, self.p(), order.address);
                r
            }
            Opcode::Jump => {
                if Condition(order.detail).holds(integer(r).signum()) {
                    self.next = order.address as usize;
                }
                r
            }
            _ => return None,
        };
        Some(())
    }
}
