//! Records steps for the viewer, and writes the viewer and a recording as one web page.
//!
//! The viewer is the `.js` files of this folder. It only displays the recording, which is JSON and is
//! defined in `recording.rs`. A [`Page`] collects the steps of each stage (`steps.rs`), and then adds the
//! source, the Polish string and the orders (`panes.rs`). Steps point into these panes. In `a + b`, the
//! step that emits `b` has the place 4 in the source, and the index 1 in the Polish string.

mod answers;
mod panes;
mod recording;
mod shared;
mod steps;
mod tree;

use std::io::{self, BufRead};
use std::ops::ControlFlow;

use self::recording::{Program, Recording, Spelling};
use self::shared::Shared;
use self::steps::Recorder;
use super::{Format, Heading};
use crate::driver::options::Options;
use crate::driver::trace::{DEFAULT_STEPS, TraceOptions, Tracer};
use crate::notation::{OperatorTable, Translated};
use crate::present::{Appearance, diagnostic, json};
use crate::source::{Diagnostic, Source};
use crate::step::{Step, View};

/// The viewer's modules, which are joined into one script. Each module must come after the modules that it
/// imports, and no two modules may declare the same top-level name.
#[cfg(feature = "cli")]
const MODULES: &[&str] = &[
    include_str!("dom.js"),
    include_str!("history.js"),
    include_str!("model.js"),
    include_str!("panes.js"),
    include_str!("stacks.js"),
    include_str!("frames.js"),
    include_str!("tree.js"),
    include_str!("priorities.js"),
    include_str!("textbook.js"),
    include_str!("questions.js"),
    include_str!("answers.js"),
    include_str!("scores.js"),
    include_str!("practice.js"),
    include_str!("sheets.js"),
    include_str!("keys.js"),
    include_str!("room.js"),
    include_str!("board.js"),
    include_str!("viewer.js"),
    include_str!("page.js"),
];

/// Traces a source for the viewer of `gier trace --format html`, which the playground shares.
///
/// Returns JSON, which only the viewer of the same version can read. Each run is cut after `most` steps.
/// To get the steps that follow, call again with [`TraceOptions::skip`].
pub fn record(
    source: &Source,
    options: &Options,
    wanted: &TraceOptions,
    most: u64,
    input: &mut dyn BufRead,
) -> String {
    let mut page = Page::for_playground(most);
    // The recording stops a run after `most` steps, so the default limit on steps is not needed.
    let mut wanted = wanted.clone();
    if !wanted.has_own_limit {
        wanted.run.limits.steps = None;
    }
    let (traced, _) = super::write(source, options, wanted.clone(), input, &mut page);
    page.data(&traced, wanted.view.plain)
}

impl OperatorTable {
    /// Traces the translation of infix for the viewer, as [`record`] traces Algol.
    pub fn record(&self, source: &Source, wanted: &TraceOptions) -> String {
        let mut page = Page::for_playground(DEFAULT_STEPS);
        let (translated, _) = super::write_translation(source, self, wanted, &mut page);
        page.translation_data(source, &translated)
    }
}

impl Diagnostic {
    /// Returns the diagnostic as JSON for the viewer, in the same form as the diagnostics in [`record`].
    pub fn record(&self, source: &Source) -> String {
        json::text(&for_viewer(self, source, Appearance::PLAIN))
    }
}

fn for_viewer(
    found: &Diagnostic,
    source: &Source,
    appearance: Appearance,
) -> recording::Diagnostic {
    recording::Diagnostic {
        summary: diagnostic::Summary::of(found, source, appearance),
        from: found.range().start,
        to: found.range().end,
        hints: found.hints().map(|hint| appearance.spell(hint).into()).collect(),
        text: diagnostic::render(found, source, appearance),
    }
}

pub(crate) struct Page {
    /// A run is cut after this many steps.
    most: u64,
    recorders: Vec<Recorder>,
    shared: Shared,
    /// Whether the recording lists the right answers, for a page that has no compiler to judge them.
    lists_answers: bool,
}

impl Format for Page {
    fn view(&self, asked: View) -> View {
        View {
            depth: 2 * super::DEPTH,
            frames: false,
            changed_frames: true,
            rows: true,
            marks_symbols: true,
            ..asked
        }
    }

    fn begin(&mut self, heading: &Heading) -> io::Result<()> {
        self.recorders.push(Recorder::new(heading.stage, heading.title));
        Ok(())
    }

    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>> {
        let most = if step.run().is_some() { self.most } else { self.most.max(DEFAULT_STEPS) };
        let Some(recorder) = self.recorders.last_mut() else { return Ok(ControlFlow::Break(())) };
        recorder.add(&step, &mut self.shared);
        recorder.recorded.cut = recorder.touched.len() as u64 >= most;
        Ok(if recorder.recorded.cut { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Page {
    pub fn new(most: u64, appearance: Appearance) -> Page {
        Page {
            most,
            recorders: Vec::new(),
            lists_answers: true,
            shared: Shared::new(Appearance { color: false, ..appearance }),
        }
    }

    fn for_playground(most: u64) -> Page {
        Page { lists_answers: false, ..Page::new(most, Appearance::PLAIN) }
    }

    /// Writes the viewer with its data.
    #[cfg(feature = "cli")]
    pub fn write(out: &mut dyn io::Write, data: &str) -> io::Result<()> {
        let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
        let is_import = |line: &str| line.starts_with("import ") || line.starts_with("/** @import");
        let script: String = lines.filter(|line| !is_import(line)).collect();
        let page = include_str!("page.html")
            .replace("/* the style */", include_str!("page.css"))
            .replace("<!-- the viewer -->", include_str!("viewer.html"))
            .replace("/* the script */", &script);
        // Every `<` is escaped, so that the data cannot close its script element or open another element.
        let data = data.replace('<', "\\u003c");
        out.write_all(page.replacen("\"the data\"", &data, 1).as_bytes())
    }

    /// The recording of an Algol source, as JSON.
    pub fn data(self, traced: &Tracer, plain: bool) -> String {
        let compiled = &traced.compiled;
        let diagnostics = traced.diagnostics();
        let appearance = self.shared.appearance;
        let program = panes::of_algol(compiled, &self.recorders, &diagnostics, plain, appearance);
        let spellings = self.lists_answers.then(|| answers::of_algol(compiled, &program));
        self.recording(program, spellings.unwrap_or_default(), compiled.source, &diagnostics)
    }

    /// The recording of a translation with a table, as JSON.
    pub fn translation_data(self, source: &Source, translated: &Translated) -> String {
        let appearance = self.shared.appearance;
        let program = panes::of_translation(source, translated, &self.recorders, appearance);
        let spellings = self.lists_answers.then(|| answers::of_translation(translated, &program));
        self.recording(program, spellings.unwrap_or_default(), source, &translated.diagnostics)
    }

    fn recording(
        self,
        program: Program,
        spellings: Vec<Spelling>,
        source: &Source,
        diagnostics: &[Diagnostic],
    ) -> String {
        let appearance = self.shared.appearance;
        let name = source.name().rsplit(['/', '\\']).next().unwrap_or_default();
        let values = answers::of_values(&self.recorders, &self.shared.values, self.lists_answers);
        let with_steps = self.recorders.into_iter().filter(|it| !it.touched.is_empty());
        json::text(&Recording {
            name: appearance.spell(name),
            program,
            diagnostics: diagnostics.iter().map(|it| for_viewer(it, source, appearance)).collect(),
            values,
            spellings,
            stages: with_steps.map(Recorder::finish).collect(),
            shared: self.shared.values,
        })
    }
}
