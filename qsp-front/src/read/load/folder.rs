//! Finds the game in a folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::LoadError;
use super::listing::{BINARY_EXTENSIONS, Listing, SOURCE_EXTENSIONS, files_under, has_extension, relative, stem};
use crate::read::files::{locate, parent, read_file};
use crate::read::source::{self, library_names, normalize_name, normalize_path};
use crate::{Phrase, phrase};

const PROJECT_FILES: &[&str] = &["qsp-project.json", "project.json", "txt2gam.json", "game.cfg"];
const ARCHIVE_EXTENSIONS: &[&str] = &["zip", "aqsp", "rar", "7z"];
const START_NAMES: &[&str] = &["start", "main", "game", "начало", "старт"];

/// What a folder's game is.
pub(super) enum Found {
    /// A project file, a binary or an archive.
    File(PathBuf),
    /// The start first.
    Sources { files: Vec<PathBuf>, folder: PathBuf },
}

pub(super) fn find_game(folder: &Path) -> Result<Found, LoadError> {
    if let Some(file) = project_file(folder) {
        return Ok(Found::File(file));
    }
    let (top, subfolders) = Listing::Visible.entries(folder)?;
    let of_kind = |files: &[PathBuf], extensions| -> Vec<PathBuf> {
        files.iter().filter(|file| has_extension(file, extensions)).cloned().collect()
    };
    if let Some(project) = only(folder, of_kind(&top, &["qproj"]))? {
        return Ok(Found::File(project));
    }
    let all = files_under(folder)?;
    let (sources, binaries) = (of_kind(&all, SOURCE_EXTENSIONS), of_kind(&top, BINARY_EXTENSIONS));
    if binaries.is_empty() && !sources.iter().any(|source| top.contains(source)) {
        if let Some(inner) = inner_folder(&subfolders, &all) {
            return find_game(inner);
        } else if sources.is_empty() {
            let mut games = of_kind(&all, BINARY_EXTENSIONS);
            games.extend(if games.is_empty() { of_kind(&top, ARCHIVE_EXTENSIONS) } else { Vec::new() });
            let none = || {
                LoadError::new(
                    folder,
                    Phrase::new(
                        "no QSP game, source or project file in this folder",
                        "в этой папке нет ни игры QSP, ни исходного текста, ни проекта",
                    ),
                )
            };
            return only(folder, games)?.map(Found::File).ok_or_else(none);
        }
    }
    choose(folder, sources, binaries)
}

fn project_file(folder: &Path) -> Option<PathBuf> {
    PROJECT_FILES.iter().find_map(|name| locate(folder, name))
}

/// The subfolder that is the game's own, as an archive that was made of a folder has one.
fn inner_folder<'a>(subfolders: &'a [PathBuf], files: &[PathBuf]) -> Option<&'a PathBuf> {
    let is_source = |file: &&PathBuf| has_extension(file, SOURCE_EXTENSIONS);
    // The folder with the project and all its sources outranks one with what was built of them.
    let has_project = |inner: &&PathBuf| {
        project_file(inner).is_some() && files.iter().filter(is_source).all(|source| source.starts_with(inner))
    };
    if let [only] = subfolders.iter().filter(has_project).collect::<Vec<_>>()[..] {
        return Some(only);
    }
    let mut games = files.iter().filter(|file| is_source(file) || has_extension(file, BINARY_EXTENSIONS));
    let first = games.next()?;
    let inner = subfolders.iter().find(|folder| first.starts_with(folder))?;
    // Sources may be a `src`, whose paths lead from the folder above it. Then they name something there.
    let named_above = || {
        let text: String = files.iter().filter(is_source).map(|file| Candidate::read(file).code).collect();
        let beside = files.iter().filter(|file| parent(file) == parent(inner)).map(|file| relative(file, parent(file)));
        let folders = subfolders.iter().map(|folder| relative(folder, parent(folder)) + "/");
        beside.chain(folders).any(|name| {
            let name = normalize_name(&name);
            let is_own = locate(inner, &name).is_some();
            !is_own && text.match_indices(&name).any(|(at, _)| text[..at].ends_with(['\'', '"', '=', '(', '/']))
        })
    };
    let is_src = ["src", "source", "sources"].contains(&stem(inner).to_lowercase().as_str());
    (games.all(|game| game.starts_with(inner)) && !(files.iter().any(|it| is_source(&it)) && (is_src || named_above())))
        .then_some(inner)
}

/// Between the sources in and below a folder, and the binaries at its top.
fn choose(folder: &Path, sources: Vec<PathBuf>, mut binaries: Vec<PathBuf>) -> Result<Found, LoadError> {
    let is_at_top = |file: &Path| parent(file) == folder;
    let as_sources = |files| Ok(Found::Sources { files, folder: folder.to_owned() });
    binaries.retain(|binary| !sources.iter().any(|source| is_at_top(source) && stem(source) == stem(binary)));
    match (&sources[..], &binaries[..]) {
        ([_], []) => return as_sources(sources),
        ([], [binary]) => return Ok(Found::File(binary.clone())),
        _ => {}
    }
    let mut candidates: Vec<_> = sources.iter().chain(&binaries).map(|file| Candidate::read(file)).collect();
    let texts = candidates.iter().filter(|it| !it.is_binary());
    let written: HashSet<_> = texts.flat_map(|source| source.locations.clone()).collect();
    let is_built = |binary: &Candidate<'_>| binary.is_binary() && binary.is_built_from(&written);
    // A published game may come with its sources in a subfolder.
    if !sources.iter().any(|source| is_at_top(source)) && candidates.iter().any(is_built) {
        candidates.retain(Candidate::is_binary);
    }
    let (mut binaries, mut sources): (Vec<_>, Vec<_>) =
        without_libraries(folder, candidates).into_iter().partition(Candidate::is_binary);

    let mut built = None;
    if sources.iter().any(|source| is_at_top(source.file)) {
        built = binaries.extract_if(.., |binary| is_built(binary)).last();
    }
    if !binaries.is_empty() {
        binaries.extend(sources.extract_if(.., |source| is_at_top(source.file)).next());
    }
    if let Some(game) = only(folder, binaries.iter().map(|game| game.file.to_owned()).collect())? {
        return Ok(Found::File(game));
    }
    // What was built from the sources knows where they start.
    let start = built.and_then(|built| sources.iter().position(|it| it.locations.first() == built.locations.first()));
    let mut files: Vec<_> = sources.iter().map(|source| source.file.to_owned()).collect();
    match start {
        Some(start) => files[..=start].rotate_right(1),
        None => files = start_first(folder, files)?,
    }
    as_sources(files)
}

fn only(folder: &Path, mut games: Vec<PathBuf>) -> Result<Option<PathBuf>, LoadError> {
    let [one, other, ..] = &games[..] else { return Ok(games.pop()) };
    let (one, other) = (relative(one, folder), relative(other, folder));
    Err(LoadError::new(
        folder,
        phrase!(
            "both {one} and {other} could be the game; name one",
            "игрой может быть и {one}, и {other}; укажите нужный файл"
        ),
    ))
}

/// Moves the file that the game starts in to the front. Its name must say so.
pub(super) fn start_first(folder: &Path, mut files: Vec<PathBuf>) -> Result<Vec<PathBuf>, LoadError> {
    if files.len() < 2 {
        return Ok(files);
    }
    let cause = Phrase::new(
        "cannot tell which file starts the game; call it start.qsps, or name it before the folder",
        "неясно, с какого файла начинается игра; назовите его start.qsps или укажите перед папкой",
    );
    let start = start_by_name(folder, files.iter().map(PathBuf::as_path)).ok_or(LoadError::new(folder, cause))?;
    files[..=start].rotate_right(1);
    Ok(files)
}

fn start_by_name<'a>(folder: &Path, files: impl Iterator<Item = &'a Path>) -> Option<usize> {
    let stems: Vec<_> = files.map(|file| normalize_name(&stem(file))).collect();
    let own_name = normalize_name(&stem(folder));
    START_NAMES.iter().copied().chain([own_name.as_str()]).find_map(|name| {
        let first = stems.iter().position(|stem| stem == name)?;
        stems[first + 1..].iter().all(|stem| stem != name).then_some(first)
    })
}

/// Drops the files that another of them includes or opens: those are libraries, not the game or parts of it.
fn without_libraries<'a>(folder: &Path, mut files: Vec<Candidate<'a>>) -> Vec<Candidate<'a>> {
    let named: Vec<_> = files.iter().flat_map(|by| by.named_games().map(|path| (by.file, path))).collect();
    let is_library = |candidate: &Candidate<'_>| {
        let own = normalize_path(&relative(candidate.file, folder));
        let built = own.strip_suffix('s').unwrap_or(&own);
        // A source may hold a path for other ends, so only its `inclib` line counts. A binary is never a part.
        let is_quoted = |by: &Candidate<'_>| by.opens_games() && by.code.contains(&format!("'{own}'"));
        named.iter().any(|(by, path)| *by != candidate.file && (*path == own || path == built))
            || candidate.is_binary() && files.iter().any(|by| by.file != candidate.file && is_quoted(by))
    };
    let mut is_kept: Vec<_> = files.iter().map(|file| !is_library(file)).collect();
    if !is_kept.contains(&true) {
        // Chapters may open one another.
        let start = start_by_name(folder, files.iter().map(|it| it.file));
        let start = start.filter(|_| files.iter().any(Candidate::is_binary));
        is_kept = (0..files.len()).map(|at| start.is_none_or(|start| at == start)).collect();
    }
    let mut is_kept = is_kept.into_iter();
    files.retain(|_| is_kept.next() == Some(true));
    files
}

/// A file that may be the game, a part of it or a library.
struct Candidate<'a> {
    file: &'a Path,
    locations: Vec<String>,
    /// Spelt as a normalised path is.
    code: String,
}

const OPENERS: [&str; 3] = ["inclib", "addqst", "openqst"];

impl<'a> Candidate<'a> {
    /// A file that cannot be read is empty here; it is reported when it is read as part of the game.
    fn read(file: &'a Path) -> Self {
        let game = read_file(file).ok().and_then(|bytes| source::read(&bytes).ok()).unwrap_or_default();
        let code: String = game.locations.iter().flat_map(|it| it.texts()).flat_map(|text| [text, "\n"]).collect();
        let locations = game.locations.iter().map(|location| location.name.to_lowercase()).collect();
        Self { file, locations, code: normalize_name(&code).replace('\\', "/") }
    }

    fn is_binary(&self) -> bool {
        has_extension(self.file, BINARY_EXTENSIONS)
    }

    /// A build may be older than its sources, so most of its locations are enough.
    fn is_built_from(&self, written: &HashSet<String>) -> bool {
        2 * self.locations.iter().filter(|name| written.contains(*name)).count() > self.locations.len()
    }

    fn opens_games(&self) -> bool {
        OPENERS.iter().any(|word| self.code.contains(word))
    }

    fn named_games(&self) -> impl Iterator<Item = String> {
        let lines = self.code.lines().filter(|line| OPENERS.iter().any(|word| line.contains(word)));
        lines.flat_map(|line| line.split(['\'', '"']).skip(1)).flat_map(library_names)
    }
}
