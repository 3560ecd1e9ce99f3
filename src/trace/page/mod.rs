//! Steps for the viewer, and the viewer with them as one web page.
//!
//! The viewer is the `.js` files of this folder. It only displays what is gathered here, and
//! `model.js` describes the shape of that.

mod panes;
mod shared;
mod steps;
mod tree;

use std::io::{self, BufRead, Write};
use std::ops::ControlFlow;

use serde_json::{Value, json};

use self::shared::Shared;
use self::steps::Recording;
use super::{Format, Heading, rows};
use crate::driver::options::Options;
use crate::driver::trace::{DEFAULT_STEPS, TraceOptions, Tracer};
use crate::notation::{OperatorTable, Translated};
use crate::pass6::priority_table;
use crate::present::json::Object;
use crate::present::{Appearance, diagnostic};
use crate::scan::operator_spellings;
use crate::source::{Diagnostic, Source};
use crate::step::{Step, View};

/// Each module comes after those that it imports, and no two have a name in common.
const MODULES: [&str; 16] = [
    include_str!("dom.js"),
    include_str!("history.js"),
    include_str!("model.js"),
    include_str!("panes.js"),
    include_str!("stacks.js"),
    include_str!("frames.js"),
    include_str!("tree.js"),
    include_str!("priorities.js"),
    include_str!("textbook.js"),
    include_str!("answers.js"),
    include_str!("practice.js"),
    include_str!("sheets.js"),
    include_str!("keys.js"),
    include_str!("board.js"),
    include_str!("viewer.js"),
    include_str!("page.js"),
];

/// Traces a source for the viewer of `gier trace --format html`, which the playground shares.
///
/// The result is JSON, for the viewer of the same version. Each run is cut after `most` steps, and
/// [`TraceOptions::skip`] gives the next piece.
pub fn record(
    source: &Source,
    options: &Options,
    wanted: &TraceOptions,
    most: u64,
    input: &mut dyn BufRead,
) -> String {
    let mut page = Page::new(most, Appearance::PLAIN);
    // The cut ends a run, so the usual limit need not.
    let mut wanted = wanted.clone();
    if !wanted.has_own_limit {
        wanted.run.limits.steps = None;
    }
    let (traced, _) = super::write(source, options, wanted.clone(), input, &mut page);
    page.data(&traced, wanted.view.plain).to_string()
}

impl OperatorTable {
    /// Traces the translation of infix for the viewer, as [`record`] traces Algol.
    pub fn record(&self, source: &Source, wanted: &TraceOptions) -> String {
        let mut page = Page::new(DEFAULT_STEPS, Appearance::PLAIN);
        let (translated, _) = super::write_translation(source, self, wanted, &mut page);
        page.translation_data(source, &translated).to_string()
    }
}

impl Diagnostic {
    /// The diagnostic as JSON for the viewer, as it stands in what [`record`] gives.
    pub fn record(&self, source: &Source) -> String {
        for_viewer(self, source, Appearance::PLAIN).to_string()
    }
}

fn for_viewer(found: &Diagnostic, source: &Source, appearance: Appearance) -> Object {
    diagnostic::json(found, source, appearance)
        .with("from", found.range().start)
        .with("to", found.range().end)
        .with("hints", found.hints().map(|hint| appearance.spell(hint)).collect::<Vec<_>>())
        .with("text", diagnostic::render(found, source, appearance))
}

pub(crate) struct Page {
    /// A run is cut after so many steps.
    most: u64,
    recordings: Vec<Recording>,
    shared: Shared,
}

impl Format for Page {
    fn view(&self, asked: View) -> View {
        View {
            depth: 2 * rows::DEPTH,
            frames: false,
            changed_frames: true,
            rows: true,
            marks_symbols: true,
            ..asked
        }
    }

    fn begin(&mut self, heading: &Heading) -> io::Result<()> {
        self.recordings.push(Recording::new(heading.stage, heading.title));
        Ok(())
    }

    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>> {
        let most = if step.run().is_some() { self.most } else { self.most.max(DEFAULT_STEPS) };
        let Some(recording) = self.recordings.last_mut() else { return Ok(ControlFlow::Break(())) };
        recording.add(&step, &mut self.shared);
        recording.is_cut = recording.touched.len() as u64 >= most;
        Ok(if recording.is_cut { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Page {
    pub fn new(most: u64, appearance: Appearance) -> Page {
        Page {
            most,
            recordings: Vec::new(),
            shared: Shared::new(Appearance { color: false, ..appearance }),
        }
    }

    /// Writes the viewer with its data.
    pub fn write(out: &mut dyn Write, data: &Value) -> io::Result<()> {
        let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
        let is_import = |line: &str| line.starts_with("import ") || line.starts_with("/** @import");
        let script: String = lines.filter(|line| !is_import(line)).collect();
        let page = include_str!("page.html")
            .replace("/* the style */", include_str!("page.css"))
            .replace("<!-- the viewer -->", include_str!("viewer.html"))
            .replace("/* the script */", &script);
        // With no `<` in it, the data cannot end its element or begin another.
        let data = data.to_string().replace('<', "\\u003c");
        out.write_all(page.replacen("\"the data\"", &data, 1).as_bytes())
    }

    pub fn data(self, traced: &Tracer, plain: bool) -> Value {
        let compiled = &traced.compiled;
        let appearance = self.shared.appearance;
        let diagnostics = traced.diagnostics();
        let mut data = panes::panes(compiled, &self.recordings, &diagnostics, plain, appearance);
        data["assumed"] =
            appearance.spell(&compiled.tables.assumptions().unwrap_or_default()).into();
        data["compiles"] = (!compiled.has_errors()).into();
        data["isAlgol"] = true.into();
        data["priorities"] = self.priorities(priority_table(compiled.tables.machine));
        self.with_steps(data, compiled.source, &diagnostics)
    }

    pub fn translation_data(self, source: &Source, translated: &Translated) -> Value {
        let mut data =
            panes::of_translation(source, translated, &self.recordings, self.shared.appearance);
        data["assumed"] = "".into();
        data["compiles"] = (!translated.has_errors()).into();
        data["isAlgol"] = false.into();
        data["priorities"] = self.priorities(
            translated.priorities.iter().map(|(word, priority)| (word.as_str(), *priority)),
        );
        self.with_steps(data, source, &translated.diagnostics)
    }

    fn priorities<'a>(&self, table: impl IntoIterator<Item = (&'a str, i64)>) -> Value {
        let entry = |(symbol, priority)| json!([self.shared.appearance.spell(symbol), priority]);
        table.into_iter().map(entry).collect()
    }

    fn with_steps(self, mut data: Value, source: &Source, diagnostics: &[Diagnostic]) -> Value {
        let appearance = self.shared.appearance;
        let stage = |recording: Recording| {
            let mut stage = json!({"name": recording.stage.name(), "title": recording.title, "cut": recording.is_cut});
            stage["steps"] = recording.steps.into();
            stage
        };
        let name = source.name().rsplit(['/', '\\']).next().unwrap_or_default();
        data["name"] = appearance.spell(name).into();
        data["fields"] = steps::field_names();
        data["diagnostics"] =
            diagnostics.iter().map(|found| for_viewer(found, source, appearance)).collect();
        data["spellings"] = operator_spellings().map(|pair| json!(pair)).collect();
        data["stages"] = self
            .recordings
            .into_iter()
            .filter(|recording| !recording.steps.is_empty())
            .map(stage)
            .collect();
        data["shared"] = self.shared.values.into();
        data
    }
}
