//! Decides whether `--bless` may write a snapshot that is a symbolic link.

use std::fs;
use std::path::Path;

use super::flags::library_paths;
use super::gather::{Input, SNAPSHOT_ENDING};
use super::inputs::Folders;
use crate::Source;
use crate::cli::{Failure, files};

/// Fails if the snapshot of the source at `path` is a link, unless blessing the snapshot's real
/// source would make the same runs. So both must be one file, with the same inputs and libraries.
pub(super) fn check_writable(path: &Path, source: &Source) -> Result<(), Failure> {
    let snapshot = path.with_added_extension(SNAPSHOT_ENDING);
    if !snapshot.is_symlink() {
        return Ok(());
    }
    let refusal = |why: &str| {
        Err(Failure::Usage(format!(
            "`{}` is a link, and {why}, so it is left alone\n  \
             = hint: remove the link, or bless the source that the snapshot lies beside",
            files::name(&snapshot)
        )))
    };
    let real = fs::canonicalize(path).unwrap_or_default();
    if fs::canonicalize(&snapshot).ok() != Some(real.with_added_extension(SNAPSHOT_ENDING)) {
        return refusal("other sources may share that snapshot");
    }
    if inputs(path)? != inputs(&real)? {
        return refusal("the source beside that snapshot has other inputs");
    }
    if library_paths(source, path) != library_paths(source, &real) {
        return refusal("the source beside that snapshot has other libraries");
    }
    Ok(())
}

/// The case and the contents of an input.
type Contents = (Option<String>, Vec<u8>);

fn inputs(source: &Path) -> Result<Vec<Contents>, Failure> {
    let contents = |input: &Input| Ok((input.case.clone(), input.read()?));
    Folders::default().inputs(source, &[]).inputs.iter().map(contents).collect()
}
