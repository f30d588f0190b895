//! The path that a pattern prefers, walked with no stack and no registers. If it gets to the end, it is the match.

use super::program::{Greed, Op, Program, has_at};
use super::{Found, Query};

/// A program this short, walked only forwards, needs no step limit.
const MAX_OPS: usize = 64;

pub(super) enum Outcome {
    Match(Found),
    /// The path failed, and there is no other from this start.
    Mismatch,
    Undecided,
}

/// A browser compiles each copy again as the game runs, so there the built-ins share one.
#[cfg_attr(target_family = "wasm", inline(never))]
#[cfg_attr(not(target_family = "wasm"), inline(always))]
pub(super) fn walk(program: &Program, query: Query<'_>, start: usize) -> Outcome {
    if program.code.len() > MAX_OPS {
        return Outcome::Undecided;
    }
    let mut has_other_paths = false;
    match follow(program, query, start, &mut has_other_paths) {
        Some(found) => Outcome::Match(found),
        None if has_other_paths => Outcome::Undecided,
        None => Outcome::Mismatch,
    }
}

#[inline(always)]
fn follow(program: &Program, query: Query<'_>, start: usize, has_other_paths: &mut bool) -> Option<Found> {
    let (text, mut pc, mut at) = (query.text, 0, start);
    let (mut opened, mut captured) = (start, None);
    loop {
        let op = &program.code[pc];
        pc += 1;
        match *op {
            Op::Literal(ref literal) => at = has_at(text, at, literal.as_bytes()).then_some(at + literal.len())?,
            Op::Char(ref set) => at = set.step(text, at)?,
            Op::Run(ref run) => {
                let (shortest, 0) = run.take(text, at, run.min) else { return None };
                let longest = run.longest(text, shortest);
                at = match run.greed {
                    Greed::Greedy => run.last_end(text, shortest, longest)?,
                    Greed::Lazy => run.first_end(text, shortest, longest).ok()?,
                    Greed::Possessive => longest,
                };
                *has_other_paths |= shortest != longest;
            }
            Op::Assert(assertion) => query.holds(assertion, at).then_some(())?,
            Op::Fork { ref next, .. } if next.allows(text, at) => *has_other_paths = true,
            Op::Fork { otherwise, .. } => pc = otherwise,
            Op::Jump(target) if target >= pc => pc = target,
            Op::Open { group, .. } if group == query.group => opened = at,
            Op::Close { group, .. } if group == query.group => captured = Some(opened..at),
            Op::Open { .. } | Op::Close { .. } | Op::Visit(_) => {}
            Op::Match => {
                return Some(Found {
                    whole: start..at,
                    group: if query.group == 0 { Some(start..at) } else { captured },
                });
            }
            _ => {
                *has_other_paths = true;
                return None;
            }
        }
    }
}
