//! Statements that fail whenever they are reached.

use super::Finding;
use super::nearest::nearest;
use super::survey::{Fault, Survey, ValidIn};
use crate::language::pattern::{self, SyntaxError};
use crate::translate::lower::unreleased;
use crate::translate::syntax::vocabulary::{self, Keyword, Vocabulary};
use crate::translate::syntax::{lines, statements};
use crate::{Dialect, ErrorKind, Phrase, phrase, text};

pub(super) fn check(survey: &Survey, dialect: Dialect) -> Vec<Finding> {
    let faults = survey.faults.iter().map(|fault| explain(fault, dialect));
    let patterns = survey.patterns.iter().filter_map(|(site, pattern)| {
        let SyntaxError(english, russian) = pattern::parse(pattern).err()?;
        let message = phrase!("incorrect regular expression: {english}", "ошибка в регулярном выражении: {russian}");
        let hint = Phrase::new(
            "to match one of ( ) [ ] { } * + ? itself, put a backslash before it",
            "чтобы искать сам знак ( ) [ ] { } * + ?, поставьте перед ним обратную косую черту",
        );
        Some(Finding::error(ErrorKind::IncorrectRegex.name(), *site, message, hint).focused(pattern))
    });
    faults.chain(patterns).collect()
}

fn explain(fault: &Fault, dialect: Dialect) -> Finding {
    let Fault { site, kind, statement, code, valid_in } = fault;
    if let Some(code) = code {
        return missing_label(fault, code, dialect);
    }
    if let Some(ValidIn::Unreleased(word)) = valid_in {
        let hint =
            Phrase::new("no player has it yet; do without it", "его пока нет ни в одном плеере; обойдитесь без него");
        return Finding::error(kind.name(), *site, unreleased(word), hint).focused(word);
    }
    let words = words(statement, dialect);
    let is_foreign = |&(at, word): &(usize, &&str)| {
        home_of(word, dialect).is_some_and(|valid_in| at == 0 || Vocabulary::of(valid_in).function(word).is_some())
    };
    if let Some((_, word)) = words.iter().enumerate().find(is_foreign) {
        return foreign_keyword(word, *site, dialect);
    }
    let hint = match valid_in {
        Some(ValidIn::Dialect(other)) => {
            phrase!("{}; or, {}", "{:#}; или, {:#}", remedy(fault, dialect), flag_hint(*other))
        }
        _ => remedy(fault, dialect),
    };
    Finding::error(kind.name(), *site, kind.phrase(), hint)
}

pub(super) fn remedy(fault: &Fault, dialect: Dialect) -> Phrase {
    let words = words(&fault.statement, dialect);
    match fault.kind {
        ErrorKind::Syntax if fault.statement.contains("=+") => {
            Phrase::new("to add, write `+=`", "чтобы прибавить, пишите `+=`")
        }
        ErrorKind::ArgumentCount => arities(&words, dialect),
        ErrorKind::TypeMismatch => Phrase::new(
            "a string stands where a number is needed; a string variable's name starts with `$`",
            "здесь строка, а нужно число; имя строковой переменной начинается с `$`",
        ),
        ErrorKind::ColonNotFound => Phrase::new(
            "the heading of `if`, `elseif`, `act` or `loop` ends with `:`",
            "заголовок `if`, `elseif`, `act` и `loop` кончается на `:`",
        ),
        ErrorKind::EndNotFound => Phrase::new(
            "each `if`, `act` and `loop` block needs an `end`; one inside may have taken this one's",
            "каждому блоку `if`, `act` и `loop` нужен свой `end`; возможно, этот достался вложенному блоку",
        ),
        ErrorKind::EqualsNotFound => {
            Phrase::new("an assignment is `name = value`", "присваивание пишется так: `имя = значение`")
        }
        ErrorKind::QuoteNotFound => {
            Phrase::new("a quote inside a string is written twice", "кавычка внутри строки удваивается")
        }
        ErrorKind::BracketNotFound => Phrase::new(
            "each `(`, `[`, `{` and `<<` needs its partner",
            "у каждой `(`, `[`, `{` и `<<` должна быть пара",
        ),
        ErrorKind::IncorrectName => Phrase::new(
            "a name has no spaces or signs, and does not start with a digit",
            "в имени нет пробелов и знаков, и оно не начинается с цифры",
        ),
        ErrorKind::UnknownAction => unknown_action(&words),
        ErrorKind::CodeNotFound => {
            Phrase::new("a statement must follow `:`, `else` and `step`", "после `:`, `else` и `step` нужен оператор")
        }
        ErrorKind::WhileNotFound => Phrase::new(
            "a loop is `loop i = 0 while i < 9 step i += 1:`",
            "цикл пишется так: `loop i = 0 while i < 9 step i += 1:`",
        ),
        ErrorKind::ToNotFound => Phrase::new("a loop is `for i = 1 to 9:`", "цикл пишется так: `for i = 1 to 9:`"),
        ErrorKind::ComplexExpression => {
            Phrase::new("split it into smaller statements", "разбейте его на несколько операторов")
        }
        _ => Phrase::new(
            "look for a missing operand, or a stray comma or sign",
            "поищите пропущенный операнд, лишнюю запятую или лишний знак",
        ),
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
        Some(label) if text::eq_ignoring_case(label, written) => {
            Phrase::new("a jump cannot leave the action that it is in", "`jump` не может выйти из своего действия")
        }
        Some(label) => phrase!("did you mean {label:?}?", "может быть, {label:?}?"),
        None => phrase!(
            "a label is a line of its own in the same code: `:{written}`",
            "метка — это отдельная строка в том же коде: `:{written}`"
        ),
    };
    Finding::error(fault.kind.name(), fault.site, phrase!("no label {written:?}", "нет метки {written:?}"), hint)
        .focused(written)
}

/// What each statement or function among the words takes.
fn arities(words: &[&str], dialect: Dialect) -> Phrase {
    let vocabulary = Vocabulary::of(dialect);
    let mut told = Vec::new();
    for word in words {
        let arity = match (vocabulary.keyword(word), vocabulary.function(word)) {
            (Some(Keyword::Builtin(overloads)), _) => vocabulary::arity(overloads),
            (_, Some(function)) => function.arity(dialect),
            _ => continue,
        };
        let line = match arity.into_inner() {
            (least, most) if least == most => {
                phrase!("`{}` takes {least}", "число аргументов `{}`: {least}", word.to_lowercase())
            }
            (least, most) => phrase!(
                "`{}` takes {least} to {most}",
                "число аргументов `{}`: от {least} до {most}",
                word.to_lowercase()
            ),
        };
        if !told.contains(&line) {
            told.push(line);
        }
    }
    Phrase::join(told, "; ").unwrap_or(Phrase::new(
        "look for a missing argument or a stray comma",
        "поищите пропущенный аргумент или лишнюю запятую",
    ))
}

fn unknown_action(words: &[&str]) -> Phrase {
    let builtins = crate::translate::builtins::Builtin::ALL.iter().flat_map(|builtin| builtin.signature().spellings);
    let known = ["GOTO", "GOSUB", "XGOTO", "JUMP", "DYNAMIC", "ELSEIF", "LOCAL", "ACT"].iter().chain(builtins).copied();
    match words.first().and_then(|first| nearest(first, known.clone()).filter(|it| !text::eq_ignoring_case(it, first)))
    {
        Some(keyword) => phrase!("did you mean `{}`?", "может быть, `{}`?", keyword.to_lowercase()),
        None => Phrase::new(
            "join values with an operator and statements with `&`; text needs quotes, and a comment needs `!`",
            "между значениями нужен знак операции, между операторами — `&`; текст берут в кавычки, а комментарий начинают с `!`",
        ),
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
        Some(own) => {
            phrase!("write `{own}`, or pass --dialect {other}", "напишите `{own}` или укажите --dialect {other}")
        }
        None => flag_hint(other),
    };
    Finding::warning(
        "other-dialect",
        site,
        phrase!("`{word}` belongs to QSP {other}, not {dialect}", "`{word}` есть в QSP {other}, но не в {dialect}"),
        hint,
    )
    .focused(&word)
}

fn own_spelling(word: &str, dialect: Dialect) -> Option<&'static str> {
    const SYNONYMS: [[&str; 3]; 2] = [["inclib", "addqst", "addlib"], ["freelib", "killqst", "dellib"]];
    SYNONYMS.into_iter().find(|words| words.contains(&word))?.into_iter().find(|word| !is_foreign(word, dialect))
}

fn flag_hint(other: Dialect) -> Phrase {
    phrase!(
        "if the game is written for {other}, pass --dialect {other}",
        "если игра написана для {other}, укажите --dialect {other}"
    )
}
