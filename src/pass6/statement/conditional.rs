//! Conditional statements and expressions.
//!
//! ```text
//! if B then S else T      B unless(L1)  S jump(L2)  L1: T  L2:
//! ```

use super::delimiter::Delimiter;
use crate::arithmetic::Type;
use crate::pass6::naur::{Typed, Waiting};
use crate::pass6::operand::form::{Form, Index};
use crate::pass6::{Need, Pass6, Why};
use crate::polish::Op;
use crate::source::{Code, Pos};
use crate::step::Observer;
use crate::tables::LabelId;

/// A branch that is not the last, and the index of the jump that ends it.
pub(crate) type Branch = (Typed, Index);

impl<O: Observer> Pass6<'_, O> {
    pub fn open_if(&mut self) -> Why {
        if self.naur.output.compiler.saves_at_if {
            self.have_operands_saved();
        }
        self.wait(Delimiter::If { gives_label: self.wants_label() });
        Why::Said("`if` has priority 0, and waits for its `then`, like a bracket")
    }

    /// Tells pass 7 to save the waiting operands before the next symbol.
    pub fn have_operands_saved(&mut self) {
        let output = &mut self.naur.output;
        let next = output.len();
        if output.routine.depth > 0 && output.saves.last() != Some(&next) {
            output.saves.push(next);
        }
    }

    /// Records the source from `start` on as the condition of the current symbol's jump. The error
    /// for a condition with an unknown value marks it. Only an expression file can have unknown
    /// values.
    pub fn note_condition(&mut self, start: Pos) {
        if !self.tables.is_program {
            let jump = self.at();
            let condition = self.span_from(start);
            self.naur.output.fault_notes.conditions.insert(jump, condition);
        }
    }

    /// Completes the condition: `B unless(L1)`.
    pub fn then(&mut self) -> Why {
        self.unstack_all();
        let opener = self.partner();
        if let Some(condition) = self.naur.types.last() {
            self.note_condition(condition.start);
        }
        self.take_operand(Need::Exactly(Type::Boolean), opener.at);
        let second = self.tables.new_labels(1);
        self.emit(Op::Unless(second), self.at());
        let wants_label = opener.delimiter() == Some(Delimiter::If { gives_label: true });
        self.wait_within(Delimiter::Then { second, wants_label }, opener.start);
        Why::Toward("the condition is complete; if it is false, the run skips to {}", second)
    }

    /// Handles `else`, which ends the first branch: `… jump(L2) L1:`.
    pub fn second_branch(&mut self, of_expression: bool) -> Why {
        self.unstack_to(|delimiter| matches!(delimiter, Delimiter::Then { .. }));
        let then = self.partner();
        let at = self.at();
        let Some(Delimiter::Then { second, wants_label }) = then.delimiter() else {
            return Why::Silent;
        };
        let end = self.tables.new_labels(1);
        let first = self.naur.types.last().map_or(Form::Other, |branch| branch.form);
        let delimiter = if of_expression {
            let yielded = self.naur.output.next_index();
            self.emit(Op::Yield { float: false, pack: false, label: end }, at);
            Delimiter::ElseExpression { first: self.pop_type().ty, yielded, end, wants_label }
        } else {
            self.emit(Op::Jump(end), at);
            Delimiter::ElseStatement { end }
        };
        self.emit(Op::Label(second), at);
        self.wait_within(delimiter, then.start);
        if let Some(waiting) = self.naur.operators.last_mut() {
            waiting.first = first;
        }
        Why::Toward("the first branch ends with a jump to {}, past the second", end)
    }

    /// Ends a conditional expression after its second branch: `… L2:`.
    pub fn join(&mut self, branch @ (first, _): Branch, end: LabelId, waiting: Waiting) {
        let mut second = self.pop_type();
        let written = second.ty;
        let ty = self.add_branch(first.ty, &mut second, waiting.at);
        self.join_branches(&[branch], second, ty, end, waiting.at);
        let form = Form::of_both(ty, [first, second]);
        self.naur.types.push(Typed { ty, start: waiting.start, form });
        self.naur.note(Why::Joined { first: first.ty, second: written });
    }

    /// Emits the label where the branches meet. The jumps that end the earlier branches are
    /// patched, so that each branch arrives with the type `ty`.
    pub fn join_branches(
        &mut self,
        earlier: &[Branch],
        last: Typed,
        ty: Type,
        label: LabelId,
        at: Pos,
    ) {
        let output = &mut self.naur.output;
        for &(branch, yielded) in earlier {
            let float = ty == Type::Real && branch.ty != Type::Real;
            let pack = ty == Type::Any && branch.ty == Type::Integer;
            *output.patch(yielded) = Op::Yield { float, pack, label };
            if float {
                output.lets_be_real(branch);
            }
        }
        output.emit_join(ty, last, label, at);
    }

    /// Returns the type of a conditional after one more branch, `second`. The branches before
    /// `delimiter` have the type `first`. If either type is `any`, `second` is converted at once.
    pub fn add_branch(&mut self, first: Type, second: &mut Typed, delimiter: Pos) -> Type {
        if first == Type::Any || second.ty == Type::Any {
            *second = self.join_any(first, *second);
            return second.ty;
        }
        match (first, second.ty) {
            (Type::Faulty, _) | (_, Type::Faulty) => Type::Faulty,
            (Type::Integer, Type::Real) | (Type::Real, Type::Integer) => Type::Real,
            (first, second) if first == second => first,
            _ => {
                let error = self
                    .blame(Code::BranchTypes, *second, "the branches have different types".into())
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
