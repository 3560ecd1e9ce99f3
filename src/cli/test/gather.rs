//! Finds the sources to test and the snapshots that have no source.

use std::collections::BTreeSet;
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
        Input { case: None, exists: path.symlink_metadata().is_ok() && path != source, path }
    }

    pub fn read(&self) -> Result<Vec<u8>, Failure> {
        if !self.exists {
            return Ok(Vec::new());
        }
        files::check_regular(&self.path)?;
        files::read(&self.path)
    }

    /// Returns notes that say which input a run of `source` had, to be added to a message.
    pub fn notes(&self, source: &Path) -> String {
        let (name, misnamed) = (files::name(&self.path), source.with_added_extension("in"));
        if self.exists {
            return format!("\n  = the input is `{name}`");
        }
        let note = format!("\n  = the input is empty, since there is no `{name}`");
        match misnamed.exists() {
            true => format!("{note}\n  = hint: rename `{}` to that", files::name(&misnamed)),
            false => note,
        }
    }
}

/// Whether two paths name the same entry of the same folder. A link and the file that it leads to
/// are different entries.
pub(super) fn is_same_entry(one: &Path, other: &Path) -> bool {
    let folder = |path: &Path| fs::canonicalize(Path::new(".").join(path.parent()?)).ok();
    one.file_name() == other.file_name() && folder(one) == folder(other)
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
            } else if !file.is_file() {
                // The snapshot was named but cannot be read. Testing its source reports that.
                found.sources.insert(file.with_extension(""));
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
        files::name(file)
    ))
}
