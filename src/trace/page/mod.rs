//! Steps as one self-contained web page. The page only displays what is gathered here.
//!
//! `page.js` describes the shape of the data.

mod panes;

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::{Format, Traced, rows};
use crate::driver::compile::Compilation;
use crate::observe::{List, Stage, Step, View};
use crate::present::{Appearance, diagnostic};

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
        View { depth: 2 * rows::DEPTH, variables: true, ..asked }
    }

    fn begin(&mut self, stage: Stage, _: &Compilation) -> io::Result<()> {
        self.stages.push(Gathered { stage, steps: Vec::new(), is_cut: false });
        Ok(())
    }

    fn step(&mut self, step: &Step) -> io::Result<bool> {
        let Some(stage) = self.stages.last_mut() else { return Ok(false) };
        stage.is_cut = stage.steps.len() == MOST_STEPS;
        stage.steps.extend((!stage.is_cut).then(|| step.clone()));
        Ok(!stage.is_cut)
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

    fn list(&mut self, list: &List) -> usize {
        let members: Vec<_> = (list.omitted > 0)
            .then_some("…")
            .into_iter()
            .chain(list.iter())
            .map(|text| self.text(text))
            .collect();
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
        traced: &Traced,
        plain: bool,
        appearance: Appearance,
    ) -> io::Result<()> {
        let (compiled, appearance) = (&traced.compiled, Appearance { color: false, ..appearance });
        let diagnostics: Vec<_> = compiled.diagnostics.iter().chain(&traced.fault).collect();
        let steps: Vec<_> = self.stages.iter().flat_map(|stage| &stage.steps).collect();
        let mut shared = Shared {
            appearance,
            values: Vec::new(),
            texts: FxHashMap::default(),
            lists: FxHashMap::default(),
        };
        let mut stage = |gathered: &Gathered| {
            let steps = gathered.steps.iter().map(|step| {
                let [first, second, third] = step.lists.each_ref().map(|list| shared.list(list));
                let [symbol, why, printed] =
                    [&step.symbol, &step.why, &step.printed].map(|text| shared.text(text));
                let (stored, polish, orders) =
                    (shared.list(&step.stored), &step.polish, &step.orders);
                json!([
                    step.at,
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
