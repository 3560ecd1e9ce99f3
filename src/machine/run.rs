//! The simulator: fetch an order, carry it out, go on. `processor` does most orders, and `system`
//! those that call on the running system or fail.

use super::describe::MachineNarrator;
use super::processor::{Processor, RoutineCode};
use super::{Base, ObjectCode, Order, fuse};
use crate::arithmetic::{Machine, Outcome, Word};
use crate::runtime::Runtime;
use crate::source::Diagnostic;
use crate::step::Observer;

/// How often each order was carried out.
pub(crate) type Counts = Vec<u64>;

/// Runs the code. It counts the orders if `counts` is given.
pub(crate) fn simulate<O: Observer>(
    code: &ObjectCode,
    runtime: &mut Runtime,
    counts: Option<&mut Counts>,
    observer: O,
) -> Result<(), Box<Diagnostic>> {
    let mut bases = [0; 8];
    bases[Base::Main as usize] = runtime.main;
    let parts = code.entries.iter().zip(&runtime.sizes).zip(&runtime.tables.routines);
    let routines = parts
        .map(|((&entry, &size), routine)| RoutineCode { entry, size, parent: routine.parent })
        .collect();
    let next = runtime.first_step;
    let mut simulator = Simulator {
        code,
        runtime,
        registers: Registers { r: 0, m: 0, next, bases },
        routines,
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
    pub code: &'a ObjectCode,
    pub runtime: &'a mut Runtime<'r>,
    pub registers: Registers,
    pub stopped: bool,
    routines: Vec<RoutineCode>,
}

impl Simulator<'_, '_> {
    /// Lends the registers and the store to a processor.
    #[inline(always)]
    fn with_processor<T>(&mut self, work: impl FnOnce(&mut Processor) -> T) -> T {
        let (Registers { r, m, next, bases }, runtime) = (&mut self.registers, &mut *self.runtime);
        let (store, arrays) = (&mut runtime.store[..], &mut runtime.arrays[..]);
        let mut processor = Processor {
            r: *r,
            m: *m,
            next: *next,
            bases,
            store,
            arrays,
            routines: &self.routines,
            room: runtime.room,
        };
        let result = work(&mut processor);
        (*r, *m, *next) = (processor.r, processor.m, processor.next);
        result
    }

    /// Runs with no one watching. Each machine gets a loop of its own, with its arithmetic built in.
    fn run(&mut self) -> Outcome<()> {
        while !self.stopped {
            match self.runtime.machine() {
                Machine::Modern => self.run_fused::<false>(),
                Machine::Gier => self.run_fused::<true>(),
            }
            self.system(&self.code.orders[self.registers.next - 1])?;
        }
        Ok(())
    }

    #[inline(never)]
    fn run_fused<const GIER: bool>(&mut self) {
        let (orders, machine) =
            (&self.code.orders[..], if GIER { Machine::Gier } else { Machine::Modern });
        self.with_processor(
            #[inline(always)]
            |processor| fuse::run(processor, orders, machine),
        );
    }

    fn run_stepwise<O: Observer>(
        &mut self,
        mut counts: Option<&mut Counts>,
        mut observer: O,
    ) -> Outcome<()> {
        let mut narrator =
            O::WATCHING.then(|| MachineNarrator::new(self.code, self.runtime, observer.view()));
        while !self.stopped {
            let before = self.registers;
            let outcome = self.step::<O>(&mut counts);
            if let Some(narrator) = &mut narrator {
                narrator.step(
                    self,
                    &before,
                    outcome.as_ref().err().map(Box::as_ref),
                    &mut observer,
                );
                self.stopped |= observer.is_done();
            }
            outcome?;
        }
        Ok(())
    }

    #[inline(always)]
    fn step<O: Observer>(&mut self, counts: &mut Option<&mut Counts>) -> Outcome<()> {
        let (index, order) = (self.registers.next, &self.code.orders[self.registers.next]);
        self.registers.next += 1;
        self.runtime.tick()?;
        if let Some(counts) = counts {
            counts[index] += 1;
        }
        if O::WATCHING && self.runtime.unknowns.are_possible() && self.compute_unknown(order)? {
            return Ok(());
        }
        let machine = self.runtime.machine();
        match self
            .with_processor(|processor| processor.execute::<false>(order.opcode, order, machine))
        {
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
}
