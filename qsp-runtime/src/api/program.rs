use std::fmt;

use crate::vm::compiled::CompiledGame;

/// A compiled game, as `include_qsp!` gives it. It never changes; each [`Game`](crate::Game) is one play of it.
pub struct Program(pub(crate) CompiledGame);

impl Program {
    #[doc(hidden)]
    pub const fn __new(game: CompiledGame) -> Self {
        Self(game)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program").field("dialect", &self.0.dialect).finish_non_exhaustive()
    }
}
