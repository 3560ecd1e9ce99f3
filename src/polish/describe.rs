//! The evaluator's steps in words, for an observer.
//!
//! The operand stack holds bare words. Beside it, for the reader's convenience as Naur says, the
//! narrator keeps each one's type and the expression that it stands for.

use std::borrow::Cow;

use super::Op;
use super::eval::Evaluator;
use crate::arithmetic::{Binary, Type};
use crate::runtime::{Inspector, Runtime};
use crate::step::{EvalStep, Observer, Operand, Step};
use crate::tables::Tables;

/// An expression that is longer than this shows as `…`.
const LONGEST: usize = 40;

struct Meaning {
    /// The cell of the store that holds the value.
    cell: usize,
    ty: Type,
    text: String,
    /// Whether the text needs brackets to be an operand.
    is_compound: bool,
}

impl Meaning {
    fn operand(&self) -> Cow<'_, str> {
        if self.is_compound {
            ["(", &self.text, ")"].concat().into()
        } else {
            self.text.as_str().into()
        }
    }
}

pub(super) struct StackNarrator {
    inspector: Inspector,
    /// The operands of every call in progress. Parameters stay until their call returns.
    stack: Vec<Meaning>,
    frame: usize,
}

impl StackNarrator {
    pub fn new(runtime: &mut Runtime) -> StackNarrator {
        StackNarrator { inspector: Inspector::new(runtime), stack: Vec::new(), frame: runtime.main }
    }

    /// Reports the step that has just carried out the symbol at `index`.
    pub fn step(&mut self, evaluator: &mut Evaluator, index: usize, observer: &mut impl Observer) {
        let symbol = evaluator.symbols[index];
        let called = evaluator.frame > std::mem::replace(&mut self.frame, evaluator.frame);
        if !called {
            self.follow(evaluator, symbol.op);
        }
        let effects = self.inspector.effects(evaluator.runtime);
        let (runtime, tables) = (&*evaluator.runtime, evaluator.runtime.tables);
        let own = &self.stack[self.stack.partition_point(|meaning| meaning.cell < self.frame)..];
        observer.report(symbol.at, |view| {
            let operand = |meaning: &Meaning| Operand {
                value: self.inspector.show(
                    runtime,
                    self.frame,
                    meaning.ty,
                    runtime.store[meaning.cell],
                ),
                expression: meaning.text.clone(),
            };
            Step::Eval(EvalStep {
                symbol: symbol.op.step_text(tables, view.plain),
                index,
                stack: view.top(own, operand),
                run: self.inspector.state(runtime, self.frame, effects, view),
                at: symbol.at as usize,
                why: reason(symbol.op, called, evaluator.next != index + 1),
                ends_item: matches!(symbol.op, Op::Print(_)),
            })
        });
    }

    /// Brings the meanings into step with the operand stack.
    fn follow(&mut self, evaluator: &Evaluator, op: Op) {
        // A return leaves the result of the symbol that made the call.
        let producer =
            if matches!(op, Op::Return(_)) { evaluator.symbols[evaluator.next - 1].op } else { op };
        let ty = match (producer, self.stack.last()) {
            (Op::Yield { float: true, .. }, _) => Type::Real,
            (Op::Yield { .. }, Some(branch)) => branch.ty,
            _ => producer.result(),
        };
        let cell = evaluator.top - usize::from(ty != Type::None);
        let mut operands =
            self.stack.split_off(self.stack.partition_point(|meaning| meaning.cell < cell));
        operands.truncate(producer.operands());
        if ty != Type::None {
            let (text, is_compound) = expression(producer, &operands, evaluator.runtime.tables);
            let fits = text.chars().count() <= LONGEST;
            self.stack.push(Meaning {
                cell,
                ty,
                text: if fits { text } else { "…".into() },
                is_compound: is_compound && fits,
            });
        }
    }
}

fn expression(op: Op, operands: &[Meaning], tables: &Tables) -> (String, bool) {
    let listed = |name: &str, open: &str, close: &str| {
        let members: Vec<_> = operands.iter().map(|operand| operand.text.as_str()).collect();
        (
            if members.is_empty() {
                name.into()
            } else {
                [name, open, &members.join(","), close].concat()
            },
            false,
        )
    };
    match (op, operands) {
        (Op::Binary { op: Binary::Modulo, .. }, [a, b]) => {
            (format!("{} mod {}", a.operand(), b.operand()), true)
        }
        (Op::Binary { op, .. }, [a, b]) => {
            ([&a.operand(), op.symbol(), &b.operand()].concat(), true)
        }
        (Op::Negate(_), [a]) => (format!("-{}", a.operand()), true),
        (Op::Not, [a]) => (format!("¬{}", a.operand()), false),
        (Op::Float | Op::Yield { .. } | Op::Join { .. }, [a]) | (Op::Assign { .. }, [_, a]) => {
            (a.text.clone(), a.is_compound)
        }
        (Op::Element { array, .. } | Op::TargetElement { array, .. }, _) => {
            listed(tables.name_of(array), "[", "]")
        }
        (Op::Call { routine, .. }, _) => listed(&tables.routine_name(routine), "(", ")"),
        (Op::CallFormal { formal, .. }, _) => listed(tables.name_of(formal), "(", ")"),
        (Op::Describe(actual), _) => (actual.name(tables), false),
        _ => listed(&op.text(tables, true), "(", ")"),
    }
}

fn reason(op: Op, called: bool, jumped: bool) -> String {
    String::from(match op {
        Op::LoadName(..) | Op::TargetName(_) if called => "the actual parameter is evaluated now",
        _ if called => "a call: a new frame, with an empty stack",
        Op::Constant(..) | Op::Load(..) | Op::LoadName(..) => "an operand goes on top",
        Op::Target(_) | Op::TargetName(_) => "a left part's place goes on top",
        Op::Element { .. } => "the element replaces its subscripts",
        Op::TargetElement { .. } => "the element's place replaces its subscripts",
        Op::Binary { op, .. } => {
            return [op.symbol(), " replaces the top two"].concat();
        }
        Op::Negate(_) | Op::Not | Op::Function(..) | Op::Round | Op::Float => {
            "the result replaces the top one"
        }
        Op::Assign { keep: true, .. } => "stores the value, and keeps it",
        Op::Assign { .. } => "stores the value",
        Op::Print(_) => "the item's value is printed",
        Op::Drop => "the value is not needed",
        Op::Label(_) | Op::Join { .. } => "a label is passed",
        Op::Jump(_) | Op::Yield { .. } => "jumps",
        Op::Unless(_) if jumped => "false, so it jumps",
        Op::Unless(_) => "true, so it goes on",
        Op::Case(_) | Op::Go if jumped => "jumps to the chosen label",
        Op::Case(_) | Op::Go => "no label is chosen, so it goes on",
        Op::Until(_) => "is the limit not yet passed?",
        Op::Begin(_) => "the block's variables are cleared",
        Op::Release(_) => "the block's arrays are given up",
        Op::Arrays { .. } => "the array is made",
        Op::CopyArray(_) => "the array is copied",
        Op::Open(_) => "passed over until it is called",
        Op::Return(_) => "back to the caller",
        Op::Describe(..) => "a description goes on top",
        _ => "a standard procedure",
    })
}
