//! Named sets of characters, from the Unicode tables of `regex-syntax`.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::SyntaxError;

/// The members of a class that is written in the `regex` crate's syntax.
pub(super) fn from_tables(class: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(members)) => Some(members),
        // A class of one character is simplified to that character.
        HirKind::Literal(only) => {
            let chars = str::from_utf8(&only.0).ok()?.chars();
            Some(ClassUnicode::new(chars.map(|char| ClassUnicodeRange::new(char, char))))
        }
        _ => None,
    }
}

pub(super) fn posix(name: &str) -> Option<ClassUnicode> {
    from_tables(match name {
        "alnum" => r"[\p{Alphabetic}\d]",
        "alpha" => r"\p{Alphabetic}",
        "ascii" => r"[\x00-\x7F]",
        "blank" => r"[\t\p{Zs}]",
        "cntrl" => r"\p{Cc}",
        "digit" => r"\d",
        "graph" => r"[^\s\p{Cc}\p{Cn}]",
        "lower" => r"\p{Lowercase}",
        "print" => r"[^\p{Cc}\p{Cn}\p{Zl}\p{Zp}]",
        "punct" => r"[\p{P}\p{S}]",
        "space" => r"\s",
        "upper" => r"\p{Uppercase}",
        "word" => r"[\w--\u200C\u200D]",
        "xdigit" => r"[0-9A-Fa-f]",
        _ => return None,
    })
}

/// What `\p{name}` matches. Case, spaces, hyphens and underscores in the name do not matter.
pub(super) fn by_name(name: &str) -> Result<ClassUnicode, SyntaxError> {
    let name = name.replace([' ', '-', '_'], "").to_ascii_lowercase();
    let members = match name.as_str() {
        "punct" => from_tables(r"\p{P}"),
        "inbasiclatin" => from_tables(r"[\x00-\x7F]"),
        "inlatin1supplement" => from_tables(r"[\x80-\xFF]"),
        "ingreekandcoptic" => from_tables(r"[\u0370-\u03FF]"),
        "incyrillic" => from_tables(r"[\u0400-\u04FF]"),
        "incyrillicsupplement" => from_tables(r"[\u0500-\u052F]"),
        "ingeneralpunctuation" => from_tables(r"[\u2000-\u206F]"),
        // The tables would accept `IsLatin` and `sc=Latin`.
        name if name.starts_with("is") || !name.bytes().all(|byte| byte.is_ascii_alphanumeric()) => None,
        name => posix(name).or_else(|| from_tables(&format!(r"\p{{{name}}}"))),
    };
    members.ok_or(SyntaxError("there is no such character property", "нет такого свойства символов"))
}
