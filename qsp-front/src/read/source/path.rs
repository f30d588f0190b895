//! Paths as games write them.

use unicode_normalization::char::compose;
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
    if cfg!(target_family = "wasm") {
        compose_neighbours(&lower)
    } else if is_nfc(&lower) {
        lower
    } else {
        lower.nfc().collect()
    }
}

/// As much of NFC as undoes macOS's spelling. The tables for the rest would add 50 kB to a page.
fn compose_neighbours(name: &str) -> String {
    let mut composed = String::new();
    for next in name.chars() {
        let both = composed.chars().next_back().and_then(|last| compose(last, next));
        if both.is_some() {
            composed.pop();
        }
        composed.push(both.unwrap_or(next));
    }
    composed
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_composes_every_letter_as_a_desktop_does() {
        for letter in '\0'..='\u{FFFF}' {
            let name = format!("-{letter}b");
            assert_eq!(compose_neighbours(&String::from_iter(name.nfd())), String::from_iter(name.nfc()), "{letter:?}");
        }
    }
}
