//! Calls of locations and of dynamic code.

use proc_macro2::{Literal, TokenStream};
use qsp_front::ir::Type;
use qsp_front::translate::template::Hole;
use quote::quote;

use super::code::{Code, variant};
use super::{PrintStyle, Printer};
use crate::ir::{Call, CallKind, Callee, Direct, Expr, Frame, Origin, Template};

impl<Style> Printer<'_, Style>
where
    Self: PrintStyle,
{
    pub(super) fn call(&mut self, Call { call_kind, callee }: &Call, expr: &Expr) -> Code {
        let (line, gives_value) =
            (Literal::u32_unsuffixed(self.state.line.unwrap_or(0)), *call_kind == CallKind::Function);
        let of_location = match call_kind {
            CallKind::Function => quote!(func),
            CallKind::Printed => quote!(print_func),
            CallKind::Goto => quote!(goto),
            CallKind::GotoKeepingText => quote!(xgoto),
            CallKind::Procedure | CallKind::Forwarded => quote!(gosub),
        };
        let (method, callee, first_argument) = match callee {
            Callee::Direct(direct) => return self.call_directly(*call_kind, direct, &expr.operands),
            Callee::Location(name) => (of_location, self.loc(*name), 0),
            Callee::Computed => (of_location, self.operand(expr, 0), 1),
            Callee::Code => {
                let code = self.operand(expr, 0);
                (if gives_value { quote!(dyneval) } else { quote!(dynamic) }, quote!(#line, #code), 1)
            }
            Callee::Template(template) => {
                let (record, pieces) =
                    (self.template(template, &line), self.list_of(&expr.operands[..template.pieces]));
                (
                    if gives_value { quote!(dyneval_with) } else { quote!(dynamic_with) },
                    quote!(#record, #pieces),
                    template.pieces,
                )
            }
        };
        let args = self.list_of(&expr.operands[first_argument..]);
        self.attempt(quote!(vm.#method(#callee, #args)))
    }

    fn call_directly(&mut self, call_kind: CallKind, direct: &Direct, operands: &[Expr]) -> Code {
        let function = self.functions[&Origin::Direct(direct.variant.clone())].clone();
        let (parameters, leaked) = operands.split_at(direct.parameters);
        let parameters: Vec<_> = parameters.iter().map(|parameter| self.stored(parameter).tokens).collect();
        let call = quote!(#function(vm #(, #parameters)*));
        let call = match (call_kind, leaked) {
            (CallKind::Forwarded, _) if parameters.is_empty() => return self.attempt(quote!(vm.forward(#function))),
            (CallKind::Forwarded, _) => return self.attempt(quote!(vm.forward(|vm| #call))),
            (_, [range, args @ ..]) => {
                let (range, args) = (self.expr(range).tokens, self.list_of(args));
                let leak = if direct.variant.frame == Frame::Args { quote!(leak_args) } else { quote!(leak_frame) };
                quote!(#call.inspect_err(|_| vm.#leak(#range, #args)))
            }
            _ => call,
        };
        let code = self.attempt(call);
        match (call_kind, direct.result) {
            (CallKind::Function, Type::Num) => code.in_form(Self::NUMBER),
            (CallKind::Function, _) | (_, Type::Unit) => code,
            // Its value is dropped.
            _ => Code { outcome: None, ..code },
        }
    }

    fn template(
        &mut self,
        Template { text, holes, needs_frame, switch, .. }: &Template,
        line: &Literal,
    ) -> TokenStream {
        let (body, holes) = (self.functions[&Origin::Template(text.clone())].clone(), holes.iter().copied().map(hole));
        let switch = switch.as_ref().map_or(quote!(None), |switch| {
            let (var, written) = (self.var(switch.var), Self::string(&switch.written));
            quote!(Some((#var, &#written)))
        });
        let value = quote!(Template { line: #line, holes: &[#(#holes),*], needs_frame: #needs_frame, switch: #switch, body: #body });
        self.record(&body, quote!(Template), value)
    }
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
