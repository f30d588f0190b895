//! Keeps count of what lowering a game has made. The text does not tell: jumps have some code lowered many times.

use crate::ir::{Block, StmtKind};
use crate::read::size::{Headroom, TooLarge};

const BYTES_PER_OPERATION: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Budget {
    pub operations: usize,
    /// The most in one block.
    pub largest: usize,
    headroom: Headroom,
    /// Once set, it stays.
    refusal: Option<TooLarge>,
}

impl Budget {
    /// Called before about this many bytes are taken.
    pub fn ask(&mut self, bytes: usize) -> Result<(), TooLarge> {
        self.refusal = self.refusal.or_else(|| self.headroom.ask(bytes).err());
        self.outcome()
    }

    pub fn count(&mut self, block: &Block) {
        let mut count = 0;
        for stmt in &block.stmts {
            stmt.walk_with_actions(&mut |stmt| {
                count += if let StmtKind::JumpTo(_, table) = &stmt.kind { 1 + table.labels.len() } else { 1 };
                stmt.each_expr(&mut |expr| expr.walk(&mut |_| count += 1));
            });
        }
        (self.operations, self.largest) = (self.operations + count, self.largest.max(count));
        self.refusal = self.refusal.or(TooLarge::Operations.check(self.operations).err());
        _ = self.ask(count * BYTES_PER_OPERATION);
    }

    pub fn outcome(&self) -> Result<(), TooLarge> {
        self.refusal.map_or(Ok(()), Err)
    }
}
