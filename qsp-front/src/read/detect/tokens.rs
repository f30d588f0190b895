//! A rough split of code into tokens, the same for all dialects, that never fails.

use crate::read::source::line::Nesting;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A name, a keyword or a number.
    Word(&'a str),
    /// What stands between quotes, as written, and the quote.
    Text(&'a str, u8),
    /// What stands between braces.
    Block(&'a str),
    Mark(u8),
}

impl Token<'_> {
    /// Whether this is one of these lower-case words, in any case and with or without `$`.
    pub fn is_any(self, words: &[&str]) -> bool {
        matches!(self, Self::Word(word) if words.iter().any(|it| word.trim_start_matches('$').eq_ignore_ascii_case(it)))
    }

    pub fn is(self, word: &str) -> bool {
        self.is_any(&[word])
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Word(word) if word.bytes().all(|byte| byte.is_ascii_digit()))
    }

    /// Whether this is a string, or the name of something that gives one.
    pub fn is_string(self) -> bool {
        matches!(self, Self::Text(..)) || matches!(self, Self::Word(word) if word.starts_with('$'))
    }
}

/// Takes the next logical line off `code` and puts its tokens, without comment or label, in `tokens`.
pub(super) fn next_line<'a>(code: &mut &'a str, tokens: &mut Vec<Token<'a>>) {
    tokens.clear();
    let bytes = code.as_bytes();
    let (mut at, mut in_comment) = (0, false);
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        at += 1;
        let token = match byte {
            b'\n' if tokens.pop_if(|last| *last == Token::Word("_")).is_none() => break,
            b' ' | b'\t' | b'\r' | b'\n' => continue,
            b'\'' | b'"' | b'{' => {
                let end = closing(bytes, start);
                at = bytes.len().min(end + 1);
                let inside = &code[start + 1..end];
                if byte == b'{' { Token::Block(inside) } else { Token::Text(inside, byte) }
            }
            _ if in_comment => continue,
            _ if is_delimiter(byte) => Token::Mark(byte),
            _ => {
                at += bytes[at..].iter().take_while(|&&byte| !is_delimiter(byte)).count();
                Token::Word(&code[start..at])
            }
        };
        in_comment |= match (token, tokens.last()) {
            (Token::Mark(b'!' | b':'), None) | (Token::Mark(b'!'), Some(Token::Mark(b'&' | b':'))) => true,
            (Token::Mark(b'!'), Some(last)) => last.is("else"),
            _ => false,
        };
        if !in_comment {
            tokens.push(token);
        }
    }
    *code = &code[at..];
}

/// The offset of what closes the quote or brace at `start`, or else of the end.
fn closing(bytes: &[u8], start: usize) -> usize {
    let mut nesting = Nesting::default();
    let closes = |&at: &usize| {
        nesting.step(bytes[at]);
        !nesting.is_open() && (bytes[at] == b'}' || bytes.get(at + 1) != Some(&bytes[at]))
    };
    (start..bytes.len()).find(closes).unwrap_or(bytes.len())
}

fn is_delimiter(byte: u8) -> bool {
    matches!(byte, 0..=b'"' | b'&'..=b'-' | b'/' | b':' | b'<'..=b'>' | b'[' | b']' | b'{' | b'}')
}
