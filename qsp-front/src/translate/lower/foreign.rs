//! A faulty line that another dialect accepts says so when it fails.

use super::Lowerer;
use super::listing::Listing;
use crate::ir::{Expr, Stmt, Type};
use crate::translate::builtins::Builtin;
use crate::{Dialect, ErrorKind, Names};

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
                if let (_, Some(dialect)) = last_tried.get_or_insert_with(|| (index, self.home_of(&line.source.text))) {
                    self.suggest(*dialect, expr);
                }
            });
        }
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

    fn suggest(&mut self, dialect: Dialect, expr: &mut Expr) {
        if !is_fault(expr) {
            return expr.each_operand_mut(&mut |operand| self.suggest(dialect, operand));
        }
        let failing = match expr {
            Expr::Builtin(_, name) => &mut name[0],
            fail => fail,
        };
        let suggestion = Expr::Builtin(Builtin::SuggestDialect, vec![Expr::Text(dialect.rules().name.into())]);
        *failing = Expr::Let(self.temp(Type::Num), Box::new([suggestion, std::mem::replace(failing, Expr::Num(0))]));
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
