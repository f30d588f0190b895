//! Pictures, sounds and libraries that are not there.

use std::collections::HashSet;

use super::Finding;
use super::survey::Survey;
use crate::source::normalize_path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Picture,
    Sound,
    Library,
    /// What `openqst` opens.
    Game,
}

/// Each missing file is reported once, where it is first named.
pub(super) fn check(survey: &Survey, exists: impl Fn(&str, FileKind) -> bool) -> Vec<Finding> {
    let mut seen = HashSet::new();
    let files = survey
        .files
        .iter()
        .filter(|(_, kind, path)| is_plain(path) && seen.insert(normalize_path(path)) && !exists(path, *kind));
    let finding = |(site, kind, path): &(_, FileKind, String)| {
        let message = format!("no {} file \"{}\"", format!("{kind:?}").to_lowercase(), path.trim());
        let hint = "a path leads from the folder of the game, and cannot leave it";
        Finding::warning("missing-file", *site, message, hint).focused(path.trim())
    };
    files.map(finding).collect()
}

/// Not an address, and not a pattern that the game fills in later.
fn is_plain(path: &str) -> bool {
    let extension = path.trim().rsplit_once('.').map_or("", |(_, extension)| extension);
    (2..=4).contains(&extension.len())
        && extension.chars().all(char::is_alphanumeric)
        && !path.starts_with("//")
        && !path.contains([':', '<', '>', '%', '#', '*', '?', '|', '{', '$', '\r'])
}
