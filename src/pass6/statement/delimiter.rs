//! The delimiters of statements, lists and conditionals. They wait on the operator stack like any
//! operator, and most do their work as they leave it.

use crate::arithmetic::Type;
use crate::pass6::naur::{CLOSER, Pending, Typed, Waiting, priority};
use crate::pass6::operand::form::{Form, Index};
use crate::pass6::{Pass6, Why};
use crate::polish::Op;
use crate::source::Pos;
use crate::step::Observer;
use crate::tables::{DeclId, LabelId, RoutineId};

/// A delimiter on the operator stack. `wants_label` says that the expression after it must be a
/// label, so that an integer there, as in `go to 17`, names one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delimiter {
    /// The bracket of a call, or of a subscripted variable.
    List {
        wants_label: bool,
    },
    Bounds {
        first: DeclId,
    },
    /// `gives_label` becomes `wants_label` of the branches.
    If {
        gives_label: bool,
    },
    /// `second` is the label of the second branch, or of what follows the statement.
    Then {
        second: LabelId,
        wants_label: bool,
    },
    ElseStatement {
        end: LabelId,
    },
    /// `first` is the type of the first branch, and `yielded` the index of its jump to `end`.
    ElseExpression {
        first: Type,
        yielded: Index,
        end: LabelId,
        wants_label: bool,
    },
    /// `:=`, with the type of the left part. `Type::None` means that `variable` is undeclared, and
    /// has no type yet.
    Assign {
        ty: Type,
        variable: DeclId,
    },
    Case {
        gives_label: bool,
    },
    Of {
        is_expression: bool,
        wants_label: bool,
    },
    Goto,
    For,
    Do,
    Compound,
    Block,
    Procedure(RoutineId),
    Switch,
}

impl<O: Observer> Pass6<'_, O> {
    /// Puts the current symbol on the operator stack.
    pub fn wait(&mut self, delimiter: Delimiter) {
        self.wait_within(delimiter, self.at());
    }

    /// Puts the current symbol on the operator stack, as a later part of the construction that
    /// begins at `start`: the `then` of an `if`, for example.
    pub fn wait_within(&mut self, delimiter: Delimiter, start: Pos) {
        let what = Pending::Delimiter(delimiter);
        let now = self.input.now;
        self.naur.operators.push(Waiting {
            what,
            priority: priority(now.symbol),
            at: now.at,
            start,
            first: Form::Other,
        });
    }

    /// The top of the operator stack, if it is a delimiter.
    pub fn delimiter(&self) -> Option<Delimiter> {
        self.naur.operators.last()?.delimiter()
    }

    /// Pops the entry that the current symbol closes: the `if` of a `then`, or the `begin` of an
    /// `end`.
    pub fn partner(&mut self) -> Waiting {
        let at = self.at();
        self.naur.operators.pop().unwrap_or(Waiting {
            what: Pending::Paren,
            priority: 0,
            at,
            start: at,
            first: Form::Other,
        })
    }

    pub fn pop_type(&mut self) -> Typed {
        self.naur.pop_type(self.at())
    }

    pub fn push_type(&mut self, ty: Type, start: Pos) {
        self.naur.types.push(Typed::new(ty, start));
    }

    /// Whether an expression that begins here must be a label (designational, in the Report's
    /// word).
    pub fn wants_label(&self) -> bool {
        use Delimiter::*;
        let outside_brackets = self.naur.operators.iter().rfind(|it| it.what != Pending::Paren);
        match outside_brackets.and_then(Waiting::delimiter) {
            Some(List { wants_label } | Then { wants_label, .. }) => wants_label,
            Some(ElseExpression { wants_label, .. } | Of { wants_label, .. }) => wants_label,
            other => matches!(other, Some(Goto | Switch)),
        }
    }

    /// Unstacks operators and delimiters, down to the nearest entry of priority 0, such as `(` or
    /// `begin`, or to a delimiter for which `stays` is true.
    pub fn unstack_to(&mut self, stays: fn(Delimiter) -> bool) {
        loop {
            self.naur.unstack(CLOSER);
            self.report_mismatches();
            let is_due =
                |top: &Waiting| top.priority >= CLOSER && !top.delimiter().is_some_and(stays);
            let Some(waiting) = self.naur.operators.pop_if(is_due) else { return };
            self.complete(waiting);
        }
    }

    pub fn unstack_all(&mut self) {
        self.unstack_to(|_| false);
    }

    /// Emits what a delimiter owes as it leaves the stack.
    fn complete(&mut self, waiting: Waiting) {
        match waiting.delimiter() {
            Some(
                Delimiter::Then { second: label, .. } | Delimiter::ElseStatement { end: label },
            ) => {
                self.emit(Op::Label(label), waiting.at);
                self.naur
                    .note(Why::Toward("the if statement ends, so {} marks what follows it", label));
            }
            Some(Delimiter::ElseExpression { first, yielded, end, .. }) => {
                let first = Typed { ty: first, start: waiting.start, form: waiting.first };
                self.join((first, yielded), end, waiting)
            }
            Some(Delimiter::Assign { ty, variable }) => self.store(ty, variable, waiting),
            Some(Delimiter::Goto) => self.jump(waiting.at),
            Some(Delimiter::Do) => self.end_for(),
            Some(Delimiter::Procedure(routine)) => self.end_procedure(routine, waiting.at),
            _ => {}
        }
    }

    /// Handles `)` or `]`.
    pub fn close(&mut self) -> Why {
        let vanished = Why::Said("the brackets vanish");
        if self.naur.right_bracket() {
            return vanished;
        }
        // A conditional may have waited above the left bracket.
        self.unstack_all();
        let Some(delimiter) = self.delimiter() else {
            self.naur.right_bracket();
            return vanished;
        };
        let opener = self.partner();
        match delimiter {
            Delimiter::Bounds { first } => self.close_bounds(first),
            Delimiter::Of { .. } => self.close_case(opener.start),
            _ => self.close_list(),
        }
    }

    pub fn comma(&mut self) -> Why {
        self.unstack_all();
        match self.delimiter() {
            Some(Delimiter::List { .. }) => self.next_actual(),
            Some(Delimiter::Of { .. }) => self.next_case(),
            Some(Delimiter::For) => self.in_for_clause(),
            Some(Delimiter::Switch) => self.next_choice(),
            _ => self.next_bound(),
        }
    }

    /// Whether the top of the operator stack is the bracket of a call or of subscripts.
    pub fn is_in_list(&self) -> bool {
        matches!(self.delimiter(), Some(Delimiter::List { .. }))
    }
}

impl Waiting {
    pub fn delimiter(&self) -> Option<Delimiter> {
        match self.what {
            Pending::Delimiter(delimiter) => Some(delimiter),
            _ => None,
        }
    }
}
