//! Text for terminals.

use crate::saves::Note;

/// Whether a terminal would obey the character, or reorder the line for it, instead of showing it.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text without control characters, apart from line feeds and tabs.
pub fn printable(text: &str) -> String {
    text.chars().filter(|&character| matches!(character, '\n' | '\t') || !is_control(character)).collect()
}

/// What a slot holds, as in "5 minutes ago, in hall".
pub fn contents(note: Option<&Note>) -> String {
    match note {
        None => "empty".to_owned(),
        Some(note) if note.location.is_empty() => age(note.saved_at),
        Some(note) => format!("{}, in {}", age(note.saved_at), note.location),
    }
}

/// How long ago a moment was, in round figures.
fn age(seconds_since_1970: u64) -> String {
    let minutes = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs().saturating_sub(seconds_since_1970) / 60;
    match minutes {
        0..2 => "just now".to_owned(),
        2..120 => format!("{minutes} minutes ago"),
        120..2880 => format!("{} hours ago", minutes / 60),
        _ => format!("{} days ago", minutes / 1440),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_bells_and_overrides_are_dropped() {
        assert_eq!(printable("a\x1b[2J\x07\u{9b}\u{202e}б\r\n\tc"), "a[2Jб\n\tc");
    }
}
