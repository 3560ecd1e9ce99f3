//! What a run would change in a stored snapshot. A report shows the difference between the stored
//! file and the changed one, so its line numbers are those of the file.

use super::{Aspect, Aspects, Record, Section, Snapshot, SnapshotFile};
use crate::cli::diff;
use crate::cli::diff::Origins;

/// How many lines of each section the report on a new run shows.
const PREVIEW_LINES: usize = 5;

impl SnapshotFile {
    /// Returns this file with the results of one run put in. A section that differs only in
    /// wording, or that the run does not keep, stays as it is.
    pub fn with_run(&self, case: &Option<String>, new: &Snapshot) -> SnapshotFile {
        let mut runs = self.0.clone();
        let index = match runs.iter().position(|(other, _)| other == case) {
            Some(index) => index,
            None if !new.kept.contains(&Aspect::Output) => 0,
            None => {
                let mut run = runs[0].1.clone();
                Section::ALL
                    .into_iter()
                    .filter(|it| it.is_of_run())
                    .for_each(|it| run.copy(it, new));
                let index = runs.partition_point(|(other, _)| other < case);
                runs.insert(index, (case.clone(), run));
                return SnapshotFile(runs);
            }
        };
        for section in runs[index].1.sections_to_replace(new) {
            for (other, (_, run)) in runs.iter_mut().enumerate() {
                if other == index || !section.is_of_run() {
                    run.copy(section, new);
                }
            }
        }
        SnapshotFile(runs)
    }

    /// Returns the origins of those lines of this file's text that the record of a run has made.
    pub(in crate::cli) fn origins(&self, case: &Option<String>, record: &Record) -> Origins {
        let mut origins = Origins::default();
        let mut lines_before = 0;
        for (text, part) in self.parts() {
            if let Some((run, section)) = part
                && (!section.is_of_run() || self.0[run].0 == *case)
                && self.0[run].1.body(section) == record.snapshot.body(section)
                && !text.is_empty()
            {
                // An empty line and a heading come before the body of a section.
                origins.append(record.origins(section), lines_before + 2);
            }
            lines_before += text.lines().count();
        }
        origins
    }

    /// Whether the two files have the same results, in the aspects that both keep.
    pub fn agrees_with(&self, other: &SnapshotFile) -> bool {
        let shared: Aspects = &self.0[0].1.kept & &other.0[0].1.kept;
        let agree = |one: &Snapshot, other: &Snapshot| {
            let narrowed = one.narrowed(&shared).zip(other.narrowed(&shared));
            narrowed.is_some_and(|(one, other)| !one.differs_from(&other))
        };
        if !shared.contains(&Aspect::Output) {
            // Two sources that merely have no errors are not alike.
            let (one, other) = (&self.0[0].1, &other.0[0].1);
            let has_code = shared.iter().any(|&aspect| aspect != Aspect::Diagnostics);
            return (has_code || one.failure().is_some())
                && !shared.is_empty()
                && agree(one, other);
        }
        self.0.len() == other.0.len()
            && self.0.iter().all(|(case, run)| other.run(case).is_some_and(|it| agree(run, it)))
    }
}

impl Snapshot {
    fn copy(&mut self, section: Section, from: &Snapshot) {
        self.sections[section as usize] = from.sections[section as usize].clone();
    }

    /// Returns the sections of this stored run that make the test of `new` fail.
    fn sections_to_replace(&self, new: &Snapshot) -> Vec<Section> {
        let differs = |old: &Snapshot, it: Section| old.essence(it) != new.essence(it);
        // A run that keeps only the code of its first error changes the stored diagnostics if that
        // code has changed.
        let mut compared = new.kept.clone();
        let narrowed = self.narrowed(&new.kept);
        if self.kept.contains(&Aspect::Diagnostics)
            && narrowed.is_some_and(|old| differs(&old, Section::Failure))
        {
            compared.insert(Aspect::Diagnostics);
        }
        let is_compared = |it: Section| it.is_kept(&compared) && it.is_kept(&self.kept);
        Section::ALL.into_iter().filter(|&it| is_compared(it) && differs(self, it)).collect()
    }

    /// Returns the output without the bars round its lines. Control characters stay escaped.
    pub fn printed(&self) -> String {
        let bare = |line: &str| {
            let line = line.strip_prefix('|').unwrap_or(line);
            format!("{}\n", line.strip_suffix(['|', '…']).unwrap_or(line))
        };
        self.body(Section::Output).lines().map(bare).collect()
    }

    /// Returns this snapshot with the output of `other`.
    pub fn with_output_of(mut self, other: &Snapshot) -> Snapshot {
        self.copy(Section::Output, other);
        self
    }

    /// Returns the first lines of the output and of the errors, as added lines. If there are none,
    /// returns the first lines of the first section.
    pub fn preview(&self) -> String {
        let is_shown = |&it: &Section| it.is_kept(&self.kept) && !self.body(it).is_empty();
        let is_result = |&it: &Section| it == Section::Diagnostics || it.is_of_run();
        let present = || Section::ALL.into_iter().filter(is_shown);
        let mut sections: Vec<_> = present().filter(is_result).collect();
        if sections.is_empty() {
            sections.extend(present().next());
        }
        let beginning = |section: Section| {
            let text = format!("{}\n{}\n", section.heading(), self.body(section));
            let lines: Vec<_> = text.split_inclusive('\n').collect();
            diff::side('+', &lines, 1 + PREVIEW_LINES, "more line").concat()
        };
        sections.into_iter().map(beginning).collect()
    }
}
