//! Finds the inputs of a source, and the files beside it that were probably meant as inputs.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::gather::{Input, SNAPSHOT_ENDING, is_same_entry};
use crate::cli::files::{self, spelt};

/// The inputs of a source, and a warning for each file that is nearly one.
#[derive(Default)]
pub(super) struct Inputs {
    pub inputs: Vec<Input>,
    pub warnings: Vec<String>,
}

/// The names in one folder.
#[derive(Default)]
struct Listing {
    /// Each name in lower case, and as it is.
    names: BTreeSet<(String, OsString)>,
    /// The sources, by their names without the ending.
    sources: BTreeMap<String, Vec<PathBuf>>,
}

impl Listing {
    fn of(folder: &Path) -> Listing {
        let mut listing = Listing::default();
        for entry in fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten() {
            let name = entry.file_name();
            let path = folder.join(&name);
            if files::is_source(&path) {
                listing.sources.entry(stem(&path)).or_default().push(path);
            }
            listing.names.insert((spelt(&name).to_ascii_lowercase(), name));
        }
        listing
    }

    /// Returns the names that begin with `stem` in any letter case, except those that belong to
    /// another source. For example, `a.2.in` belongs to `a.2.alg`, and `A.in` to `A.alg`.
    fn names_after(&self, stem: &str, submissions: &[PathBuf]) -> Vec<&OsString> {
        let is_submission = |path: &PathBuf| submissions.iter().any(|it| is_same_entry(it, path));
        let is_other_source = |other: &str| {
            let sources = self.sources.get(other).filter(|_| other != stem);
            sources.is_some_and(|sources| !sources.iter().all(is_submission))
        };
        let belongs_to_other = |name: &str| {
            let mut points = name.match_indices('.').filter(|&(at, _)| at >= stem.len());
            points.any(|(at, _)| is_other_source(&name[..at]))
        };
        let lower = stem.to_ascii_lowercase();
        self.names
            .range((lower.clone(), OsString::new())..)
            .take_while(|(name, _)| name.starts_with(&lower))
            .filter(|(name, _)| mentions_input(&name[lower.len()..]))
            .map(|(_, name)| name)
            .filter(|name| !belongs_to_other(&spelt(name)))
            .collect()
    }
}

fn stem(source: &Path) -> String {
    spelt(source.file_stem().unwrap_or_default())
}

/// Whether the end of a name has a word such as `in`, as `.four.in.txt` and `_4.input` have.
fn mentions_input(rest: &str) -> bool {
    let mut words = rest.split(|c: char| !c.is_ascii_alphabetic());
    words.any(|word| matches!(word, "in" | "inp" | "input" | "stdin"))
}

/// The folders that have been looked at.
#[derive(Default)]
pub(super) struct Folders(BTreeMap<PathBuf, Listing>);

impl Folders {
    /// Returns the inputs of a source. `NAME.in` is among them if it exists, or if there is no
    /// other. `submissions` are the sources that are compared with a solution. An input that is
    /// named after one of them still belongs to `source`.
    pub fn inputs(&mut self, source: &Path, submissions: &[PathBuf]) -> Inputs {
        let folder = source.parent().unwrap_or(source);
        let listing = self.0.entry(folder.into()).or_insert_with(|| Listing::of(folder));
        let stem = stem(source);
        let names = listing.names_after(&stem, submissions);
        let mut paths: Vec<_> = names.into_iter().map(|it| source.with_file_name(it)).collect();
        // If two names differ only in letter case, the usual spelling gets the usual case.
        paths.sort_by_key(|path| !has_usual_spelling(path, source));

        let plain = Input::plain(source);
        let mut found = Inputs::default();
        let mut cases = BTreeSet::new();
        for path in paths {
            let name = spelt(path.file_name().unwrap_or_default());
            let is_snapshot = path.extension().is_some_and(|it| it == SNAPSHOT_ENDING);
            // `a.alg.in` is a mistake for `a.in`, which needs no warning once `a.in` is there.
            let is_misnamed = path == source.with_added_extension("in") && path != plain.path;
            let is_other_file = path == source || is_snapshot || files::is_source(&path);
            if is_other_file || is_misnamed && plain.exists {
                continue;
            }
            let Some(case) =
                case_in(&name[stem.len()..]).filter(|_| !is_misnamed && !path.is_dir())
            else {
                found.warnings.push(format!(
                    "`{}` is not used as an input of `{}`\n  \
                     = hint: an input is a file named `{stem}.in` or `{stem}.CASE.in`",
                    files::name(&path),
                    files::name(source)
                ));
                continue;
            };
            let case = if cases.contains(&case) { Some(name) } else { case };
            cases.insert(case.clone());
            found.inputs.push(Input { case, path, exists: true });
        }
        // A folder that cannot be listed may still let `NAME.in` be read.
        if found.inputs.is_empty() || plain.exists && !cases.contains(&None) {
            found.inputs.push(plain);
        }
        found.inputs.sort_by_key(|input| input.case.as_ref().map(|case| format!("{case}.in")));
        found
    }
}

/// Reads the end of an input's name: `.in` gives `Some(None)`, and `.big.in` gives the case `big`.
fn case_in(rest: &str) -> Option<Option<String>> {
    let (before, ending) = rest.rsplit_once('.')?;
    if !ending.eq_ignore_ascii_case("in") {
        return None;
    }
    if before.is_empty() {
        return Some(None);
    }
    let case = before.strip_prefix('.').filter(|case| !case.is_empty())?;
    Some(Some(case.into()))
}

/// Whether an input's name has the letter case of its source, and ends in a lower-case `.in`.
pub(super) fn has_usual_spelling(input: &Path, source: &Path) -> bool {
    let name = spelt(input.file_name().unwrap_or_default());
    name.starts_with(&stem(source)) && name.ends_with(".in")
}
