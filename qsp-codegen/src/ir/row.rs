//! An assignment that can be kept as data.

use qsp_front::Var;
use qsp_front::ir::Update;

use super::{Expr, Index, Op, Place, Stmt, StmtKind};

pub struct Row<'a> {
    pub place: &'a Place,
    pub row_index: RowIndex<'a>,
    /// A number or a string.
    pub constant: &'a Expr,
    pub line: u32,
}

pub enum RowIndex<'a> {
    Next,
    Under(&'a str),
    At(i32),
    AtNumIn(Var),
}

impl Stmt {
    pub fn as_row(&self) -> Option<Row<'_>> {
        let StmtKind::Do(Expr { op: Op::Store(place, Update::Replace), operands }) = &self.kind else { return None };
        let (constant @ Expr { op: Op::Num(_) | Op::Text(_), .. }, index) = operands.split_first()? else {
            return None;
        };
        let row_index = match (&place.index, index) {
            (Index::End, []) => RowIndex::Next,
            (Index::Literal(key), []) => RowIndex::Under(key),
            (Index::Position, &[Expr { op: Op::Num(position), .. }]) => RowIndex::At(position),
            (Index::Position, [Expr { op: Op::Read(Place { var, index: Index::First, .. }), .. }]) => {
                RowIndex::AtNumIn(*var)
            }
            _ => return None,
        };
        Some(Row { place, row_index, constant, line: self.line? })
    }
}
