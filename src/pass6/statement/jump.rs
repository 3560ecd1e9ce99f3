//! Labels and `go to`.

use super::delimiter::Delimiter;
use crate::arithmetic::Type;
use crate::pass6::{Form, Need, Pass6, Why};
use crate::polish::Op;
use crate::source::{Code, Diagnostic, Pos};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{DeclId, Kind, NO_LOOP};

impl<O: Observer> Pass6<'_, O> {
    /// Handles `go to`. A jump to a plain label of the same routine, which enters or leaves no
    /// `for` body with labels and gives up no array, becomes `jump(L)` at once. Otherwise `goto`
    /// waits for its operand.
    pub fn goto(&mut self) -> Why {
        self.wait(Delimiter::Goto);
        let alone =
            matches!(self.input.peek(1), Symbol::Finish { .. } | Symbol::End | Symbol::Else { .. });
        let label = match self.input.peek(0) {
            Symbol::Name(id) if alone => Some(id),
            Symbol::Integer(_) if alone => {
                self.input.numeric_label(self.input.symbols[self.input.next].at)
            }
            _ => None,
        };
        let why = Why::Said("`goto` has priority 2, and waits for its label");
        let Some(decl) = label.map(|label| self.tables.decl(label)) else { return why };
        let Kind::Label(label, body) = decl.kind else { return why };
        let arrays = |block| self.tables.block(block).array_depth;
        if decl.routine != self.naur.output.routine.id
            || body != self.naur.output.routine.running
            || arrays(decl.block) != arrays(self.block)
        {
            return why;
        }
        self.advance(why);
        self.naur.operators.pop();
        self.emit(Op::Jump(label), self.at());
        Why::About(
            "no call, array or loop lies between here and {}, so a plain jump will do",
            self.at(),
        )
    }

    /// Completes `D goto` as the `goto` is unstacked.
    pub fn jump(&mut self, at: Pos) {
        let form = self.naur.types.last().map(|label| label.form);
        self.take_operand(Need::Exactly(Type::Label), at);
        if let Some(Form::Label(id)) = form
            && let Kind::Label(_, body) = self.tables.decl(id).kind
            && self.tables.decl(id).routine == self.naur.output.routine.id
            && body != NO_LOOP
            && !self.naur.output.compiler.lets_jumps_enter_loops
            && !self.tables.is_within(self.naur.output.routine.running, body)
        {
            let warning = Diagnostic::warning(
                Code::JumpIntoFor,
                self.span_from(at),
                "this jump leads into a `for` body, and will fail if it runs",
            );
            self.report(
                self.tables.with_declaration(warning, id).hint("move the label out of the body"),
            );
        }
        self.emit(Op::Go, at);
        self.naur
            .note(Why::Said("the label is out, so `goto` follows; it may leave blocks and calls"));
    }

    pub fn label(&mut self, decl: DeclId) -> Why {
        if let Kind::Label(label, _) = self.tables.decl(decl).kind {
            self.emit(Op::Label(label), self.at());
        }
        Why::About("{} goes out, to mark this place for jumps", self.at())
    }
}
