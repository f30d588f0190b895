//! Lists folders in an order that is the same on every system.

use std::path::{Path, PathBuf};

use super::LoadError;

pub const SOURCE_EXTENSIONS: &[&str] = &["qsps", "qsrc", "qsp-txt", "txt-qsp"];
pub const BINARY_EXTENSIONS: &[&str] = &["qsp", "gam"];

/// Which entries a listing has, and in what order.
#[derive(Clone, Copy)]
pub(super) enum Listing {
    /// By name in lower case, without dotfiles.
    Visible,
    /// As Windows gives them to a program: by name in upper case, with dotfiles.
    Windows,
}

impl Listing {
    /// The files in a folder, then those of each folder in it.
    pub fn files_under(self, folder: &Path) -> Result<Vec<PathBuf>, LoadError> {
        let (mut files, folders) = self.entries(folder)?;
        for folder in folders {
            files.extend(self.files_under(&folder)?);
        }
        Ok(files)
    }

    /// The files and the folders. Links to folders, build output (tagged with `CACHEDIR.TAG`) and what macOS adds to
    /// archives are passed over.
    pub fn entries(self, folder: &Path) -> Result<(Vec<PathBuf>, Vec<PathBuf>), LoadError> {
        let failed = |error| LoadError::io(folder, &error);
        let mut entries = folder.read_dir().map_err(failed)?.collect::<Result<Vec<_>, _>>().map_err(failed)?;
        let (hidden, fold): (&str, fn(&str) -> String) = match self {
            Self::Visible => (".", str::to_lowercase),
            Self::Windows => ("._", str::to_uppercase),
        };
        entries.retain(|it| !it.file_name().to_string_lossy().starts_with(hidden) && it.file_name() != "__MACOSX");
        entries.sort_by_cached_key(|entry| (fold(&entry.file_name().to_string_lossy()), entry.file_name()));
        let (folders, others): (Vec<_>, Vec<_>) =
            entries.iter().partition(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
        let files = others.iter().map(|entry| entry.path()).filter(|path| path.is_file());
        let folders = folders.iter().map(|entry| entry.path()).filter(|path| !path.join("CACHEDIR.TAG").exists());
        Ok((files.collect(), folders.collect()))
    }
}

/// The files in a folder, then those of each folder in it, all by name and without dotfiles or build output.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>, LoadError> {
    Listing::Visible.files_under(folder)
}

/// Whether a path ends in one of these lower-case extensions, in any case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

/// The name of a folder, or of a file without its extension.
pub(super) fn stem(path: &Path) -> String {
    let folder = path.is_dir().then(|| path.canonicalize().ok()).flatten();
    let name = folder.as_ref().map_or(path.file_stem(), |folder| folder.file_name());
    name.map_or_else(|| "game".into(), |name| name.to_string_lossy().into_owned())
}

/// A file's path from a folder that holds it, with forward slashes.
pub(super) fn relative(file: &Path, folder: &Path) -> String {
    file.strip_prefix(folder).unwrap_or(file).to_string_lossy().replace('\\', "/")
}
