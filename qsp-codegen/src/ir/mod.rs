//! The target IR: a tree that says all that generated code does, and nothing of how it is spelled.
//!
//! Unlike the front end's IR, it knows where each variable is held. A variable is in its *slot* in the machine, unless
//! a [`Local`] stands for it. That local lasts from its `Let` to the end of the block, and its [`Role`] tells what is
//! meanwhile true of the slot.

mod expr;
mod libraries;
mod row;
mod stmt;
mod usage;
mod walk;

use std::collections::BTreeSet;

pub use expr::{Action, Call, CallKind, Callee, Direct, Expr, Helper, Index, Op, Passing, Place, Switch, Template};
pub use libraries::Libraries;
use qsp_front::ir::Type;
use qsp_front::language::dialect::rules::{Frames, Rules};
use qsp_front::translate::bundle::Owner;
use qsp_front::{Loc, Var};
pub use row::{Row, RowIndex};
pub use stmt::{Arm, Block, Case, Exit, Guarded, Machine, Match, Pace, Region, Segment, Stmt, StmtKind};
pub use usage::{Access, Cell, Usage, Use};

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub parameters: Vec<Local>,
    /// What it returns. If there is one, control does not reach the end of the body.
    pub result: Option<Local>,
    pub body: Block,
    pub locals: Locals,
    /// How many holes it has, if it is a template.
    pub holes: u32,
    /// It is right only while each of these names means the location that was compiled.
    pub assumed: BTreeSet<Loc>,
    /// What its callers have found to be included.
    pub included: Libraries,
}

/// What a function is compiled from. An action's is a part of the function that adds the action.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Location(Owner),
    Description(Owner),
    /// An index into the bundle's blocks of dynamic code.
    Block(usize),
    Template(Box<str>),
    Direct(Variant),
}

/// A location as a plain Rust function, and the string in `$args[0]` if the function is for that alone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub location: Loc,
    pub case: Option<Box<str>>,
    pub frame: Frame,
}

/// What a callee has of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Frame {
    ArgsAndResult,
    Args,
}

impl Frame {
    pub fn of(call_kind: CallKind, rules: &Rules) -> Self {
        if (call_kind, rules.frames) == (CallKind::Procedure, Frames::Global) {
            Self::Args
        } else {
            Self::ArgsAndResult
        }
    }
}

/// A Rust variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Local {
    pub id: u32,
    /// `Unit` if it holds no value of the game's.
    pub ty: Type,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    /// A value that is evaluated before it is used. It never changes.
    Temporary,
    /// The same, but it is used once, and so can be moved.
    Operand,
    /// A QSP local. The slot has whatever the local hides.
    Variable(Var),
    /// A number that a loop uses. Each write is spilled to the slot at once, so that leaving the loop needs no code.
    Copy(Var),
    /// An array's cells after the first, which have been taken out of the slot.
    Lent(Var),
    /// A cell of a direct function's `args`, as one prefix reads it.
    Argument(i32),
    ArgumentCount,
    /// The `result` of a direct function.
    Result,
    /// A key that is encoded for several cells.
    Key,
    /// What closes a scope.
    Scope,
    /// What brings back into sight the locals that a direct function hides.
    Sight,
    /// What leaves this location.
    Caller(Loc),
    /// When a local was declared, and whether it has been assigned. See [`Region::Guard`].
    LiveRange,
}

impl Local {
    /// The variable that it stands for.
    pub fn variable(self) -> Option<Var> {
        match self.role {
            Role::Variable(var) | Role::Copy(var) | Role::Lent(var) => Some(var),
            Role::Argument(_) | Role::ArgumentCount => Some(Var::ARGS),
            Role::Result => Some(Var::RESULT),
            _ => None,
        }
    }
}

/// Numbers the locals of a function.
#[derive(Clone, Debug, Default)]
pub struct Locals(u32);

impl Locals {
    pub fn fresh(&mut self, ty: Type, role: Role) -> Local {
        self.0 += 1;
        Local { id: self.0, ty, role }
    }

    /// Has the value evaluated by a `Let` that is added to the list, unless its time cannot matter.
    pub fn bind(&mut self, value: &mut Expr, role: Role, lets: &mut Vec<(Local, Expr)>) {
        if !value.is_pure() {
            self.name(value, role, lets);
        }
    }

    /// The same, whatever the value is.
    pub fn name(&mut self, value: &mut Expr, role: Role, lets: &mut Vec<(Local, Expr)>) {
        let local = self.fresh(value.ty(), role);
        lets.push((local, std::mem::replace(value, Expr::get(local))));
    }
}
