//! Pictures, sounds and libraries that are not there.

use std::collections::HashSet;

use super::Finding;
use super::site::Site;
use super::survey::{FileKind, Survey};
use crate::read::source::normalize_path;
use crate::{Phrase, phrase};

/// Each missing file is reported once, where it is first named.
pub(super) fn check(survey: &Survey, exists: impl Fn(&str, FileKind) -> bool) -> Vec<Finding> {
    let files = named(survey).filter(|(_, kind, path)| !exists(path, *kind));
    let finding = |(site, kind, path): &(_, FileKind, String)| {
        let kind = match kind {
            FileKind::Picture => Phrase::new("picture", "картинки"),
            FileKind::Sound => Phrase::new("sound", "звука"),
            FileKind::Library => Phrase::new("library", "библиотеки"),
            FileKind::Game => Phrase::new("game", "игры"),
        };
        let message = phrase!("no {kind} file \"{}\"", "нет файла {kind:#} \"{}\"", path.trim());
        let hint = Phrase::new(
            "a path leads from the folder of the game, and cannot leave it",
            "путь отсчитывается от папки игры и не может выходить из неё",
        );
        Finding::warning("missing-file", *site, message, hint).focused(path.trim())
    };
    files.map(finding).collect()
}

/// Each file once.
pub(super) fn named(survey: &Survey) -> impl Iterator<Item = &(Site, FileKind, String)> {
    let mut seen = HashSet::new();
    survey.files.iter().filter(move |(.., path)| is_plain(path) && seen.insert(normalize_path(path)))
}

/// Not a mere word, an address, or a pattern that the game fills in later.
fn is_plain(path: &str) -> bool {
    path.trim().rsplit_once(['.', '/', '\\']).is_some_and(|(_, end)| end.starts_with(char::is_alphanumeric))
        && !path.starts_with("//")
        && !path.contains([':', '<', '>', '%', '#', '*', '?', '|', '{', '$', '\r'])
}
