//! The simulator's loop, which fetches each order and carries it out. `processor` handles most
//! orders, and `system` handles the orders that call on the running system or fail. A run that is
//! not traced uses `threaded` wherever it can.

use super::describe::MachineNarrator;
use super::processor::{Registers, operate};
use super::threaded::Superblocks;
use super::{Base, ObjectCode, Opcode};
use crate::arithmetic::Outcome;
use crate::runtime::{Description, Runtime};
use crate::source::Diagnostic;
use crate::step::{Observer, Unobserved};

/// How often each order was carried out.
pub(crate) type Counts = Vec<u64>;

/// Runs the code. It counts the orders if `counts` is given.
pub(crate) fn simulate<O: Observer>(
    code: &ObjectCode,
    runtime: &mut Runtime,
    counts: Option<&mut Counts>,
    observer: O,
) -> Result<(), Box<Diagnostic>> {
    let mut registers = Registers { r: 0, m: 0, next: runtime.first_step, bases: [0; 5] };
    registers.bases[Base::Main as usize] = runtime.main;
    let mut simulator = Simulator { code, runtime, registers, stopped: false };
    simulator.use_frame(simulator.runtime.main);
    let outcome = if O::WATCHING {
        simulator.run_watched(observer)
    } else if code.is_listed() {
        simulator.run_singly(counts.map_or(&mut [], |it| it))
    } else {
        simulator.run(counts.map_or(&mut [], |it| it))
    };
    outcome.map_err(|fault| {
        let at = code.call_site();
        let registers = &simulator.registers;
        simulator.runtime.diagnose(*fault, at(registers.next), registers.p(), at)
    })
}

pub(super) struct Simulator<'a, 'r> {
    pub code: &'a ObjectCode,
    pub runtime: &'a mut Runtime<'r>,
    pub registers: Registers,
    pub stopped: bool,
}

impl Simulator<'_, '_> {
    /// Runs superblocks wherever possible, and single orders between them. `counts` is empty if
    /// orders are not being counted.
    fn run(&mut self, counts: &mut [u64]) -> Outcome<()> {
        let mut superblocks = Superblocks::new(self.code, !counts.is_empty());
        let mut outcome = Ok(());
        while !self.stopped && outcome.is_ok() {
            superblocks.run(&mut self.registers, self.runtime);
            outcome = self.step::<Unobserved>(counts);
        }
        superblocks.count(counts);
        outcome
    }

    /// Runs the orders one by one. The threaded code assumes the patterns of pass 7, so a user's
    /// orders are run in this way.
    fn run_singly(&mut self, counts: &mut [u64]) -> Outcome<()> {
        while !self.stopped {
            self.step::<Unobserved>(counts)?;
        }
        Ok(())
    }

    fn run_watched<O: Observer>(&mut self, mut observer: O) -> Outcome<()> {
        let mut narrator = MachineNarrator::new(self.code, self.runtime, observer.view());
        while !self.stopped {
            let before = self.registers;
            let outcome = self.step::<O>(&mut []);
            narrator.step(self, &before, outcome.as_ref().err().map(Box::as_ref), &mut observer);
            self.stopped |= observer.is_done();
            outcome?;
        }
        Ok(())
    }

    /// Carries out one order.
    #[inline(always)]
    fn step<O: Observer>(&mut self, counts: &mut [u64]) -> Outcome<()> {
        let index = self.registers.next;
        let order = &self.code.orders[self.registers.next];
        self.registers.next += 1;
        self.runtime.tick()?;
        if let Some(count) = counts.get_mut(index) {
            *count += 1;
        }
        if O::WATCHING && self.runtime.unknowns.are_possible() && self.compute_unknown(order)? {
            return Ok(());
        }
        let registers = &mut self.registers;
        let runtime = &mut *self.runtime;
        let cell = registers.cell(order);
        match order.opcode {
            Opcode::Store => runtime.store[cell] = registers.r,
            Opcode::Jump(condition) if condition.holds_of(order.ty, registers.r) => {
                registers.next = order.address as usize
            }
            Opcode::Jump(_) => {}
            Opcode::LoadM => registers.m = order.as_specified(Description(runtime.store[cell])).0,
            Opcode::StoreM => runtime.store[cell] = registers.m,
            Opcode::StoreZero => runtime.store[cell] = 0,
            opcode => {
                let operand = runtime.store.get(cell).copied();
                match operate(runtime.machine(), opcode, order.ty, registers.r, operand) {
                    Some(result) => registers.r = result,
                    None => self.system(order)?,
                }
            }
        }
        Ok(())
    }
}
