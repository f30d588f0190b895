//! File operations whose errors name the file.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// Writes a file unless it already holds these bytes, so that cargo sees no change. True if it wrote.
pub fn update(path: &Path, bytes: &[u8]) -> Result<bool> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(false);
    }
    let written = fs::create_dir_all(folder_of(path)).and_then(|()| fs::write(path, bytes));
    written.map(|()| true).with_context(|| format!("cannot write {}", path.display()))
}

/// Copies in one step: a failure leaves the old file, and an executable can be replaced while it runs.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    let attempt = || -> io::Result<()> {
        fs::create_dir_all(folder_of(to))?;
        let mut source = File::open(from)?;
        let mut copy = tempfile::Builder::new().prefix(".qspc").tempfile_in(folder_of(to))?;
        io::copy(&mut source, copy.as_file_mut())?;
        copy.as_file().set_permissions(source.metadata()?.permissions())?;
        Ok(copy.into_temp_path().persist(to)?)
    };
    attempt().with_context(|| format!("cannot write {}", to.display()))
}

/// Removes a file or a folder, if it is there.
pub fn remove(path: &Path) -> Result<()> {
    match if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) } {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        outcome => outcome.with_context(|| format!("cannot remove {}", path.display())),
    }
}

/// What is in a folder; nothing if it cannot be read.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

/// The size of a file, or of all that is in a folder.
pub fn size(path: &Path) -> u64 {
    match path.symlink_metadata() {
        Ok(metadata) if metadata.is_dir() => entries(path).iter().map(|entry| size(entry)).sum(),
        metadata => metadata.map_or(0, |metadata| metadata.len()),
    }
}

pub fn is_same(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
