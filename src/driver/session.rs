//! An interactive session: entries that share their declarations and values.
//!
//! Each entry is compiled after the text of those before it, in a scope of its own, so a name may
//! be declared anew. Only the new entry is run, from the values that the last run left.

use std::io::{BufRead, Write};

use crate::driver::compile::{Compilation, Keep, Options};
use crate::driver::run::RunOptions;
use crate::runtime::Kept;
use crate::source::{Diagnostic, Pos, Source};
use crate::step::Unobserved;
use crate::tables::Origin;

pub(crate) struct Session {
    /// The entries that declare anything. Of the others only the line breaks are left.
    text: String,
    options: Options,
    kept: Kept,
    /// Is asked now and then whether a run is to be stopped.
    pub interrupt: Option<&'static dyn Fn() -> bool>,
}

/// An entry after the session's text, ready to be compiled.
pub(crate) struct SessionEntry {
    pub source: Source,
    pub options: Options,
    pub start: Pos,
}

impl SessionEntry {
    /// Compiles the entry. The warnings of earlier ones are not repeated.
    pub fn compile(&self) -> Compilation<'_> {
        let mut compiled = Compilation::new(&self.source, &self.options, Keep::Both);
        compiled.diagnostics.retain(|found| found.is_error() || found.span().start >= self.start);
        compiled
    }
}

impl Session {
    pub fn new(options: Options) -> Session {
        Session { text: String::new(), options, kept: Kept::default(), interrupt: None }
    }

    pub fn entry(&self, text: &str) -> SessionEntry {
        let (start, mut options) = (self.text.len() as Pos, self.options.clone());
        options.entries.push(start);
        SessionEntry {
            source: Source::new("<repl>", format!("{}{text}", self.text)),
            options,
            start,
        }
    }

    /// Runs an entry that has compiled, and keeps what it has done, even if it fails half-way.
    /// The result says whether its output ends in the middle of a line.
    pub fn run(
        &mut self,
        entry: &SessionEntry,
        compiled: &Compilation,
        options: &RunOptions,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
    ) -> (bool, Option<Box<Diagnostic>>) {
        let mut runtime = compiled.runtime(options, input, output);
        runtime.interrupt = self.interrupt;
        runtime.kept = std::mem::take(&mut self.kept);
        runtime.first_step = compiled.first_order(entry.start);
        let error = compiled.run(&mut runtime, options.engine, None, Unobserved).err();
        let mid_line = runtime.is_mid_line();
        self.kept = runtime.into_kept();
        let text = &entry.source.text()[entry.start as usize..];
        if compiled
            .tables
            .decls
            .iter()
            .any(|decl| decl.at >= entry.start && decl.origin != Origin::Hidden)
        {
            // The `;` keeps the next entry from going on with this one.
            let in_comment = text.lines().last().is_some_and(|line| line.contains('#'));
            self.text
                .extend([text.trim_end_matches('\n'), if in_comment { "\n;\n" } else { ";\n" }]);
            self.options.entries.push(entry.start);
        } else {
            self.pass_over(text);
        }
        (mid_line, error)
    }

    /// Counts the lines of a text that is not kept, so that later ones get their true numbers.
    pub fn pass_over(&mut self, text: &str) {
        self.text.extend(text.lines().map(|_| '\n'));
    }
}
