//! Pieces and closures, and how they tell their callers which way to go on.

use foldhash::HashSet;
use proc_macro2::{Ident, TokenStream};
use qsp_front::ir::Type;
use quote::{ToTokens, quote};

use super::code::is_copy;
use super::functions::{Reference, item};
use super::identifiers::Identifiers;
use super::statements::{Frame, Lines};
use super::{PrintStyle, Printer, Subject};
use crate::ir::{Block, Exit, Guarded, Local, Region, Role};

/// The enum that all the regions of one function return.
pub struct Exits {
    name: Ident,
    names: Identifiers,
    /// None is the region's own end.
    variants: Vec<(Option<Exit>, Ident)>,
}

impl Exits {
    pub fn item(self) -> TokenStream {
        let (name, variants) = (self.name, self.variants.into_iter().map(|(_, variant)| variant));
        quote!(enum #name { #(#variants),* })
    }
}

impl<Style> Printer<'_, Style>
where
    Self: PrintStyle,
{
    pub(super) fn region(&mut self, region: &Region, body: &Block, lines: &mut Lines) {
        let (exits, number) = (body.exits(), Self::stored_type(Type::Num));
        let call = match region {
            Region::Piece(given) => self.piece(given, body, &exits),
            &Region::Loan(loan) => {
                let (var, ident) = (loan.variable().map(|var| self.var(var)), self.ident(loan));
                let body = self.region_body(body, &exits);
                quote!(vm.lending(#var, |vm, #ident: &mut Lent<#number>| { #body }))
            }
            Region::Guard(guarded) => {
                let body = self.region_body(body, &exits);
                let leak = guarded.iter().map(|&Guarded { var, value, range }| {
                    let (var, range, value) =
                        (self.var(var), self.local(range).tokens, self.local(value).borrowed().tokens);
                    quote!(vm.leak_local(#range, #var, #value);)
                });
                quote!(vm.attempt(|vm| { #body }).inspect_err(|_| { #(#leak)* }))
            }
        };
        self.state.line = None;
        let arms = exits.iter().map(|&exit| {
            let mut lines = Lines::default();
            self.leave(exit, &mut lines);
            (self.exit(Some(exit), ""), lines.tokens())
        });
        match &arms.collect::<Vec<_>>()[..] {
            [] => self.discard(self.attempt(call), Type::Unit, lines),
            [(exit, leave)] => lines.push(quote!(if let #exit = #call? { #leave })),
            arms => {
                let arms = arms.iter().map(|(exit, leave)| quote!(#exit => { #leave }));
                lines.push(quote!(match #call? { #(#arms)* _ => {} }));
            }
        }
    }

    fn region_body(&mut self, body: &Block, exits: &[Exit]) -> TokenStream {
        let (outer, mut lines) = (std::mem::replace(&mut self.state.gives_nothing, exits.is_empty()), Lines::default());
        let end = if exits.is_empty() { quote!(()) } else { self.exit(None, "end") };
        self.state.frames.push(Frame::Region);
        self.block(body, &mut lines);
        self.state.frames.pop();
        self.state.gives_nothing = outer;
        lines.ending_in(quote!(Ok(#end)))
    }

    /// The variant for an exit. It gets this name if it has none.
    pub(super) fn exit(&mut self, exit: Option<Exit>, name: &str) -> TokenStream {
        let Exits { name: own, names, variants } = self.state.exits.get_or_insert_with(|| Exits {
            name: self.identifiers.capitalised(&format!("{} exit", self.state.stem)),
            names: Identifiers::new(self.identifiers.alphabet),
            variants: Vec::new(),
        });
        if !variants.iter().any(|(known, _)| *known == exit) {
            variants.push((exit, names.capitalised(name)));
        }
        let variant = variants.iter().find(|(known, _)| *known == exit).map(|(_, variant)| variant);
        quote!(#own::#variant)
    }

    /// Prints it, and gives its call.
    fn piece(&mut self, given: &[Local], body: &Block, exits: &[Exit]) -> TokenStream {
        let mut changed = HashSet::default();
        body.stmts
            .iter()
            .for_each(|stmt| stmt.walk_locals(&mut |local, changes| changed.extend(changes.then_some(local))));
        let (mut arguments, mut parameters, mut references) = (Vec::new(), Vec::new(), Vec::new());
        for &local in given {
            let (value, ty) = (self.local(local), self.type_of(local));
            let (argument, ty, reference) = match local.role {
                Role::Lent(_) => (value.tokens, ty, None),
                _ if changed.contains(&local) => (self.mutably(local), quote!(&mut #ty), Some(Reference::Exclusive)),
                _ if is_copy(local.ty) && local.role != Role::Key => (value.tokens, ty, None),
                _ => (value.borrowed().tokens, quote!(&#ty), Some(Reference::Shared)),
            };
            arguments.push(argument);
            parameters.push((self.ident(local).into_token_stream(), ty));
            references.extend(reference.map(|reference| (local, reference)));
        }
        let line = self.state.line;
        let from = line.map_or("piece".into(), |line| format!("from_line_{line}"));
        let ident = self.identifiers.function(&format!("{}_{from}", self.state.stem));
        let (heading, position) = (self.heading(Subject::Piece { line }), self.items.len());
        let outer = std::mem::replace(&mut self.state.references, references);
        let body = self.region_body(body, exits);
        self.state.references = outer;
        let ty = self.state.exits.as_ref().filter(|_| !exits.is_empty()).map(|exits| exits.name.to_token_stream());
        self.items.insert(position, item(&quote!(#heading #[inline(never)]), &ident, parameters, ty, &body));
        quote!(#ident(vm #(, #arguments)*))
    }
}
