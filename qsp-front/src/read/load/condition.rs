//! The variables of the preprocessor, and the conditions of `!@pp:if(…)` over them.

use std::collections::HashMap;

/// A declared name stands for a word, by default itself. Any other name is false.
#[derive(Debug, Default)]
pub(super) struct Variables(HashMap<String, String>);

#[derive(Clone, Copy, PartialEq)]
enum Value<'a> {
    False,
    True,
    Word(&'a str),
}

impl Variables {
    /// Declares both the name and the word.
    pub fn declare(&mut self, name: &str, word: &str) {
        self.0.insert(word.to_owned(), word.to_owned());
        self.0.insert(name.to_owned(), word.to_owned());
    }

    /// None if the tokens are no condition.
    pub fn test(&self, condition: &[&str]) -> Option<bool> {
        let all = |terms: &[&str]| {
            terms.split(|&token| token == "and").try_fold(true, |all, term| Some(self.term(term)? && all))
        };
        condition.split(|&token| token == "or").try_fold(false, |any, terms| Some(all(terms)? || any))
    }

    fn term(&self, tokens: &[&str]) -> Option<bool> {
        match tokens {
            ["not", rest @ ..] => self.chain(rest).map(|holds| !holds),
            _ => self.chain(tokens),
        }
    }

    /// `a == b != c` means `a == b and b != c`.
    fn chain(&self, tokens: &[&str]) -> Option<bool> {
        match tokens {
            [name] => Some(self.value(name)? != Value::False),
            _ if tokens.len().is_multiple_of(2) => None,
            _ => tokens.windows(3).step_by(2).try_fold(true, |all, link| {
                let is_equal = match (self.value(link[0])?, self.value(link[2])?) {
                    (Value::True, other) | (other, Value::True) => other != Value::False,
                    (left, right) => left == right,
                };
                matches!(link[1], "==" | "!=").then_some(all && is_equal == (link[1] == "=="))
            }),
        }
    }

    fn value(&self, name: &str) -> Option<Value<'_>> {
        is_name(name).then(|| match name {
            "True" => Value::True,
            "False" => Value::False,
            _ => self.0.get(name).map_or(Value::False, |word| Value::Word(word)),
        })
    }
}

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(is_letter) && !matches!(token, "and" | "or" | "not")
}

/// Words, `==`, `!=` and single signs. Space only parts them.
pub(super) fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = match first {
            _ if is_letter(first) => text.find(|char| !is_letter(char)).unwrap_or(text.len()),
            '=' | '!' if text[1..].starts_with('=') => 2,
            _ => first.len_utf8(),
        };
        tokens.extend((!first.is_whitespace()).then_some(&text[..length]));
        text = &text[length..];
    }
    tokens
}

fn is_letter(char: char) -> bool {
    char.is_alphanumeric() || char == '_'
}
