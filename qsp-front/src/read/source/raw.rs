//! Raw lines, which hold what TXT2GAM text cannot: an end mark in code, an unclosed quote, half a line break.
//!
//! `!qspc:raw ! it%27s late` stands for the line `! it's late`, and opens and ends nothing. To other tools it is a comment.

pub(super) const PREFIX: &str = "!qspc:raw ";

#[cfg(feature = "load")]
pub(super) fn encode(line: &str) -> String {
    let mut raw = String::from(PREFIX);
    for (at, char) in line.char_indices() {
        // Editors remove a space at the end of a line.
        if char.is_ascii_control() || "%'\"{}".contains(char) || &line[at..] == " " {
            raw += &format!("%{:02X}", u32::from(char));
        } else {
            raw.push(char);
        }
    }
    raw
}

/// None if the line is not a raw one.
pub(super) fn decode(raw: &str) -> Option<String> {
    let mut pieces = raw.strip_prefix(PREFIX)?.split('%');
    let mut line = pieces.next()?.to_owned();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => line.extend([char::from(byte)].into_iter().chain(piece[2..].chars())),
            None => line.extend(["%", piece]),
        }
    }
    Some(line)
}
