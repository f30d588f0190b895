//! Finds the game in a folder.

use std::path::{Path, PathBuf};

use super::LoadError;
use super::plan::{Plan, stem};
use super::reader::Reader;
use crate::files::locate;
use crate::source::{decode_text, normalize_path};

const SOURCE_EXTENSIONS: &[&str] = &["qsps", "qsrc", "qsp-txt", "txt-qsp"];
pub(super) const BINARY_EXTENSIONS: &[&str] = &["qsp", "gam"];
const START_NAMES: &[&str] = &["start", "main", "game", "начало", "старт"];

pub(super) fn plan(folder: &Path, reader: &mut Reader) -> Result<Plan, LoadError> {
    if let Some(file) = ["qsp-project.json", "project.json", "game.cfg"].iter().find_map(|name| locate(folder, name)) {
        return Plan::of_one(&file, reader);
    }
    let (top, _) = entries(folder)?;
    let of_kind = |extensions| top.iter().filter(move |file| has_extension(file, extensions));
    let sources = without_libraries(folder, sources(folder)?);
    // A binary beside a source of the same name was built from it.
    let is_built = |binary: &&PathBuf| of_kind(SOURCE_EXTENSIONS).any(|source| stem(source) == stem(binary));
    let mut games: Vec<_> = of_kind(&["qproj"]).cloned().collect();
    if games.is_empty() {
        games = without_libraries(folder, of_kind(BINARY_EXTENSIONS).filter(|file| !is_built(file)).cloned().collect());
        if !games.is_empty() {
            games.extend(sources.iter().find(|source| top.contains(source)).cloned());
        }
    }
    match &games[..] {
        [] if sources.is_empty() => Err(LoadError::new(folder, "no QSP game, source or project file in this folder")),
        [] => Ok(Plan::of_files(start_first(folder, sources)?, folder, stem(folder))),
        [game] => Plan::of_one(game, reader),
        [one, other, ..] => {
            let cause = format!("both {} and {} could be the game; name one", one.display(), other.display());
            Err(LoadError::new(folder, cause))
        }
    }
}

/// The text sources in a folder and below it.
pub(super) fn sources(folder: &Path) -> Result<Vec<PathBuf>, LoadError> {
    Ok(files_under(folder)?.into_iter().filter(|file| has_extension(file, SOURCE_EXTENSIONS)).collect())
}

/// Moves the file that the game starts in to the front. Its name must say so.
pub(super) fn start_first(folder: &Path, mut files: Vec<PathBuf>) -> Result<Vec<PathBuf>, LoadError> {
    if files.len() < 2 {
        return Ok(files);
    }
    let own_name = stem(folder).to_lowercase();
    let named = |name: &str| match (0..files.len())
        .filter(|&at| stem(&files[at]).to_lowercase() == name)
        .collect::<Vec<_>>()[..]
    {
        [only] => Some(only),
        _ => None,
    };
    let start = START_NAMES.iter().copied().chain([own_name.as_str()]).find_map(named).ok_or_else(|| {
        LoadError::new(
            folder,
            "cannot tell which file starts the game; call it start.qsps, or name it before the folder",
        )
    })?;
    files[..=start].rotate_right(1);
    Ok(files)
}

/// Drops the files that another of them names as `x.qsp`: those are libraries, not parts of the game.
fn without_libraries(folder: &Path, mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    if files.len() < 2 {
        return files;
    }
    let key = |path: &str| normalize_path(path).strip_suffix('s').map_or_else(|| normalize_path(path), str::to_owned);
    let mut named = Vec::new();
    for file in &files {
        let text = code_of(file).to_lowercase();
        let lines = text.lines().filter(|line| ["inclib", "addqst", "openqst"].iter().any(|word| line.contains(word)));
        named.extend(lines.flat_map(|line| line.split(['\'', '"']).skip(1)).map(|path| (file.clone(), key(path))));
    }
    let all = files.clone();
    files.retain(|file| {
        let own = key(&file.strip_prefix(folder).unwrap_or(file).to_string_lossy());
        !named.iter().any(|(by, path)| by != file && *path == own)
    });
    if files.is_empty() { all } else { files }
}

/// A file that cannot be read names no libraries; it is reported when it is read as part of the game.
fn code_of(file: &Path) -> String {
    let bytes = crate::files::read_file(file).unwrap_or_default();
    match crate::source::is_binary(&bytes).then(|| crate::source::read(&bytes)) {
        Some(Ok(game)) => game.locations.into_iter().map(|location| location.code.text + "\n").collect(),
        _ => decode_text(&bytes),
    }
}

/// The files in a folder, then those of each folder in it, all by name.
///
/// Dotfiles, links to folders and folders of build output (tagged with `CACHEDIR.TAG`) are passed over.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>, LoadError> {
    let (mut files, folders) = entries(folder)?;
    for folder in folders.iter().filter(|folder| !folder.join("CACHEDIR.TAG").exists()) {
        files.extend(files_under(folder)?);
    }
    Ok(files)
}

/// The files and the folders.
fn entries(folder: &Path) -> Result<(Vec<PathBuf>, Vec<PathBuf>), LoadError> {
    let failed = |error| LoadError::io(folder, &error);
    let mut entries = folder.read_dir().map_err(failed)?.collect::<Result<Vec<_>, _>>().map_err(failed)?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_cached_key(|entry| (entry.file_name().to_string_lossy().to_lowercase(), entry.file_name()));
    let (folders, others): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    let files = others.iter().map(|entry| entry.path()).filter(|path| path.is_file());
    Ok((files.collect(), folders.iter().map(|entry| entry.path()).collect()))
}

/// Whether a path ends in one of these lower-case extensions, in any case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}
