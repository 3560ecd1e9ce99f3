//! The evaluator's steps, for an observer.
//!
//! The operand stack holds bare words. For the reader's convenience, as Naur says, the narrator
//! keeps a parallel stack with the type of each word and the expression that it stands for.

use super::Op;
use super::eval::{Evaluator, call_site};
use crate::arithmetic::{Binary, Fault, Type};
use crate::runtime::{Dynamic, Formula, Frames, Inspector, Runtime};
use crate::step::{Change, Datum, EvalStep, Observer, Operand, Step, View};
use crate::tables::{MAIN, RoutineId};

struct Meaning {
    /// The cell of the store that holds the value.
    cell: usize,
    ty: Type,
    formula: Formula,
}

pub(super) struct StackNarrator {
    inspector: Inspector,
    /// The operands of every call in progress. Parameters stay until their call returns.
    stack: Vec<Meaning>,
    /// The routine that was running before this step.
    routine: RoutineId,
}

impl StackNarrator {
    pub fn new(runtime: &mut Runtime, view: View) -> StackNarrator {
        StackNarrator { inspector: Inspector::new(runtime, view), stack: Vec::new(), routine: MAIN }
    }

    /// Reports the step that has just carried out the symbol at `index`, or has failed to.
    pub fn step(
        &mut self,
        evaluator: &mut Evaluator,
        index: usize,
        fault: Option<&Fault>,
        observer: &mut impl Observer,
    ) {
        let symbols = evaluator.symbols;
        let symbol = evaluator.symbols[index];
        let back_at =
            matches!(symbol.op, Op::Return(_)).then(|| call_site(symbols)(evaluator.next));
        let effects = self.inspector.follow(
            evaluator.runtime,
            evaluator.frame,
            (symbol.at, back_at),
            observer,
        );
        let has_called = effects.has_called;
        let (operands, change) = if has_called || fault.is_some() {
            (Vec::new(), Change::default())
        } else {
            self.follow(evaluator, symbol.op)
        };
        let runtime = &*evaluator.runtime;
        let tables = evaluator.runtime.tables;
        let own =
            &self.stack[self.stack.partition_point(|meaning| meaning.cell < evaluator.frame)..];
        observer.report(effects.shown_at, |view| {
            let operand = |meaning: &Meaning| Operand {
                value: self.inspector.show(runtime, meaning.ty, runtime.store[meaning.cell]),
                expression: meaning.formula.text.clone(),
            };
            let stack = view.top(own, operand);
            let is_unknown =
                matches!(stack.members.last(), Some(Operand { value: Datum::Unknown(_), .. }));
            let reason = || self.reason(evaluator, index, &operands, has_called, is_unknown);
            let common = effects.common(fault, matches!(symbol.op, Op::Print(_)), view, reason);
            let mut run = self.inspector.state(runtime, effects, call_site(symbols), view);
            let stack_of = |number| view.top(self.waiting_in(number, runtime), operand);
            for (number, frame) in (run.frames.omitted..).zip(&mut run.frames.members) {
                frame.stack = Some(stack_of(number));
            }
            // The step itself shows the current frame's stack. If the frame carried it too, the
            // frame would change at every step.
            for (number, frame) in
                run.changed_frames.iter_mut().filter(|(number, _)| *number < run.depth)
            {
                frame.stack = Some(stack_of(*number));
            }
            Step::Eval(EvalStep {
                symbol: symbol.op.step_text(tables, view.plain),
                index,
                stack,
                change,
                common,
                run,
            })
        });
        self.routine = runtime.routine(evaluator.frame);
    }

    /// Returns the operands that wait in the frame with this number, without those that it has
    /// passed to a call as parameters.
    fn waiting_in(&self, number: usize, runtime: &Runtime) -> &[Meaning] {
        let first = self.inspector.start_of(number).unwrap_or(usize::MAX);
        let end =
            self.inspector.start_of(number + 1).map_or(usize::MAX, |called| runtime.height(called));
        let [first, end] =
            [first, end].map(|cell| self.stack.partition_point(|meaning| meaning.cell < cell));
        &self.stack[first..end]
    }

    /// Updates the meanings to match the operand stack after `op`. Returns the formulas of its
    /// operands.
    fn follow(&mut self, evaluator: &Evaluator, op: Op) -> (Vec<Formula>, Change) {
        // A return leaves the result of the symbol that made the call.
        let producer =
            if matches!(op, Op::Return(_)) { evaluator.symbols[evaluator.next - 1].op } else { op };
        let ty = match (producer, self.stack.last()) {
            (Op::Yield { float: true, .. }, _) => Type::Real,
            (Op::Yield { pack: true, .. }, _) => Type::Any,
            (Op::Yield { .. }, Some(branch)) => branch.ty,
            _ => producer.result(),
        };
        if let (Op::FloatSecond, [.., second, _]) = (op, &mut self.stack[..]) {
            second.ty = Type::Real;
        }
        let cell = evaluator.top - usize::from(ty != Type::None);
        let gone = self.stack.drain(self.stack.partition_point(|meaning| meaning.cell < cell)..);
        let operands: Vec<_> =
            gone.take(producer.operands()).map(|meaning| meaning.formula).collect();
        if ty != Type::None {
            self.stack.push(Meaning {
                cell,
                ty,
                formula: producer.formula(&operands, evaluator.runtime.tables),
            });
        }
        let change = match producer {
            Op::FloatSecond => Change { altered: vec![1], ..Change::default() },
            // The value of a branch stays where it is.
            Op::Yield { float: false, pack: false, .. } | Op::Join { float: false, .. } => {
                Change::default()
            }
            _ => Change::new(producer.operands(), usize::from(ty != Type::None)),
        };
        (operands, change)
    }

    fn reason(
        &self,
        evaluator: &Evaluator,
        index: usize,
        operands: &[Formula],
        has_called: bool,
        is_unknown: bool,
    ) -> String {
        let op = evaluator.symbols[index].op;
        let runtime = &*evaluator.runtime;
        let tables = evaluator.runtime.tables;
        let has_jumped = evaluator.next != index + 1;
        let first = operands.first().map_or("", |it| &it.text);
        let top = self.stack.last().map_or("", |it| &it.formula.text);
        let label = |label| format!("`{}`", tables.label_name(label));
        match op {
            Op::LoadName(_, formal) | Op::TargetName(formal) => {
                let user =
                    if has_called { runtime.caller(evaluator.frame) } else { evaluator.frame };
                let word = runtime.store[runtime.cell_of(formal, user)];
                self.inspector.by_name(runtime, tables.name_of(formal), word, has_called)
            }
            _ if has_called => {
                let name = tables.routine_name(runtime.routine(evaluator.frame));
                let passed = if op.operands() > 0 {
                    ", with the parameters from the top, and"
                } else {
                    " and"
                };
                format!("`{name}` gets a new frame{passed} a stack of its own")
            }
            Op::Constant(..) => "a constant goes on top".into(),
            Op::Load(Type::Parameter, _) => {
                ["the description in `", top, "` is passed on as it is"].concat()
            }
            Op::Load(..) if is_unknown => {
                ["the value of `", top, "` is not known, so its expression goes on top"].concat()
            }
            Op::Load(_, decl) => {
                ["the value of `", top, "` goes on top", &tables.remark(decl)].concat()
            }
            Op::Target(decl) => {
                ["the place of `", top, "` goes on top", &tables.remark(decl)].concat()
            }
            Op::TargetElement { .. } | Op::ElementOrLabel { ty: Type::Address, .. } => {
                "the element's place replaces its subscripts".into()
            }
            Op::Element { .. } | Op::ElementOrLabel { .. } => {
                "the element replaces its subscripts".into()
            }
            Op::Binary { op, ty: Type::Any, .. } if op != Binary::Power => format!(
                "the types of the top two choose the {}, whose result replaces them",
                op.symbol()
            ),
            Op::Dynamic(Dynamic::Fit { to: Type::Any, .. }) => {
                "the top value is tagged with its type".into()
            }
            Op::Dynamic(Dynamic::Fit { to, .. }) => {
                format!("the type of `{first}` is checked, and it stays as {}", to.with_article())
            }
            Op::Dynamic(_) => format!("the value goes to `{first}`, in the type of that variable"),
            Op::Binary { op, .. } => {
                ["the result of `", op.symbol(), "` replaces the top two"].concat()
            }
            Op::Round => "the top value is rounded to an integer".into(),
            Op::Float => "the top value is made real".into(),
            Op::FloatSecond => "the value below the top is made real".into(),
            Op::Negate(_) | Op::Not | Op::Function(..) => {
                "the result replaces the top value".into()
            }
            Op::Assign { keep: true, .. } => {
                ["the value goes to `", first, "`, and stays for the next left part"].concat()
            }
            Op::Assign { float: true, .. } => {
                ["the value is made real, and goes to `", first, "`"].concat()
            }
            Op::Assign { .. } => ["the value goes to `", first, "`"].concat(),
            Op::Print(_) => "`print` ends a bare expression: its value is printed".into(),
            Op::Drop => "the call was a statement, so its value is dropped".into(),
            Op::Join { float: true, .. } => "the branch's value is made real".into(),
            Op::Label(_) | Op::Join { .. } => "a label does nothing".into(),
            Op::Jump(to) => format!("the run goes on at {}", label(to)),
            Op::Yield { label: to, .. } => {
                format!("the branch's value stays, and the run goes on at {}", label(to))
            }
            Op::Unless(to) if has_jumped => {
                format!("`{first}` is false, so the run goes on at {}", label(to))
            }
            Op::Unless(_) => format!("`{first}` is true, so there is no jump"),
            Op::Case(_) | Op::Go if has_jumped => {
                format!("the run goes on at the label that `{first}` picks")
            }
            Op::Case(_) | Op::Go => "no label is picked, so there is no jump".into(),
            Op::Until(_) => {
                format!("true, unless `{first}` has passed the limit in the direction of the step")
            }
            Op::Begin(_) => "the block's variables are cleared".into(),
            Op::Release(_) => "the block's arrays are given up".into(),
            Op::Arrays { .. } => "the array is made from the bounds on top".into(),
            Op::CopyArray(_) => "the array is called by value, so it is copied".into(),
            Op::Open(_) => "its symbols are skipped; only a call runs them".into(),
            Op::Return(ty) => self.inspector.returns(runtime, self.routine, ty),
            Op::Describe(_) if op.result() == Type::Label => {
                "the label goes on top, with its frame".into()
            }
            Op::Describe(_) => "call by name: a description goes on top, not a value".into(),
            Op::Standard { it, count: 0 } => format!("`{}` is a standard procedure", it.name()),
            _ => "a standard procedure takes its parameters from the top".into(),
        }
    }
}
