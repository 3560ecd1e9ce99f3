//! Describes the machine's steps for an observer. A register holds a word with no type, so the
//! narrator remembers the type of the last value that was put in each register.

use super::cells::CellsInUse;
use super::print::accumulator;
use super::processor::Registers;
use super::run::Simulator;
use super::{Condition, ObjectCode, Opcode, OrderPrinter};
use crate::arithmetic::{Fault, Type};
use crate::runtime::{Frames, Inspector, Runtime};
use crate::step::{MachineStep, Observer, Step, Variable, View};
use crate::tables::{MAIN, RoutineId};

pub(super) struct MachineNarrator<'a> {
    printer: OrderPrinter<'a>,
    inspector: Inspector,
    cells: CellsInUse,
    r: Type,
    m: Type,
    /// The routine that was running before this step.
    routine: RoutineId,
}

impl<'a> MachineNarrator<'a> {
    pub fn new<'r: 'a>(
        code: &'a ObjectCode,
        runtime: &mut Runtime<'r>,
        view: View,
    ) -> MachineNarrator<'a> {
        let printer = OrderPrinter::new(code, runtime.tables);
        let inspector = Inspector::new(runtime, view);
        let cells = CellsInUse::new(code, &printer);
        MachineNarrator {
            printer,
            inspector,
            cells,
            r: Type::Integer,
            m: Type::Integer,
            routine: MAIN,
        }
    }

    /// Reports a step that has just been taken, or has failed. `before` holds the registers before
    /// the step.
    pub fn step(
        &mut self,
        simulator: &mut Simulator,
        before: &Registers,
        fault: Option<&Fault>,
        observer: &mut impl Observer,
    ) {
        let index = before.next;
        let after = simulator.registers;
        let orders = &simulator.code.orders;
        let order = &orders[index];
        let call_site = simulator.code.call_site();
        let back_at = (order.opcode == Opcode::Return).then(|| call_site(after.next));
        let effects =
            self.inspector.follow(simulator.runtime, after.p(), (order.at, back_at), observer);
        if fault.is_none() {
            self.cells.follow(simulator.code, &self.printer, index, self.inspector.depth());
        }
        let m_before = (self.m, before.m);
        // The types of what the order has put in the two registers.
        let (in_r, in_m) = match order.opcode {
            _ if fault.is_some() || effects.has_called => (None, None),
            Opcode::LoadM => (None, Some(order.ty)),
            Opcode::LoadAddress => (None, Some(Type::Address)),
            Opcode::Describe(_) => (None, Some(Type::Parameter)),
            Opcode::Return => (orders[after.next - 1].result(), None),
            _ => (order.result(), None),
        };
        self.r = in_r.unwrap_or(self.r);
        self.m = in_m.unwrap_or(self.m);
        let has_stored = fault.is_none()
            && matches!(order.opcode, Opcode::Store | Opcode::StoreZero | Opcode::StoreM);
        let stored = has_stored.then(|| before.cell(order));
        if let Some(cell) = stored {
            self.inspector.touch(cell);
        }
        let runtime = &*simulator.runtime;
        let show = |ty, word| self.inspector.show(runtime, ty, word);
        observer.report(effects.shown_at, |view| {
            let ends_item =
                order.opcode == Opcode::Print && orders[index + 1].opcode != Opcode::Stop;
            let common = effects.common(fault, ends_item, view, || {
                self.reason(simulator, before, effects.has_called)
            });
            let mut run = self.inspector.state(runtime, effects, call_site, view);
            if let Some(cell) = stored {
                let value = show(order.ty, runtime.store[cell]);
                run.stored = Some(Variable::new(self.printer.cell(index), value));
                run.stored_in = self.inspector.home_of_cell(runtime, cell);
            }
            let cell = |&store: &usize| {
                let value = show(orders[store].ty, runtime.store[after.cell(&orders[store])]);
                Variable::new(self.printer.cell(store), value)
            };
            let mut cells = view.top(self.cells.stores(), cell).members;
            cells.sort_by(|a, b| {
                (&b.name[..1], a.name.len(), &a.name).cmp(&(&a.name[..1], b.name.len(), &b.name))
            });
            Step::Machine(MachineStep {
                cells,
                order: self.printer.order(index),
                index,
                accumulator_name: accumulator(self.r),
                accumulator: show(self.r, after.r),
                m: show(self.m, after.m),
                p: after.p() - runtime.main,
                writes_accumulator: in_r.is_some() || before.r != after.r,
                writes_m: in_m.is_some(),
                changes_m: m_before != (self.m, after.m),
                changes_p: before.p() != after.p(),
                run,
                common,
            })
        });
        self.routine = runtime.routine(after.p());
    }

    /// Explains a step. This is the order's general meaning, unless the run adds a detail, such as
    /// whether a jump was taken.
    fn reason(&self, simulator: &Simulator, before: &Registers, has_called: bool) -> String {
        let index = before.next;
        let runtime = &*simulator.runtime;
        let order = &simulator.code.orders[index];
        match order.opcode {
            Opcode::NameValue | Opcode::NameAddress => {
                let word = runtime.store[before.cell(order)];
                self.inspector.by_name(runtime, &self.printer.cell(index), word, has_called)
            }
            Opcode::Return => self.inspector.returns(runtime, self.routine, order.ty),
            Opcode::Jump(condition) if condition != Condition::ALWAYS => {
                match condition.holds_of(order.ty, before.r) {
                    true => format!(
                        "{}, so go to {}",
                        condition.test(),
                        self.printer.label(order.address as usize).unwrap_or("")
                    ),
                    false => format!("{}, so there is no jump", condition.opposite().test()),
                }
            }
            _ if has_called => self.printer.meaning(index) + ", in a new frame",
            _ => self.printer.meaning(index),
        }
    }
}
