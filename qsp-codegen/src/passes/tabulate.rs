//! Makes a table of a run of assignments of constants to cells.

use crate::analysis::Game;
use crate::ir::{Function, RowIndex, Stmt, StmtKind};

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

/// A name in a hole has no slot until the code runs.
fn is_row(stmt: &Stmt, game: &Game<'_>) -> bool {
    let is_fixed = |var| game.hole_of(var).is_none();
    stmt.as_row().is_some_and(|row| {
        is_fixed(row.place.var) && !matches!(row.row_index, RowIndex::AtNumIn(var) if !is_fixed(var))
    })
}
