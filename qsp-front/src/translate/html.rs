//! The links and pictures in a string of HTML.

use crate::language::html::quoted_values;

/// The code of each `exec:` link that is whole within the text and means the same in every player.
pub fn link_code(text: &str) -> impl Iterator<Item = String> {
    attributes(text, "href").filter_map(|value| {
        let (scheme, code) = value.split_at_checked("exec:".len())?;
        let has_entity = ["&quot", "&lt;", "&gt;", "&amp;", "&apos", "&#"].iter().any(|entity| code.contains(entity));
        // Doubled quotes around a word mean that the link is inside a string that has yet to be read as code.
        let is_quoted =
            code.split("''").skip(1).any(|rest| !rest.is_empty() && !rest.starts_with([' ', ',', ')', ':', '&']));
        (scheme.eq_ignore_ascii_case("exec:") && !has_entity && !is_quoted).then(|| code.to_owned())
    })
}

/// The `src` of each `img`.
#[cfg(feature = "lint")]
pub fn pictures(text: &str) -> impl Iterator<Item = String> {
    let tags = text.split('<').skip(1).filter(|tag| tag.get(..3).is_some_and(|name| name.eq_ignore_ascii_case("img")));
    tags.flat_map(|tag| attributes(tag, "src"))
}

/// The quoted values of an attribute, but for those with a `<<…>>` yet to be filled in.
fn attributes(text: &str, name: &str) -> impl Iterator<Item = String> {
    let is_whole = |after: &str| after.starts_with(|char: char| char.is_whitespace() || matches!(char, '>' | '/'));
    let whole = quoted_values(text, name).filter(move |quoted| quoted.after.is_some_and(is_whole));
    whole.map(|quoted| quoted.value().into_owned()).filter(|value| !value.contains("<<"))
}
