//! The text of a snapshot, in each of its formats.
//!
//! ```text
//! gier snapshot, format 3        Formats 1 and 2 have one run, with no heading.
//! keep polish,output             Format 1 has no line `keep`, and holds the usual parts.
//!
//! == Polish string ==
//! …
//!
//! == run "small" ==              The run on NAME.small.in. That on NAME.in is `== run ==`.
//!
//! == output ==
//! |42|
//! ```

use super::{Aspect, Section, Snapshot};
use crate::present::json;

/// A snapshot begins with these words and its format's version.
const HEADER: &str = "gier snapshot, format ";
pub(crate) const LATEST_FORMAT: u32 = 3;

/// Returns the version of the format, or `None` if the text is not a snapshot.
pub(crate) fn version(text: &str) -> Option<u32> {
    text.lines().next()?.strip_prefix(HEADER)?.trim().parse().ok()
}

/// The runs of a source, each with its case: `Some("small")` for `NAME.small.in`, and `None` for
/// `NAME.in`. There is at least one run. The runs differ only in the sections that come from
/// running.
pub(crate) struct SnapshotFile(pub Vec<(Option<String>, Snapshot)>);

/// If the line is the heading of a run, returns the case of that run.
fn run_heading(line: &str) -> Option<Option<String>> {
    match line.strip_prefix("== run ")?.strip_suffix("==")? {
        "" => Some(None),
        quoted => serde_json::from_str(quoted).ok().map(Some),
    }
}

impl SnapshotFile {
    /// Reads a snapshot in any format. The error is the number of the first line that cannot be
    /// understood.
    pub fn read(text: &str) -> Result<SnapshotFile, usize> {
        let mut common = Snapshot { kept: Aspect::usual(), ..Snapshot::default() };
        let mut runs: Vec<(Option<String>, Snapshot)> = Vec::new();
        let mut section = None;
        for (number, line) in (1usize..).zip(text.lines().map(str::trim_end)).skip(1) {
            if let Some(case) = run_heading(line) {
                if runs.iter().any(|(other, _)| *other == case) {
                    return Err(number);
                }
                runs.push((case, common.clone()));
                section = None;
                continue;
            }
            let heading =
                Section::ALL.into_iter().find(|it| line.starts_with("== ") && it.heading() == line);
            let snapshot = runs.last_mut().map_or(&mut common, |(_, run)| run);
            match (heading, section) {
                (Some(_), _) => section = heading,
                (None, Some(section)) => snapshot.sections[section as usize].extend([line, "\n"]),
                (None, None) if line.is_empty() => {}
                (None, None) => {
                    let names = line.strip_prefix("keep ").ok_or(number)?.split(',');
                    snapshot.kept =
                        names.map(Aspect::named).collect::<Option<_>>().ok_or(number)?;
                }
            }
        }
        Ok(SnapshotFile(if runs.is_empty() { vec![(None, common)] } else { runs }))
    }

    pub fn run(&self, case: &Option<String>) -> Option<&Snapshot> {
        self.0.iter().find(|(other, _)| other == case).map(|(_, run)| run)
    }

    /// Whether any run has a named case. Formats 1 and 2 cannot hold such a run.
    pub fn has_cases(&self) -> bool {
        self.0.iter().any(|(case, _)| case.is_some())
    }

    /// Returns the text of the file, in the earliest format that can hold these runs.
    pub fn text(&self) -> String {
        self.parts().into_iter().map(|(text, _)| text).collect()
    }

    /// Returns the text of the file in pieces. A piece that is a section comes with the index of
    /// its run.
    pub(super) fn parts(&self) -> Vec<(String, Option<(usize, Section)>)> {
        let kept = &self.0[0].1.kept;
        let names: Vec<_> = kept.iter().map(|aspect| aspect.name()).collect();
        let keep = format!("keep {}\n", names.join(","));
        let header = match self.has_cases() {
            true => format!("{HEADER}3\n{keep}"),
            false if *kept == Aspect::usual() => format!("{HEADER}1\n"),
            false => format!("{HEADER}2\n{keep}"),
        };
        let sections = |run: usize, of_run: bool| {
            let wanted = Section::ALL.into_iter().filter(move |it| it.is_of_run() == of_run);
            wanted.map(move |section| {
                (self.0[run].1.sections_text(|it| it == section), Some((run, section)))
            })
        };
        let mut parts = vec![(header, None)];
        parts.extend(sections(0, false));
        for (run, (case, _)) in self.0.iter().enumerate() {
            if self.has_cases() {
                let name = case.as_deref().map_or(String::new(), |it| json::text(&it) + " ");
                parts.push((format!("\n== run {name}==\n"), None));
            }
            parts.extend(sections(run, true));
        }
        parts
    }
}
