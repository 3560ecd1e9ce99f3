//! Pass 7's steps in words, for an observer.

use super::{Located, Pass7, Place, Remark};
use crate::arithmetic::Type;
use crate::machine::OrderPrinter;
use crate::observe::{Stage, Watch, say};
use crate::polish::Op;

impl Pass7 {
    /// Reports the step for a symbol and its index, which put out the orders from `before` on.
    pub(super) fn report(
        &mut self,
        watch: &mut Watch,
        printer: &OrderPrinter,
        (index, op): (usize, Op),
        before: usize,
    ) {
        let remark = std::mem::take(&mut self.remark);
        watch.report(Stage::Pass7, self.at, |step, view| {
            op.write_step(&mut step.symbol, &self.tables, view.plain);
            for operand in view.top(&self.stack[self.frame.floor..], &mut step.lists[0]) {
                step.lists[0].push_with(|out| self.write_place(out, operand));
            }
            (before..self.len()).for_each(|order| step.lists[2].push_str(&printer.order(order)));
            step.why.push_str(reason(op, remark, self.len() > before));
            (step.polish, step.orders) =
                (index as u32..index as u32 + 1, before as u32..self.len() as u32);
            step.ends_item = matches!(op, Op::Print(_));
        });
    }

    fn write_place(&self, out: &mut String, operand: &Located) {
        let tables = &self.tables;
        match operand.place {
            Place::Constant(id) => tables.pools.write(out, tables.pools.constants.get(id)),
            Place::Variable(decl) => out.push_str(tables.name_of(decl)),
            Place::Working(cell) => say(out, format_args!("w{}", cell + 1)),
            Place::Accumulator => out.push_str(if operand.ty == Type::Real { "RF" } else { "R" }),
            Place::Test(condition) => out.extend(["R:", condition.name()]),
            Place::Magnitude(decl) => out.extend(["abs(", tables.name_of(decl), ")"]),
            Place::Target(decl) => out.extend(["@", tables.name_of(decl)]),
            Place::Actual(actual, id) => out.extend(["name(", &actual.name(id, tables), ")"]),
        }
    }
}

fn reason(op: Op, remark: Remark, has_orders: bool) -> &'static str {
    match (remark, op) {
        (Remark::Folded, _) => "constants are folded: no order",
        (Remark::Swapped, _) => "the right operand is at hand: swap",
        (Remark::Stored, _) => "a working cell frees the accumulator",
        (Remark::Multiplied, _) => "a small power becomes multiplication",
        (Remark::Saved, _) => "waiting variables are saved first",
        (_, Op::Constant(..) | Op::Load(..) | Op::Target(_)) => "only described: no order yet",
        (_, Op::Label(_)) => "the next order gets this label",
        (_, Op::Drop) => "the value is forgotten",
        _ if !has_orders => "only the description changes",
        (_, Op::Binary { op, .. }) if op.is_relation() => "a comparison leaves a sign to test",
        (_, Op::Until(_)) => "the comparison is turned by the sign of the step",
        (_, Op::Assign { .. }) => "the value is stored",
        (_, Op::Print(_)) => "the running system prints the value",
        (_, Op::Unless(_)) => "one conditional jump",
        (_, Op::Jump(_) | Op::Case(_) | Op::Go) => "a jump",
        (_, Op::Yield { .. } | Op::Join { .. }) => {
            "each branch leaves its value in the accumulator"
        }
        (_, Op::Open(_)) => "a jump round the routine's orders",
        (_, Op::Return(_)) => "back to the caller",
        (_, Op::Call { .. } | Op::CallFormal { .. }) => {
            "the parameters go to the next frame; then the call"
        }
        (
            _,
            Op::Binary { .. }
            | Op::Negate(_)
            | Op::Not
            | Op::Round
            | Op::Float
            | Op::Function(..)
            | Op::Describe(..),
        ) => "the result stays in the accumulator",
        _ => "a call on the running system",
    }
}
