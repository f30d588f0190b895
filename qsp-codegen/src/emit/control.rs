//! Control flow: branches, leaving scopes on the way to a label, and cutting heavy code into functions.

use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::ir::{Arm, Block, Line, Stmt, StmtKind, Target};
use quote::quote;
use syn::Lifetime;

use super::{Emitter, FunctionState};
use crate::passes::specialise_calls::tested_case;
use crate::passes::weigh;

/// What encloses the code that is being printed.
pub enum Frame {
    /// A function that `exit` returns from.
    Body,
    /// A specialised function, whose body is a labelled block.
    Specialised,
    /// A piece of a heavy function, or a closure. It returns 0 at its end, or the number of the exit that its caller is to take.
    Outlined(Vec<Exit>),
    Scope(Ident),
    Machine {
        id: u32,
        state: Ident,
        label: Lifetime,
        segments: Vec<TokenStream>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Body,
    To(Target),
}

/// What the code of a [`Frame::Outlined`] gives at its end.
pub fn end_of_piece(exits: &[Exit]) -> TokenStream {
    if exits.is_empty() { quote!(Ok(())) } else { quote!(Ok(0)) }
}

impl Emitter<'_> {
    pub(super) fn in_frame(&mut self, frame: Frame, print: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        self.function.frames.push(frame);
        let printed = print(self);
        self.function.frames.pop();
        printed
    }

    /// Closing the outermost scope that is left closes those inside it too.
    pub(super) fn leave(&mut self, exit: Exit) -> TokenStream {
        let mut close = None;
        for frame in self.function.frames.iter_mut().rev() {
            match (frame, exit) {
                (Frame::Scope(scope), _) => close = Some(quote!(vm.close_scope(#scope);)),
                (Frame::Machine { id, state, label, segments }, Exit::To(target)) if target.machine == *id => {
                    let segment = &segments[target.segment as usize];
                    return quote!(#close #state = #segment; continue #label;);
                }
                (Frame::Machine { .. }, _) => {}
                (Frame::Specialised, _) => return quote!(#close break 'body;),
                (Frame::Outlined(exits), _) => {
                    let index = exits.iter().position(|&known| known == exit).unwrap_or(exits.len());
                    exits.extend((index == exits.len()).then_some(exit));
                    let number = Literal::usize_unsuffixed(index + 1);
                    return quote!(#close return Ok(#number););
                }
                (Frame::Body, _) => break,
            }
        }
        quote!(return Ok(());)
    }

    /// The weight past which this code is cut. No Rust variable reaches into a piece, so code that has any stays whole.
    pub(super) fn heaviest(&self) -> usize {
        let FunctionState { registers, lent, temporaries, .. } = &self.function;
        if registers.is_empty() && lent.is_empty() && temporaries.is_empty() { self.game.heaviest } else { usize::MAX }
    }

    /// How many of these fit in one function.
    fn fitting(&self, weights: impl Iterator<Item = usize>) -> usize {
        weights.scan(self.heaviest(), |room, weight| room.checked_sub(weight).map(|left| *room = left)).count()
    }

    /// Statements of any weight.
    pub(super) fn statements(&mut self, stmts: &[Stmt]) -> TokenStream {
        if weigh::stmts(stmts) <= self.heaviest() {
            return self.in_line(stmts);
        }
        let (mut printed, mut rest) = (TokenStream::new(), stmts);
        while !rest.is_empty() {
            let fitting = self.fitting(rest.iter().map(|stmt| weigh::stmts(std::slice::from_ref(stmt))));
            // A dispatch is not cut in two: a heavy one has its arms outlined instead.
            let dispatch = (0..=fitting).find_map(|at| {
                Some((at, self.dispatch_in(rest.get(at..)?)?.statements.len()))
                    .filter(|(at, length)| at + length > fitting)
            });
            let (length, is_outlined) = match dispatch {
                Some((0, length)) => (length, false),
                Some((start, _)) => (start, true),
                None => (fitting.max(1), fitting > 0),
            };
            let piece;
            (piece, rest) = rest.split_at(length);
            printed.extend(if is_outlined {
                self.outlined(piece[0].line, |this| this.in_line(piece))
            } else {
                self.in_line(piece)
            });
        }
        printed
    }

    pub(super) fn in_line(&mut self, mut stmts: &[Stmt]) -> TokenStream {
        let mut printed = TokenStream::new();
        while let [first, ..] = stmts {
            // A machine has the offset of its last line.
            if !matches!(first.kind, StmtKind::Machine(_)) {
                printed.extend(self.remarks_before(first.offset));
            }
            if let Some(table) = self.table(&mut stmts) {
                printed.extend(table);
                continue;
            }
            let dispatch = self.dispatch_in(stmts);
            stmts = &stmts[dispatch.as_ref().map_or(1, |dispatch| dispatch.statements.len())..];
            printed.extend(self.with_own_names(|this| match dispatch {
                Some(dispatch) => this.dispatch(&dispatch),
                None => this.statement(first),
            }));
        }
        printed
    }

    /// Only heavy code is outlined, and no Rust variable stands for one of the game's there.
    pub(super) fn outlined(&mut self, line: Line, print: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let FunctionState { ref stem, ref source, pace, holes, .. } = self.function;
        let (stem, source, frames) = (stem.clone(), source.clone(), vec![Frame::Outlined(Vec::new())]);
        let state = FunctionState { stem, source, pace, holes, frames, ..FunctionState::default() };
        // A build finds the same names after an edit above.
        let from = line.filter(|_| self.is_readable()).map_or("piece".into(), |line| format!("from_line_{line}"));
        let ident = self.identifiers.function(&format!("{}_{from}", state.stem));
        let doc = self.doc(|this| format!("A part of `{}`{}.", state.stem, this.whereabouts(line)));
        let (body, frame) = self.in_function(state, |this| (print(this), this.function.frames.pop()));
        let exits = if let Some(Frame::Outlined(exits)) = frame { exits } else { Vec::new() };
        let (ty, end) = (if exits.is_empty() { quote!(Flow) } else { quote!(Flow<u32>) }, end_of_piece(&exits));
        self.items.push(quote!(#doc #[inline(never)] fn #ident(vm: &mut Vm) -> #ty { #body #end }));
        self.take_exit(&quote!(#ident(vm)?), exits)
    }

    /// Goes on from code in a [`Frame::Outlined`], by the number that it gave.
    pub(super) fn take_exit(&mut self, number: &TokenStream, exits: Vec<Exit>) -> TokenStream {
        if exits.is_empty() {
            return quote!(#number;);
        }
        let numbers = (1..=exits.len()).map(Literal::usize_unsuffixed);
        let exits: Vec<_> = exits.into_iter().map(|exit| self.leave(exit)).collect();
        if let [only] = &exits[..] {
            return quote!(if #number == 1 { #only });
        }
        quote!(match #number { #(#numbers => { #exits })* _ => {} })
    }

    pub(super) fn branches(&mut self, arms: &[Arm], otherwise: &Block) -> TokenStream {
        let weights = arms.iter().map(|arm| 1 + weigh::expr(&arm.condition) + weigh::stmts(&arm.body.stmts));
        let (here, rest) = arms.split_at(self.fitting(weights).max(1));
        let (mut printed, mut last) = (Vec::new(), None);
        for arm in here {
            match self.function.case.as_deref().and_then(|case| Some(tested_case(&arm.condition)? == case)) {
                None => printed.push(self.arm(arm)),
                Some(false) => {}
                Some(true) => {
                    last = Some(&arm.body);
                    break;
                }
            }
        }
        let otherwise = match (last, rest) {
            (None, [next, ..]) => self.outlined(next.line, |this| this.branches(rest, otherwise)),
            _ => self.block(last.unwrap_or(otherwise)),
        };
        let keyword = (!printed.is_empty()).then(|| quote!(else));
        let otherwise = (!otherwise.is_empty()).then(|| quote!(#keyword { #otherwise }));
        quote!(#(#printed)else* #otherwise)
    }

    fn arm(&mut self, arm: &Arm) -> TokenStream {
        self.function.line = arm.line;
        let (condition, body) = (self.with_own_names(|this| this.condition(&arm.condition)), self.block(&arm.body));
        quote!(if #condition { #body })
    }
}
