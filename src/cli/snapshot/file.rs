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
        let first = &self.0[0].1;
        let names: Vec<_> = first.kept.iter().map(|aspect| aspect.name()).collect();
        let keep = format!("keep {}\n", names.join(","));
        if !self.has_cases() {
            return match first.kept == Aspect::usual() {
                true => format!("{HEADER}1\n{}", first.text()),
                false => format!("{HEADER}2\n{keep}{}", first.text()),
            };
        }
        let mut text = format!("{HEADER}3\n{keep}{}", first.sections_text(|it| !it.is_of_run()));
        for (case, run) in &self.0 {
            let name = case.as_deref().map_or(String::new(), |it| format!("{} ", json::text(&it)));
            text += &format!("\n== run {name}==\n{}", run.sections_text(Section::is_of_run));
        }
        text
    }
}
