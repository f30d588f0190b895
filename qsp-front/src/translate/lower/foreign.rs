//! A faulty line that another version of QSP accepts says so when it fails.

use super::Lowerer;
use super::listing::Listing;
use crate::ir::{Expr, Stmt, Type};
use crate::read::source::line::Nesting;
use crate::translate::builtins::Builtin;
use crate::{Dialect, ErrorKind, Names, Phrase, phrase, text};

/// What libqsp is adding in its next version, besides `?`.
const UNRELEASED: [&str; 3] = ["alias", "arrkey", "insvar"];

/// Says that a word is of libqsp's next version.
pub fn unreleased(word: &str) -> Phrase {
    phrase!(
        "`{word}` belongs to QSP 5.9.6, which is not released yet",
        "`{word}` относится к QSP 5.9.6, который ещё не вышел"
    )
}

/// The first such word that a line uses as a statement or a function, and not as a variable.
fn unreleased_word(line: &str, dialect: Dialect) -> Option<&'static str> {
    let is_delimiter = |char: char| char.is_ascii() && text::is_delimiter(char as u8, dialect);
    let mut nesting = Nesting::default();
    line.char_indices().find_map(|(at, _)| {
        let starts_word = !nesting.in_quotes() && (at == 0 || line[..at].ends_with(is_delimiter));
        nesting.step(line.as_bytes()[at]);
        let rest = Some(&line[at..]).filter(|_| starts_word)?;
        let (word, after) = rest.split_at(text::name_length(rest, dialect));
        let has_operand = after.trim_start().starts_with(|next: char| !is_delimiter(next) || "('\"".contains(next));
        let is_it = |known: &&str| word.trim_start_matches(['$', '%', '#']).eq_ignore_ascii_case(known);
        let question = (word.starts_with('?') && rest.len() > 1).then_some("?");
        UNRELEASED.into_iter().find(is_it).filter(|_| has_operand).or(question)
    })
}

impl Lowerer<'_> {
    pub(super) fn suggest_dialects(&mut self, listing: &Listing<'_>, stmts: &mut [Stmt]) {
        let mut last_tried = None;
        for stmt in stmts {
            stmt.walk_exprs_mut(&mut |expr, offset| {
                if !has_fault(expr) {
                    return;
                }
                let index = listing.lines.partition_point(|line| line.source.span.start <= offset as usize);
                let Some(line) = listing.lines[..index].last() else { return };
                last_tried.take_if(|(tried, _)| *tried != index);
                if let (_, Some(hint)) = last_tried.get_or_insert_with(|| (index, self.hint_for(&line.source.text))) {
                    self.suggest(hint, expr);
                }
            });
        }
    }

    fn hint_for(&self, line: &str) -> Option<Expr> {
        let (builtin, name) = match unreleased_word(line, self.dialect) {
            Some(word) => (Builtin::NameUnreleased, word),
            None => (Builtin::SuggestDialect, self.home_of(line)?.rules().name),
        };
        Some(Expr::Builtin(builtin, vec![Expr::Text(name.into())]))
    }

    /// None also if the line is sound by itself, and at fault only among its neighbours.
    fn home_of(&self, line: &str) -> Option<Dialect> {
        // An `end` too many is no fault, and an `else` needs an `if`.
        let code = format!("if 0:\r\n{line}\r\nend\r\nend");
        let accepts = |&dialect: &Dialect| {
            let mut names = Names::default();
            let mut trial = Lowerer { is_trial: true, ..Lowerer::new(&mut names, dialect, self.nesting_left) };
            let mut is_sound = true;
            for stmt in &mut trial.dynamic_code(&code).stmts {
                stmt.walk_exprs_mut(&mut |expr, _| is_sound &= !has_fault(expr));
            }
            is_sound
        };
        Dialect::COMMONEST_FIRST.into_iter().find(accepts).filter(|_| !accepts(&self.dialect))
    }

    fn suggest(&mut self, hint: &Expr, expr: &mut Expr) {
        if !is_fault(expr) {
            return expr.each_operand_mut(&mut |operand| self.suggest(hint, operand));
        }
        let failing = match expr {
            Expr::Builtin(_, name) => &mut name[0],
            fail => fail,
        };
        *failing = Expr::Let(self.temp(Type::Num), Box::new([hint.clone(), std::mem::replace(failing, Expr::Num(0))]));
    }
}

fn has_fault(expr: &Expr) -> bool {
    let mut found = false;
    expr.walk(&mut |expr| found |= is_fault(expr));
    found
}

/// A literal name of an array is left to the running game only if it is not valid.
fn is_fault(expr: &Expr) -> bool {
    match expr {
        Expr::Fail(kind, _) => *kind != ErrorKind::LabelNotFound,
        Expr::Builtin(Builtin::ArrayNamed, name) => matches!(name[..], [Expr::Text(_)]),
        _ => false,
    }
}
