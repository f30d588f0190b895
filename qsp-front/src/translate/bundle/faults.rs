//! The statements that raise an error whenever they are reached.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::Bundle;
use crate::ErrorKind;
use crate::ir::{ActionForm, Expr, Stmt, StmtKind};
use crate::read::source::{Code, LocationSource};

/// Placing a fault takes time for all of its location's code, so no more are reported.
pub const MOST_PER_LOCATION: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: ErrorKind,
    /// The library's path; empty in the game itself.
    pub module: String,
    pub location: String,
    /// The base action that holds the code, if one does.
    pub action: Option<String>,
    /// From 1, within the code. 0 is the base description or the name of a base action.
    pub line: u32,
    /// From 1, in characters: where the statement starts.
    pub column: u32,
    /// The text file and the line in it.
    pub origin: Option<(Arc<Path>, u32)>,
    /// The line's text.
    pub excerpt: String,
}

impl Bundle {
    pub fn faults(&self) -> Vec<Fault> {
        let mut faults = Vec::new();
        for module in &self.modules {
            for (source, (_, location)) in module.source.locations.iter().zip(&module.locations) {
                let mut found = Found::default();
                found.note(&location.description, None);
                for stmt in &location.body.stmts {
                    match &stmt.kind {
                        StmtKind::Act(action) if let ActionForm::Base(index) = action.code.form => {
                            found.note(&action.name, None);
                            action.body.stmts.iter().for_each(|stmt| found.search(stmt, Some(index)));
                        }
                        _ => found.search(stmt, None),
                    }
                }
                faults.extend(
                    found
                        .0
                        .into_iter()
                        .take(MOST_PER_LOCATION)
                        .map(|(at, kind)| Fault::new(kind, &module.path, source, at)),
                );
            }
        }
        faults
    }
}

/// A base action's index, or None for the location's own code, and an offset into that code.
type Position = (Option<u8>, u32);

/// The first fault of each statement. A statement that a jump lands near is lowered twice, and counts once.
#[derive(Default)]
struct Found(BTreeMap<Option<Position>, ErrorKind>);

impl Found {
    fn search(&mut self, stmt: &Stmt, action: Option<u8>) {
        stmt.walk_with_actions(&mut |stmt| match &stmt.kind {
            StmtKind::If(arms, _) => arms.iter().for_each(|arm| self.note(&arm.condition, Some((action, arm.offset)))),
            _ => stmt.each_expr(&mut |expr| self.note(expr, Some((action, stmt.offset)))),
        });
    }

    fn note(&mut self, expr: &Expr, at: Option<Position>) {
        expr.walk(&mut |expr| {
            if let Expr::Fail(kind, _) = expr {
                self.0.entry(at).or_insert(*kind);
            }
        });
    }
}

impl Fault {
    fn new(kind: ErrorKind, module: &str, source: &LocationSource, at: Option<Position>) -> Self {
        let (module, location) = (module.to_owned(), source.name.clone());
        let fault =
            Self { kind, module, location, action: None, line: 0, column: 0, origin: None, excerpt: String::new() };
        let Some((action, offset)) = at else { return fault };
        let action = action.and_then(|index| source.actions.get(usize::from(index)));
        let Code { text, origin } = action.map_or(&source.code, |action| &action.code);
        let before = &text[..text.floor_char_boundary(offset as usize)];
        let (index, start) = (before.matches("\r\n").count(), before.rfind("\r\n").map_or(0, |at| at + 2));
        Self {
            action: action.map(|action| action.name.clone()),
            line: index as u32 + 1,
            column: before[start..].chars().count() as u32 + 1,
            origin: origin.as_ref().and_then(|origin| Some((origin.file.clone(), *origin.lines.get(index)?))),
            excerpt: text[start..].lines().next().unwrap_or_default().to_owned(),
            ..fault
        }
    }
}

/// One line: where, and what.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.origin {
            Some((file, line)) => write!(f, "{}:{line}:{}: ", file.display(), self.column)?,
            None if !self.module.is_empty() => write!(f, "{}: ", self.module)?,
            None => {}
        }
        write!(f, "{} (location {:?}", self.kind, self.location)?;
        if let Some(action) = &self.action {
            write!(f, ", action {action:?}")?;
        }
        match self.line {
            0 => write!(f, ", base description)"),
            line => write!(f, ", line {line})"),
        }
    }
}
