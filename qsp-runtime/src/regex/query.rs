use super::char_set::{WORD, previous};
use super::syntax::Assertion;

/// What to look for.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub text: &'a str,
    pub from: usize,
    pub group: usize,
    /// Only a match that starts at 0 will do.
    pub anchored: bool,
}

impl Query<'_> {
    #[inline(always)]
    pub fn holds(self, assertion: Assertion, at: usize) -> bool {
        let text = self.text;
        let rest = || &text.as_bytes()[at..];
        match assertion {
            Assertion::WordBoundary | Assertion::NotWordBoundary => {
                let word = &*WORD;
                let before = previous(text, at).and_then(|before| word.step(text, before));
                (before.is_some() != word.step(text, at).is_some()) == (assertion == Assertion::WordBoundary)
            }
            Assertion::TextStart => at == 0,
            Assertion::TextEnd => at == text.len(),
            Assertion::LastLineEnd => matches!(rest(), b"" | b"\n" | b"\r\n"),
            Assertion::LineStart => at == 0 || at < text.len() && text.as_bytes()[at - 1] == b'\n',
            Assertion::LineEnd => matches!(rest(), [] | [b'\n', ..] | [b'\r', b'\n', ..]),
            Assertion::SearchStart => at == self.from,
        }
    }
}
