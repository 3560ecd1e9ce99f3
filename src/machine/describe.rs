//! The machine's steps in words, for an observer. A register holds a bare word, so the narrator
//! remembers the type of what was last put there.

use super::print::accumulator;
use super::run::{Registers, Simulator};
use super::{ObjectCode, Opcode, Order, OrderPrinter};
use crate::arithmetic::{Function, Type};
use crate::observe::{Stage, Watch};
use crate::runtime::{Inspector, Runtime};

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
    pub fn step(&mut self, simulator: &mut Simulator, before: &Registers, watch: &mut Watch) {
        let (index, after) = (before.next, simulator.registers);
        let order = &simulator.code.orders[index];
        match order.opcode {
            Opcode::LoadM => self.m = order.ty,
            Opcode::LoadAddress => self.m = Type::Address,
            Opcode::Describe => self.m = Type::Parameter,
            Opcode::Return => {
                self.r = result(&simulator.code.orders[after.next - 1]).unwrap_or(self.r)
            }
            _ if after.p() > before.p() => {}
            _ => self.r = result(order).unwrap_or(self.r),
        }
        let effects = self.inspector.effects(simulator.runtime);
        let runtime = &*simulator.runtime;
        let show = |ty, word| self.inspector.show(runtime, after.p(), ty, word);
        watch.report(Stage::Machine, order.at, |step, view| {
            (step.symbol, step.why) = (self.printer.order(index), self.printer.meaning(index));
            let p = (after.p() - runtime.main).to_string();
            for (name, value) in [
                (accumulator(self.r), show(self.r, after.r)),
                ("M", show(self.m, after.m)),
                ("p", p),
            ] {
                step.lists[0].push_str(name);
                step.lists[1].push_str(&value);
            }
            if matches!(order.opcode, Opcode::Store | Opcode::StoreZero | Opcode::StoreM) {
                step.stored.push_str(&self.printer.cell(index));
                step.stored.push_str(&show(order.ty, runtime.store[before.cell(order)]));
            }
            self.inspector.write_effects(runtime, after.p(), effects, step, view);
            step.orders = index as u32..index as u32 + 1;
            step.ends_item = order.opcode == Opcode::Print
                && simulator.code.orders[index + 1].opcode != Opcode::Stop;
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
        Test => Type::Boolean,
        Function => self::Function::ALL[usize::from(order.detail)].result(),
        ElementAddress | NameAddress => Type::Address,
        Standard if order.ty == Type::None => Type::Integer,
        Call | CallFormal if order.ty == Type::None => Type::Integer,
        Load | LoadNegative | LoadNegativeReal | LoadAbsolute | LoadLabel | Negate | Not => {
            order.ty
        }
        Power | Element | NameValue | Call | CallFormal | Standard => order.ty,
        other => other.operator().map(|_| order.ty)?,
    })
}
