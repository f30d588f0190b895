//! Makes a table of a run of assignments of constants to cells.

use qsp_front::ir::Update;

use crate::analysis::Game;
use crate::ir::{Expr, Function, Index, Op, Place, Stmt, StmtKind};

pub fn run(function: &mut Function, game: &Game<'_>) {
    function.body.walk_blocks_mut(&mut |block| {
        let mut start = 0;
        while start < block.stmts.len() {
            let rows = block.stmts[start..].iter().take_while(|stmt| is_row(stmt, game)).count();
            if rows >= game.thresholds.shortest_table.max(1) {
                let table = block.stmts[start].with(StmtKind::Table(Default::default()));
                let rows: Vec<_> = block.stmts.splice(start..start + rows, [table]).collect();
                block.stmts[start].kind = StmtKind::Table(rows.into());
            }
            start += 1;
        }
    });
}

fn is_row(stmt: &Stmt, game: &Game<'_>) -> bool {
    let StmtKind::Do(Expr { op: Op::Store(place, Update::Replace), operands }) = &stmt.kind else { return false };
    let is_fixed = |place: &Place| game.hole_of(place.var).is_none();
    let has_spot = match (&place.index, &operands[1..]) {
        (Index::End | Index::Literal(_), _) | (Index::Position, [Expr { op: Op::Num(_), .. }]) => true,
        (Index::Position, [Expr { op: Op::Read(position), .. }]) => {
            position.index == Index::First && is_fixed(position)
        }
        _ => false,
    };
    matches!(operands[0].op, Op::Num(_) | Op::Text(_)) && has_spot && is_fixed(place) && stmt.line.is_some()
}
