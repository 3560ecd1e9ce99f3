//! Finds the submissions that `gier test --against` would otherwise pass over in silence.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::gather::is_same_entry;
use crate::cli::{Failure, files};

/// The most files that the remark on one folder names.
const MOST_NAMED: usize = 5;

#[derive(Default)]
pub(super) struct Missing {
    /// Each folder that should hold a submission but does not, with the remark for its report.
    pub folders: BTreeMap<PathBuf, String>,
    /// A warning for each file elsewhere that is nearly a source.
    pub warnings: Vec<String>,
}

/// Looks through the folders among `paths`. `submissions` are the sources that were found.
pub(super) fn find(
    paths: &[PathBuf],
    submissions: &BTreeSet<PathBuf>,
    solution: &Path,
) -> Result<Missing, Failure> {
    let mut missing = Missing::default();
    let mut near_misses = BTreeSet::new();
    for root in paths.iter().filter(|path| path.is_dir()) {
        let entries = files::walk_all(root)?;
        let inside: Vec<_> = submissions.iter().filter(|it| it.starts_with(root)).collect();
        let folders =
            if inside.is_empty() { vec![root.clone()] } else { without_source(root, &inside)? };
        for folder in folders {
            let remark = remark(&folder, &files::walk_all(&folder)?, solution);
            missing.folders.insert(folder, remark);
        }
        near_misses.extend(entries.into_iter().filter(|it| is_nearly_source(it)));
    }
    for path in near_misses {
        if !path.ancestors().any(|folder| missing.folders.contains_key(folder))
            && !submissions.contains(&path)
            && !is_same_entry(&path, solution)
        {
            let name = files::name(&path);
            missing.warnings.push(format!("`{name}` is not a source, so it is not marked"));
        }
    }
    Ok(missing)
}

/// Returns the folders below `root` that hold no source, and stand beside a folder that holds one.
/// Below `root`, a folder with a submission directly in it or in its `src` is one student's, who
/// may have other subfolders too.
fn without_source(root: &Path, submissions: &[&PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let parents: BTreeSet<_> = submissions.iter().filter_map(|it| it.parent()).collect();
    let students: BTreeSet<_> = parents.iter().map(|parent| student_folder(parent)).collect();
    let is_students = |folder: &Path| students.contains(folder) || parents.contains(folder);
    let classes: BTreeSet<_> = students
        .iter()
        .flat_map(|student| student.ancestors().skip(1))
        .filter(|&above| above == root || above.starts_with(root) && !is_students(above))
        .collect();
    let mut found = Vec::new();
    for class in classes {
        let unreadable = |error| files::unreadable(class, &error);
        for entry in fs::read_dir(class).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let folder = entry.path();
            if files::is_hidden(&entry.file_name()) || is_students(&folder) {
                continue;
            }
            if folder.is_dir() && !files::walk(&folder)?.iter().any(|it| files::is_source(it)) {
                found.push(folder);
            }
        }
    }
    Ok(found)
}

/// Returns the folder of the student whose source lies in `parent`: `1` for both `1` and `1/src`.
/// Only the name can tell, since `1/src` and `1/docs` have the same shape as the two students
/// `monday/1` and `monday/2`, of whom the second must fail.
fn student_folder(parent: &Path) -> &Path {
    let is_src = parent.file_name().is_some_and(|name| name.eq_ignore_ascii_case("src"));
    parent.parent().filter(|_| is_src).unwrap_or(parent)
}

/// Says that a folder holds no source, and names the files in it that come nearest to one.
fn remark(folder: &Path, entries: &[PathBuf], solution: &Path) -> String {
    let (near, others): (Vec<_>, Vec<_>) = entries.iter().partition(|it| is_nearly_source(it));
    let shown = if near.is_empty() { others } else { near };
    let name = |path: &&PathBuf| {
        let name = files::name(path.strip_prefix(folder).unwrap_or(path));
        match path.is_file() {
            true if is_same_entry(path, solution) => format!("the solution `{name}`"),
            true => format!("`{name}`"),
            false => format!("`{name}`, which is not a regular file"),
        }
    };
    let names: Vec<_> = shown.iter().take(MOST_NAMED).map(name).collect();
    let mut remark = format!("the folder holds no source ({})", files::endings());
    if !names.is_empty() {
        remark += &format!("; it has {}", names.join(", "));
    }
    if shown.len() > MOST_NAMED {
        remark += &format!(" and {} more", shown.len() - MOST_NAMED);
    }
    remark
}

/// Whether a file is like `hw.alg.txt`, or has a source's name but is a pipe or a broken link.
fn is_nearly_source(path: &Path) -> bool {
    if files::is_source(path) {
        return !path.is_file();
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut endings = name.split('.').skip(1);
    let is_ours = name.ends_with(".snap") || name.ends_with(".in");
    !is_ours && endings.any(|it| files::ENDINGS.iter().any(|known| it.starts_with(known)))
}
