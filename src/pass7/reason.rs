//! The decisions of pass 7 in words. Whatever stands in backquotes is a symbol or a subexpression.

use std::fmt;

use super::{Claim, Decision, Destination, Pass7};
use crate::arithmetic::{Binary, Function, Type};
use crate::machine::{Opcode, OrderPrinter, accumulator};
use crate::polish::Op;
use crate::runtime::Formula;
use crate::tables::LabelId;

/// What is needed to word the step that pass 7 has just taken.
pub(super) struct Wording<'a> {
    pub pass: &'a Pass7,
    pub printer: &'a OrderPrinter<'a>,
    /// The subexpression of each operand, as the stack was before the step.
    pub formulas: &'a [Formula],
    /// For each operand, whether it is a left part, which stands for an address instead of a value.
    pub are_left_parts: &'a [bool],
    pub op: Op,
}

/// A subexpression in a sentence.
struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            "…" => f.write_str("a long subexpression"),
            text => ["`", text, "`"].into_iter().try_for_each(|piece| f.write_str(piece)),
        }
    }
}

impl Wording<'_> {
    fn name(&self, operand: usize) -> Quoted<'_> {
        Quoted(&self.formulas[operand].text)
    }

    /// The name of the symbol's last operand.
    fn last(&self) -> Quoted<'_> {
        self.name(self.formulas.len() - 1)
    }

    /// What the step has left on top of the stack.
    fn top(&self) -> String {
        self.pass.stack.last().map_or(String::new(), |top| self.pass.place_name(top))
    }

    /// Words a decision. `order` is the index of the order that follows it.
    pub fn of_decision(&self, decision: Decision, order: usize) -> String {
        let name = |operand| self.name(operand);
        let made = self.pass.code.orders.get(order);
        let r = made.map_or("R", |order| accumulator(order.ty));
        match decision {
            Decision::Load(operand) => format!("{} is loaded into {r}", name(operand)),
            Decision::LoadNegative(operand) => {
                format!("{} is loaded with its sign turned", name(operand))
            }
            Decision::LoadAbsolute(operand) => {
                format!("the absolute value of {} is loaded", name(operand))
            }
            Decision::Convert(operand) => {
                format!("{} is made real, which only the accumulator can do", name(operand))
            }
            Decision::Fit(operand) if r == "RF" => {
                format!("{} has the type any, so the running system makes it real", name(operand))
            }
            Decision::Fit(operand) => {
                format!("{} is given the type any, and is tagged with its own type", name(operand))
            }
            Decision::Spill { operand, cell, claim } => {
                let why = match claim {
                    Claim::Operand(other) => format!("{} needs the accumulator", name(other)),
                    Claim::Address => "an order needs it in a cell".into(),
                    Claim::Power => "it is a factor more than once".into(),
                    Claim::Call => "the call needs the accumulator".into(),
                    Claim::Jump => "a test and a jump follow".into(),
                    Claim::Label => "the label needs the accumulator".into(),
                };
                let what = if self.are_left_parts[operand] { "the place of " } else { "" };
                format!("{what}{} moves to `w{}`, since {why}", name(operand), cell + 1)
            }
            Decision::Settle(operand) => {
                format!("{} is needed as a value, so the sign is made a Boolean", name(operand))
            }
            Decision::Fetch(operand, to) => {
                let what = match made.map(|order| order.opcode) {
                    Some(Opcode::Describe(_)) => "a description of ",
                    Some(Opcode::LoadAddress) => "the place of ",
                    _ if self.are_left_parts[operand] => "the place of ",
                    _ => "",
                };
                let why = if matches!(to, Destination::Saved) {
                    "since what follows could change it"
                } else {
                    "which leaves the accumulator as it is"
                };
                format!("{what}{} is copied through M, {why}", name(operand))
            }
            Decision::Save { operand, cell } => {
                format!("{} is saved in `w{}`", name(operand), cell + 1)
            }
            Decision::Copy(operand, to) => {
                let cell = match to {
                    Destination::LeftPart(left) => name(left).to_string(),
                    _ => format!(
                        "`{}`, a parameter cell of the next frame",
                        self.printer.cell(order)
                    ),
                };
                match made.map(|order| order.opcode) {
                    Some(Opcode::StoreZero) => {
                        format!("{} has no bit set, so one order clears {cell}", name(operand))
                    }
                    _ if self.are_left_parts[operand] => {
                        format!("the place of {} is stored in {cell}", name(operand))
                    }
                    _ => format!("{} is stored in {cell}", name(operand)),
                }
            }
            Decision::SetFrame(routine) => {
                format!(
                    "the next cell lies in the frame of `{}`, so s must point there",
                    self.pass.tables.routine_name(routine)
                )
            }
            Decision::Operate { op, inside, other } if other < inside => {
                format!(
                    "`{}` commutes, so {} can stay in {r} while {} is the address",
                    op.symbol(),
                    name(inside),
                    name(other)
                )
            }
            Decision::Operate { inside, other, .. } => {
                format!(
                    "{} is in {r} and {} is the address; the result stays in {r}",
                    name(inside),
                    name(other)
                )
            }
            Decision::Compare { inside, other } => {
                format!(
                    "{} in {r} is compared with {}, which leaves a sign to test",
                    name(inside),
                    name(other)
                )
            }
            Decision::TurnSign => {
                "the subtrahend was in the accumulator, so the sign is turned".into()
            }
            Decision::Factor => format!("the exponent is {}, so multiplying will do", self.last()),
            Decision::Fold => {
                format!("all is constant, so pass 7 computes `{}` itself", self.top())
            }
            Decision::ConvertConstant(operand) => {
                format!("{} is constant, so making it real needs no order", name(operand))
            }
            Decision::TurnTest => {
                "the condition on the sign is turned round, which needs no order".into()
            }
            Decision::DeferAbsolute => {
                "`abs` can be a part of the addition or subtraction that follows".into()
            }
            Decision::CompareWithZero(operand) => {
                format!("the other operand is zero, so {} itself is tested", name(operand))
            }
            Decision::KeptInM => "M still holds the value".into(),
        }
    }

    /// Words the reason for an order that has no decision, and does just what its symbol says.
    pub fn of_own_order(&self, order: usize) -> String {
        let tables = &self.pass.tables;
        let opcode = self.pass.code.orders[order].opcode;
        match self.op {
            Op::Binary { op: Binary::Power, .. } => {
                "the running system computes the power, of `q1` and the accumulator".into()
            }
            _ if opcode == Opcode::Dynamic => {
                "a type is known only in the run, so the running system does this".into()
            }
            Op::Function(Function::Entier, _) if opcode == Opcode::SubtractReal => {
                "`entier` is a subtraction of 0.5".into()
            }
            Op::Function(Function::Entier, _) if opcode == Opcode::Round => {
                "and then a rounding".into()
            }
            Op::Function(f, _) => {
                format!("the running system computes `{}` of the accumulator", f.name())
            }
            Op::Negate(_) => format!("the sign of {} is turned in the accumulator", self.last()),
            Op::Not => format!("{} is negated in the accumulator", self.last()),
            Op::Round => format!("{} is rounded in the accumulator", self.last()),
            Op::Until(_) => format!("the sign is multiplied by that of the step, {}", self.last()),
            Op::Assign { .. } => {
                format!("{} goes to the place that was computed before", self.last())
            }
            Op::Print(_) => {
                "`print` ends a bare expression: the running system prints the accumulator".into()
            }
            Op::Unless(label) => format!(
                "if {} is false, one jump on the sign of R leads to {}",
                self.last(),
                self.label(label)
            ),
            Op::Jump(label) => format!("a jump to {}", self.label(label)),
            Op::Yield { label, .. } => format!(
                "the branch leaves its value in the accumulator, and jumps to {}",
                self.label(label)
            ),
            Op::Case(_) => "the index in R picks the label".into(),
            Op::Go => "the running system finds the label's frame, and jumps".into(),
            Op::Describe(_) => "a label is loaded together with its frame".into(),
            Op::Open(routine) => format!(
                "a jump leads round the orders of `{}`, which only a call runs",
                tables.routine_name(routine)
            ),
            Op::Return(Type::None) => "back to the caller".into(),
            Op::Return(_) => "the result goes back to the caller in the accumulator".into(),
            Op::LoadName(_, formal) => {
                format!(
                    "call by name: the running system evaluates the actual parameter of `{}`",
                    tables.name_of(formal)
                )
            }
            Op::TargetName(formal) => {
                format!(
                    "call by name: the running system finds the variable that `{}` stands for",
                    tables.name_of(formal)
                )
            }
            Op::Element { .. } => {
                "the running system checks the subscripts, and loads the element".into()
            }
            Op::TargetElement { .. } => {
                "the running system checks the subscripts, and finds the element's place".into()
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
            Op::Standard { it, .. } => format!("the running system carries out `{}`", it.name()),
            _ if self.op.operands() == 0 => "the call, which has no parameters".into(),
            _ => "the call, with its parameters in the cells q".into(),
        }
    }

    /// Words the reason for a symbol that gives no order of its own.
    pub fn of_no_order(&self) -> Option<String> {
        let tables = &self.pass.tables;
        Some(match self.op {
            Op::Constant(..) => ["`", &self.top(), "` is only noted, until it is needed"].concat(),
            Op::Load(_, decl) => [
                "`",
                tables.name_of(decl),
                "` is only noted, until it is needed",
                &tables.remark(decl),
            ]
            .concat(),
            Op::Target(decl) => {
                ["the left part `", tables.name_of(decl), "` is only noted", &tables.remark(decl)]
                    .concat()
            }
            Op::Describe(_) => "the description is only noted, until the call".into(),
            Op::Drop => "the value is forgotten, which needs no order".into(),
            Op::Label(label) => format!("the next order gets the label {}", self.label(label)),
            Op::Join { label, .. } => format!(
                "the branches meet at {}, each with its value in the accumulator",
                self.label(label)
            ),
            _ => return None,
        })
    }

    /// Quotes a label. If several labels mark one order, a listing uses just one of them, so that
    /// name is given too.
    fn label(&self, label: LabelId) -> String {
        let own = self.pass.tables.label_name(label);
        match self.printer.name_of(label) {
            Some(shown) if shown != own => {
                format!("`{own}` (written `{shown}`, since both mark one order)")
            }
            _ => format!("`{own}`"),
        }
    }
}
