//! Paths as games write them.

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The one spelling of a path: lower case, composed letters, forward slashes, and no `.` parts.
///
/// A `..` cancels the part before it, so the result starts with `..` only if the path leaves its folder.
pub fn normalize_path(written: &str) -> String {
    normalize_name(&path_parts(written).join("/"))
}

/// The one spelling of a file's name. macOS stores й and ё as two characters each.
pub fn normalize_name(name: &str) -> String {
    let lower = name.to_lowercase();
    if is_nfc(&lower) { lower } else { lower.nfc().collect() }
}

/// Whether a file, or a folder on the way to it, has a name that starts with a dot.
pub fn is_hidden(path: &str) -> bool {
    path_parts(path).iter().any(|part| part.starts_with('.'))
}

/// The steps of a path, with `..` left only at the start.
pub fn path_parts(written: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for part in written.trim().split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts
}

/// The normalised paths that a library or game may be found at, best first: `x.qsp` also finds `x.qsps`.
pub fn library_names(written: &str) -> impl Iterator<Item = String> + use<> {
    let exact = normalize_path(written);
    let source = exact.ends_with(".qsp").then(|| format!("{exact}s"));
    std::iter::once(exact).chain(source)
}
