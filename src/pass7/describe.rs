//! Pass 7's steps in words, for an observer.

use super::{Located, Pass7, Place};
use crate::arithmetic::{Binary, Function, Type};
use crate::machine::{Base, Opcode, Order, OrderPrinter, Written, accumulator};
use crate::polish::Op;
use crate::step::{Common, Observer, Pass7Step, Step};

/// The state before a step, as far as its reason needs it.
pub(super) struct Before {
    orders: usize,
    /// The last two of the symbol's operands, or fewer.
    operands: Vec<Located>,
    /// The operand in the accumulator, counted from the top, and its type.
    accumulator: Option<(usize, Type)>,
}

impl Pass7 {
    pub(super) fn before(&self, op: Op) -> Before {
        let operands = self.stack[self.stack.len().saturating_sub(op.operands().min(2))..].to_vec();
        let accumulator =
            self.frame.accumulator.map(|index| (self.top() - index, self.stack[index].ty));
        Before { orders: self.len(), operands, accumulator }
    }

    /// Reports the step for a symbol and its index, which has just been taken.
    pub(super) fn report(
        &self,
        observer: &mut impl Observer,
        printer: &OrderPrinter,
        (index, op): (usize, Op),
        before: &Before,
    ) {
        observer.report(self.at, |view| {
            Step::Pass7(Pass7Step {
                symbol: op.step_text(&self.tables, view.plain),
                index,
                operands: view
                    .top(&self.stack[self.frame.floor..], |operand| self.place_name(operand)),
                orders: (before.orders..self.len()).map(|order| printer.order(order)).collect(),
                code: before.orders..self.len(),
                common: Common {
                    at: self.at as usize,
                    why: self.reason(op, before, printer),
                    error: None,
                    ends_item: matches!(op, Op::Print(_)),
                },
            })
        });
    }

    fn place_name(&self, operand: &Located) -> String {
        let tables = &self.tables;
        match operand.place {
            Place::Constant(id) => tables.pools.show(tables.pools.constants.get(id)),
            Place::Variable(decl) => tables.name_of(decl).into(),
            Place::Working(cell) => format!("w{}", cell + 1),
            Place::Accumulator => accumulator(operand.ty).into(),
            Place::Test(condition) => ["R:", condition.name()].concat(),
            Place::Magnitude(decl) => ["abs(", tables.name_of(decl), ")"].concat(),
            Place::Target(decl) => ["@", tables.name_of(decl)].concat(),
            Place::Actual(actual) => ["name(", &actual.name(tables), ")"].concat(),
        }
    }

    /// Why the accumulator was freed or variables were saved, and then what the symbol itself needs.
    fn reason(&self, op: Op, before: &Before, printer: &OrderPrinter) -> String {
        let mut made = (before.orders..self.len()).map(|index| (index, &self.code.orders[index]));
        let variables = self.tables.routine(self.frame.routine).variables;
        let is_working = |order: &Order| order.base == Base::Local && order.address >= variables;
        let is_return = matches!(op, Op::Return(_));
        let saving = made.find(|(_, order)| {
            matches!(order.opcode, Opcode::Store | Opcode::StoreM)
                && is_working(order)
                && !is_return
        });
        let own = self.own_reason(op, before);
        let Some((index, order)) = saving else { return own };
        let cell = printer.cell(index);
        let accumulator = accumulator(order.ty);
        match (order.opcode, op, before.accumulator) {
            (Opcode::StoreM, ..) => format!(
                "what follows could change a waiting variable, so it is saved in {cell}; {own}"
            ),
            (_, _, Some((below, _))) if below >= op.operands() => {
                format!("{accumulator} holds an earlier result, which moves to {cell}; {own}")
            }
            (_, Op::Binary { op: Binary::Power, .. }, _) => {
                format!("the base is needed again, so it is kept in {cell}; {own}")
            }
            (_, Op::Binary { ty: Type::Any, .. }, _) => own,
            (_, Op::Binary { op, .. }, _) if !op.commutes() && !op.is_relation() => {
                format!(
                    "{} does not commute, so its right operand moves to {cell} and its left is loaded",
                    op.symbol()
                )
            }
            (_, Op::Binary { .. }, _) => format!(
                "an integer must be made real in the accumulator, so the other operand waits in {cell}"
            ),
            _ => format!("the operand is needed in a cell, so it moves to {cell}; {own}"),
        }
    }

    fn reason_as_gier4(&self, op: Op, made: &[Order]) -> Option<&'static str> {
        let has = |wanted: &[Opcode]| made.iter().any(|it| wanted.contains(&it.opcode));
        let subtracts = has(&[Opcode::Subtract, Opcode::DifferenceReal]);
        Some(match op {
            _ if !self.compiler().has_own_orders || op.dynamic().is_some() => return None,
            Op::Binary { op, .. } if op.is_relation() => {
                match (subtracts, has(&[Opcode::TurnSign])) {
                    (true, true) => {
                        "a relation is a subtraction; the subtrahend is in the accumulator, so they change places, and mt turns the sign"
                    }
                    (true, false) => "a relation is a subtraction, whose sign a jump can test",
                    (false, true) => "nothing is subtracted from zero: mt turns the sign",
                    (false, false) => {
                        "nothing is subtracted from or by zero: the operand itself is tested"
                    }
                }
            }
            Op::Function(Function::Entier, _) => "entier is a subtraction of 0.5, and a rounding",
            Op::Negate(_) | Op::Function(Function::Abs, _) if !made.is_empty() => {
                "this is a way to load the accumulator"
            }
            Op::Assign { .. } if has(&[Opcode::StoreM]) && !has(&[Opcode::LoadM]) => {
                "M still holds the value"
            }
            _ => return None,
        })
    }

    fn own_reason(&self, op: Op, before: &Before) -> String {
        let made = &self.code.orders[before.orders..];
        let name =
            |operand: Option<&Located>| operand.map_or(String::new(), |it| self.place_name(it));
        let first = name(before.operands.first());
        let last = name(before.operands.last());
        let top = name(self.stack.last());
        let is_constant =
            matches!(self.stack.last(), Some(Located { place: Place::Constant(_), .. }));
        let has = |wanted: fn(&Order) -> bool| made.iter().any(wanted);
        match op {
            Op::Constant(..) | Op::Load(..) => {
                [&top, " is only noted, until it is needed"].concat()
            }
            Op::Target(_) => "a left part is only noted".into(),
            Op::Describe(_) if made.is_empty() => {
                "the description is only noted, until the call".into()
            }
            Op::Describe(_) => "a label is loaded together with its frame".into(),
            Op::FloatSecond if made.is_empty() => {
                "the operand below the top is a constant, so converting it costs nothing".into()
            }
            Op::FloatSecond => {
                "the operand below the top is made real, which only the accumulator can do".into()
            }
            _ if let Some(words) = self.reason_as_gier4(op, made) => words.into(),
            Op::Binary { .. } | Op::Negate(_) | Op::Not | Op::Round | Op::Float if is_constant => {
                format!("all is constant, so pass 7 computes {top} itself")
            }
            Op::Binary { op: Binary::Power, .. }
                if has(|it| {
                    matches!(it.opcode, Opcode::Power { .. })
                        || it.opcode == Opcode::Dynamic && it.count == 2
                }) =>
            {
                "the running system computes a power; the base is its parameter".into()
            }
            Op::Dynamic(_) | Op::Binary { ty: Type::Any, .. } | Op::Negate(Type::Any) => {
                "a type is known only at run time, so the running system does this".into()
            }
            Op::Binary { op: Binary::Power, .. } => {
                format!("the exponent is {last}, so multiplying will do")
            }
            Op::Binary { op, .. } if op.is_relation() => {
                "the comparison leaves a sign in R, for a jump or a test".into()
            }
            Op::Binary { op, .. } => {
                let is_floated =
                    has(|it| it.opcode == Opcode::Float || it.written == Written::Float);
                let floated = if has(|it| it.opcode == Opcode::Float) {
                    "the integer is made real; "
                } else {
                    ""
                };
                let is_loaded = has(|it| it.opcode == Opcode::Load);
                match (has(|it| it.written == Written::Swapped), is_loaded) {
                    (true, true) if !is_floated => {
                        format!("neither operand is in {top}, so the right one, {last}, is loaded")
                    }
                    (true, _) => format!(
                        "{floated}{} commutes, so the right operand can stay in {top}",
                        op.symbol()
                    ),
                    (false, true) => {
                        format!("{first} is loaded; {floated}the result stays in {top}")
                    }
                    (false, false) => format!(
                        "{floated}the left operand is in {top} already, and the result stays there"
                    ),
                }
            }
            Op::Not if made.is_empty() => {
                "the condition is turned round, which needs no order".into()
            }
            Op::Function(..) if made.is_empty() => {
                "abs can be a part of the addition or subtraction that follows".into()
            }
            Op::Function(f, _) if has(|it| matches!(it.opcode, Opcode::Function(_))) => {
                format!("the running system computes {} of the accumulator", f.name())
            }
            Op::Negate(_) | Op::Not | Op::Function(..) | Op::Round | Op::Float => {
                format!("this is done in the accumulator, and stays in {top}")
            }
            Op::Until(_) => {
                "the comparison with the limit is turned by the sign of the step".into()
            }
            Op::Assign { .. } if has(|it| it.opcode == Opcode::StoreIndirect) => {
                "the value goes to the place that was computed before".into()
            }
            Op::Assign { .. } if has(|it| it.opcode == Opcode::StoreM) => {
                format!("{last} is copied through M, which leaves the accumulator free")
            }
            Op::Assign { .. } if has(|it| it.opcode == Opcode::StoreZero) => {
                "one order clears the cell".into()
            }
            Op::Assign { .. } => {
                format!("the accumulator is stored in {}", first.trim_start_matches('@'))
            }
            Op::Print(_) => "the running system prints the accumulator".into(),
            Op::Drop => "the value is forgotten, which needs no order".into(),
            Op::Label(_) => "the next order gets this label".into(),
            Op::Unless(_) if has(|it| it.opcode == Opcode::Load) || last == "R" => {
                "a Boolean is true when it is negative, so one jump tests it".into()
            }
            Op::Unless(_) => "one jump tests the sign that the comparison left".into(),
            Op::Jump(_) => "a jump to a known order".into(),
            Op::Case(_) => "the index in R picks the label".into(),
            Op::Go => "the running system finds the label's frame, and jumps".into(),
            Op::Yield { .. } | Op::Join { .. } => {
                "each branch leaves its value in the accumulator".into()
            }
            Op::Open(_) => "a jump leads round its orders, which only a call runs".into(),
            Op::Return(Type::None) => "back to the caller".into(),
            Op::Return(_) => "the result goes back to the caller in the accumulator".into(),
            Op::Call { count: 0, .. }
            | Op::CallFormal { count: 0, .. }
            | Op::Standard { count: 0, .. } => "a call with no parameters".into(),
            Op::Call { .. } | Op::CallFormal { .. } | Op::Standard { .. } => {
                "the parameters go to the cells q of the next frame; then the call".into()
            }
            Op::LoadName(_, formal) => format!(
                "call by name: the running system evaluates the actual parameter of {}",
                self.tables.name_of(formal)
            ),
            Op::TargetName(formal) => format!(
                "call by name: the running system finds the variable that {} stands for",
                self.tables.name_of(formal)
            ),
            Op::Element { .. } | Op::TargetElement { .. } => {
                "the running system checks the subscripts, and finds the element".into()
            }
            Op::ElementOrLabel { .. } => {
                "the running system finds the element, of an array or of a switch".into()
            }
            Op::Begin(_) => "the running system clears the block's variables".into(),
            Op::Release(_) => "the running system gives up the block's arrays".into(),
            Op::Arrays { .. } => {
                "the running system makes the array from the bounds in the cells q".into()
            }
            Op::CopyArray(_) => {
                "the array is called by value, so the running system copies it".into()
            }
        }
    }
}
