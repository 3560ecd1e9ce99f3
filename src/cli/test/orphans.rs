//! Orphans, which are snapshots whose sources are gone. Finds the sources that they may have been
//! renamed to, and deletes them for `--prune`.

use std::cell::OnceCell;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::gather::SNAPSHOT_ENDING;
use super::outcome::Tested;
use crate::cli::snapshot::SnapshotFile;
use crate::cli::{Failure, files};

pub(super) struct Orphan {
    pub path: PathBuf,
    pub is_pruned: bool,
    /// The new source that has the same results.
    successor: Option<PathBuf>,
    /// The snapshot, which is read when the first new source is found. It is `None` if damaged.
    results: OnceCell<Option<SnapshotFile>>,
}

impl Orphan {
    pub fn new(path: PathBuf) -> Orphan {
        Orphan { path, is_pruned: false, successor: None, results: OnceCell::new() }
    }

    fn source(&self) -> PathBuf {
        self.path.with_extension("")
    }

    fn has_results(&self, results: &SnapshotFile) -> bool {
        let read = || SnapshotFile::read(files::read_source(&self.path).ok()?.text()).ok();
        self.results.get_or_init(read).as_ref().is_some_and(|own| own.agrees_with(results))
    }

    /// Says what has become of the source.
    pub fn fate(&self) -> String {
        match &self.successor {
            Some(path) => format!("is gone, and was probably renamed to `{}`", files::name(path)),
            None => "is gone".into(),
        }
    }

    /// Returns the message for a report that has no line for an orphan.
    pub fn warning(&self) -> String {
        let pruned = if self.is_pruned { "; the snapshot is pruned" } else { "" };
        format!("the source of `{}` {}{pruned}", files::name(&self.path), self.fate())
    }
}

/// If a source had no snapshot and an orphan has its results, says so in the source's remarks.
pub(super) fn note_rename(orphans: &mut [Orphan], tested: &mut Tested) {
    let Some(results) = tested.first_results.take() else { return };
    let is_alike =
        |orphan: &&mut Orphan| orphan.successor.is_none() && orphan.has_results(&results);
    // A source that has moved to another folder keeps its name, so that name is the best match.
    let has_other_name = |orphan: &&mut Orphan| orphan.path.file_stem() != tested.path.file_name();
    let Some(orphan) = orphans.iter_mut().filter(is_alike).min_by_key(has_other_name) else {
        return;
    };
    orphan.successor = Some(tested.path.clone());
    let note = format!("probably renamed from `{}`", files::name(&orphan.source()));
    for outcome in &mut tested.outcomes {
        outcome.remark = match outcome.remark.as_str() {
            "" => note.clone(),
            remark => format!("{remark} ({note})"),
        };
    }
}

/// Deletes the orphans, and returns a failure for each that cannot or must not be deleted.
pub(super) fn prune<'a>(
    orphans: &mut [Orphan],
    sources: impl Iterator<Item = &'a Path>,
) -> Vec<Failure> {
    let snapshots = sources.map(|source| source.with_added_extension(SNAPSHOT_ENDING));
    let links: Vec<_> = snapshots.filter(|snapshot| snapshot.is_symlink()).collect();
    let delete = |orphan: &mut Orphan| {
        let source = orphan.source();
        if !fs::symlink_metadata(&source).is_err_and(|it| it.kind() == ErrorKind::NotFound) {
            return Err(format!("`{}` is still there, but is no file", files::name(&source)));
        }
        if let Some(link) = links.iter().find(|link| leads_through(link, &orphan.path)) {
            return Err(format!("the snapshot `{}` is a link to it", files::name(link)));
        }
        fs::remove_file(&orphan.path).map_err(|error| files::cause(&error))?;
        orphan.is_pruned = true;
        Ok(())
    };
    let refusal = |orphan: &mut Orphan| {
        let why = delete(orphan).err()?;
        Some(Failure::Usage(format!("cannot prune `{}`: {why}", files::name(&orphan.path))))
    };
    orphans.iter_mut().filter_map(refusal).collect()
}

/// Whether `entry` is one of the links or the file that are reached by following `link`.
fn leads_through(link: &Path, entry: &Path) -> bool {
    const MOST_LINKS: usize = 64;
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    let chain = std::iter::successors(Some(link.to_path_buf()), follow);
    chain.take(MOST_LINKS).any(|path| super::gather::is_same_entry(&path, entry))
}
