//! `dynamic` and `dyneval` of code with holes.

use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::Var;
use qsp_front::ir::{Block, CallKind, Effects, Expr, Temp};
use qsp_front::translate::template::{self, Hole, Site};
use quote::quote;

use super::code::{Code, Form, variant, view_of_any};
use super::operands::{Receiver, operand_list};
use super::{Emitter, FunctionState};
use crate::passes::summarise_effects::{Usage, Use};

impl Emitter<'_> {
    /// None if the code has no template.
    pub(super) fn call_template(&mut self, kind: CallKind, code: &Expr, args: &[Expr]) -> Option<TokenStream> {
        let (Site { template, pieces, holes }, body) = self.game.bundle.site(code)?;
        let (function, holes) = (self.template_function(template, body), holes.into_iter().map(hole));
        let (needs_frame, line) = (needs_frame(body), Literal::u32_unsuffixed(self.function.line.unwrap_or(0)));
        let template =
            quote!(&Template { line: #line, holes: &[#(#holes),*], needs_frame: #needs_frame, body: #function });
        let method = if kind == CallKind::Function { quote!(dyneval_with) } else { quote!(dynamic_with) };
        let operands = [operand_list(&pieces), operand_list(args)].concat();
        let call = self.with_operands(&operands, Receiver::Exclusive, |this, operands| {
            let (pieces, args) = operands.split_at(pieces.len());
            let (pieces, args) = (this.slice(pieces), this.slice(args));
            this.attempt(quote!(vm.#method(#template, #pieces, #args)))
        });
        let Some([is_disabled, written, _]) = code.as_switchable() else { return Some(call) };
        let (is_disabled, as_written) = (self.condition(is_disabled), self.call_code(kind, written, args));
        Some(quote!(if #is_disabled { #as_written } else { #call }))
    }

    fn template_function(&mut self, template: String, body: &Block) -> Ident {
        if let Some(function) = self.templates.get(&template) {
            return function.clone();
        }
        let function = self.identifiers.function(&format!("{}_template", self.function.stem));
        let holes = template::hole_count(&template);
        let doc = self.doc(|this| {
            format!("The code {:?}{}.", template::legible(&template), this.whereabouts(this.function.line))
        });
        let state =
            FunctionState { stem: function.to_string(), pace: self.function.pace, holes, ..FunctionState::default() };
        self.templates.insert(template, function.clone());
        self.with_remarks_of("", |this| this.body(&function, doc, state, body));
        function
    }

    /// None for an ordinary temporary.
    pub(super) fn value_in_hole(&self, temp: Temp) -> Option<Code> {
        let (hole, view) = (self.hole_from_last(temp.hole()?)?, view_of_any(temp.ty));
        Some(Code::new(temp.ty, Form::InMachine, quote!(vm.hole(#hole).#view())))
    }

    /// None for an ordinary variable.
    pub(super) fn name_in_hole(&self, var: Var) -> Option<TokenStream> {
        let hole = self.hole_from_last(template::name_hole(self.game.bundle.names.variables.name(var.0))?)?;
        Some(quote!(vm.name_in_hole(#hole)))
    }

    fn hole_from_last(&self, index: u32) -> Option<Literal> {
        self.function.holes.checked_sub(index + 1).map(Literal::u32_unsuffixed)
    }
}

fn needs_frame(body: &Block) -> bool {
    let usage = Usage::of(&body.stmts);
    let mut calls = false;
    body.walk_exprs(&mut |expr| calls |= expr.own_effects().any_of(Effects::OPAQUE | Effects::GLOBALS));
    let is_in_frame = |(var, used): (&Var, &Use)| used.is_declared || [Var::ARGS, Var::RESULT].contains(var);
    calls || usage.variables.iter().any(is_in_frame)
}

fn hole(hole: Hole) -> TokenStream {
    let index = Literal::u8_unsuffixed;
    match hole {
        Hole::Number(piece) => {
            let piece = index(piece);
            quote!(Hole::Number(#piece))
        }
        Hole::Quoted(piece, quote) => {
            let (piece, quote) = (index(piece), Literal::byte_character(quote));
            quote!(Hole::Quoted(#piece, #quote))
        }
        Hole::Name(first, end, ty) => {
            let (first, end, ty) = (index(first), index(end), variant(ty));
            quote!(Hole::Name(#first, #end, Type::#ty))
        }
    }
}
