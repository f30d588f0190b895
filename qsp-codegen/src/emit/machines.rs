//! Labels, as the states of a `loop` over a `match`.

use proc_macro2::{Span, TokenStream};
use qsp_front::ir::{Expr, JumpTable, Machine, Segment};
use quote::quote;
use syn::Lifetime;

use super::Emitter;
use super::control::{Exit, Frame};
use super::operands::{Receiver, Want};
use crate::identifiers::Identifiers;
use crate::passes::weigh;

impl Emitter<'_> {
    pub(super) fn machine(&mut self, Machine { id, start, segments }: &Machine) -> TokenStream {
        let depth = self.function.frames.iter().filter(|frame| matches!(frame, Frame::Machine { .. })).count();
        let inner = "inner ".repeat(depth.min(1));
        let (state, mut variants) = (self.fresh(&format!("{inner}label")), Identifiers::new(self.style.alphabet()));
        let names = Identifiers::new(self.style.alphabet()).capitalised(&state.to_string());
        let label = Lifetime::new(&format!("'{}", state.to_string().replace("label", "jumps")), Span::call_site());

        let mut in_order: Vec<_> = (0..segments.len()).collect();
        in_order.sort_by_key(|&index| {
            (index != *start as usize, segments[index].stmts.first().map_or(u32::MAX, |it| it.offset))
        });
        let variant = |(index, segment): (usize, &Segment)| match (&segment.label, first_line(segment)) {
            (Some(label), _) => variants.capitalised(label),
            (None, Some(line)) if index != *start as usize => variants.capitalised(&format!("line {line}")),
            (None, _) => variants.capitalised(if index == *start as usize { "start" } else { "rest" }),
        };
        let variants: Vec<_> = segments.iter().enumerate().map(variant).collect();
        let paths: Vec<_> = variants.iter().map(|variant| quote!(#names::#variant)).collect();
        let is_heavy = segments.iter().map(|segment| weigh::stmts(&segment.stmts)).sum::<usize>() > self.heaviest();

        let frame = Frame::Machine { id: *id, state: state.clone(), label: label.clone(), segments: paths.clone() };
        let arms = self.in_frame(frame, |this| {
            let arm = |&index: &usize| {
                let (segment @ Segment { stmts, next, .. }, path) = (&segments[index], &paths[index]);
                let body = match is_heavy {
                    true => this.outlined(first_line(segment), |this| this.statements(stmts)),
                    false => this.in_line(stmts),
                };
                let next = next.map(|next| &paths[next as usize]);
                let next = this.if_reached(next.map_or_else(|| quote!(break #label;), |next| quote!(#state = #next;)));
                quote!(#path => { #body #next })
            };
            in_order.iter().map(arm).collect()
        });
        let (start, variants) = (&paths[*start as usize], in_order.iter().map(|&index| &variants[index]));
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
        let found = self.fresh("target");
        quote!(let #found = #label; match #found.as_str() { #(#names => { #exits })* "" => { #empty } _ => #missing })
    }
}

fn first_line(segment: &Segment) -> Option<u32> {
    segment.stmts.first()?.line
}
