//! Snapshots: what `gier test` stores of a source and its run, and how two snapshots are compared.
//!
//! A [`Snapshot`] is a set of text sections, such as the Polish string and the output. The user
//! chooses [`Aspect`]s with `--keep`, and they decide which sections are stored. `record.rs` makes
//! a snapshot from a source, and `file.rs` reads and writes the file `NAME.alg.snap`.
//! `change.rs` puts a new run into a stored file, for a report to show the difference.
//!
//! A comparison ignores gier's own wording, so that a stored snapshot still passes in a later
//! release. Of this diagnostic, only `error[undeclared]` and `3:14` are compared:
//!
//! ```text
//! error[undeclared]: `x` is not declared
//!   ┌─ a.alg:3:14
//! ```

mod change;
mod file;
mod record;

use std::collections::BTreeSet;

pub(crate) use file::{LATEST_FORMAT, SnapshotFile, version};
pub(crate) use record::{Record, Recorder};

/// A part of a snapshot that the user can choose with `--keep`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Aspect {
    Diagnostics,
    Trace,
    Polish,
    Orders,
    Output,
}

pub(crate) type Aspects = BTreeSet<Aspect>;

impl Aspect {
    pub const ALL: [Aspect; 5] =
        [Aspect::Diagnostics, Aspect::Trace, Aspect::Polish, Aspect::Orders, Aspect::Output];

    pub fn name(self) -> &'static str {
        ["diagnostics", "trace", "polish", "orders", "output"][self as usize]
    }

    pub fn named(name: &str) -> Option<Aspect> {
        Aspect::ALL.into_iter().find(|aspect| aspect.name() == name)
    }

    /// The default aspects, which are all but the trace.
    pub fn usual() -> Aspects {
        Aspect::ALL.into_iter().filter(|&aspect| aspect != Aspect::Trace).collect()
    }
}

/// The sections, in their order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Diagnostics,
    Trace,
    Polish,
    Orders,
    Output,
    RunError,
    /// The code of the first error. This section replaces the diagnostics when they are not kept.
    Failure,
}

impl Section {
    const ALL: [Section; 7] = {
        use Section::*;
        [Diagnostics, Trace, Polish, Orders, Output, RunError, Failure]
    };

    fn heading(self) -> String {
        let titles = [
            "diagnostics",
            "trace",
            "Polish string",
            "orders",
            "output",
            "run-time error",
            "failure",
        ];
        format!("== {} ==", titles[self as usize])
    }

    /// Whether each run has its own copy of this section. The other sections are shared.
    fn is_of_run(self) -> bool {
        matches!(self, Section::Output | Section::RunError | Section::Failure)
    }

    fn is_kept(self, kept: &Aspects) -> bool {
        let has = |aspect| kept.contains(&aspect);
        match self {
            Section::Diagnostics => has(Aspect::Diagnostics),
            Section::Trace => has(Aspect::Trace),
            Section::Polish => has(Aspect::Polish),
            Section::Orders => has(Aspect::Orders),
            Section::Output => has(Aspect::Output),
            Section::RunError => has(Aspect::Output) && has(Aspect::Diagnostics),
            Section::Failure => !has(Aspect::Diagnostics),
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Snapshot {
    pub kept: Aspects,
    /// The lines of each section.
    sections: [String; Section::ALL.len()],
}

impl Snapshot {
    fn set(&mut self, section: Section, body: &str) {
        self.sections[section as usize] =
            body.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    }

    fn body(&self, section: Section) -> &str {
        self.sections[section as usize].trim_end()
    }

    /// Returns a copy that keeps only the aspects in `kept`, or `None` if this snapshot lacks one
    /// of them.
    pub fn narrowed(&self, kept: &Aspects) -> Option<Snapshot> {
        let mut narrowed = Snapshot { kept: kept.clone(), ..self.clone() };
        if self.kept.contains(&Aspect::Diagnostics) {
            let first = self.first_error(kept.contains(&Aspect::Output));
            narrowed.set(Section::Failure, first.unwrap_or(""));
        }
        kept.is_subset(&self.kept).then_some(narrowed)
    }

    fn first_error(&self, with_run: bool) -> Option<&str> {
        let ran = if with_run { self.body(Section::RunError) } else { "" };
        let sections = [self.body(Section::Diagnostics), ran, self.body(Section::Failure)];
        sections.into_iter().flat_map(str::lines).find_map(error_code)
    }

    /// Returns the code of the first recorded error, such as `error[index]`.
    pub fn failure(&self) -> Option<&str> {
        self.first_error(true)
    }

    pub fn lines_of_output(&self) -> usize {
        self.body(Section::Output).lines().count()
    }

    /// Whether the two snapshots hold the same Polish string or the same orders. An empty section
    /// does not count.
    pub fn has_code_of(&self, other: &Snapshot) -> bool {
        let is_same = |it: Section| {
            it.is_kept(&self.kept)
                && !self.body(it).is_empty()
                && self.essence(it) == other.essence(it)
        };
        is_same(Section::Polish) || is_same(Section::Orders)
    }

    pub fn text(&self) -> String {
        self.sections_text(|_| true)
    }

    fn sections_text(&self, is_wanted: impl Fn(Section) -> bool) -> String {
        let shown =
            |&it: &Section| it.is_kept(&self.kept) && is_wanted(it) && !self.body(it).is_empty();
        let text = |it: Section| format!("\n{}\n{}\n", it.heading(), self.body(it));
        Section::ALL.into_iter().filter(shown).map(text).collect()
    }

    /// Whether a section that this snapshot keeps differs from `other`'s in more than wording.
    pub fn differs_from(&self, other: &Snapshot) -> bool {
        let differs = |it: Section| it.is_kept(&self.kept) && self.essence(it) != other.essence(it);
        Section::ALL.into_iter().any(differs)
    }

    /// Returns the parts of a section that are compared. Messages, warnings and the comments on
    /// orders are left out.
    fn essence(&self, section: Section) -> Vec<&str> {
        let lines = self.body(section).lines();
        match section {
            Section::Diagnostics | Section::RunError => {
                let mut is_error = false;
                let code_or_place = |line| match error_code(line) {
                    Some(code) => {
                        is_error = true;
                        Some(code)
                    }
                    None => {
                        is_error &= !line.starts_with("warning[");
                        place(line).filter(|_| is_error)
                    }
                };
                lines.filter_map(code_or_place).collect()
            }
            Section::Orders => lines.flat_map(words_of_order).collect(),
            _ => lines.collect(),
        }
    }
}

/// Returns the code, such as `error[index]`, if the line is the first line of an error.
fn error_code(line: &str) -> Option<&str> {
    line.starts_with("error[").then(|| line.split_inclusive(']').next()).flatten()
}

/// Returns the line and column, such as `3:14`, if this is the line of a diagnostic that names the
/// file.
fn place(line: &str) -> Option<&str> {
    let named = line.trim_start().strip_prefix("┌─ ")?;
    named.rmatch_indices(':').nth(1).map(|(at, _)| &named[at + 1..])
}

/// Returns the words of an order, without its comment. Inside a string, a blank does not end a word
/// and a `;` does not begin a comment.
fn words_of_order(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let (mut start, mut end) = (0, line.len());
    let mut in_string = false;
    let mut is_escaped = false;
    for (at, c) in line.char_indices() {
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        if !in_string && c == ';' {
            end = at;
            break;
        }
        if !in_string && c.is_whitespace() {
            words.push(&line[start..at]);
            start = at + c.len_utf8();
        }
    }
    words.push(&line[start..end]);
    words.retain(|word| !word.is_empty());
    words
}
