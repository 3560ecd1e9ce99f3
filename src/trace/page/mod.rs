//! Steps as one self-contained web page. The page only displays what is gathered here.
//!
//! `page.js` describes the shape of the data.

mod panes;

use std::io::{self, Write};
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::{Format, rows};
use crate::driver::compile::Compilation;
use crate::driver::trace::Tracer;
use crate::present::{Appearance, diagnostic};
use crate::step::{Stack, Stage, Step, Variable, View};

const MARKUP: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

/// A stage is cut after so many steps.
const MOST_STEPS: usize = 20_000;

struct Gathered {
    stage: Stage,
    steps: Vec<Step>,
    is_cut: bool,
}

#[derive(Default)]
pub(crate) struct Page {
    stages: Vec<Gathered>,
}

impl Format for Page {
    fn view(&self, asked: View) -> View {
        View { depth: 2 * rows::DEPTH, frames: true, ..asked }
    }

    fn begin(&mut self, stage: Stage, _: &Compilation) -> io::Result<()> {
        self.stages.push(Gathered { stage, steps: Vec::new(), is_cut: false });
        Ok(())
    }

    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>> {
        match self.stages.last_mut() {
            Some(stage) if stage.steps.len() < MOST_STEPS => stage.steps.push(step),
            Some(stage) => stage.is_cut = true,
            None => {}
        }
        let is_cut = self.stages.last().is_none_or(|stage| stage.is_cut);
        Ok(if is_cut { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Each different text, and each different list of texts, is written once.
struct Shared {
    appearance: Appearance,
    values: Vec<Value>,
    texts: FxHashMap<String, usize>,
    lists: FxHashMap<Vec<usize>, usize>,
}

impl Shared {
    fn text(&mut self, text: &str) -> usize {
        if let Some(&known) = self.texts.get(text) {
            return known;
        }
        self.values.push(self.appearance.spell(text).into());
        self.texts.insert(text.into(), self.values.len() - 1);
        self.values.len() - 1
    }

    fn list(&mut self, list: &[String]) -> usize {
        let members: Vec<_> = list.iter().map(|text| self.text(text)).collect();
        *self.lists.entry(members).or_insert_with_key(|members| {
            self.values.push(json!(members));
            self.values.len() - 1
        })
    }
}

impl Page {
    pub fn write(
        &self,
        out: &mut dyn Write,
        traced: &Tracer,
        plain: bool,
        appearance: Appearance,
    ) -> io::Result<()> {
        let (compiled, appearance) = (&traced.compiled, Appearance { color: false, ..appearance });
        let diagnostics = traced.diagnostics();
        let steps: Vec<_> = self.stages.iter().flat_map(|stage| &stage.steps).collect();
        let mut shared = Shared {
            appearance,
            values: Vec::new(),
            texts: FxHashMap::default(),
            lists: FxHashMap::default(),
        };
        let mut stage = |gathered: &Gathered| {
            let steps = gathered.steps.iter().map(|step| {
                let [first, second, third] = lists(step).map(|list| shared.list(&list));
                let printed = step.run().map_or("", |run| &run.printed);
                let [symbol, why, printed] =
                    [step.symbol(), step.why(), printed].map(|text| shared.text(text));
                let stored = shared.list(&pairs(step.run().and_then(|run| run.stored.as_ref())));
                let (polish, orders) = panes::touched(step);
                json!([
                    step.at(),
                    symbol,
                    why,
                    first,
                    second,
                    third,
                    stored,
                    printed,
                    polish.start,
                    polish.end,
                    orders.start,
                    orders.end
                ])
            });
            json!({"name": gathered.stage.name(), "title": gathered.stage.title(), "cut": gathered.is_cut, "steps": steps.collect::<Value>()})
        };
        let stages: Value =
            self.stages.iter().filter(|stage| !stage.steps.is_empty()).map(&mut stage).collect();
        let mut data = panes::panes(compiled, &steps, &diagnostics, plain, appearance);
        data["name"] = appearance.spell(compiled.source.name()).into();
        data["assumed"] =
            appearance.spell(&compiled.tables.assumptions().unwrap_or_default()).into();
        data["diagnostics"] = diagnostics
            .iter()
            .map(|found| diagnostic::render(found, compiled.source, appearance))
            .collect::<String>()
            .into();
        (data["stages"], data["shared"]) = (stages, shared.values.into());
        // With no `<` in it, the data cannot end its element or begin another.
        let data = data.to_string().replace('<', "\\u003c");
        let (before, after) = MARKUP.split_once("\"the data\"").unwrap_or((MARKUP, ""));
        let (before, after) =
            (before.replace("/* the style */", STYLE), after.replace("/* the script */", SCRIPT));
        [before, data, after].iter().try_for_each(|part| out.write_all(part.as_bytes()))
    }
}

fn texts(stack: &Stack<impl ToString>) -> Vec<String> {
    rows::with_dots(stack.omitted, stack.members.iter().map(ToString::to_string).collect())
}

/// Names and values in turn.
fn pairs<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> Vec<String> {
    variables.into_iter().flat_map(|it| [it.name.clone(), it.value.to_string()]).collect()
}

/// The three lists that the page draws for a step.
fn lists(step: &Step) -> [Vec<String>; 3] {
    match step {
        Step::Pass6(step) => [texts(&step.operators), texts(&step.types), step.output.clone()],
        Step::Eval(step) => {
            let stack = step.stack.members.iter();
            let values = stack.clone().map(|it| it.value.to_string()).collect();
            let expressions = stack.map(|it| it.expression.clone()).collect();
            [
                rows::with_dots(step.stack.omitted, values),
                expressions,
                pairs(step.run.frames.members.iter().flat_map(|it| &it.variables)),
            ]
        }
        Step::Pass7(step) => [texts(&step.operands), Vec::new(), step.orders.clone()],
        Step::Machine(step) => {
            let names = [step.accumulator_name, "M", "p"].map(String::from);
            [
                names.into(),
                [step.accumulator.to_string(), step.m.to_string(), step.p.to_string()].into(),
                pairs(step.run.frames.members.iter().flat_map(|it| &it.variables)),
            ]
        }
    }
}
