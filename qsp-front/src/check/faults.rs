//! Statements that fail whenever they are reached.

use super::nearest::nearest;
use super::survey::{Fault, Survey};
use super::{Finding, PatternCheck};
use crate::translate::syntax::vocabulary::{self, Keyword, Vocabulary};
use crate::translate::syntax::{lines, statements};
use crate::{Dialect, ErrorKind, text};

pub(super) fn check(survey: &Survey, dialect: Dialect, fault_in: PatternCheck) -> Vec<Finding> {
    let faults = survey.faults.iter().map(|fault| explain(fault, dialect));
    let patterns = survey.patterns.iter().filter_map(|(site, pattern)| {
        let message = format!("incorrect regular expression: {}", fault_in(pattern)?);
        let hint = "to match one of ( ) [ ] { } * + ? itself, put a backslash before it";
        Some(Finding::error(ErrorKind::IncorrectRegex.name(), *site, message, hint).focused(pattern))
    });
    faults.chain(patterns).collect()
}

fn explain(fault: &Fault, dialect: Dialect) -> Finding {
    let Fault { site, kind, statement, code, other_dialect } = fault;
    if let Some(code) = code {
        return missing_label(fault, code, dialect);
    }
    let words = words(statement, dialect);
    let is_foreign = |&(at, word): &(usize, &&str)| {
        home_of(word, dialect).is_some_and(|home| at == 0 || Vocabulary::of(home).function(word).is_some())
    };
    if let Some((_, word)) = words.iter().enumerate().find(is_foreign) {
        return foreign_keyword(word, *site, dialect);
    }
    let hint = match other_dialect {
        Some(other) => format!("{}; or, {}", remedy(fault, dialect), flag_hint(*other)),
        None => remedy(fault, dialect),
    };
    Finding::error(kind.name(), *site, kind.to_string(), hint)
}

pub(super) fn remedy(fault: &Fault, dialect: Dialect) -> String {
    let words = words(&fault.statement, dialect);
    match fault.kind {
        ErrorKind::ArgumentCount => arities(&words, dialect),
        ErrorKind::TypeMismatch => {
            "a string stands where a number is needed; a string variable's name starts with `$`".into()
        }
        ErrorKind::ColonNotFound => "the heading of `if`, `elseif`, `act` or `loop` ends with `:`".into(),
        ErrorKind::EndNotFound => {
            "each `if`, `act` and `loop` block needs an `end`; one inside may have taken this one's".into()
        }
        ErrorKind::EqualsNotFound => "an assignment is `name = value`".into(),
        ErrorKind::QuoteNotFound => "a quote inside a string is written twice".into(),
        ErrorKind::BracketNotFound => "each `(`, `[`, `{` and `<<` needs its partner".into(),
        ErrorKind::IncorrectName => "a name has no spaces or signs, and does not start with a digit".into(),
        ErrorKind::UnknownAction => unknown_action(&words),
        ErrorKind::CodeNotFound => "a statement must follow `:`, `else` and `step`".into(),
        ErrorKind::WhileNotFound => "a loop is `loop i = 0 while i < 9 step i += 1:`".into(),
        ErrorKind::ToNotFound => "a loop is `for i = 1 to 9:`".into(),
        ErrorKind::ComplexExpression => "split it into smaller statements".into(),
        _ => "look for a missing operand, or a stray comma or sign".into(),
    }
}

fn missing_label(fault: &Fault, code: &str, dialect: Dialect) -> Finding {
    let written = fault.statement.split(['\'', '"']).nth(1).unwrap_or_default().trim();
    let lines = lines::split(code, dialect);
    let labels = lines.iter().filter_map(|line| {
        let label =
            statements::split(&line.text, dialect).into_iter().next().filter(|it| it.keyword == Keyword::Label)?;
        Some(line.text[label.operands].trim())
    });
    let hint = match nearest(written, labels) {
        Some(label) if text::eq_ignoring_case(label, written) => "a jump cannot leave the action that it is in".into(),
        Some(label) => format!("did you mean {label:?}?"),
        None => format!("a label is a line of its own in the same code: `:{written}`"),
    };
    Finding::error(fault.kind.name(), fault.site, format!("no label {written:?}"), hint).focused(written)
}

/// What each statement or function among the words takes.
fn arities(words: &[&str], dialect: Dialect) -> String {
    let vocabulary = Vocabulary::of(dialect);
    let mut told = Vec::new();
    for word in words {
        let arity = match (vocabulary.keyword(word), vocabulary.function(word)) {
            (Some(Keyword::Builtin(overloads)), _) => vocabulary::arity(overloads),
            (_, Some(function)) => function.arity(dialect),
            _ => continue,
        };
        let line = match arity.into_inner() {
            (least, most) if least == most => format!("`{}` takes {least}", word.to_lowercase()),
            (least, most) => format!("`{}` takes {least} to {most}", word.to_lowercase()),
        };
        if !told.contains(&line) {
            told.push(line);
        }
    }
    if told.is_empty() { "look for a missing argument or a stray comma".into() } else { told.join("; ") }
}

fn unknown_action(words: &[&str]) -> String {
    let builtins = crate::translate::builtins::Builtin::ALL.iter().flat_map(|builtin| builtin.signature().spellings);
    let known = ["GOTO", "GOSUB", "XGOTO", "JUMP", "DYNAMIC", "ELSEIF", "LOCAL", "ACT"].iter().chain(builtins).copied();
    match words.first().and_then(|first| nearest(first, known.clone()).filter(|it| !text::eq_ignoring_case(it, first)))
    {
        Some(keyword) => format!("did you mean `{}`?", keyword.to_lowercase()),
        None => {
            "join values with an operator and statements with `&`; text needs quotes, and a comment needs `!`".into()
        }
    }
}

/// The names outside strings.
fn words(statement: &str, dialect: Dialect) -> Vec<&str> {
    let code = statement.split(['\'', '"']).step_by(2);
    let words =
        code.flat_map(|code| code.split(move |char: char| char.is_ascii() && text::is_delimiter(char as u8, dialect)));
    words.filter(|word| !word.is_empty()).collect()
}

/// The commonest dialect in which a word means something, if it means nothing in this one.
fn home_of(word: &str, dialect: Dialect) -> Option<Dialect> {
    let knows = |&dialect: &Dialect| {
        let vocabulary = Vocabulary::of(dialect);
        vocabulary.keyword(word).is_some() || vocabulary.function(word).is_some()
    };
    Dialect::COMMONEST_FIRST.into_iter().find(knows).filter(|_| !knows(&dialect))
}

pub(super) fn is_foreign(word: &str, dialect: Dialect) -> bool {
    home_of(word, dialect).is_some()
}

pub(super) fn foreign_keyword(word: &str, site: super::Site, dialect: Dialect) -> Finding {
    let (word, other) = (word.to_lowercase(), home_of(word, dialect).unwrap_or(dialect));
    let hint = match own_spelling(&word, dialect) {
        Some(own) => format!("write `{own}`, or pass --dialect {other}"),
        None => flag_hint(other),
    };
    Finding::warning("other-dialect", site, format!("`{word}` belongs to QSP {other}, not {dialect}"), hint)
        .focused(&word)
}

fn own_spelling(word: &str, dialect: Dialect) -> Option<&'static str> {
    const SYNONYMS: [[&str; 3]; 2] = [["inclib", "addqst", "addlib"], ["freelib", "killqst", "dellib"]];
    SYNONYMS.into_iter().find(|words| words.contains(&word))?.into_iter().find(|word| !is_foreign(word, dialect))
}

fn flag_hint(other: Dialect) -> String {
    format!("if the game is written for {other}, pass --dialect {other}")
}
