//! Finds the sources to test, their inputs, and the snapshots that have no source.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use crate::cli::{Failure, files, snapshot};

pub(super) const SNAPSHOT_ENDING: &str = "snap";

/// The standard input of one run: `NAME.in`, or `NAME.CASE.in`.
#[derive(Clone)]
pub(super) struct Input {
    pub case: Option<String>,
    pub path: PathBuf,
    pub exists: bool,
}

impl Input {
    /// Returns the input `NAME.in` of a source. If that file does not exist, the run's input is
    /// empty.
    pub fn plain(source: &Path) -> Input {
        let path = source.with_extension("in");
        Input { case: None, exists: path.exists() && path != source, path }
    }

    pub fn read(&self) -> Result<Vec<u8>, Failure> {
        if self.exists { files::read(&self.path) } else { Ok(Vec::new()) }
    }

    /// Returns notes that say which input a run of `source` had, to be added to a message.
    pub fn notes(&self, source: &Path) -> String {
        let (name, misnamed) = (self.path.display(), source.with_added_extension("in"));
        if self.exists {
            return format!("\n  = the input is `{name}`");
        }
        let note = format!("\n  = the input is empty, since there is no `{name}`");
        match misnamed.exists() {
            true => format!("{note}\n  = hint: rename `{}` to that", misnamed.display()),
            false => note,
        }
    }
}

/// Returns a file name as text. Bytes that are not UTF-8 are escaped, so that different names stay
/// different.
fn spelt(name: &OsStr) -> String {
    let chunks = name.as_encoded_bytes().utf8_chunks();
    chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}

/// Whether two paths name the same entry of the same folder. A link and the file that it leads to
/// are different entries.
pub(super) fn is_same_entry(one: &Path, other: &Path) -> bool {
    let folder = |path: &Path| fs::canonicalize(Path::new(".").join(path.parent()?)).ok();
    one.file_name() == other.file_name() && folder(one) == folder(other)
}

/// The names of the files in each folder that has been looked at.
#[derive(Default)]
pub(super) struct Folders(BTreeMap<PathBuf, BTreeMap<String, OsString>>);

impl Folders {
    /// Returns the inputs of a source. `NAME.in` is among them if it exists, or if there is no
    /// other. `submissions` are the sources that are compared with a solution. An input that is
    /// named after one of them still belongs to `source`.
    pub fn inputs(&mut self, source: &Path, submissions: &[PathBuf]) -> Vec<Input> {
        let folder = source.parent().unwrap_or(source);
        let names = self.0.entry(folder.into()).or_insert_with(|| {
            let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
            entries.map(|it| (spelt(&it.file_name()), it.file_name())).collect()
        });
        let prefix = format!("{}.", spelt(source.file_stem().unwrap_or_default()));
        let beside: Vec<_> = names
            .range(prefix.clone()..)
            .map_while(|(name, file)| {
                Some((name.strip_prefix(&prefix)?, source.with_file_name(file)))
            })
            .collect();
        // Two kinds of file are not inputs of `a.alg`: `a.2.in` if there is a source `a.2.alg`, and
        // `a.alg.in`, which is a mistake for `a.in`.
        let is_case = |case: &str| {
            let is_owner = |(rest, path): &(&str, PathBuf)| {
                let Some((other, _)) = rest.rsplit_once('.').filter(|_| files::is_source(path))
                else {
                    return false;
                };
                case.strip_prefix(other)
                    .is_some_and(|more| more.is_empty() || more.starts_with('.'))
                    && !submissions.iter().any(|it| is_same_entry(it, path))
            };
            !case.is_empty()
                && source.extension() != Some(case.as_ref())
                && !beside.iter().any(is_owner)
        };
        let mut inputs = vec![Input::plain(source)];
        for (rest, path) in &beside {
            if let Some(case) =
                rest.strip_suffix(".in").filter(|case| is_case(case) && path.is_file())
            {
                inputs.push(Input { case: Some(case.into()), path: path.clone(), exists: true });
            }
        }
        if inputs.len() > 1 {
            inputs.retain(|input| input.exists);
        }
        inputs
    }
}

#[derive(Default)]
pub(super) struct Found {
    pub sources: BTreeSet<PathBuf>,
    pub orphans: BTreeSet<PathBuf>,
}

/// Finds the sources at `paths`. If `snapshots` is set, any file that has a snapshot counts as a
/// source too, and snapshots with no source are listed as orphans.
pub(super) fn gather(paths: &[PathBuf], snapshots: bool) -> Result<Found, Failure> {
    let mut found = Found::default();
    let is_snapshot =
        |file: &Path| snapshots && file.extension().is_some_and(|it| it == SNAPSHOT_ENDING);
    for path in paths {
        let is_folder = path.is_dir();
        for file in if is_folder { files::walk(path)? } else { vec![path.clone()] } {
            if !is_snapshot(&file) {
                if !is_folder || files::is_source(&file) {
                    found.sources.insert(file);
                }
            } else if snapshot::version(files::read_source(&file)?.text()).is_none() {
                if !is_folder {
                    return Err(not_ours(&file));
                }
            } else if file.with_extension("").is_file() {
                found.sources.insert(file.with_extension(""));
            } else {
                found.orphans.insert(file);
            }
        }
    }
    Ok(found)
}

pub(super) fn not_ours(file: &Path) -> Failure {
    Failure::Usage(format!(
        "`{}` is not a snapshot of gier's, so it is left alone\n  = hint: move it away, or rename the source",
        file.display()
    ))
}
