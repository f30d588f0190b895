//! Lowers QSP text to the IR. It never fails: faulty code becomes a node that raises the error when reached.

mod assignment;
mod blocks;
mod calls;
mod conversions;
mod expression;
mod footprint;
mod foreign;
mod jumps;
mod listing;
mod loops;
mod operands_first;
mod operators;
mod simple;
mod strings;
mod templates;
mod unpacking;

pub use footprint::{LARGEST, footprint, location_footprint};
pub use foreign::unreleased;
use jumps::OpenBlock;
use listing::Listing;
use loops::LoopEnd;

use crate::ir::{Action, ActionCode, ActionForm, Block, Expr, Line, Location, Stmt, StmtKind, Temp, Type};
use crate::language::dialect::rules::{Rules, SeenBy};
use crate::read::source::LocationSource;
use crate::translate::builtins::Builtin;
use crate::translate::syntax::lines::{self, SourceLine};
use crate::{Dialect, ErrorKind, Names};

/// How deeply blocks and brackets may nest, unless an embedder says otherwise.
pub const DEFAULT_NESTING: usize = 200;

pub struct Lowerer<'n> {
    names: &'n mut Names,
    dialect: Dialect,
    /// How many more levels of nesting are allowed.
    nesting_left: usize,
    /// How many operators may be chained in one expression.
    longest_chain: usize,
    numbering: Numbering,
    /// The position of the statement being lowered.
    line: Line,
    offset: u32,
    /// The blocks in which a `jump` looks for its label, innermost last.
    open_blocks: Vec<OpenBlock>,
    /// That of the innermost `for`.
    loop_end: Option<LoopEnd>,
    /// Whether the innermost scope has a `local`.
    declares_locals: bool,
    /// Numbers temporaries and machines.
    last_id: u32,
    footprint: usize,
    /// Whether the code is a template, and not one that happens to hold the bytes of marks.
    has_holes: bool,
    /// Whether a line is lowered only to see if the dialect accepts it.
    is_trial: bool,
}

/// Which line an error is reported on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Numbering {
    Own,
    /// The line that ran the code.
    Caller,
}

impl<'n> Lowerer<'n> {
    pub fn new(names: &'n mut Names, dialect: Dialect, nesting: usize) -> Self {
        Self {
            names,
            dialect,
            nesting_left: nesting,
            longest_chain: nesting.saturating_mul(5),
            numbering: Numbering::Caller,
            line: None,
            offset: 0,
            open_blocks: Vec::new(),
            loop_end: None,
            declares_locals: false,
            last_id: 0,
            footprint: 0,
            has_holes: false,
            is_trial: false,
        }
    }

    pub fn location(mut self, source: &LocationSource) -> Location {
        let description = self.string(source.description.as_str().into());
        let mut stmts = Vec::new();
        for (index, action) in (0..=u8::MAX).zip(&source.actions).take_while(|(_, action)| !action.name.is_empty()) {
            let form = ActionForm::Base(index);
            let body = self.body(&action.code.text, Numbering::Own);
            let code = ActionCode { text: action.code.text.as_str().into(), form, lines_before: 0 };
            let (name, image) = (self.string(action.name.as_str().into()), Expr::Text(action.image.as_str().into()));
            let kind = StmtKind::Act(Box::new(Action { name, image, body, code }));
            stmts.push(Stmt { kind, line: Some(0), offset: 0 });
        }
        if self.rules().locals_seen_by == SeenBy::Descriptions {
            let kind = StmtKind::Do(Expr::Builtin(Builtin::HideLocals, Vec::new()));
            stmts.push(Stmt { kind, line: Some(0), offset: 0 });
        }
        let mut body = self.body(&source.code.text, Numbering::Own);
        body.stmts.splice(0..0, stmts);
        Location { description, body }
    }

    /// The code of `dynamic`, `dyneval` or a link.
    pub fn dynamic_code(&mut self, code: &str) -> Block {
        self.body(code, Numbering::Caller)
    }

    /// An action from a save, given as its lines and their numbers.
    pub fn stored_action(mut self, lines: &[(String, u32)]) -> Block {
        if let Err(fault) = lines.iter().try_for_each(|(text, _)| self.reserve(footprint(text))) {
            return self.failing_block(fault);
        }
        let lines = lines.iter().map(|(text, number)| SourceLine { text: text.into(), number: *number, span: 0..0 });
        let listing = Listing::new(None, lines.collect(), self.dialect);
        self.separate_code(&listing, 0..listing.len(), Numbering::Own)
    }

    /// An expression, as [`Type::Any`].
    pub fn value(mut self, text: &str) -> Expr {
        let value = self.expression(text);
        self.convert(value, Type::Any)
    }

    fn body(&mut self, code: &str, numbering: Numbering) -> Block {
        if let Err(fault) = self.reserve(footprint(code)) {
            return self.failing_block(fault);
        }
        let listing = Listing::new(Some(code), lines::split(code, self.dialect), self.dialect);
        let mut block = self.separate_code(&listing, 0..listing.len(), numbering);
        if !self.is_trial {
            self.suggest_dialects(&listing, &mut block.stmts);
        }
        block
    }

    fn failing_block(&self, kind: ErrorKind) -> Block {
        Block { stmts: vec![self.stmt(StmtKind::Do(Expr::Fail(kind, Type::Unit)))], ..Block::default() }
    }

    fn push(&self, out: &mut Vec<Stmt>, kind: StmtKind) {
        out.push(self.stmt(kind));
    }

    fn stmt(&self, kind: StmtKind) -> Stmt {
        Stmt { kind, line: self.line, offset: self.offset }
    }

    fn fail(&self, out: &mut Vec<Stmt>, kind: ErrorKind) {
        self.push(out, StmtKind::Do(Expr::Fail(kind, Type::Unit)));
    }

    fn fresh_id(&mut self) -> u32 {
        self.last_id += 1;
        self.last_id
    }

    fn temp(&mut self, ty: Type) -> Temp {
        Temp { id: self.fresh_id(), ty }
    }

    /// Runs `lower` one level deeper, unless that is too deep.
    fn nested<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> Result<T, ErrorKind> {
        self.nesting_left = self.nesting_left.checked_sub(1).ok_or(ErrorKind::ComplexExpression)?;
        let lowered = lower(self);
        self.nesting_left += 1;
        Ok(lowered)
    }

    /// Lowers a scope. Afterwards the position is that of the enclosing statement again.
    fn scope(&mut self, lower: impl FnOnce(&mut Self, &mut Vec<Stmt>)) -> Block {
        let outer = (std::mem::take(&mut self.declares_locals), self.line, self.offset);
        let mut stmts = Vec::new();
        if let Err(too_deep) = self.nested(|this| lower(this, &mut stmts)) {
            self.fail(&mut stmts, too_deep);
        }
        stmts.shrink_to_fit();
        let block = Block { stmts, declares_locals: self.declares_locals, end: 0 };
        (self.declares_locals, self.line, self.offset) = outer;
        block
    }

    fn rules(&self) -> &'static Rules {
        self.dialect.rules()
    }
}
