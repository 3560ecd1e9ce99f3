//! The steps of one stage, each as a short list of numbers.

use serde_json::{Value, json};

use super::panes::{self, Touched};
use super::shared::Shared;
use crate::step::{Datum, Frame, RunState, Stack, Stage, Step, Variable};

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

    /// The order of the numbers is that of `unpack` in `model.js`.
    pub fn add(&mut self, step: &Step, shared: &mut Shared) {
        let touched = panes::touched(step);
        let mut numbers = vec![step.at(), shared.text(step.symbol()), shared.text(step.why())];
        numbers.extend([
            touched.polish.start,
            touched.polish.end,
            touched.orders.start,
            touched.orders.end,
        ]);
        numbers.push(step.error().is_some().into());
        numbers.extend(lists(step).map(|list| shared.list(list)));
        if let Some(run) = step.run() {
            numbers.extend([shared.text(&run.printed), run.depth]);
            self.add_frames(run, shared, &mut numbers);
        }
        self.steps.push(numbers.into());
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

/// The three lists that the viewer draws for a step.
fn lists(step: &Step) -> [Vec<String>; 3] {
    let stored = step.run().and_then(|run| run.stored.as_ref());
    let stored = stored.map_or(Vec::new(), |it| vec![it.name.clone(), it.value.to_string()]);
    match step {
        Step::Pass6(step) => [
            texts(&step.operators, ToString::to_string),
            texts(&step.types, ToString::to_string),
            step.rows.iter().flat_map(|row| [row.output.join(" "), row.why.clone()]).collect(),
        ],
        Step::Translation(step) => [
            texts(&step.operators, ToString::to_string),
            Vec::new(),
            step.rows
                .iter()
                .flat_map(|row| [row.output.clone().unwrap_or_default(), row.why.clone()])
                .collect(),
        ],
        Step::Eval(step) => [
            texts(&step.stack, |it| it.value.to_string()),
            texts(&step.stack, |it| it.expression.clone()),
            stored,
        ],
        Step::Pass7(step) => {
            [texts(&step.operands, String::clone), texts(&step.holds, String::clone), Vec::new()]
        }
        Step::Machine(step) => [
            [step.accumulator.to_string(), step.m.to_string(), step.p.to_string()].into(),
            [step.accumulator_name, "M", "p"].map(String::from).into(),
            stored,
        ],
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
    let names = frame
        .names
        .iter()
        .map(|it| json!([shared.text(&it.name), shared.text(&it.text), it.frame]));
    let names: Value = names.collect();
    let actual = frame.actual.as_ref().map(|text| shared.text(text));
    json!([
        shared.text(&frame.routine),
        actual,
        frame.line,
        frame.enclosing,
        variables,
        shared.value(names)
    ])
}
