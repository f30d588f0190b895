//! A game runs on a stack of its own, so that how deeply it can recurse depends neither on the embedder's thread nor on
//! the build profile. Only the pages that it touches take memory.

use corosensei::stack::{DefaultStack, Stack};
use qsp_front::Phrase;

use crate::{Error, ErrorKind};

const SIZE: usize = if usize::BITS < 64 { 64 << 20 } else { 256 << 20 };
/// Left for what runs between two checks of the stack: one body of code, the parser, or the host.
const RESERVE: usize = 24 << 20;

#[derive(Default)]
pub(super) struct GameStack(Option<DefaultStack>);

impl GameStack {
    /// `work` is given the address below which it must not recurse.
    pub fn run<T>(&mut self, work: impl FnOnce(usize) -> T) -> Result<T, Error> {
        let stack = match &mut self.0 {
            Some(stack) => stack,
            empty => empty.insert(
                DefaultStack::new(SIZE)
                    .map_err(|cause| Error::from(ErrorKind::OutOfMemory).because(Phrase::verbatim(cause)))?,
            ),
        };
        let floor = stack.limit().get() + RESERVE;
        Ok(corosensei::on_stack(stack, || work(floor)))
    }
}
