//! The author's comments and blank lines, which the IR does not have. Each is placed by its offset.

use std::collections::VecDeque;

use proc_macro2::TokenStream;
use qsp_front::ir::Line;
use qsp_front::translate::syntax::remarks::{self, Remark};

use super::Emitter;
use crate::tidy;

#[derive(Default)]
pub struct Remarks {
    /// Generated code has a mark with the index of each.
    pub placed: Vec<Remark>,
    /// The rest of those in the code that is being printed.
    pending: VecDeque<(u32, Remark)>,
}

impl Emitter<'_> {
    /// Prints what was lowered from this code.
    pub(super) fn with_remarks_of<T>(&mut self, code: &str, print: impl FnOnce(&mut Self) -> T) -> T {
        let own = if self.is_readable() { remarks::find(code, self.game.bundle.dialect) } else { Vec::new() };
        let outer = std::mem::replace(&mut self.remarks.pending, own.into());
        let printed = print(self);
        self.remarks.pending = outer;
        printed
    }

    pub(super) fn has_remark_before(&self, offset: u32) -> bool {
        self.remarks.pending.front().is_some_and(|&(at, _)| at < offset)
    }

    pub(super) fn remarks_before(&mut self, offset: u32) -> TokenStream {
        let Remarks { placed, pending } = &mut self.remarks;
        let mut marks = TokenStream::new();
        while let Some((_, remark)) = pending.pop_front_if(|(at, _)| *at < offset) {
            marks.extend(tidy::remark(placed.len()));
            placed.push(remark);
        }
        marks
    }

    /// Says in brackets where a line of the code stands, or else the heading of its location.
    pub(super) fn whereabouts(&self, line: Line) -> String {
        let Some((location, code)) = self.source else { return String::new() };
        let in_file = code.origin.as_ref().and_then(|origin| {
            let line = line.and_then(|line| origin.lines.get((line as usize).checked_sub(1)?));
            let file = origin.file.file_name()?.to_string_lossy();
            Some(format!(" ({}:{})", file.escape_debug(), line.unwrap_or(&origin.heading)))
        });
        in_file.unwrap_or_else(|| match line {
            Some(0) => format!(" (a base action of {:?})", location.name),
            Some(line) => format!(" ({:?}, line {line})", location.name),
            None => String::new(),
        })
    }
}
