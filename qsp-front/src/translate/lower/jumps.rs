//! Labels and `jump`.
//!
//! A jump looks for its label in the innermost block and then outwards, and in each block takes the first match,
//! nested blocks included. So it can land inside an `if`, a loop or an action, and play then goes on line by line with
//! no block open: an `else` part runs, `end` does nothing, a loop does not repeat.
//!
//! The block in which the label was found becomes a machine. A landing line that the block already runs through just
//! starts a segment there. Any other is lowered a second time, as a line of this block, along with those after it
//! until they rejoin lines that are lowered already.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexSet;

use super::listing::Listing;
use super::{Lowerer, Numbering, footprint};
use crate::ir::{Block, Expr, JumpTable, Machine, Segment, Stmt, StmtKind, Target};
use crate::{ErrorKind, text};

/// What a label takes in a table of jumps, besides its name.
const BYTES_PER_LABEL: usize = 256;

pub struct OpenBlock {
    machine: u32,
    lines: Range<usize>,
    search: LabelSearch,
    /// The line that each segment starts at.
    entries: IndexSet<usize>,
    /// What a computed jump sees from here.
    table: Option<Arc<JumpTable>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LabelSearch {
    Here,
    /// The last branch of an `if` may be no block to a jump.
    InEnclosingBlock,
}

/// Lines that were lowered one after another.
#[derive(Default)]
struct Run {
    stmts: Vec<Stmt>,
    /// Each line, and the index of its first statement.
    lines: Vec<(usize, usize)>,
    /// The line, lowered before, that follows the run.
    rejoins: Option<usize>,
}

impl Lowerer<'_> {
    /// Code that no jump leaves: a location, an action or dynamic code.
    pub(super) fn separate_code(&mut self, listing: &Listing<'_>, lines: Range<usize>, numbering: Numbering) -> Block {
        let outer = (std::mem::take(&mut self.open_blocks), std::mem::replace(&mut self.numbering, numbering));
        let loop_end = self.loop_end.take();
        let block = self.block(listing, lines, LabelSearch::Here);
        ((self.open_blocks, self.numbering), self.loop_end) = (outer, loop_end);
        block
    }

    pub(super) fn block(&mut self, listing: &Listing<'_>, lines: Range<usize>, search: LabelSearch) -> Block {
        let end = listing.lines[lines.clone()].last().map_or(0, |last| last.source.span.end) as u32;
        let block = self.scope(|this, out| {
            if listing.labels.is_empty() {
                let mut line = lines.start;
                while line < lines.end {
                    line = this.line(listing, line, lines.end, out);
                }
                return;
            }
            let machine = this.fresh_id();
            let entries = IndexSet::new();
            this.open_blocks.push(OpenBlock { machine, lines: lines.clone(), search, entries, table: None });
            this.block_with_labels(listing, lines, out);
            this.open_blocks.pop();
        });
        Block { end, ..block }
    }

    fn block_with_labels(&mut self, listing: &Listing<'_>, lines: Range<usize>, out: &mut Vec<Stmt>) {
        let this = self.open_blocks.len() - 1;
        let mut lowered = HashSet::new();
        let (main, first_jump) = self.run(listing, lines.clone(), &mut lowered);
        let Some(first_jump) = first_jump else { return out.extend(main.stmts) };
        let mut runs = vec![main];
        let mut pending = 0;
        while let Some(&entry) = self.open_blocks[this].entries.get_index(pending) {
            pending += 1;
            if !lowered.contains(&entry) {
                let (run, _) = self.run(listing, entry..lines.end, &mut lowered);
                self.open_blocks[this].entries.extend(run.rejoins);
                runs.push(run);
            }
        }

        let OpenBlock { machine: id, entries, .. } = &mut self.open_blocks[this];
        let main = &mut runs[0];
        let first = main.lines.iter().position(|(line, _)| *line == first_jump || entries.contains(line));
        let (first_line, first_stmt) = main.lines[first.unwrap_or_default()];
        let start = entries.insert_full(first_line).0 as u32;
        let mut segments = vec![Segment::default(); entries.len()];
        for run in &mut runs {
            let mut next = run.rejoins.and_then(|line| entries.get_index_of(&line));
            for &(line, stmt) in run.lines.iter().rev() {
                if let Some(index) = entries.get_index_of(&line) {
                    let next = next.replace(index).map(|next| next as u32);
                    segments[index] =
                        Segment { label: listing.lines[line].label.clone(), stmts: run.stmts.split_off(stmt), next };
                }
            }
        }
        let machine = Machine { id: *id, start, segments };
        out.extend(runs[0].stmts.drain(..first_stmt));
        self.push(out, StmtKind::Machine(machine));
    }

    /// Lowers lines until one that is `lowered` already. Also gives the first line that jumps within this block.
    fn run(
        &mut self,
        listing: &Listing<'_>,
        lines: Range<usize>,
        lowered: &mut HashSet<usize>,
    ) -> (Run, Option<usize>) {
        let this = self.open_blocks.len() - 1;
        let is_repeat = !lowered.is_empty();
        let (mut run, mut first_jump, mut line) = (Run::default(), None, lines.start);
        while line < lines.end {
            if !lowered.insert(line) {
                run.rejoins = Some(line);
                break;
            }
            run.lines.push((line, run.stmts.len()));
            if is_repeat && let Err(fault) = self.reserve_again(listing, line, lines.end) {
                self.fail(&mut run.stmts, fault);
                break;
            }
            let next = self.line(listing, line, lines.end, &mut run.stmts);
            if !self.open_blocks[this].entries.is_empty() {
                first_jump.get_or_insert(line);
            }
            line = next;
        }
        (run, first_jump)
    }

    /// For lowering a line a second time, with the block that it opens.
    fn reserve_again(&mut self, listing: &Listing<'_>, index: usize, limit: usize) -> Result<(), ErrorKind> {
        let line = &listing.lines[index];
        let end = if line.takes_lines_below() && line.end < limit { line.end } else { index + 1 };
        listing.lines[index..end].iter().try_for_each(|line| self.reserve(footprint(&line.source.text)))
    }

    pub(super) fn jump(&mut self, listing: &Listing<'_>, label: Expr, out: &mut Vec<Stmt>) {
        let Expr::Text(label) = label else {
            return match self.jump_table(listing) {
                Ok(table) => self.push(out, StmtKind::JumpTo(label, table)),
                Err(fault) => self.fail(out, fault),
            };
        };
        let label = text::fold(text::trim(&label, self.dialect));
        match self.landing(listing, &label) {
            Some(target) => self.push(out, StmtKind::Jump(target)),
            None if !label.is_empty() => self.fail(out, ErrorKind::LabelNotFound),
            None if !self.rules().empty_jump_exits => {}
            None => self.push(out, StmtKind::Exit),
        }
    }

    fn jump_table(&mut self, listing: &Listing<'_>) -> Result<Arc<JumpTable>, ErrorKind> {
        if let Some(OpenBlock { table: Some(table), .. }) = self.open_blocks.last() {
            return Ok(table.clone());
        }
        listing.labels.keys().try_for_each(|label| self.reserve(BYTES_PER_LABEL + label.len()))?;
        let labels = listing.labels.keys().filter_map(|label| Some((label.clone(), self.landing(listing, label)?)));
        let table = Arc::new(JumpTable { labels: labels.collect(), empty_exits: self.rules().empty_jump_exits });
        if let Some(block) = self.open_blocks.last_mut() {
            block.table = Some(table.clone());
        }
        Ok(table)
    }

    fn landing(&mut self, listing: &Listing<'_>, label: &str) -> Option<Target> {
        let mut searching = self.open_blocks.iter().rev().filter(|block| block.search == LabelSearch::Here);
        let labelled = listing.labels.get(label)?;
        let line = searching.find_map(|block| first_within(labelled, &block.lines))?;
        let block = self.open_blocks.iter_mut().rev().find(|block| block.lines.contains(&line))?;
        Some(Target { machine: block.machine, segment: block.entries.insert_full(line).0 as u32 })
    }
}

fn first_within(sorted: &[usize], lines: &Range<usize>) -> Option<usize> {
    sorted.get(sorted.partition_point(|&line| line < lines.start)).copied().filter(|&line| line < lines.end)
}
