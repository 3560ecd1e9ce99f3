//! The steps of one stage, each as a short list of numbers. In pass 6, each part of a symbol's step is one.

use std::ops::Range;

use serde_json::{Value, json};

use super::panes::{self, Touched};
use super::shared::Shared;
use crate::step::{Datum, Frame, Operand, RunState, Stack, Stage, Step, Variable};

/// A step as the viewer shows it. `Step` in `model.js` says what each field is.
#[derive(Default)]
struct Shown {
    polish: Range<usize>,
    orders: Range<usize>,
    part: usize,
    is_last_part: bool,
    is_decision: bool,
    reasons: Vec<String>,
    stack: Vec<String>,
    notes: Vec<String>,
    symbols: Vec<String>,
    types: Vec<String>,
    cells: Vec<String>,
    compared: Vec<String>,
}

impl Shown {
    fn fields(&self, step: Option<&Step>, shared: &mut Shared) -> [(&'static str, usize); 20] {
        let run = step.and_then(Step::run);
        let at_end = |is: fn(&Step) -> bool| (self.is_last_part && step.is_some_and(is)).into();
        [
            ("at", step.map_or(0, Step::at)),
            ("symbol", shared.text(step.map_or("", Step::symbol))),
            ("part", self.part),
            ("polishFrom", self.polish.start),
            ("polishTo", self.polish.end),
            ("ordersFrom", self.orders.start),
            ("ordersTo", self.orders.end),
            ("isError", at_end(|step| step.error().is_some())),
            ("endsItem", at_end(Step::ends_item)),
            ("isLastPart", self.is_last_part.into()),
            ("isDecision", self.is_decision.into()),
            ("reasons", shared.list(&self.reasons)),
            ("stack", shared.list(&self.stack)),
            ("notes", shared.list(&self.notes)),
            ("symbols", shared.list(&self.symbols)),
            ("types", shared.list(&self.types)),
            ("cells", shared.list(&self.cells)),
            ("compared", shared.list(&self.compared)),
            ("printed", shared.text(run.map_or("", |run| &run.printed))),
            ("depth", run.map_or(0, |run| run.depth)),
        ]
    }
}

/// The names of a step's numbers, in their order. After them come the frames that it has changed.
pub(super) fn field_names() -> Value {
    let unused = &mut Shared::new(crate::present::Appearance::PLAIN);
    Shown::default().fields(None, unused).iter().map(|&(name, _)| name).collect()
}

pub(super) struct Recording {
    pub stage: Stage,
    pub title: &'static str,
    pub steps: Vec<Value>,
    pub touched: Vec<Touched>,
    pub is_cut: bool,
    /// The shared value of each frame in use, as it was last written.
    frames: Vec<Option<usize>>,
}

impl Recording {
    pub fn new(stage: Stage, title: &'static str) -> Recording {
        Recording {
            stage,
            title,
            steps: Vec::new(),
            touched: Vec::new(),
            is_cut: false,
            frames: Vec::new(),
        }
    }

    pub fn add(&mut self, step: &Step, shared: &mut Shared) {
        let touched = panes::touched(step);
        let parts = parts(step, &touched.polish);
        let count = parts.len();
        for (part, shown) in parts.into_iter().enumerate() {
            let orders = touched.orders.clone();
            let shown = Shown { orders, part, is_last_part: part + 1 == count, ..shown };
            let mut numbers = shown.fields(Some(step), shared).map(|(_, number)| number).to_vec();
            if let Some(run) = step.run() {
                self.add_frames(run, shared, &mut numbers);
            }
            self.steps.push(numbers.into());
        }
        self.touched.push(touched);
    }

    /// Each frame that has changed, after its number.
    fn add_frames(&mut self, run: &RunState, shared: &mut Shared, numbers: &mut Vec<usize>) {
        self.frames.resize(run.depth + 1, None);
        for (number, frame) in &run.changed_frames {
            let value = frame_value(frame, shared);
            let id = shared.value(value);
            if self.frames[*number].replace(id) != Some(id) {
                numbers.extend([*number, id]);
            }
        }
    }
}

/// A stack's members, after `…` if some are left out.
fn texts<T>(stack: &Stack<T>, text: impl Fn(&T) -> String) -> Vec<String> {
    crate::trace::rows::with_dots(stack.omitted, stack.members.iter().map(text).collect())
}

/// The values on an operand stack, and the expressions that they stand for.
fn operands(stack: &Stack<Operand>) -> [Vec<String>; 2] {
    [texts(stack, |it| it.value.to_string()), texts(stack, |it| it.expression.clone())]
}

/// The steps of the viewer that a step gives.
fn parts(step: &Step, polish: &Range<usize>) -> Vec<Shown> {
    let stored = step.run().and_then(|run| run.stored.as_ref());
    let stored = stored.map_or(String::new(), |it| format!("{} = {}", it.name, it.value));
    let whole = || Shown {
        polish: polish.clone(),
        reasons: vec![stored.clone(), step.why().into()],
        ..Shown::default()
    };
    let mut made = polish.start;
    let priority = |priority: Option<i64>| priority.map_or(String::new(), |it| it.to_string());
    match step {
        Step::Pass6(step) => (step.rows.iter())
            .map(|row| Shown {
                polish: std::mem::replace(&mut made, row.polish_end)..row.polish_end,
                is_decision: row.unstacks || row.compared.is_some(),
                reasons: vec![row.output.join(" "), row.why.clone()],
                stack: texts(&row.operators, ToString::to_string),
                notes: texts(&row.operators, |it| it.priority.to_string()),
                symbols: texts(&row.operators, |it| it.symbol.into()),
                types: texts(&row.types, ToString::to_string),
                compared: (row.compared.iter().flatten())
                    .flat_map(|it| [it.symbol.into(), it.priority.to_string()])
                    .collect(),
                ..Shown::default()
            })
            .collect(),
        Step::Translation(step) => (step.rows.iter())
            .map(|row| {
                let end = made + usize::from(row.output.is_some());
                Shown {
                    polish: std::mem::replace(&mut made, end)..end,
                    is_decision: row.unstacks || row.compared.is_some(),
                    reasons: vec![row.output.clone().unwrap_or_default(), row.why.clone()],
                    stack: texts(&row.operators, ToString::to_string),
                    notes: texts(&row.operators, |it| priority(it.priority)),
                    symbols: texts(&row.operators, ToString::to_string),
                    compared: (row.compared.iter().flatten())
                        .flat_map(|it| [it.word.clone(), priority(it.priority)])
                        .collect(),
                    ..Shown::default()
                }
            })
            .collect(),
        Step::Eval(step) => {
            let [stack, notes] = operands(&step.stack);
            vec![Shown { stack, notes, ..whole() }]
        }
        Step::Pass7(step) => vec![Shown {
            reasons: (step.rows.iter())
                .flat_map(|row| [row.order.clone().unwrap_or_default(), row.why.clone()])
                .collect(),
            stack: texts(&step.operands, String::clone),
            notes: texts(&step.holds, String::clone),
            ..whole()
        }],
        Step::Machine(step) => vec![Shown {
            stack: [step.accumulator.to_string(), step.m.to_string(), step.p.to_string()].into(),
            notes: [step.accumulator_name, "M", "p"].map(String::from).into(),
            cells: step
                .cells
                .iter()
                .flat_map(|it| [it.name.clone(), it.value.to_string()])
                .collect(),
            ..whole()
        }],
    }
}

fn frame_value(frame: &Frame, shared: &mut Shared) -> Value {
    let mut variable = |Variable { name, value }: &Variable| match value {
        Datum::Array { elements, length, bounds, .. } => {
            // A bound may be too large for a number of JavaScript.
            let bounds = shared.list(bounds.iter().flat_map(|&(lower, upper)| [lower, upper]));
            json!([shared.text(name), shared.list(elements), bounds, length])
        }
        _ => json!([shared.text(name), shared.text(&value.to_string())]),
    };
    let variables: Value = frame.variables.iter().map(&mut variable).collect();
    let names = frame.names.iter().map(|it| {
        json!([shared.text(&it.name), shared.text(&it.text), (!it.is_constant).then_some(it.frame)])
    });
    let names: Value = names.collect();
    let actual = frame.actual.as_ref().map(|text| shared.text(text));
    let [stack, notes] = frame.stack.as_ref().map(operands).unwrap_or_default();
    json!([
        shared.text(&frame.routine),
        actual,
        frame.line,
        frame.enclosing,
        variables,
        shared.value(names),
        shared.list(&frame.own),
        shared.list(stack),
        shared.list(notes)
    ])
}
