use std::sync::Arc;

use super::{Expr, Place, Temp};
use crate::Var;

/// The line that an error is reported on. None, in dynamic code, is the line that ran the code.
pub type Line = Option<u32>;

#[derive(Clone, Debug, PartialEq)]
pub struct Location {
    /// The base description, a string.
    pub description: Expr,
    /// Adds the base actions, then runs the location's code.
    pub body: Block,
}

/// A scope: a local declared in it lasts to its end.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    pub declares_locals: bool,
    /// Where its text ends, counted as a statement's offset is; 0 if it has no text.
    pub end: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub line: Line,
    /// Where the statement starts, in bytes from the start of the code that holds it.
    pub offset: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// Evaluates an expression for its effects.
    Do(Expr),
    /// Evaluates strings and numbers, then adds them to a pane.
    Print(Pane, Vec<Expr>),
    /// Evaluates the value, which has the place's type, and then the position.
    Store(Place, Update, Expr),
    /// Takes the value out of a cell, if the cell exists.
    Unset(Place),
    /// Does nothing if the innermost scope has declared the variable already.
    Local(Var),
    /// Empties the variable until its scope ends. It is no local: all code sees it, and a `goto` leaves it as it is.
    SetAside(Var),
    /// Runs statements in which the temporary stands for the value. It is no scope.
    With(Temp, Expr, Vec<Stmt>),
    Scope(Block),
    /// Runs the first arm whose condition holds, or else the block.
    If(Vec<Arm>, Block),
    Loop {
        condition: Expr,
        body: Block,
        step: Block,
    },
    Act(Box<Action>),
    Machine(Machine),
    Jump(Target),
    /// Jumps to the label that a string names, after trimming and case folding. No such label is an error.
    JumpTo(Expr, Arc<JumpTable>),
    /// Leaves the location, action or dynamic code.
    Exit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Main,
    Stats,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    Replace,
    /// Adds to a number, or appends to a string.
    Add,
    /// `+=` through a `$`, of a value of any type. If that is a string, as it mostly is, this appends.
    AddAny,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    pub condition: Expr,
    pub line: Line,
    pub offset: u32,
    pub body: Block,
}

/// The part of a block in which jumps land: one segment for each place that control can enter.
#[derive(Clone, Debug, PartialEq)]
pub struct Machine {
    pub id: u32,
    pub start: u32,
    pub segments: Vec<Segment>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Segment {
    pub label: Option<Box<str>>,
    pub stmts: Vec<Stmt>,
    /// The segment that follows; None leaves the machine.
    pub next: Option<u32>,
}

/// A segment of a machine that encloses the jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub machine: u32,
    pub segment: u32,
}

/// Sorted by label. The empty label has no target: it exits or does nothing.
#[derive(Debug, PartialEq)]
pub struct JumpTable {
    pub labels: Vec<(Box<str>, Target)>,
    pub empty_exits: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Action {
    pub name: Expr,
    pub image: Expr,
    pub body: Block,
    pub code: ActionCode<Box<str>>,
}

/// An action's source, which `$curacts` and saves show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ActionCode<Text> {
    pub text: Text,
    pub form: ActionForm,
    /// How many lines of the enclosing code come before the text.
    pub lines_before: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionForm {
    /// The rest of the `act` statement's line.
    Inline,
    /// The lines up to `end`.
    Block,
    /// A location's base action, by its index.
    Base(u8),
}
