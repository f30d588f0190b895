//! Rust names for a game's names, which may hold anything.
//!
//! A function's name has a prefix and a local's has a number, so neither can be a keyword or hide what the runtime
//! exports. Constants are upper case, in modules of their own.

use foldhash::HashMap;
use proc_macro2::Ident;
use quote::format_ident;

#[derive(Default)]
pub struct Identifiers {
    /// Each name that is taken, and the last number that was added to it.
    taken: HashMap<String, u32>,
}

impl Identifiers {
    pub fn function(&mut self, stem: &str) -> Ident {
        format_ident!("{}", self.unique(stem.to_owned()))
    }

    pub fn constant(&mut self, module: &str, name: &str) -> Ident {
        let name = self.unique(format!("{module}:{}", words(name).to_ascii_uppercase()));
        format_ident!("{}", &name[module.len() + 1..])
    }

    fn unique(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        while self.taken.contains_key(&name) {
            let number = self.taken.entry(wanted.clone()).or_insert(1);
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        self.taken.insert(name.clone(), 1);
        name
    }
}

pub fn local(stem: &str, number: u32) -> Ident {
    format_ident!("{}_{number}", words(stem))
}

/// Lower-case ASCII words joined by `_`, starting with a letter. Russian is transliterated.
pub fn words(name: &str) -> String {
    const RUSSIAN: [&str; 32] = [
        "a", "b", "v", "g", "d", "e", "zh", "z", "i", "y", "k", "l", "m", "n", "o", "p", "r", "s", "t", "u", "f", "kh",
        "ts", "ch", "sh", "shch", "", "y", "", "e", "yu", "ya",
    ];
    let mut words = String::new();
    for char in name.chars().take(40).map(qsp_front::text::lower) {
        match char {
            'a'..='z' | '0'..='9' => words.push(char),
            'а'..='я' => words.push_str(RUSSIAN[char as usize - 'а' as usize]),
            'ё' => words.push_str("yo"),
            _ if words.is_empty() || words.ends_with('_') => {}
            _ => words.push('_'),
        }
    }
    let words = words.trim_end_matches('_');
    if words.starts_with(|char: char| char.is_ascii_alphabetic()) { words.to_owned() } else { format!("n{words}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_mangle_alike_stay_apart() {
        let mut identifiers = Identifiers::default();
        let names = ["a.b", "a b", "A_B_2", "a?b", "щит", "", "*/", "7"]
            .map(|name| identifiers.constant("var", name).to_string());
        assert_eq!(names, ["A_B", "A_B_2", "A_B_2_2", "A_B_3", "SHCHIT", "N", "N_2", "N7"]);
    }
}
