//! Pass 7's steps in words, for an observer.

use super::{Located, Pass7, Place, Remark};
use crate::arithmetic::Type;
use crate::machine::OrderPrinter;
use crate::polish::Op;
use crate::step::{Observer, Pass7Step, Step};

impl Pass7 {
    /// Reports the step for a symbol and its index, which put out the orders from `before` on.
    pub(super) fn report(
        &mut self,
        observer: &mut impl Observer,
        printer: &OrderPrinter,
        (index, op): (usize, Op),
        before: usize,
    ) {
        let remark = std::mem::take(&mut self.remark);
        observer.report(self.at, |view| {
            Step::Pass7(Pass7Step {
                symbol: op.step_text(&self.tables, view.plain),
                index,
                operands: view
                    .top(&self.stack[self.frame.floor..], |operand| self.place_name(operand)),
                orders: (before..self.len()).map(|order| printer.order(order)).collect(),
                code: before..self.len(),
                at: self.at as usize,
                why: reason(op, remark, self.len() > before).into(),
                ends_item: matches!(op, Op::Print(_)),
            })
        });
    }

    fn place_name(&self, operand: &Located) -> String {
        let tables = &self.tables;
        match operand.place {
            Place::Constant(id) => tables.pools.show(tables.pools.constants.get(id)),
            Place::Variable(decl) => tables.name_of(decl).into(),
            Place::Working(cell) => format!("w{}", cell + 1),
            Place::Accumulator => if operand.ty == Type::Real { "RF" } else { "R" }.into(),
            Place::Test(condition) => ["R:", condition.name()].concat(),
            Place::Magnitude(decl) => ["abs(", tables.name_of(decl), ")"].concat(),
            Place::Target(decl) => ["@", tables.name_of(decl)].concat(),
            Place::Actual(actual) => ["name(", &actual.name(tables), ")"].concat(),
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
