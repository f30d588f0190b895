use std::cmp::Ordering;

use crate::translate::builtins::Builtin;
use crate::{ErrorKind, Loc, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    Num,
    Text,
    Tuple,
    /// One of the three above, or nothing, as only the running game knows.
    Any,
    /// A condition. It is never stored: [`Expr::FromBool`] makes a number of it.
    Bool,
    /// A whole array, as an operand of a built-in.
    Array,
    /// No value.
    Unit,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Num(i32),
    Text(Box<str>),
    /// Raises the error, where a value of this type was wanted.
    Fail(ErrorKind, Type),
    Read(Place),
    /// The number of cells in an array.
    Size(Var),
    /// The position of a key, or -1.
    Find(Var, Key),
    /// The position of a key, which a new key finds just past the last cell.
    Claim(Var, Key),
    /// An array, and the type that the prefix of its name selects.
    Array(Var, Type),
    /// On numbers, wrapping.
    Arith(Arith, Box<[Expr; 2]>),
    /// Of two numbers or of two strings.
    Compare(Comparison, Box<[Expr; 2]>),
    Not(Box<Expr>),
    /// Skips the second operand if the first is false.
    And(Box<[Expr; 2]>),
    /// Skips the second operand if the first is true.
    Or(Box<[Expr; 2]>),
    /// A condition, then two operands of one type, of which only one is evaluated.
    Choose(Box<[Expr; 3]>),
    /// 1 or 0.
    FromBool(Box<Expr>),
    /// A number, string or tuple as [`Type::Any`].
    Widen(Box<Expr>),
    /// Strings and numbers, joined.
    Concat(Vec<Expr>),
    Tuple(Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    Call(Box<Call>),
    /// Evaluates the first operand, and then the second, in which the temporary stands for that value.
    Let(Temp, Box<[Expr; 2]>),
    Temp(Temp),
}

/// A value that lowering needed to evaluate earlier than it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Temp {
    pub id: u32,
    pub ty: Type,
}

impl Temp {
    /// The last ids are those of a template's holes.
    const FIRST_HOLE: u32 = u32::MAX - crate::translate::template::MOST_HOLES;

    pub fn of_hole(index: u32, ty: Type) -> Self {
        Self { id: Self::FIRST_HOLE + index, ty }
    }

    pub fn hole(self) -> Option<u32> {
        self.id.checked_sub(Self::FIRST_HOLE)
    }
}

/// One cell, seen through a type prefix.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub var: Var,
    pub ty: Type,
    /// None is cell 0.
    pub position: Option<Box<Expr>>,
}

impl Place {
    /// The key that selects the cell, if that is a literal.
    pub fn literal_key(&self) -> Option<&str> {
        match self.position.as_deref()? {
            Expr::Find(var, Key::Folded(key)) | Expr::Claim(var, Key::Folded(key)) if *var == self.var => Some(key),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Key {
    /// A literal, already case-folded.
    Folded(Box<str>),
    Text(Box<Expr>),
    /// The items of a tuple, which is never built.
    Tuple(Vec<Expr>),
    /// Any value. A number is no key but the position itself.
    Any(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arith {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    BitAnd,
    BitOr,
}

impl Arith {
    /// None is a division by zero.
    #[inline]
    pub fn apply(self, a: i32, b: i32) -> Option<i32> {
        Some(match self {
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            Self::Div | Self::Mod if b == 0 => return None,
            Self::Div => a.wrapping_div(b),
            Self::Mod => a.wrapping_rem(b),
            Self::BitAnd => a & b,
            Self::BitOr => a | b,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl Comparison {
    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Eq => order.is_eq(),
            Self::Ne => order.is_ne(),
            Self::Lt => order.is_lt(),
            Self::Le => order.is_le(),
            Self::Gt => order.is_gt(),
            Self::Ge => order.is_ge(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub kind: CallKind,
    pub callee: Callee,
    pub args: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    /// `gosub` and `dynamic`.
    Procedure,
    /// `func` and `dyneval`, which give the callee's `result`.
    Function,
    Goto,
    /// `xgoto`, which keeps the main pane.
    GotoKeepingText,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    Location(Loc),
    /// A location whose name is computed.
    Named(Expr),
    /// Code as text.
    Code(Expr),
}

impl Expr {
    pub fn ty(&self) -> Type {
        match self {
            Self::Num(_) | Self::Size(_) | Self::Find(..) | Self::Claim(..) | Self::Arith(..) | Self::FromBool(_) => {
                Type::Num
            }
            Self::Text(_) | Self::Concat(_) => Type::Text,
            Self::Compare(..) | Self::Not(_) | Self::And(_) | Self::Or(_) => Type::Bool,
            Self::Tuple(_) => Type::Tuple,
            Self::Array(..) => Type::Array,
            Self::Widen(_) => Type::Any,
            Self::Fail(_, ty) | Self::Read(Place { ty, .. }) | Self::Temp(Temp { ty, .. }) => *ty,
            Self::Choose(operands) => operands[1].ty(),
            Self::Let(_, operands) => operands[1].ty(),
            Self::Builtin(builtin, _) => builtin.signature().result,
            Self::Call(call) if call.kind == CallKind::Function => Type::Any,
            Self::Call(_) => Type::Unit,
        }
    }

    /// The variable that this node itself names.
    pub fn variable(&self) -> Option<Var> {
        match *self {
            Self::Read(Place { var, .. })
            | Self::Size(var)
            | Self::Find(var, _)
            | Self::Claim(var, _)
            | Self::Array(var, _) => Some(var),
            _ => None,
        }
    }

    /// The location that this node itself calls by a literal name, and returns from.
    pub fn called_location(&self) -> Option<Loc> {
        match self {
            Self::Call(call)
                if let (CallKind::Procedure | CallKind::Function, Callee::Location(name)) =
                    (call.kind, &call.callee) =>
            {
                Some(*name)
            }
            _ => None,
        }
    }

    /// The parts of a string with `<<…>>`: whether `disablesubex` is set, the string as written, and its value.
    pub fn as_switchable(&self) -> Option<&[Self; 3]> {
        let Self::Choose(operands) = self else { return None };
        matches!(&**operands, [_, Self::Text(written), Self::Concat(_)] if written.contains("<<")).then_some(operands)
    }

    /// Whether the value is the same wherever it is evaluated.
    pub fn is_constant(&self) -> bool {
        match self {
            Self::Num(_) | Self::Text(_) | Self::Array(..) | Self::Temp(_) => true,
            Self::Widen(operand) => operand.is_constant(),
            _ => false,
        }
    }
}
