//! Lines that the latest dialect divides differently.

use super::Change;
use crate::check::Finding;
use crate::check::site::{Site, code_of};
use crate::language::dialect::rules::Overflow;
use crate::translate::syntax::vocabulary::Keyword;
use crate::translate::syntax::{lines, statements};
use crate::{Bundle, Dialect, Phrase, text};

const COMMENT: Change = Change {
    code: "comment-block",
    is_in: |rules| !rules.comment_opens_block,
    message: Phrase::new(
        "with only a comment after it, this now opens a block",
        "если дальше только комментарий, теперь здесь открывается блок",
    ),
    hint: Phrase::new(
        "for a block, move the comment to a line of its own; otherwise put a statement before the comment",
        "для блока перенесите комментарий на отдельную строку; иначе поставьте перед ним оператор",
    ),
};

const ELSEIF: Change = Change {
    code: "inline-elseif",
    is_in: |rules| !rules.inline_elseif,
    message: Phrase::new(
        "`elseif` within a line was passed over, and now works",
        "`elseif` внутри строки пропускался, а теперь работает",
    ),
    hint: Phrase::new("remove the branch if it must not run", "уберите эту ветку, если она не должна выполняться"),
};

const BRACKET: Change = Change {
    code: "open-bracket",
    is_in: |rules| !rules.brackets_join_lines,
    message: Phrase::new(
        "an open bracket now joins the lines below to this one",
        "незакрытая скобка теперь присоединяет следующие строки к этой",
    ),
    hint: Phrase::new("close the bracket", "закройте скобку"),
};

const NUMBER: Change = Change {
    code: "large-number",
    is_in: |rules| rules.overflow == Overflow::Wraps,
    message: Phrase::new(
        "a number above 2147483647 wrapped to a negative one, and is now 2147483647",
        "число больше 2147483647 становилось отрицательным, а теперь равно 2147483647",
    ),
    hint: Phrase::new("write the negative number", "напишите отрицательное число"),
};

pub(super) fn check(bundle: &Bundle, latest: Dialect) -> Vec<Finding> {
    let (own, mut findings) = (bundle.dialect, Vec::new());
    for (start, code) in code_of(bundle) {
        for line in lines::split(code, own) {
            let [old, new] = [own, latest].map(|dialect| statements::split(&line.text, dialect));
            let is_header = |all: &[statements::Statement], dialect| {
                all.split_first().is_some_and(|(first, rest)| {
                    (first.has_colon || first.keyword == Keyword::Else) && statements::is_only_comment(rest, dialect)
                })
            };
            let has_elseif = new.iter().skip(1).any(|statement| statement.keyword == Keyword::ElseIf);
            let lines_with_next = |dialect| lines::split(&format!("{}\r\n", line.text), dialect).len();
            let is_open = line.span.end < code.len() && lines_with_next(latest) < lines_with_next(own);
            let comment = old.iter().take_while(|it| it.keyword != Keyword::Comment).last().map_or(0, |it| it.end());
            let changes = [
                (COMMENT, old.len() == new.len() && is_header(&new, latest) && !is_header(&old, own)),
                (ELSEIF, has_elseif && !is_header(&new, latest)),
                (BRACKET, is_open),
                (NUMBER, has_changed_number(&line.text[..comment], own, latest)),
            ];
            let found = changes.into_iter().filter(|(change, shows)| *shows && (change.is_in)(own.rules()));
            findings.extend(found.map(|(change, _)| change.at(Site { offset: line.span.start, ..start })));
        }
    }
    findings
}

fn has_changed_number(code: &str, own: Dialect, latest: Dialect) -> bool {
    let words = code.split(['\'', '"']).step_by(2).flat_map(|code| code.split(|char: char| !char.is_alphanumeric()));
    let mut numbers = words.filter(|word| word.len() == 10 && word.bytes().all(|byte| byte.is_ascii_digit()));
    numbers.any(|digits| text::digits_value(digits, own) != text::digits_value(digits, latest))
}
