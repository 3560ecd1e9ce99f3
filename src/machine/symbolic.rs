//! What the machine does with an order that has an unknown operand.

use super::run::Simulator;
use super::{Base, Condition, Opcode, Order, Written};
use crate::arithmetic::{Binary, Outcome, Type};
use crate::runtime::Formula;
use crate::tables::FIRST_PARAMETER;

impl Simulator<'_, '_> {
    /// If an operand of the order is unknown, carries out the order on formulas and returns true.
    pub(super) fn compute_unknown(&mut self, order: &Order) -> Outcome<bool> {
        use Opcode::*;
        let runtime = &*self.runtime;
        let r = self.registers.r;
        let c = runtime.store.get(self.registers.cell(order)).copied().unwrap_or(0);
        let list = self.registers.bases[Base::Next as usize] + FIRST_PARAMETER as usize;
        let used = match order.opcode {
            Jump(Condition::ALWAYS) => return Ok(false),
            Jump(_) | Choose => return runtime.demand_for_jump(&[r], order.at).map(|()| false),
            TimesSign => return runtime.demand_for_jump(&[r, c], order.at).map(|()| false),
            Element | ElementAddress | ElementOrLabel => {
                let subscripts =
                    [&runtime.store[list..list + usize::from(order.count) - 1], &[r]].concat();
                return runtime.demand(&subscripts, "a subscript").map(|()| false);
            }
            LoadNegative | LoadNegativeReal | LoadAbsolute | LoadAbsoluteInteger => [c, c],
            Negate | TurnSign | Not | Float | Round | Function(_) | Test(_) => [r, r],
            Power { .. } => [runtime.store[list], r],
            Compare | CompareReal | CompareReversed | CompareRealReversed => [r, c],
            other if other.operator().is_some() => [r, c],
            _ => return Ok(false),
        };
        if !used.iter().any(|&word| runtime.is_unknown(word)) {
            return Ok(false);
        }
        let second = if let Power { exponent } = order.opcode { exponent } else { order.ty };
        let a = runtime.formula(order.ty, used[0]);
        let b = runtime.formula(second, used[1]);
        let formula = match (order.opcode, order.opcode.operator()) {
            (AddAbsolute | SubtractAbsolute, Some(op)) => {
                Formula::binary(&a, op, &b.applied("abs"))
            }
            (_, Some(op)) if order.written == Written::Swapped && op.commutes() => {
                Formula::binary(&b, op, &a)
            }
            (_, Some(op)) => Formula::binary(&a, op, &b),
            (Power { .. }, _) => Formula::binary(&a, Binary::Power, &b),
            (Compare | CompareReal, _) => Formula::binary(&a, Binary::Subtract, &b).applied("sign"),
            (CompareReversed | CompareRealReversed, _) => {
                Formula::binary(&b, Binary::Subtract, &a).applied("sign")
            }
            (Test(condition), _) => {
                Formula::binary(&a, condition.relation(), &runtime.formula(Type::Integer, 0))
            }
            (LoadAbsolute | LoadAbsoluteInteger, _) => a.applied("abs"),
            (Function(f), _) => a.applied(f.name()),
            (Round, _) => a.applied("round"),
            (Not, _) => a.not(),
            (Float, _) => a,
            _ => a.negated(),
        };
        self.registers.r = self.runtime.unknowns.add(formula, order.result().unwrap_or(order.ty));
        Ok(true)
    }
}
