//! Finds the game in a folder.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::listing::{BINARY_EXTENSIONS, Listing, SOURCE_EXTENSIONS, files_under, has_extension, relative, stem};
use super::{LoadError, qspignore};
use crate::read::files::{is_built_by_us, locate, parent, read_file};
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

/// `likely` is the name, without an extension, of the file that settles a doubt.
pub(super) fn find_game(folder: &Path, likely: Option<&str>) -> Result<Found, LoadError> {
    project_file(folder).map_or_else(|| find_loose_game(folder, likely), |file| Ok(Found::File(file)))
}

/// As if the folder had no project file.
pub(super) fn find_loose_game(folder: &Path, likely: Option<&str>) -> Result<Found, LoadError> {
    let (mut top, subfolders) = Listing::Visible.entries(folder)?;
    qspignore::apply(folder, &mut top)?;
    let of_kind = |files: &[PathBuf], extensions| -> Vec<PathBuf> {
        files.iter().filter(|file| has_extension(file, extensions)).cloned().collect()
    };
    if let Some(project) = only(folder, of_kind(&top, &["qproj"]))? {
        return Ok(Found::File(project));
    }
    let mut all = files_under(folder)?;
    qspignore::apply(folder, &mut all)?;
    let (sources, binaries) = (of_kind(&all, SOURCE_EXTENSIONS), of_kind(&top, BINARY_EXTENSIONS));
    if binaries.is_empty() && of_kind(&top, SOURCE_EXTENSIONS).is_empty() {
        // What the outer folder ignores would be seen again from the inner one.
        if let Some(inner) = inner_folder(&subfolders, &all).filter(|_| !folder.join(qspignore::NAME).exists()) {
            return find_game(inner, likely);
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
    choose(folder, sources, binaries, likely)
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
fn choose(
    folder: &Path,
    sources: Vec<PathBuf>,
    mut binaries: Vec<PathBuf>,
    likely: Option<&str>,
) -> Result<Found, LoadError> {
    let is_at_top = |file: &Path| parent(file) == folder;
    let as_sources = |files| Ok(Found::Sources { files, folder: folder.to_owned() });
    let stems: HashSet<_> =
        sources.iter().filter(|source| is_at_top(source)).map(|source| source.file_stem()).collect();
    binaries.retain(|binary| !stems.contains(&binary.file_stem()));
    match (&sources[..], &binaries[..]) {
        ([_], []) => return as_sources(sources),
        ([], [binary]) => return Ok(Found::File(binary.clone())),
        _ => {}
    }
    let mut candidates: Vec<_> = sources.iter().chain(&binaries).map(|file| Candidate::read(file)).collect();
    let texts = candidates.iter().filter(|it| !it.is_binary());
    let written: HashSet<_> = texts.flat_map(|source| source.locations.clone()).collect();
    let is_built = |binary: &Candidate<'_>| binary.is_binary() && binary.is_built_from(&written);
    // A published game may come with its sources in a subfolder. What we built stands for them.
    let is_published = |binary: &Candidate<'_>| is_built(binary) && !is_built_by_us(binary.file);
    if !sources.iter().any(|source| is_at_top(source)) && candidates.iter().any(is_published) {
        candidates.retain(Candidate::is_binary);
    }
    let (mut binaries, mut sources): (Vec<_>, Vec<_>) =
        without_libraries(folder, candidates).into_iter().partition(Candidate::is_binary);

    let built = binaries.extract_if(.., |binary| !sources.is_empty() && is_built(binary)).last();
    if !binaries.is_empty() {
        binaries.extend(sources.extract_if(.., |source| is_at_top(source.file)).next());
    }
    if let Some(game) =
        binaries.iter().find(|game| likely.is_some_and(|name| stem(game.file).eq_ignore_ascii_case(name)))
    {
        return Ok(Found::File(game.file.to_owned()));
    }
    if let Some(game) = only(folder, binaries.iter().map(|game| game.file.to_owned()).collect())? {
        return Ok(Found::File(game));
    }
    // What was built from the sources knows where they start.
    let start = built.and_then(|built| sources.iter().position(|it| it.locations.first() == built.locations.first()));
    let mut files: Vec<_> = sources.iter().map(|source| source.file.to_owned()).collect();
    match start {
        Some(start) => files[..=start].rotate_right(1),
        None => files = start_first(folder, files, likely)?,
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
pub(super) fn start_first(
    folder: &Path,
    mut files: Vec<PathBuf>,
    likely: Option<&str>,
) -> Result<Vec<PathBuf>, LoadError> {
    if files.len() < 2 {
        return Ok(files);
    }
    let cause = Phrase::new(
        "cannot tell which file starts the game; call it start.qsps, or name it before the folder",
        "неясно, с какого файла начинается игра; назовите его start.qsps или укажите перед папкой",
    );
    let start =
        start_by_name(folder, files.iter().map(PathBuf::as_path), likely).ok_or(LoadError::new(folder, cause))?;
    files[..=start].rotate_right(1);
    Ok(files)
}

fn start_by_name<'a>(folder: &Path, files: impl Iterator<Item = &'a Path>, likely: Option<&str>) -> Option<usize> {
    let stems: Vec<_> = files.map(|file| normalize_name(&stem(file))).collect();
    let own_names: Vec<_> = likely.into_iter().chain([&*stem(folder)]).map(normalize_name).collect();
    START_NAMES.iter().copied().chain(own_names.iter().map(String::as_str)).find_map(|name| {
        let first = stems.iter().position(|stem| stem == name)?;
        stems[first + 1..].iter().all(|stem| stem != name).then_some(first)
    })
}

/// Drops the files that another of them includes or opens: those are libraries, not the game or parts of it.
fn without_libraries<'a>(folder: &Path, mut files: Vec<Candidate<'a>>) -> Vec<Candidate<'a>> {
    let mut named: HashMap<_, Vec<_>> = HashMap::new();
    files.iter().for_each(|by| by.named_games().for_each(|path| named.entry(path).or_default().push(by.file)));
    let openers: Vec<_> = files.iter().filter(|by| by.opens_games()).collect();
    let is_library = |candidate: &Candidate<'_>| {
        let own = normalize_path(&relative(candidate.file, folder));
        let mut namers =
            [&own, own.strip_suffix('s').unwrap_or(&own)].into_iter().filter_map(|it| named.get(it)).flatten();
        // A source may hold a path for other ends, so only its `inclib` line counts. A binary is never a part.
        let is_quoted = |by: &&Candidate<'_>| by.file != candidate.file && by.code.contains(&format!("'{own}'"));
        namers.any(|by| *by != candidate.file) || candidate.is_binary() && openers.iter().any(is_quoted)
    };
    let mut is_kept: Vec<_> = files.iter().map(|file| !is_library(file)).collect();
    if !is_kept.contains(&true) {
        // Chapters may open one another.
        let start = start_by_name(folder, files.iter().map(|it| it.file), None);
        let start = start.filter(|_| files.iter().any(Candidate::is_binary));
        is_kept = (0..files.len()).map(|at| start.is_none_or(|start| at == start)).collect();
    }
    let mut is_kept = is_kept.into_iter();
    files.retain(|_| is_kept.next() == Some(true));
    files
}

/// A source beside this one, or below it, and a location of that which this one names and lacks.
pub(super) fn needed_beside(source: &Path) -> Option<(PathBuf, String)> {
    let folder = parent(Some(source).filter(|source| has_extension(source, SOURCE_EXTENSIONS))?);
    let (own, files) = (Candidate::read(source), qspignore::sources(folder).ok()?);
    let mut wanted: HashSet<_> = own.code.split(['\'', '"']).collect();
    own.locations.iter().for_each(|name| _ = wanted.remove(name.as_str()));
    let others = without_libraries(folder, files.iter().map(|file| Candidate::read(file)).collect());
    others.into_iter().find_map(|other| {
        Some((other.file.to_owned(), other.locations.into_iter().find(|name| wanted.contains(name.as_str()))?))
    })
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
