//! Where an error leaves locals behind, those in Rust variables must be handed to the machine as it passes.

use proc_macro2::{Ident, TokenStream};
use qsp_front::Var;
use qsp_front::ir::Type;
use quote::{format_ident, quote};

use super::Emitter;
use super::control::{Frame, end_of_piece};
use super::registers::Register;

/// A local in a Rust variable.
pub struct Held {
    pub var: Var,
    pub ident: Ident,
    pub ty: Type,
    /// The runtime's `Life` that it starts with.
    pub life: TokenStream,
}

impl Emitter<'_> {
    /// Prints the scope of these locals.
    pub(super) fn stranding(&mut self, held: &[Held], print: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        if held.is_empty() || !self.rules().errors_strand_locals {
            return print(self);
        }
        self.function.frames.push(Frame::Outlined(Vec::new()));
        let body = print(self);
        let exits = if let Some(Frame::Outlined(exits)) = self.function.frames.pop() { exits } else { Vec::new() };
        let (mut lives, mut strand) = (TokenStream::new(), TokenStream::new());
        for Held { var, ident, ty, life: first } in held {
            let (var, life, value) = (self.var(*var), life_of(ident), self.operand(ident, *ty));
            lives.extend(quote!(let mut #life = #first;));
            strand.extend(quote!(vm.strand(#life, #var, #value);));
        }
        let end = end_of_piece(&exits);
        let run = self.take_exit(&quote!(vm.attempt(|vm| { #body #end }).inspect_err(|_| { #strand })?), exits);
        quote!(#lives #run)
    }

    /// A statement that keeps track of a local's life, if that is needed.
    pub(super) fn note_life(&self, register: &Register, change: TokenStream) -> TokenStream {
        match register {
            Register::Local(ident) | Register::Result(ident) if self.rules().errors_strand_locals => {
                let life = life_of(ident);
                quote!(#life #change;)
            }
            _ => TokenStream::new(),
        }
    }

    /// Unwraps the outcome of a specialised call, whose arguments are still in these Rust variables.
    pub(super) fn attempt_stranding(&mut self, call: &TokenStream, args: &[(&Ident, Type)]) -> TokenStream {
        let life = self.fresh("call");
        let args: Vec<_> = args.iter().map(|&(ident, ty)| self.operand(ident, ty)).collect();
        let call = self.attempt(quote!(#call.inspect_err(|_| vm.strand_frame(#life, &[#(#args),*]))));
        quote!({ let #life = vm.new_life(); #call })
    }

    fn operand(&self, ident: &Ident, ty: Type) -> TokenStream {
        match ty {
            _ if self.is_readable() => quote!(Operand::from(&#ident)),
            Type::Num => quote!(Num(#ident)),
            Type::Text => quote!(Operand::Text(&#ident)),
            Type::Tuple => quote!(Operand::Tuple(&#ident)),
            _ => quote!(Any(&#ident)),
        }
    }
}

fn life_of(local: &Ident) -> Ident {
    format_ident!("{}_life", local.to_string().trim_end_matches('_'))
}
