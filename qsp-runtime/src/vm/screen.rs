//! The panes, and the rest of what the player sees apart from the lists.

use std::collections::BTreeSet;

use qsp_front::ir;

use super::{Operand, Vm};
use crate::value::Text;
use crate::{Changes, Pane};

pub(crate) struct ScreenState {
    pub main: String,
    pub stats: String,
    pub input_line: Text,
    pub image: Text,
    pub hidden: BTreeSet<Pane>,
    pub timer: u32,
    pub visits: u64,
    pub changes: Changes,
}

impl Default for ScreenState {
    fn default() -> Self {
        Self {
            main: String::new(),
            stats: String::new(),
            input_line: Text::EMPTY,
            image: Text::EMPTY,
            hidden: BTreeSet::new(),
            timer: 500,
            visits: 0,
            changes: Changes::default(),
        }
    }
}

impl ScreenState {
    pub fn reset(&mut self) {
        let changes = Changes { location: true, main_text: true, stats_text: true, actions: true, objects: true };
        *self = Self { visits: self.visits + 1, changes, ..Self::default() };
    }

    /// False if the pane is full.
    #[inline]
    fn write(&mut self, pane: ir::Pane, text: &str, limit: usize) -> bool {
        let (pane, changed) = match pane {
            ir::Pane::Main => (&mut self.main, &mut self.changes.main_text),
            ir::Pane::Stats => (&mut self.stats, &mut self.changes.stats_text),
        };
        let fits = pane.len() + text.len() <= limit;
        if fits {
            pane.push_str(text);
            *changed |= !text.is_empty();
        }
        fits
    }
}

impl Vm {
    #[inline]
    pub(crate) fn write(&mut self, pane: ir::Pane, text: &str) {
        if !self.screen.write(pane, text, self.limits.text_length) {
            self.note_pane_overflow();
        }
    }

    #[inline]
    fn write_pieces(&mut self, pane: ir::Pane, pieces: &[Operand<'_>]) {
        let mut digits = itoa::Buffer::new();
        for &piece in pieces {
            if !self.screen.write(pane, piece.resolve(&self.variables).text(&mut digits), self.limits.text_length) {
                return self.note_pane_overflow();
            }
        }
    }

    #[inline(never)]
    pub fn print(&mut self, text: &str) {
        self.write(ir::Pane::Main, text);
    }

    #[inline(never)]
    pub fn print_all(&mut self, pieces: &[Operand<'_>]) {
        self.write_pieces(ir::Pane::Main, pieces);
    }

    #[inline(never)]
    pub fn print_stats(&mut self, text: &str) {
        self.write(ir::Pane::Stats, text);
    }

    #[inline(never)]
    pub fn print_stats_all(&mut self, pieces: &[Operand<'_>]) {
        self.write_pieces(ir::Pane::Stats, pieces);
    }
}
