//! The variables of the preprocessor, and the conditions of `!@pp:if(…)` over them.

use std::collections::HashMap;

/// A declared name is true, and equals both `True` and the word it was given.
#[derive(Debug, Default)]
pub(super) struct Variables(HashMap<String, String>);

impl Variables {
    /// Declares `name` or `name=word`. None if it is neither.
    pub fn declare(&mut self, declaration: &str) -> Option<()> {
        let (name, word) = declaration.split_once('=').unwrap_or((declaration, "True"));
        let (name, word) = (checked(name)?, checked(word)?);
        let value = self.0.entry(word.to_owned()).or_insert_with(|| word.to_owned()).clone();
        if !matches!(name, "True" | "False") {
            self.0.insert(name.to_owned(), value);
        }
        Some(())
    }

    /// None if the condition is malformed.
    pub fn test(&self, condition: &str) -> Option<bool> {
        let spaced = condition.replace("==", " == ").replace("!=", " != ");
        let words: Vec<_> = spaced.split_whitespace().collect();
        let all = |terms: &[&str]| {
            terms.split(|&word| word == "and").try_fold(true, |all, term| Some(self.term(term)? && all))
        };
        words.split(|&word| word == "or").try_fold(false, |any, terms| Some(all(terms)? || any))
    }

    fn term(&self, words: &[&str]) -> Option<bool> {
        let negations = words.iter().take_while(|&&word| word == "not").count();
        let holds = match words[negations..] {
            [name] => self.value(checked(name)?) != "False",
            [left, sign @ ("==" | "!="), right] => self.equal(checked(left)?, checked(right)?) == (sign == "=="),
            _ => return None,
        };
        Some(holds != (negations % 2 == 1))
    }

    fn equal(&self, left: &str, right: &str) -> bool {
        match (self.value(left), self.value(right)) {
            ("False", "False") => left == "False" || right == "False" || left == right,
            ("False", _) | (_, "False") => false,
            (one, other) => one == other || left == "True" || right == "True",
        }
    }

    fn value<'a>(&'a self, name: &'a str) -> &'a str {
        self.0.get(name).map_or(if name == "True" { name } else { "False" }, String::as_str)
    }
}

fn checked(word: &str) -> Option<&str> {
    Some(word.trim()).filter(|word| !word.is_empty() && word.chars().all(|char| char.is_alphanumeric() || char == '_'))
}
