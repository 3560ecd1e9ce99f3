//! Checks the operands of delimiters and calls: the condition after `if` must be Boolean, a subscript
//! must be a number, and so on. `naur.rs` checks the operands of operators.
//!
//! An operand that does not fit is reported, and gets the type `Faulty`.

use super::need::Need;
use crate::arithmetic::Type;
use crate::pass6::{Pass6, Typed};
use crate::source::{Code, Pos};
use crate::step::Observer;

impl<O: Observer> Pass6<'_, O> {
    /// Pops the operand of the delimiter at `at` from the type stack, and returns its checked type.
    pub fn take_operand(&mut self, need: Need, at: Pos) -> Type {
        let operand = self.pop_type();
        self.demand(need, operand, Code::OperandType, |pass| format!("{} needs", pass.quoted(at)))
    }

    /// Pops an operand from the type stack, and returns it with its checked type. An error message
    /// begins with `subject`, such as "a bound must be".
    pub fn take_as(&mut self, need: Need, subject: &str) -> Typed {
        let operand = self.pop_type();
        let ty = self.demand(need, operand, Code::OperandType, |_| subject.into());
        Typed { ty, ..operand }
    }

    /// Returns the operand's type if it meets `need`. An operand of type `any` is checked at run time.
    /// Any other is reported, in a message that begins with `subject`, and its type is `Faulty`.
    pub fn demand(
        &mut self,
        need: Need,
        operand: Typed,
        code: Code,
        subject: impl FnOnce(&Self) -> String,
    ) -> Type {
        if need.is_met_by(operand.ty) {
            return operand.ty;
        }
        if operand.ty == Type::Any {
            return self.demand_of_any(need, operand);
        }
        self.report_unmet(need, operand, code, subject);
        Type::Faulty
    }
}
