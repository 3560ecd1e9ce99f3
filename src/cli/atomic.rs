//! A file that is replaced whole or not at all.
//!
//! The new contents are written to a file with no name, which vanishes however the process ends.
//! When they are complete, they are copied to a hidden file beside the target. That file is synced
//! to the disk and renamed to the target. Signals are postponed while the hidden file exists.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use super::signals;

/// The most symbolic links that are followed in a row. Linux has the same limit.
const MOST_LINKS: usize = 40;

pub(super) struct AtomicFile {
    contents: File,
    target: PathBuf,
}

/// Returns the path that `path` leads to through any symbolic links. The file need not exist.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let Ok(link) = fs::read_link(&path) else { return Ok(path) };
        path = folder_of(&path).join(link);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl AtomicFile {
    /// Begins to replace a file. Fails if the file exists and may not be written.
    pub fn new(path: &Path) -> io::Result<AtomicFile> {
        let target = followed(path)?;
        if let Ok(existing) = fs::metadata(&target) {
            if existing.permissions().readonly() {
                return Err(io::Error::other("the file is read-only"));
            }
            File::options().write(true).open(&target)?;
        }
        // On some file systems, this file has a name for a moment.
        let contents = signals::postponed(|| tempfile::tempfile_in(folder_of(&target)))?;
        Ok(AtomicFile { contents, target })
    }

    pub fn writer(&self) -> io::Result<File> {
        self.contents.try_clone()
    }

    pub fn is_empty(&self) -> bool {
        self.contents.metadata().is_ok_and(|it| it.len() == 0)
    }

    pub fn commit(self) -> io::Result<()> {
        signals::postponed(|| self.replace_target())
    }

    fn replace_target(mut self) -> io::Result<()> {
        let folder = folder_of(&self.target);
        let mut named = tempfile::Builder::new()
            .prefix(".gier")
            .make_in(folder, |path| File::create_new(path))?;
        if let Ok(existing) = fs::metadata(&self.target) {
            named.as_file().set_permissions(existing.permissions())?;
        }
        self.contents.rewind()?;
        io::copy(&mut self.contents, named.as_file_mut())?;
        named.as_file().sync_all()?;
        named.persist(&self.target).map_err(|failed| failed.error)?;
        // Not every system can sync a folder, and the file is whole either way.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}
