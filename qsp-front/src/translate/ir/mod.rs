//! The typed IR that the interpreter walks and the code generator prints.
//!
//! Every quirk of syntax and dialect is settled here: blocks are explicit, each `jump` knows where it lands, every
//! conversion is a node, and operands are evaluated in the order in which they are listed. Faulty code is a node too,
//! which raises its error when it is reached.

mod effects;
mod expr;
mod stmt;
mod walk;

pub use effects::Effects;
pub use expr::{Arith, Call, CallKind, Callee, Comparison, Expr, Key, Place, Temp, Type};
pub use stmt::{
    Action, ActionCode, ActionForm, Arm, Block, JumpTable, Line, Location, Machine, Pane, Segment, Stmt, StmtKind,
    Target, Update,
};
