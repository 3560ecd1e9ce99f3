//! Records what pass 6 does, as data. It is put into words later, and only for an error or a trace.

use std::collections::VecDeque;

use crate::arithmetic::{Binary, Type};
use crate::pass6::naur::{Naur, Typed, Waiting};
use crate::pass6::operand::need::Need;
use crate::source::Pos;
use crate::step::{Change, Observer, Stack, View};
use crate::tables::LabelId;

/// An operand whose type does not fit its operator.
#[derive(Clone, Copy)]
pub(crate) struct Mismatch {
    pub operand: Typed,
    pub need: Need,
    /// The binary operator, or `None` for a sign or `¬`, and the operator's position.
    pub of: Option<Binary>,
    pub at: Pos,
}

/// The reason for a step, or for a part of one.
#[derive(Clone, Copy)]
pub(crate) enum Why {
    Operand,
    Assumed(Type),
    /// The current symbol has gone on the operator stack.
    Waits,
    /// An operator has left the operator stack. `last` is its last operand.
    Unstacked {
        waiting: Waiting,
        last: Typed,
    },
    /// A `:=` has left the operator stack. `keeps` says that another left part waits for the value.
    Assigned {
        waiting: Waiting,
        variable: Type,
        value: Typed,
        keeps: bool,
    },
    /// The branches of a conditional expression have met.
    Joined {
        first: Type,
        second: Type,
    },
    /// An operand has been converted to the type `to`, which its `role` requires.
    Converted {
        operand: Typed,
        to: Type,
        role: OperandRole,
    },
    /// Parameter or subscript `number` of the name at `of` comes next. In the text `how`, `{}`
    /// stands for words such as "2 of `p`".
    Member {
        of: Pos,
        number: usize,
        how: &'static str,
    },
    /// The end of a bare expression.
    Item(Type),
    /// A fixed text.
    Said(&'static str),
    /// A text in which `{}` stands for the source symbol at this position.
    About(&'static str, Pos),
    /// A text in which `{}` stands for this label.
    Toward(&'static str, LabelId),
    /// A text that is left out if the noted parts of the step account for all its output.
    Otherwise(&'static str),
    /// No step is reported, as for an empty statement.
    Silent,
}

/// What a converted operand is used as.
#[derive(Clone, Copy)]
pub(crate) enum OperandRole {
    Subscript,
    Bound,
    Index,
    /// A parameter of the procedure whose name stands here.
    Parameter(Pos),
}

/// A part of the current step.
pub(crate) struct Event {
    pub why: Why,
    /// The length of the output after this part.
    pub output_end: usize,
    /// The two stacks after this part, if the observer shows a row for each part.
    pub stacks: Option<Stacks>,
    /// Whether no error had been found by then.
    pub is_sound: bool,
}

/// The tops of the two stacks, and how each has changed since the last row.
#[derive(Clone)]
pub(crate) struct Stacks {
    pub operators: Stack<Waiting>,
    pub types: Stack<Typed>,
    pub operators_change: Change,
    pub types_change: Change,
}

pub(crate) struct Log<O> {
    pub observer: O,
    /// The operands of wrong type that are not yet reported.
    pub mismatches: VecDeque<Mismatch>,
    /// The parts of the current step so far.
    pub events: Vec<Event>,
    /// Whether any error has been found.
    pub has_erred: bool,
    /// How many Polish symbols the observer has seen.
    pub reported: usize,
    /// For each entry that the operator stack had in the last row, whether a type was attached to it.
    attached: Vec<bool>,
    /// The length of the output after the last row.
    row_start: usize,
}

impl<O> Log<O> {
    pub fn new(observer: O) -> Log<O> {
        Log {
            observer,
            mismatches: VecDeque::new(),
            events: Vec::new(),
            has_erred: false,
            reported: 0,
            attached: Vec::new(),
            row_start: 0,
        }
    }

    #[cold]
    pub fn mismatch(&mut self, operand: Typed, need: Need, of: Option<Binary>, at: Pos) {
        self.mismatches.push_back(Mismatch { operand, need, of, at });
        self.has_erred = true;
    }
}

impl<O: Observer> Naur<O> {
    /// Notes a part of the current step, which has just been done.
    pub fn note(&mut self, why: Why) {
        if O::WATCHING && !self.log.observer.is_done() {
            let view = self.log.observer.view();
            let stacks = view.rows.then(|| self.stacks(&view));
            if view.rows {
                self.end_row();
            }
            self.log.events.push(Event {
                why,
                output_end: self.output.len(),
                stacks,
                is_sound: !self.log.has_erred,
            });
        }
    }

    /// The stacks as they are now.
    pub fn stacks(&self, view: &View) -> Stacks {
        let operators_change = self.operators.change();
        let mut types_change = self.types.change();
        if view.mirrored_types {
            // That view has the attached types on the type stack. So a type that moves onto an operator
            // is not taken, and it is taken later, when the operator leaves.
            let kept = self.operators.len() - operators_change.given;
            let detached = self.log.attached.iter().skip(kept).filter(|&&was| was).count();
            let attached =
                self.operators[kept..].iter().filter(|it| it.what.attached().is_some()).count();
            types_change.taken += detached;
            if self.output.len() > self.log.row_start {
                // GIER Algol 4 has converted the first operand as the operator was stacked.
                types_change.given += attached;
            } else {
                types_change.taken = types_change.taken.saturating_sub(attached);
            }
        }
        Stacks {
            operators: view.top(&self.operators, |&it| it),
            types: view.top(&self.types, |&it| it),
            operators_change,
            types_change,
        }
    }

    /// Counts the changes of both stacks from here on.
    pub fn end_row(&mut self) {
        let kept = self.operators.len() - self.operators.change().given;
        self.log.attached.truncate(kept);
        self.log
            .attached
            .extend(self.operators[kept..].iter().map(|it| it.what.attached().is_some()));
        self.log.row_start = self.output.len();
        self.operators.mark();
        self.types.mark();
    }
}
