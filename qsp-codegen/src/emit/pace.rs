//! How some code trades its size against the calls that it makes.

use qsp_front::ir::Block;

use crate::passes::weigh;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Pace {
    /// Everything is a call into the runtime, which builds fastest.
    #[default]
    Cold,
    /// Hot, but long and run straight through. It waits for its own instructions to be fetched, so it is kept small.
    Bulky,
    /// The runtime's helpers are inlined.
    Tight,
}

impl Pace {
    pub fn of(body: &Block, is_hot: bool) -> Self {
        match is_hot {
            false => Self::Cold,
            true if weigh::stmts(&body.stmts) > weigh::HEAVIEST_FUNCTION => Self::Bulky,
            true => Self::Tight,
        }
    }

    pub fn inlines(self, method: &str) -> bool {
        // Reading a number is smaller inlined than called.
        self == Self::Tight || (self == Self::Bulky && method == "num")
    }
}
