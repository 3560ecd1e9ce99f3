//! Conditional statements and expressions.
//!
//! ```text
//! if B then S else T      B unless(L1)  S jump(L2)  L1: T  L2:
//! ```

use super::delimiter::Delimiter;
use super::naur::{Typed, Waiting};
use super::{Need, Pass6, Why};
use crate::arithmetic::Type;
use crate::polish::Op;
use crate::source::{Code, Pos};
use crate::step::Observer;

impl<O: Observer> Pass6<'_, O> {
    pub(super) fn open_if(&mut self) -> Why {
        self.wait(Delimiter::If { gives_label: self.wants_label() });
        Why::Said("if (0) waits for its then, like a bracket")
    }

    /// `B unless(L1)`
    pub(super) fn then(&mut self) -> Why {
        self.unstack_all();
        let opener = self.partner();
        self.take_operand(Need::Exactly(Type::Boolean), opener.at);
        let second = self.tables.new_labels(1);
        self.emit(Op::Unless(second), self.at());
        let wants_label = opener.delimiter() == Some(Delimiter::If { gives_label: true });
        self.wait_within(Delimiter::Then { second, wants_label }, opener.start);
        Why::Toward("the condition is complete; if it is false, the run skips to {}", second)
    }

    /// `… jump(L2) L1:`
    pub(super) fn second_branch(&mut self, of_expression: bool) -> Why {
        self.unstack_to(|delimiter| matches!(delimiter, Delimiter::Then { .. }));
        let (then, at) = (self.partner(), self.at());
        let Some(Delimiter::Then { second, wants_label }) = then.delimiter() else {
            return Why::Silent;
        };
        let end = self.tables.new_labels(1);
        let delimiter = if of_expression {
            let yielded = self.naur.output.symbols.len() as u32;
            self.emit(Op::Yield { float: false, pack: false, label: end }, at);
            Delimiter::ElseExpression { first: self.pop_type().ty, yielded, wants_label }
        } else {
            self.emit(Op::Jump(end), at);
            Delimiter::ElseStatement { end }
        };
        self.emit(Op::Label(second), at);
        self.wait_within(delimiter, then.start);
        Why::Toward("the first branch ends with a jump to {}, past the second", end)
    }

    /// `… L2:`. If just one branch is real, the other is floated as it ends.
    pub(super) fn join(&mut self, first: Type, yielded: usize, waiting: Waiting) {
        let second = self.pop_type();
        let has_any = first == Type::Any || second.ty == Type::Any;
        let ty = if has_any {
            self.join_any(first, second)
        } else {
            self.common_type(first, second, waiting.at)
        };
        if let Op::Yield { float, pack, label } = &mut self.naur.output.symbols[yielded].op {
            (*float, *pack) = (first != ty && !has_any, first == Type::Integer && has_any);
            let label = *label;
            self.emit(Op::Join { ty, float: second.ty != ty && !has_any, label }, waiting.at);
        }
        if (first, ty) == (Type::Integer, Type::Real) {
            self.naur.output.free_power(yielded.wrapping_sub(1));
        }
        self.push_type(ty, waiting.start);
        self.naur.note(Why::Joined { first, second: second.ty });
    }

    /// The type of a conditional whose branch before `delimiter` has the type `first`.
    pub(super) fn common_type(&mut self, first: Type, second: Typed, delimiter: Pos) -> Type {
        match (first, second.ty) {
            (Type::Faulty, _) | (_, Type::Faulty) => Type::Faulty,
            (Type::Integer, Type::Real) | (Type::Real, Type::Integer) => Type::Real,
            (first, second) if first == second => first,
            _ => {
                let error = self
                    .blame(Code::BranchTypes, second, "the branches have different types".into())
                    .also(
                        self.tables.span(delimiter),
                        format!("the branch before this is {}", first.with_article()),
                    );
                self.report(error.hint("make both numbers, both Booleans, or both labels"));
                Type::Faulty
            }
        }
    }
}
