//! Control flow: branches, machines, leaving scopes on the way to a label, and cutting heavy code into functions.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use qsp_front::ir::{Arm, Block, Expr, JumpTable, Machine, Stmt, Target};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::identifiers::words;
use super::operands::{Receiver, Want};
use super::{Emitter, FunctionState};
use crate::passes::specialise_calls::tested_case;
use crate::passes::weigh::{self, HEAVIEST_FUNCTION};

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

    /// The weight past which this code is cut. No Rust variable reaches into a piece, and code that has any fits a function.
    pub(super) fn heaviest(&self) -> usize {
        let FunctionState { registers, lent, temporaries, .. } = &self.function;
        if registers.is_empty() && lent.is_empty() && *temporaries == 0 {
            self.game.heaviest
        } else {
            HEAVIEST_FUNCTION
        }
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
            printed.extend(if is_outlined { self.outlined(|this| this.in_line(piece)) } else { self.in_line(piece) });
        }
        printed
    }

    pub(super) fn in_line(&mut self, mut stmts: &[Stmt]) -> TokenStream {
        let mut printed = TokenStream::new();
        while let [first, ..] = stmts {
            if let Some(table) = self.table(&mut stmts) {
                printed.extend(table);
                continue;
            }
            let dispatch = self.dispatch_in(stmts);
            stmts = &stmts[dispatch.as_ref().map_or(1, |dispatch| dispatch.statements.len())..];
            printed.extend(match dispatch {
                Some(dispatch) => self.dispatch(&dispatch),
                None => self.statement(first),
            });
        }
        printed
    }

    /// Only heavy code is outlined, and no Rust variable stands for one of the game's there.
    pub(super) fn outlined(&mut self, print: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        let FunctionState { ref stem, ref source, pace, holes, .. } = self.function;
        let (stem, source, frames) = (stem.clone(), source.clone(), vec![Frame::Outlined(Vec::new())]);
        let state = FunctionState { stem, source, pace, holes, frames, ..FunctionState::default() };
        let ident = self.identifiers.function(&format!("{}_piece", state.stem));
        let (body, frame) = self.in_function(state, |this| (print(this), this.function.frames.pop()));
        let exits = if let Some(Frame::Outlined(exits)) = frame { exits } else { Vec::new() };
        self.items.push(quote!(#[inline(never)] fn #ident(vm: &mut Vm) -> Flow<u32> { #body Ok(0) }));
        self.take_exit(&quote!(#ident(vm)?), exits)
    }

    /// Goes on from code in a [`Frame::Outlined`], by the number that it gave.
    pub(super) fn take_exit(&mut self, number: &TokenStream, exits: Vec<Exit>) -> TokenStream {
        if exits.is_empty() {
            return quote!(#number;);
        }
        let numbers = (1..=exits.len()).map(Literal::usize_unsuffixed);
        let exits: Vec<_> = exits.into_iter().map(|exit| self.leave(exit)).collect();
        quote!(match #number { #(#numbers => { #exits })* _ => {} })
    }

    pub(super) fn branches(&mut self, arms: &[Arm], otherwise: &Block) -> TokenStream {
        let weights = arms.iter().map(|arm| 1 + weigh::expr(&arm.condition) + weigh::stmts(&arm.body.stmts));
        let (here, rest) = arms.split_at(self.fitting(weights).max(1));
        let printed: Vec<_> = here.iter().filter_map(|arm| self.arm(arm)).collect();
        let otherwise = match rest {
            [] => self.block(otherwise),
            rest => self.outlined(|this| this.branches(rest, otherwise)),
        };
        let keyword = (!printed.is_empty()).then(|| quote!(else));
        let otherwise = (!otherwise.is_empty()).then(|| quote!(#keyword { #otherwise }));
        quote!(#(#printed)else* #otherwise)
    }

    /// None if it is for another case than the function's own.
    fn arm(&mut self, arm: &Arm) -> Option<TokenStream> {
        let holds = self.function.case.as_deref().and_then(|case| Some(tested_case(&arm.condition)? == case));
        if holds == Some(false) {
            return None;
        }
        self.function.line = arm.line;
        let condition = if holds.is_some() { quote!(true) } else { self.condition(&arm.condition) };
        let body = self.block(&arm.body);
        Some(quote!(if #condition { #body }))
    }

    pub(super) fn machine(&mut self, Machine { id, start, segments }: &Machine) -> TokenStream {
        let (state, names) = (self.fresh("at"), format_ident!("Label{}", self.function.last_number));
        let label = Lifetime::new(&format!("'labels_{}", self.function.last_number), Span::call_site());
        let variant = |(index, label): (usize, Option<&str>)| {
            format_ident!("{}_{index}", words(label.unwrap_or("line")).to_uppercase())
        };
        let variants: Vec<_> =
            segments.iter().map(|segment| segment.label.as_deref()).enumerate().map(variant).collect();
        let paths: Vec<_> = variants.iter().map(|variant| quote!(#names::#variant)).collect();
        let is_heavy = segments.iter().map(|segment| weigh::stmts(&segment.stmts)).sum::<usize>() > self.heaviest();

        let frame = Frame::Machine { id: *id, state: state.clone(), label: label.clone(), segments: paths.clone() };
        let arms = self.in_frame(frame, |this| {
            let arm = |(segment, path): (&qsp_front::ir::Segment, _)| {
                let stmts = &segment.stmts;
                let body = if is_heavy { this.outlined(|this| this.statements(stmts)) } else { this.in_line(stmts) };
                let next = segment.next.map(|next| &paths[next as usize]);
                let next = next.map_or_else(|| quote!(break #label;), |next| quote!(#state = #next;));
                quote!(#path => { #body #next })
            };
            segments.iter().zip(&paths).map(arm).collect()
        });
        let start = &paths[*start as usize];
        quote! {
            enum #names { #(#variants),* }
            let mut #state = #start;
            #label: loop { match #state { #arms } }
        }
    }

    pub(super) fn computed_jump(&mut self, label: &Expr, table: &JumpTable) -> TokenStream {
        let label = self.with_operands(&[(label, Want::Str)], Receiver::Exclusive, |this, label| {
            this.attempt(quote!(vm.label(#(#label)*)))
        });
        let missing = self.attempt(quote!(fail::<()>(ErrorKind::LabelNotFound)));
        let empty = table.empty_exits.then(|| self.leave(Exit::Body));
        let (names, exits): (Vec<_>, Vec<_>) =
            table.labels.iter().map(|(name, target)| (name, self.leave(Exit::To(*target)))).unzip();
        let found = self.fresh("label");
        quote!(let #found = #label; match #found.as_str() { #(#names => { #exits })* "" => { #empty } _ => #missing })
    }
}
