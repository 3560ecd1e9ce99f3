//! Conditionals, assignments, jumps and blocks. They wait on the operator stack like any operator,
//! and do their work as they leave it.

use super::priority::{ASSIGN, CLOSER, OPENER};
use super::select::Need;
use super::{Pass6, Pending, Typed, Waiting, Why};
use crate::arithmetic::Type;
use crate::polish::Op;
use crate::runtime::Actual;
use crate::source::{Code, Diagnostic, Pos};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{BlockId, DeclId, Kind, NO_LOOP};

impl<O: Observer> Pass6<'_, O> {
    pub(super) fn open_if(&mut self) -> Why {
        self.wait(Pending::If(self.top().labels), OPENER, false);
        Why::Said("opens, like a bracket")
    }

    /// `B unless(L1)`
    pub(super) fn then(&mut self) -> Why {
        self.unstack(CLOSER);
        let opener = self.pop_operator();
        self.take_operand(Need::Exactly(Type::Boolean), opener.at);
        let label = self.tables.new_labels(1);
        self.emit(Op::Unless(label), self.now.at);
        let labels = opener.what == Pending::If(true);
        self.operators.push(Waiting {
            what: Pending::Then(label),
            priority: CLOSER,
            labels,
            at: self.now.at,
            ..opener
        });
        Why::Said("if false, skip a branch")
    }

    /// `… jump(L2) L1:`
    pub(super) fn otherwise(&mut self, of_expression: bool) -> Why {
        while !matches!(self.top().what, Pending::Then(_)) && self.top().priority > OPENER {
            self.unstack_one();
        }
        let (then, at) = (self.pop_operator(), self.now.at);
        let label = self.tables.new_labels(1);
        let what = if of_expression {
            let yielded = self.polish.symbols.len() as u32;
            self.emit(Op::Yield { float: false, label }, at);
            Pending::Otherwise(self.pop_type().ty, yielded)
        } else {
            self.emit(Op::Jump(label), at);
            Pending::Else(label)
        };
        self.complete(Waiting { at, ..then });
        self.operators.push(Waiting { what, at, ..then });
        Why::Said("skip the second branch")
    }

    /// `… L2:`. If just one branch is real, the other is floated as it ends.
    pub(super) fn join(&mut self, first: Type, yielded: usize, waiting: Waiting) {
        let second = self.pop_type();
        let ty = self.common_type(first, second, waiting.at);
        if let Op::Yield { float, label } = &mut self.polish.symbols[yielded].op {
            *float = first != ty;
            let label = *label;
            self.emit(Op::Join { ty, float: second.ty != ty, label }, waiting.at);
        }
        self.push_type(ty, waiting.start);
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

    /// `:=` unstacks nothing, so that several left parts wait together.
    pub(super) fn assign(&mut self) -> Why {
        let left = self.pop_type();
        let variable = match self.polish.symbols.last().map(|last| last.op) {
            Some(Op::Target(variable)) => variable,
            _ => 0,
        };
        let what = Pending::Assign(left.ty, variable);
        self.operators.push(Waiting {
            what,
            priority: ASSIGN,
            labels: false,
            at: self.now.at,
            start: left.start,
        });
        Why::Said(":= (2) waits for a value")
    }

    /// `V E :=`
    pub(super) fn store(&mut self, mut ty: Type, variable: DeclId, waiting: Waiting) {
        let value = self.pop_type();
        if ty == Type::None {
            let decl = self.tables.decl_mut(variable);
            if decl.ty == Type::None {
                decl.ty = if value.ty.is_arithmetic() || value.ty == Type::Faulty {
                    Type::Real
                } else {
                    Type::Boolean
                };
            }
            ty = decl.ty;
        }
        let keep = matches!(self.top().what, Pending::Assign(..));
        let after_left_part = matches!(
            self.polish.symbols.last().map(|last| last.op),
            Some(Op::Assign { keep: true, .. })
        );
        let fits = if after_left_part { ty == value.ty } else { ty.accepts(value.ty) };
        let faulty = ty == Type::Faulty || value.ty == Type::Faulty;
        if !fits && !faulty {
            self.report_assignment(ty, value, waiting.start, after_left_part);
        }
        self.emit_assign(ty, value.ty, keep, waiting.at);
        if keep {
            self.push_type(if fits || !after_left_part { ty } else { Type::Faulty }, waiting.start);
        }
    }

    pub(super) fn emit_assign(&mut self, ty: Type, value: Type, keep: bool, at: Pos) {
        if (ty, value) == (Type::Integer, Type::Real) {
            self.emit(Op::Round, at);
        }
        self.emit(Op::Assign { ty, float: (ty, value) == (Type::Real, Type::Integer), keep }, at);
    }

    #[cold]
    fn report_assignment(&mut self, ty: Type, value: Typed, left: Pos, after_left_part: bool) {
        let error = if after_left_part {
            Diagnostic::error(
                Code::AssignmentType,
                self.tables.span(value.start),
                "all left parts must have one type",
            )
            .label(format!("this is {}", value.ty.with_article()))
            .hint("assign to them in separate statements")
        } else {
            let message = format!(
                "{} cannot be assigned to {} variable",
                value.ty.with_article(),
                ty.with_article()
            );
            self.blame(Code::AssignmentType, value, message)
                .hint(super::check::conversion_hint(Need::for_variable(ty), value.ty))
        };
        self.report(error.also(self.tables.span(left), format!("this is {}", ty.with_article())));
    }

    pub(super) fn goto(&mut self) -> Why {
        self.wait(Pending::Goto, ASSIGN, true);
        let alone =
            matches!(self.peek(1), Symbol::Finish { .. } | Symbol::End | Symbol::Else { .. });
        let label = match self.peek(0) {
            Symbol::Name(name) if alone => self.scope.find(name),
            Symbol::Integer(constant) if alone => self.numeric_label(constant),
            _ => None,
        };
        let why = Why::Said("go to waits for its label");
        let Some(decl) = label.map(|label| self.tables.decl(label)) else { return why };
        let (Kind::Label(label, body), true) = (decl.kind, decl.routine == self.frame.routine)
        else {
            return why;
        };
        let arrays = |block| self.tables.block(block).array_depth;
        if body != self.frame.running || arrays(decl.block) != arrays(self.scope.block) {
            return why;
        }
        self.advance(why);
        self.operators.pop();
        self.emit(Op::Jump(label), self.now.at);
        Why::Said("the label is in this frame, so a plain jump will do")
    }

    /// `D goto`
    pub(super) fn jump(&mut self, at: Pos) {
        self.take_operand(Need::Exactly(Type::Label), at);
        if let Some(Op::Describe(Actual::Label, id)) =
            self.polish.symbols.last().map(|last| last.op)
            && let Kind::Label(_, body) = self.tables.decl(id).kind
            && self.tables.decl(id).routine == self.frame.routine
            && body != NO_LOOP
            && !(body..=self.tables.loops[body as usize].last).contains(&self.frame.running)
        {
            let warning = Diagnostic::warning(
                Code::JumpIntoFor,
                self.span_from(at),
                "this jump leads into a `for` body, and will fail if it runs",
            );
            self.report(self.with_declaration(warning, id).hint("move the label out of the body"));
        }
        self.emit(Op::Go, at);
    }

    pub(super) fn label(&mut self, decl: DeclId) -> Why {
        if let Kind::Label(label, _) = self.tables.decl(decl).kind {
            self.emit(Op::Label(label), self.now.at);
        }
        Why::Said("a label marks its place")
    }

    pub(super) fn compound(&mut self) -> Why {
        self.wait(Pending::Compound, OPENER, false);
        self.end_line();
        Why::Said("opens, like a bracket")
    }

    pub(super) fn block(&mut self, block: BlockId) -> Why {
        self.scope.enter(self.tables, block);
        self.wait(Pending::Block, OPENER, false);
        self.clear(block);
        self.end_line();
        Why::Said("its names come into force")
    }

    pub(super) fn clear(&mut self, block: BlockId) {
        if !self.tables.block(block).cells.is_empty() {
            self.emit(Op::Begin(block), self.now.at);
        }
    }

    pub(super) fn end(&mut self) -> Why {
        self.unstack(CLOSER);
        if self.tables.is_program {
            self.end_item(self.next - 1);
        }
        let opener = self.pop_operator();
        match opener.what {
            Pending::Block => self.leave_block(self.now.at),
            Pending::Of { .. } => return self.close_case(opener.start),
            _ => {}
        }
        Why::Said("unstacks down to its begin")
    }

    pub(super) fn leave_block(&mut self, at: Pos) {
        let block = self.tables.block(self.scope.block);
        if block.has_arrays {
            self.emit(Op::Release(block.array_depth - 1), at);
        }
        self.scope.leave(self.tables);
    }

    pub(super) fn finish(&mut self, bare: bool) -> Why {
        let before = self.next.checked_sub(2).map(|before| self.input.symbols[before].symbol);
        let is_empty = matches!(
            before,
            None | Some(
                Symbol::Finish { .. } | Symbol::Block(_) | Symbol::Entry(_) | Symbol::Abandon
            )
        );
        self.unstack(CLOSER);
        if matches!(self.top().what, Pending::Switch(_)) {
            self.end_switch();
            self.unstack(CLOSER);
        }
        let mut why = if is_empty { Why::Silent } else { Why::Said("unstacks what still waits") };
        if matches!(self.top().what, Pending::Of { .. }) {
            why = self.next_case();
        }
        if bare {
            let value = self.pop_type();
            if matches!(value.ty, Type::Label | Type::String) {
                let error = self.blame(
                    Code::OperandType,
                    value,
                    "only a number or a Boolean can be printed as an item".into(),
                );
                self.report(error.hint(if value.ty == Type::Label {
                    "write `go to` before it"
                } else {
                    "write `outstring(1, …)`"
                }));
            }
            self.emit(Op::Print(value.ty), value.start);
            self.types.push(value);
            why = Why::Item(value.ty);
        }
        debug_assert!(
            self.frame.depth == 0 || self.diagnostics.has_errors() || self.input.has_errors
        );
        self.end_line();
        self.step(why);
        self.types.clear();
        Why::Silent
    }

    /// A program has a line of Polish for each statement, and an expression file for each item.
    fn end_line(&mut self) {
        if self.tables.is_program || self.operators.len() == 1 {
            self.end_item(self.next);
        }
    }

    pub(super) fn entry(&mut self, block: BlockId) -> Why {
        self.scope.forget_labels(self.tables);
        self.scope.enter(self.tables, block);
        self.end_item(self.next);
        Why::Silent
    }

    /// Forgets the statement that breaks off here.
    pub(super) fn abandon(&mut self) -> Why {
        loop {
            match self.top().what {
                Pending::Of { is_expression: true } => {
                    self.cases.truncate(self.cases.len().saturating_sub(1))
                }
                Pending::Bottom
                | Pending::Compound
                | Pending::Block
                | Pending::Procedure(_)
                | Pending::Of { .. } => {
                    break;
                }
                Pending::For | Pending::Do => {
                    self.clauses.truncate(self.clauses.len().saturating_sub(1))
                }
                _ => {}
            }
            self.operators.pop();
        }
        while !self.open_procedures.contains(&self.frame.routine)
            && let Some(outer) = self.outer_frames.pop()
        {
            self.frame = outer;
        }
        self.calls.clear();
        self.types.clear();
        self.bounds_of = None;
        self.observer.stop_at(0);
        Why::Silent
    }
}
