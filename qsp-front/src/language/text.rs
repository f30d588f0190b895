//! QSP's rules for characters: letter case, white space, delimiters and numbers written as text.

use crate::Dialect;
use crate::language::dialect::rules::Overflow;

/// Upper-cases one character into one character, as every case-blind name and key is.
#[inline]
pub fn upper(char: char) -> char {
    match char {
        '\0'..='\x7f' => char.to_ascii_uppercase(),
        'А'..='Я' => char,
        'а'..='я' => shifted(char, -32),
        // Greek with an iota below has a capital of one character, though Rust gives the form with two.
        '\u{1f80}'..='\u{1faf}' => char::from_u32(u32::from(char) | 8).unwrap_or(char),
        'ᾳ' | 'ῃ' | 'ῳ' => shifted(char, 9),
        _ => only(char.to_uppercase()).unwrap_or(char),
    }
}

#[inline]
pub fn lower(char: char) -> char {
    match char {
        '\0'..='\x7f' => char.to_ascii_lowercase(),
        'а'..='я' => char,
        'А'..='Я' => shifted(char, 32),
        _ => char.to_lowercase().next().unwrap_or(char),
    }
}

#[inline]
fn shifted(char: char, by: i32) -> char {
    char::from_u32(u32::from(char).wrapping_add_signed(by)).unwrap_or(char)
}

fn only(mut chars: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if chars.len() == 1 { chars.next() } else { None }
}

/// The form in which case-blind names and keys are compared.
pub fn fold(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_uppercase() } else { text.chars().map(upper).collect() }
}

pub fn eq_ignoring_case(a: &str, b: &str) -> bool {
    // What is the same byte for byte need not be decoded, and most names then differ at once.
    let same = a.floor_char_boundary(a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count());
    a[same..].chars().map(upper).eq(b[same..].chars().map(upper))
}

/// Whether a byte ends a name.
#[inline]
pub fn is_delimiter(byte: u8, dialect: Dialect) -> bool {
    matches!(byte, b'!' | b'"' | b'&'..=b'-' | b'/' | b':' | b'<'..=b'>' | b'[' | b']' | b'{' | b'}')
        || is_space(byte, dialect)
}

#[inline]
pub fn is_space(byte: u8, dialect: Dialect) -> bool {
    matches!(byte, b' ' | b'\t') || (matches!(byte, b'\r' | b'\n') && dialect.rules().line_breaks_are_space)
}

#[inline]
pub fn trim_start(text: &str, dialect: Dialect) -> &str {
    &text[text.bytes().take_while(|&byte| is_space(byte, dialect)).count()..]
}

#[inline]
pub fn trim(text: &str, dialect: Dialect) -> &str {
    let text = trim_start(text, dialect);
    &text[..text.len() - text.bytes().rev().take_while(|&byte| is_space(byte, dialect)).count()]
}

/// The length of the name that `text` starts with.
pub fn name_length(text: &str, dialect: Dialect) -> usize {
    text.bytes().take_while(|&byte| !is_delimiter(byte, dialect)).count()
}

/// The text before, between and after the `<<…>>` of a string, if none of them holds a `>>` of its own.
pub fn around_substitutions(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let before;
        (before, rest) = split_at_substitution(rest?);
        Some(before)
    })
}

/// The text before the first `<<…>>`, and that after it if it is closed.
pub const fn split_at_substitution(text: &str) -> (&str, Option<&str>) {
    const fn split_at_pair(text: &str, sign: u8) -> (&str, Option<&str>) {
        let mut rest = text.as_bytes();
        while let [first, second, ..] = *rest {
            if first == sign && second == sign {
                let (before, from) = text.split_at(text.len() - rest.len());
                return (before, Some(from.split_at(2).1));
            }
            rest = rest.split_at(1).1;
        }
        (text, None)
    }
    match split_at_pair(text, b'<') {
        (before, Some(inside)) => (before, split_at_pair(inside, b'>').1),
        whole => whole,
    }
}

/// The value of a number in code.
pub fn digits_value(digits: &str, dialect: Dialect) -> i32 {
    let overflow = dialect.rules().overflow;
    if overflow == Overflow::Wraps && digits.len() > 10 {
        i32::MAX
    } else {
        sum_digits(digits, overflow != Overflow::Wraps)
    }
}

fn sum_digits(digits: &str, saturates: bool) -> i32 {
    let value = digits.bytes().fold(0_i32, |sum, digit| sum.wrapping_mul(10).wrapping_add(i32::from(digit - b'0')));
    if value < 0 && saturates { i32::MAX } else { value }
}

/// The number that a string converts to, if it converts. A blank string is 0.
pub fn parse_number(text: &str, dialect: Dialect) -> Option<i32> {
    let text = trim(text, dialect);
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let lone_sign = digits.is_empty() && !text.is_empty();
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) || (lone_sign && !dialect.rules().lone_sign_is_number) {
        return None;
    }
    let value = sum_digits(digits, dialect.rules().overflow == Overflow::Saturates);
    Some(if text.starts_with('-') { value.wrapping_neg() } else { value })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_maps_one_character_to_one() {
        assert_eq!(fold("straße ёж ᾳᾀᾈ"), "STRAßE ЁЖ ᾼᾈᾈ");
        assert_eq!("ÉЯİ".chars().map(lower).collect::<String>(), "éяi");
    }

    #[test]
    fn dialects_read_numbers_differently() {
        let both = |text| (parse_number(text, Dialect::V5_7), parse_number(text, Dialect::V5_9));
        assert_eq!(both(" -12 "), (Some(-12), Some(-12)));
        assert_eq!(both("-"), (Some(0), None));
        assert_eq!(both("7\r\n"), (None, Some(7)));
        assert_eq!(both("2147483648"), (Some(i32::MIN), Some(i32::MAX)));
    }
}
