//! Rust names for a game's names, which may hold anything.

use foldhash::{HashMap, HashSet};
use proc_macro2::Ident;
use quote::format_ident;

const LONGEST: usize = 60;

/// Rust's words, those that generated code has for itself, and those that clippy or Windows refuses.
const RESERVED: &str = "\
    abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen if \
    impl in let loop macro match mod move mut override priv pub ref return self Self static struct super trait true \
    try type typeof unsafe unsized use virtual where while yield \
    vm fail divide modulo equal same folded_key key_length frame_of name_table key loc names passed list qsp_runtime core std \
    PROGRAM GAME LOCATIONS BLOCKS KEYS VARIABLE_NAMES LOCATION_NAMES \
    foo baz quux con prn aux nul";

/// The letters that a name keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alphabet {
    /// Russian is transliterated. Other letters set off lints that only a crate's root can allow.
    Ascii,
    Own,
}

/// The names of one namespace.
pub struct Identifiers {
    pub alphabet: Alphabet,
    /// Each name that is taken, and the last number that was added to it.
    taken: HashMap<String, u32>,
    /// No item may have the name of a local, which would hide it or be taken for it.
    locals: HashSet<String>,
    /// No code calls these by name, so a local may hide them.
    locations: HashSet<String>,
}

impl Identifiers {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, taken: HashMap::default(), locals: HashSet::default(), locations: HashSet::default() }
    }

    pub fn function(&mut self, name: &str) -> Ident {
        self.unique(unreserved(led_by("location_", words(name, self.alphabet))))
    }

    pub fn location(&mut self, name: &str) -> Ident {
        let ident = self.function(name);
        self.locations.insert(ident.to_string());
        ident
    }

    /// Of a file too.
    pub fn module(&mut self, name: &str) -> Ident {
        self.unique(unreserved(led_by("locations_", words(name, Alphabet::Ascii))))
    }

    pub fn constant(&mut self, name: &str) -> Ident {
        self.unique(unreserved(constant(name, self.alphabet)))
    }

    /// For a module that holds nothing else, and so reserves no name.
    pub fn lone_constant(&mut self, name: &str) -> Ident {
        self.unique(constant(name, self.alphabet))
    }

    /// Of a type or a variant.
    pub fn capitalised(&mut self, name: &str) -> Ident {
        let capitalised = |word: &str| {
            let mut chars = word.chars();
            chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect::<String>()
        };
        let name: String = led_by("n", words(name, self.alphabet)).split('_').map(capitalised).collect();
        self.numbered(if name == "Self" { "Itself".into() } else { name }, "")
    }

    /// It differs from those that are live, and may hide any other local.
    pub fn local(&mut self, prefix: &str, name: &str, is_live: impl Fn(&str) -> bool) -> Ident {
        let stem = unreserved(format!("{prefix}{}", led_by("value_", words(name, self.alphabet))));
        let (mut name, mut number) = (stem.clone(), 1);
        while (self.taken.contains_key(&name) && !self.locations.contains(&name)) || is_live(&name) {
            number += 1;
            name = unreserved(format!("{}_{number}", stem.trim_end_matches('_')));
        }
        let ident = format_ident!("{name}");
        self.locals.insert(name);
        ident
    }

    fn unique(&mut self, wanted: String) -> Ident {
        let separator = if wanted.ends_with('_') { "" } else { "_" };
        self.numbered(wanted, separator)
    }

    fn numbered(&mut self, wanted: String, separator: &str) -> Ident {
        let mut name = wanted.clone();
        while self.taken.contains_key(&name) || self.locals.contains(&name) {
            let number = self.taken.entry(wanted.clone()).or_insert(1);
            *number += 1;
            name = unreserved(format!("{wanted}{separator}{number}"));
        }
        let ident = format_ident!("{name}");
        self.taken.insert(name, 1);
        ident
    }
}

/// Whether a constant has this name as it stands, but for its case.
pub fn is_kept_whole(name: &str) -> bool {
    constant(name, Alphabet::Own) == name.to_uppercase()
}

fn constant(name: &str, alphabet: Alphabet) -> String {
    let name = name.to_lowercase();
    let words = words(&name, alphabet);
    let is_plain = name.chars().all(|char| char == '_' || is_letter_or_digit(char, alphabet));
    match words.as_str() {
        "" => "UNNAMED".into(),
        _ => led_by("_", if is_plain { name } else { words }).to_uppercase(),
    }
}

fn led_by(prefix: &str, words: String) -> String {
    match words.chars().next() {
        None => prefix.trim_end_matches('_').to_owned(),
        Some('0'..='9') => format!("{prefix}{words}"),
        Some(_) => words,
    }
}

fn unreserved(name: String) -> String {
    // The states of machines, and the locals that are named by their numbers.
    let stem = name.trim_end_matches(|char: char| char.is_ascii_digit());
    let is_generated =
        name == "label" || (stem != name && ["label_", "v"].contains(&stem)) || name.starts_with("VERSION_");
    if is_generated || RESERVED.split(' ').any(|word| word == name) { name + "_" } else { name }
}

/// The letters are those that stay apart when rustc normalises a name, and change case as it expects.
fn is_letter_or_digit(char: char, alphabet: Alphabet) -> bool {
    let is_own = || {
        matches!(char, 'à'..='ö' | 'ø'..='į' | 'Ĵ'..='ķ' | 'Ł'..='ň' | 'Ō'..='ž' | 'ß' | 'α'..='ω' | 'а'..='џ' | 'ґ')
            || matches!(char, 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '一'..='鿯' | '가'..='힣')
    };
    matches!(char, 'a'..='z' | '0'..='9') || (alphabet == Alphabet::Own && is_own())
}

/// Lower-case words joined by `_`.
fn words(name: &str, alphabet: Alphabet) -> String {
    const RUSSIAN: [&str; 32] = [
        "a", "b", "v", "g", "d", "e", "zh", "z", "i", "y", "k", "l", "m", "n", "o", "p", "r", "s", "t", "u", "f", "kh",
        "ts", "ch", "sh", "shch", "", "y", "", "e", "yu", "ya",
    ];
    let mut words = String::new();
    let mut follows_lower_case = false;
    for written in name.chars().take(LONGEST) {
        if std::mem::replace(&mut follows_lower_case, written.is_lowercase())
            && written.is_uppercase()
            && words.ends_with(|last| last != '_')
        {
            words.push('_');
        }
        let char = written.to_lowercase().next().unwrap_or(written);
        match char {
            _ if is_letter_or_digit(char, alphabet) => words.push(char),
            'а'..='я' => words.push_str(RUSSIAN[char as usize - 'а' as usize]),
            'ё' => words.push_str("yo"),
            _ if words.is_empty() || words.ends_with('_') => {}
            _ => words.push('_'),
        }
    }
    words.truncate(words.trim_end_matches('_').len());
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_mangle_alike_stay_apart() {
        let mut identifiers = Identifiers::new(Alphabet::Own);
        let names = ["a.b", "a b", "A_B_2", "a?b", "щит", "", "*/", "7", "_x", "game"];
        assert_eq!(
            names.map(|name| identifiers.constant(name).to_string()),
            ["A_B", "A_B_2", "A_B_2_2", "A_B_3", "ЩИТ", "UNNAMED", "UNNAMED_2", "_7", "_X", "GAME_"]
        );
    }

    #[test]
    fn no_name_hides_a_function_of_the_runtime() {
        let sources = [
            include_str!("../../../qsp-runtime/src/generated.rs"),
            include_str!("../../../qsp-runtime/src/readable/mod.rs"),
        ];
        let exports = sources
            .iter()
            .flat_map(|source| source.lines())
            .filter(|line| line.starts_with("pub ") && !line.contains(" as "));
        let names = exports.flat_map(|line| match line.strip_prefix("pub fn ") {
            Some(function) => function.split(['(', '<']).take(1).collect::<Vec<_>>(),
            None => line.rsplit("::").take(1).flat_map(|list| list.split(['{', '}', ',', ' ', ';'])).collect(),
        });
        let functions: Vec<_> = names
            .filter(|name| name.contains('_') || name.len() > 3)
            .filter(|name| name.starts_with(char::is_lowercase))
            .collect();
        assert!(functions.contains(&"frame_of") && functions.contains(&"divide"), "{functions:?}");
        assert_eq!(Vec::from_iter(functions.into_iter().filter(|&name| unreserved(name.into()) == name)), [""; 0]);
    }

    #[test]
    fn any_character_makes_a_name() {
        for alphabet in [Alphabet::Ascii, Alphabet::Own] {
            for name in ('\0'..='\u{3100}').map(String::from) {
                let mut names = Identifiers::new(alphabet);
                let made = [
                    names.function(&name),
                    names.constant(&name),
                    names.capitalised(&name),
                    names.local("", &name, |_| false),
                ];
                assert!(made.iter().all(|ident| syn::parse_str::<Ident>(&ident.to_string()).is_ok()), "{made:?}");
            }
        }
    }
}
