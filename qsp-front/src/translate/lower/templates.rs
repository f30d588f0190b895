//! Code with holes. A hole for a value is lowered as a temporary, and one for a name as a variable named by its mark.

use super::Lowerer;
use super::strings::concat;
use crate::Var;
use crate::ir::{Block, Expr, Stmt, StmtKind, Temp, Type};
use crate::translate::template::{self, Mark};

impl Lowerer<'_> {
    /// None unless the block does just what every filling of the template would.
    pub fn template(&mut self, template: &str) -> Option<Block> {
        self.has_holes = true;
        let body = self.dynamic_code(template);
        let mut uses = HoleUses::default();
        body.stmts.iter().for_each(|stmt| stmt.walk(&mut |stmt| uses.note(stmt)));
        let names = uses.variables.iter().filter_map(|var| template::name_hole(self.names.variables.name(var.0)));
        let names = names.fold(0, |bits, hole| bits | 1 << hole);
        // A hole that is not read stands in a label or a comment. A name in a hole may be that of any other variable.
        let reads_all = uses.values | names == (1 << template::hole_count(template)) - 1;
        (reads_all && !uses.needs_text && !(names != 0 && uses.tells_names_apart)).then_some(body)
    }

    /// The hole for a value that `text` starts with, and the rest of it.
    pub(super) fn hole<'t>(&self, text: &'t str) -> Option<(Expr, &'t str)> {
        let (mark, index, rest) = Mark::strip(text).filter(|_| self.has_holes)?;
        Some((Expr::Temp(Temp::of_hole(index, if mark == Mark::Number { Type::Num } else { Type::Text })), rest))
    }

    pub(super) fn string_with_holes(&self, mut rest: &str) -> Expr {
        let mut parts = Vec::new();
        while let Some(at) = rest.bytes().position(template::is_mark)
            && let Some((hole, after)) = self.hole(&rest[at..])
        {
            parts.extend([Expr::Text(rest[..at].into()), hole]);
            rest = after;
        }
        concat(parts.into_iter().chain([Expr::Text(rest.into())]))
    }
}

#[derive(Default)]
struct HoleUses {
    /// A bit for each hole whose value is read.
    values: u32,
    variables: Vec<Var>,
    /// An action keeps its source, and which error faulty code raises may depend on what a hole holds.
    needs_text: bool,
    tells_names_apart: bool,
}

impl HoleUses {
    fn note(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Store(place, ..) | StmtKind::Unset(place) => self.variables.push(place.var),
            StmtKind::Act(_) => self.needs_text = true,
            StmtKind::Local(_) | StmtKind::SetAside(_) | StmtKind::Loop { .. } | StmtKind::Machine(_) => {
                self.tells_names_apart = true
            }
            _ => {}
        }
        let mut note = |expr: &Expr| match expr {
            Expr::Temp(temp) => self.values |= temp.hole().map_or(0, |hole| 1 << hole),
            Expr::Fail(..) => self.needs_text = true,
            _ => self.variables.extend(expr.variable()),
        };
        stmt.each_expr(&mut |expr| expr.walk(&mut note));
    }
}
