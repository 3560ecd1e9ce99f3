//! The machine's steps in words, for an observer. A register holds a bare word, so the narrator
//! remembers the type of what was last put there.

use super::print::accumulator;
use super::run::{Registers, Simulator};
use super::{ObjectCode, Opcode, Order, OrderPrinter};
use crate::arithmetic::Type;
use crate::runtime::{Inspector, Runtime};
use crate::step::{MachineStep, Observer, Step, Variable};

pub(super) struct MachineNarrator<'a> {
    printer: OrderPrinter<'a>,
    inspector: Inspector,
    r: Type,
    m: Type,
}

impl<'a> MachineNarrator<'a> {
    pub fn new<'r: 'a>(code: &'a ObjectCode, runtime: &mut Runtime<'r>) -> MachineNarrator<'a> {
        MachineNarrator {
            printer: OrderPrinter::new(code, runtime.tables),
            inspector: Inspector::new(runtime),
            r: Type::Integer,
            m: Type::Integer,
        }
    }

    /// Reports the step that has just been taken from the state `before`.
    pub fn step(
        &mut self,
        simulator: &mut Simulator,
        before: &Registers,
        observer: &mut impl Observer,
    ) {
        let (index, after) = (before.next, simulator.registers);
        let order = &simulator.code.orders[index];
        match order.opcode {
            Opcode::LoadM => self.m = order.ty,
            Opcode::LoadAddress => self.m = Type::Address,
            Opcode::Describe(_) => self.m = Type::Parameter,
            Opcode::Return => {
                self.r = result(&simulator.code.orders[after.next - 1]).unwrap_or(self.r)
            }
            _ if after.p() > before.p() => {}
            _ => self.r = result(order).unwrap_or(self.r),
        }
        let effects = self.inspector.effects(simulator.runtime);
        let runtime = &*simulator.runtime;
        let show = |ty, word| self.inspector.show(runtime, after.p(), ty, word);
        observer.report(order.at, |view| {
            let mut run = self.inspector.state(runtime, after.p(), effects, view);
            if matches!(order.opcode, Opcode::Store | Opcode::StoreZero | Opcode::StoreM) {
                let value = show(order.ty, runtime.store[before.cell(order)]);
                run.stored = Some(Variable { name: self.printer.cell(index), value });
            }
            Step::Machine(MachineStep {
                order: self.printer.order(index),
                index,
                accumulator_name: accumulator(self.r),
                accumulator: show(self.r, after.r),
                m: show(self.m, after.m),
                p: after.p() - runtime.main,
                run,
                at: order.at as usize,
                why: self.printer.meaning(index),
                ends_item: order.opcode == Opcode::Print
                    && simulator.code.orders[index + 1].opcode != Opcode::Stop,
            })
        });
    }
}

/// The type of what an order leaves in the accumulator, if it puts anything there.
fn result(order: &Order) -> Option<Type> {
    use Opcode::*;
    Some(match order.opcode {
        Float => Type::Real,
        Round | Compare | CompareReversed | CompareReal | CompareRealReversed | TimesSign => {
            Type::Integer
        }
        Test(_) => Type::Boolean,
        Function(f) => f.result(),
        ElementAddress | NameAddress => Type::Address,
        Standard if order.ty == Type::None => Type::Integer,
        Call | CallFormal if order.ty == Type::None => Type::Integer,
        Load | LoadNegative | LoadNegativeReal | LoadAbsolute | LoadLabel | Negate | Not => {
            order.ty
        }
        Power { .. } | Element | NameValue | Call | CallFormal | Standard => order.ty,
        other => other.operator().map(|_| order.ty)?,
    })
}
