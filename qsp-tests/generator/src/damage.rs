//! Slips of the keyboard.

use fastrand::Rng;

const CHARACTERS: &str = "'\"()[]{}:&!,=<>+-*/$%#@_ \n\t.;?\\1aя";
const WORDS: &[&str] = &[
    " end ", "\nend\n", " else ", "\nelse\n", "elseif ", " if ", " and ", " no ", " mod ", " while ", " step ", "act ",
    "local ", "let ", " _\n", "<<", ">>", "()", "[]", "&!",
];

/// Deletes, inserts, replaces or swaps something at one place.
pub fn slip(code: &str, rng: &mut Rng) -> String {
    let mut code: Vec<char> = code.chars().collect();
    let characters: Vec<char> = CHARACTERS.chars().collect();
    // Punctuation is where the syntax is.
    let mut places = std::iter::repeat_with(|| rng.usize(..code.len().max(1))).take(3);
    let Some(at) = places.find(|&at| code.get(at).is_some_and(|char| !char.is_alphanumeric())) else {
        return code.into_iter().collect();
    };
    let (character, last) = (characters[rng.usize(..characters.len())], code.len() - 1);
    match rng.u32(..10) {
        0..3 => _ = code.remove(at),
        3..5 => code.insert(at + rng.usize(..2), character),
        5 => code[at] = character,
        6 => code.swap(at, last.min(at + 1)),
        7 => _ = code.drain(at..=last.min(at + rng.usize(..8))),
        _ => _ = code.splice(at..at, WORDS[rng.usize(..WORDS.len())].chars()),
    }
    code.into_iter().collect()
}
