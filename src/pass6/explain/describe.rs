//! Builds the steps of pass 6 for an observer. A step is the work for one input symbol. It may have
//! several parts, such as one for each operator that a `)` unstacks.

use super::log::{Event, Stacks, Why};
use super::reason::{self, Wording};
use crate::arithmetic::Type;
use crate::pass6::Need;
use crate::pass6::Pass6;
use crate::pass6::naur::{Pending, Typed, Waiting};
use crate::pass6::statement::delimiter::Delimiter;
use crate::polish::Op;
use crate::source::{Diagnostic, Pos};
use crate::step::{
    Choice, Common, Observer, Part, Pass6Row, Pass6Step, Stack, Step, View, WaitingOperator,
};
use crate::syntax::Symbol;

impl Pending {
    pub fn symbol(self) -> &'static str {
        match self {
            Pending::Binary(op, _) => op.symbol(),
            Pending::Negative => "neg",
            Pending::Positive => "pos",
            Pending::Not => "¬",
            Pending::Paren => "(",
            Pending::Delimiter(delimiter) => match delimiter {
                Delimiter::List { .. } => "(",
                Delimiter::Bounds { .. } => "[",
                Delimiter::If { .. } => "if",
                Delimiter::Then { .. } => "then",
                Delimiter::ElseStatement { .. } | Delimiter::ElseExpression { .. } => "else",
                Delimiter::Assign { .. } => ":=",
                Delimiter::Case { .. } => "case",
                Delimiter::Of { .. } => "of",
                Delimiter::Goto => "goto",
                Delimiter::For => "for",
                Delimiter::Do => "do",
                Delimiter::Compound | Delimiter::Block => "begin",
                Delimiter::Procedure(_) => "procedure",
                Delimiter::Switch => "switch",
            },
        }
    }

    /// The type that waits with this entry: that of an operator's first operand, or of the left
    /// part of `:=`.
    pub(super) fn attached(self) -> Option<Type> {
        match self {
            Pending::Binary(_, ty) | Pending::Delimiter(Delimiter::Assign { ty, .. }) => Some(ty),
            _ => None,
        }
    }

    /// The type that is shown with the symbol. An operator that takes just one type shows none.
    pub fn shown_type(self) -> Option<Type> {
        let takes_one_type = matches!(self, Pending::Binary(op, _) if Need::of(op) != Need::Number);
        self.attached().filter(|&ty| !takes_one_type && ty != Type::Faulty)
    }
}

impl<O: Observer> Pass6<'_, O> {
    /// Ends a step, and reports it. `why` explains whatever the step did after its last noted part.
    pub fn step(&mut self, why: Why) {
        if !O::WATCHING || matches!(why, Why::Silent) {
            return;
        }
        let events = std::mem::take(&mut self.naur.log.events);
        let has_own_part = self.errors.diagnostics.has_errors()
            || !matches!(why, Why::Otherwise(_))
            || events.last().is_none_or(|last| last.output_end < self.naur.output.len());
        if self.naur.log.observer.wants(self.at()) {
            let why = has_own_part.then_some(why);
            let step = self.describe(&events, why, &self.naur.log.observer.view());
            self.naur.log.observer.report(self.at(), |_| Step::Pass6(step));
        }
        if has_own_part && self.naur.log.observer.view().rows {
            self.naur.end_row();
        }
        if self.errors.diagnostics.has_errors() {
            self.naur.log.observer.stop_at(0);
        }
        self.naur.log.reported = self.naur.output.len();
    }

    /// The step with a part for each event, and a last part if there is a reason `why` for one.
    fn describe(&self, events: &[Event], why: Option<Why>, view: &View) -> Pass6Step {
        let naur = &self.naur;
        let error = self.errors.diagnostics.first_found();
        let stacks = naur.stacks(view);
        let (operators, types) = self.shown(&stacks, view);
        let mut step = Pass6Step {
            symbol: self.symbol_text(),
            operators,
            types,
            output: Vec::new(),
            polish: naur.log.reported..naur.log.reported,
            choices: Vec::new(),
            rows: Vec::new(),
            common: Common {
                at: self.at() as usize,
                why: String::new(),
                error: error.map(|error| error.code()),
                ends_item: self.items.first == self.input.next,
            },
        };
        for event in events.iter().take_while(|event| event.is_sound) {
            let made = self.made(step.polish.end, event.output_end);
            self.add_part(&mut step, &made, Ok(event.why), event.stacks.as_ref(), view);
        }
        let Some(why) = why else { return step };
        // After an error, what has been emitted means nothing.
        let made = self.made(
            step.polish.end,
            if error.is_some() { step.polish.end } else { naur.output.len() },
        );
        let stacks = view.rows.then_some(&stacks);
        self.add_part(&mut step, &made, error.map_or(Ok(why), Err), stacks, view);
        step
    }

    /// Returns the emitted symbols `from..to`, as they were before any change for a power of
    /// integers.
    fn made(&self, from: usize, to: usize) -> Vec<Op> {
        let output = &self.naur.output;
        let as_chosen = |index: usize| {
            output.chosen.get(&(index as u32)).copied().unwrap_or(output.symbols[index].op)
        };
        (from - output.handed_on..to - output.handed_on).map(as_chosen).collect()
    }

    /// Adds the output and the reason of one part to `step`. If `stacks` is given, the part also
    /// gets a row of its own.
    fn add_part(
        &self,
        step: &mut Pass6Step,
        made: &[Op],
        why: Result<Why, &Diagnostic>,
        stacks: Option<&Stacks>,
        view: &View,
    ) {
        let wording =
            Wording { input: &self.input, tables: self.tables, operators: &self.naur.operators };
        let operands = wording.operands(why.unwrap_or(Why::Silent));
        let mut words = match why {
            Ok(why) => wording.reason(why, telling(made), &operands),
            Err(error) => reason::of_error(error, self.input.text),
        };
        let why = why.unwrap_or(Why::Silent);
        let variables = made.iter().filter_map(|op| match *op {
            Op::Load(_, id) | Op::Target(id) => Some(self.tables.remark(id)),
            _ => None,
        });
        words.extend(variables.filter(|remark| !remark.is_empty()).take(1));
        view.finish(&mut words);

        let first = step.output.len();
        for &op in made {
            let text = op.text(self.tables, view.plain);
            if let Some(types) = reason::operand_types(op, why) {
                let mut why = reason::of_choice(op, &types, &operands).into();
                view.finish(&mut why);
                step.choices.push(Choice {
                    operator: text.clone(),
                    operands: types,
                    result: if op == Op::FloatSecond { Type::Real } else { op.result() },
                    why,
                });
            }
            if !text.is_empty() {
                step.output.push(text);
            }
        }
        step.polish.end += made.len();
        if let Some(stacks) = stacks {
            let (operators, types) = self.shown(stacks, view);
            let output = step.output[first..].to_vec();
            let polish_end = step.polish.end;
            step.rows.push(Pass6Row {
                operators,
                types,
                output,
                polish_end,
                compared: wording.compared(why),
                why: words.clone(),
                part: Part {
                    polish: polish_end - made.len()..polish_end,
                    unstacks: matches!(why, Why::Unstacked { .. }),
                    operators_change: stacks.operators_change.clone(),
                },
                types_change: stacks.types_change.clone(),
            });
        }
        if step.common.why.is_empty() {
            step.common.why = words;
        } else {
            step.common.why.extend([". Then ", &words]);
        }
    }

    /// Whether the bracket at `at` is a square one, in any spelling.
    fn is_square(&self, at: Pos) -> bool {
        matches!(self.written(at), "[" | "]" | "(/" | "/)" | "［" | "］")
    }

    /// The input symbol in the reference spelling.
    fn symbol_text(&self) -> String {
        let tables = &*self.tables;
        let at = self.at();
        match self.input.now.symbol {
            Symbol::Name(id) | Symbol::Perform(id) => tables.name_of(id).into(),
            Symbol::Integer(id) | Symbol::Real(id) | Symbol::String(id) => {
                tables.pools.show(tables.pools.constants.get(id))
            }
            Symbol::Label(decl) => [tables.name_of(decl), ":"].concat(),
            Symbol::Procedure(routine) | Symbol::Switch(routine) => tables.routine_name(routine),
            Symbol::Close if self.is_square(at) => "]".into(),
            Symbol::Comma if self.written(at) == ":" => ":".into(),
            symbol => symbol.spelling().into(),
        }
    }

    /// The two stacks as a step shows them.
    fn shown(&self, stacks: &Stacks, view: &View) -> (Stack<WaitingOperator>, Stack<Type>) {
        let Stacks { operators: waiting, types: operands, .. } = stacks;
        let operator = |entry: &Waiting| {
            let is_list = matches!(entry.delimiter(), Some(Delimiter::List { .. }));
            WaitingOperator {
                symbol: if is_list && self.is_square(entry.at) { "[" } else { entry.what.symbol() },
                priority: entry.priority,
                first_operand: entry.what.shown_type().filter(|_| !view.mirrored_types),
            }
        };
        let types = match view.mirrored_types {
            true => Stack {
                omitted: operands.omitted.max(waiting.omitted.min(1)),
                members: mirror(&waiting.members, &operands.members),
            },
            false => Stack {
                omitted: operands.omitted,
                members: operands.members.iter().map(|it| it.ty).collect(),
            },
        };
        (
            Stack {
                omitted: waiting.omitted,
                members: waiting.members.iter().map(operator).collect(),
            },
            types,
        )
    }
}

/// Returns the type stack of Naur's first method, in which no type waits with an operator. The
/// attached types are merged with the others, in the order of the source.
fn mirror(waiting: &[Waiting], operands: &[Typed]) -> Vec<Type> {
    let attached =
        waiting.iter().filter_map(|entry| Some(Typed::new(entry.what.attached()?, entry.start)));
    let mut all: Vec<_> = attached.chain(operands.iter().copied()).collect();
    all.sort_by_key(|operand| operand.start);
    all.iter().map(|operand| operand.ty).collect()
}

/// Returns the emitted symbol that a reason should speak of: a conversion to real if there is one,
/// or else the last.
fn telling(made: &[Op]) -> Option<Op> {
    made.iter().find(|op| matches!(op, Op::Float | Op::FloatSecond)).or(made.last()).copied()
}
