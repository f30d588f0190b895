//! Calls of locations and of dynamic code, and the specialised form of a location.

use proc_macro2::{Literal, TokenStream};
use qsp_front::ir::{Call, CallKind, Callee, Expr, Type};
use qsp_front::{Loc, Var};
use quote::{format_ident, quote};

use super::code::{empty_value, is_copy, rust_type, view_of_any};
use super::control::Frame;
use super::identifiers::words;
use super::operands::{Receiver, Want, operand_list};
use super::registers::{Binding, Register};
use super::stranding::Held;
use super::{Emitter, FunctionState, Pace};
use crate::passes::specialise_calls::Specialised;
use crate::passes::summarise_effects::Cell;

/// A specialised location, and the case of `$args[0]` that one of its functions is for.
pub type Variant = (Loc, Option<Box<str>>);

impl<'a> Emitter<'a> {
    /// The function that a call from here goes to, if it is not the location's ordinary one.
    pub(super) fn specialised_form(&self, name: Loc) -> Option<&'a Specialised<'a>> {
        self.game.analysis.specialised.get(&name).filter(|_| self.function.pace != Pace::Cold)
    }

    pub(super) fn call(&mut self, Call { kind, callee, args }: &Call) -> TokenStream {
        let returns = matches!(kind, CallKind::Procedure | CallKind::Function);
        let mut operands = operand_list(args);
        match callee {
            Callee::Location(name) => match self.specialised_form(*name) {
                Some(callee) if returns => {
                    let call = self.call_specialised(*name, callee, args);
                    return match (kind, callee.result) {
                        (CallKind::Procedure, _) => quote!(_ = #call),
                        (_, Type::Num) => quote!(Val::Num(#call)),
                        (_, Type::Text) => quote!(Val::Text(#call)),
                        _ => call,
                    };
                }
                _ => {}
            },
            Callee::Named(name) => operands.insert(0, (name, Want::Recurring)),
            Callee::Code(code) => {
                return self.call_template(*kind, code, args).unwrap_or_else(|| self.call_code(*kind, code, args));
            }
        }
        self.with_operands(&operands, Receiver::Exclusive, |this, mut args| match callee {
            Callee::Location(name) => {
                let name = this.loc(*name);
                this.call_location(*kind, &name, &args)
            }
            _ => {
                let (name, location) = (args.remove(0), this.fresh("location"));
                let call = this.call_location(*kind, &quote!(#location), &args);
                quote!({ let #location = vm.locate(#name); #call })
            }
        })
    }

    pub(super) fn call_code(&mut self, kind: CallKind, code: &Expr, args: &[Expr]) -> TokenStream {
        let method = if kind == CallKind::Function { quote!(dyneval) } else { quote!(dynamic) };
        let operands = [vec![(code, Want::Borrowed)], operand_list(args)].concat();
        self.with_operands(&operands, Receiver::Exclusive, |this, mut args| {
            let code = args.remove(0);
            let line = Literal::u32_unsuffixed(this.function.line.unwrap_or(0));
            this.attempt(quote!(vm.#method(#line, #code, &[#(#args),*])))
        })
    }

    fn call_location(&self, kind: CallKind, location: &TokenStream, args: &[TokenStream]) -> TokenStream {
        let call = |method| quote!(vm.#method(#location, &[#(#args),*]));
        let stop = match kind {
            CallKind::Procedure => return self.attempt(call(quote!(gosub))),
            CallKind::Function => return self.attempt(call(quote!(func))),
            CallKind::Goto => call(quote!(goto)),
            CallKind::GotoKeepingText => call(quote!(xgoto)),
        };
        let at = self.function.line.map(Literal::u32_unsuffixed).map(|line| quote!(.at(#line)));
        quote!(return Err(#stop #at))
    }

    pub(super) fn call_specialised(&mut self, name: Loc, callee: &Specialised<'_>, args: &[Expr]) -> TokenStream {
        self.stats.specialised_calls += 1;
        let case = match args.first() {
            Some(Expr::Text(case)) if callee.cases.contains(&&**case) => Some(case.clone()),
            _ => None,
        };
        let function = self.specialised.entry((name, case)).or_insert_with_key(|variant @ (_, case)| {
            self.unprinted.insert(variant.clone());
            let (name, case) = (self.game.bundle.names.locations.name(name.0), case.iter().map(|case| words(case)));
            let parts: Vec<_> = ["call".into(), words(name)].into_iter().chain(case).collect();
            self.identifiers.function(&parts.join("_"))
        });
        let function = function.clone();
        let (idents, values): (Vec<_>, Vec<_>) =
            args.iter().map(|arg| (self.fresh("arg"), self.expression(arg).owned())).unzip();
        let strands = self.rules().errors_strand_locals;
        let parameter =
            |&Cell { position, ty }: &Cell| match args.iter().map(Expr::ty).zip(&idents).nth(position as usize) {
                Some((given, ident)) if given == ty && strands && !is_copy(ty) => quote!(#ident.clone()),
                Some((given, ident)) if given == ty => quote!(#ident),
                Some((Type::Any, ident)) => {
                    let view = view_of_any(ty);
                    if ty == Type::Num { quote!(#ident.#view()) } else { quote!(#ident.#view().clone()) }
                }
                _ => empty_value(ty),
            };
        let count = callee.counts_arguments.then(|| Literal::usize_unsuffixed(args.len())).map(|count| quote!(#count));
        let parameters: Vec<_> = callee.parameters.iter().map(parameter).chain(count).collect();
        let call = quote!(#function(vm, #(#parameters),*));
        let call = if strands {
            self.attempt_stranding(&call, &Vec::from_iter(idents.iter().zip(args.iter().map(Expr::ty))))
        } else {
            self.attempt(call)
        };
        quote!({ #(let #idents = #values;)* #call })
    }

    /// Prints the specialised functions that this module calls. Each module has its own copies, since crates cannot
    /// call each other in a circle.
    pub fn print_specialised(&mut self) {
        while let Some(variant) = self.unprinted.pop_first() {
            let (ident, (name, case)) = (self.specialised[&variant].clone(), variant);
            let callee = &self.game.analysis.specialised[&name];
            let result = format_ident!("result");
            let bind = |var, register| Binding { var, register, is_active: true };
            let (register, unset) = match callee.result {
                Type::Any => (Register::Result(result.clone()), quote!(Val::Nothing)),
                ty => (Register::Local(result.clone()), empty_value(ty)),
            };
            let (mut registers, result_type) = (vec![bind(Var::RESULT, register)], rust_type(callee.result));
            let mut parameters = Vec::new();
            for &cell in &callee.parameters {
                let (parameter, ty) =
                    (format_ident!("{}_arg{}", view_of_any(cell.ty), cell.position as u32), rust_type(cell.ty));
                parameters.push(quote!(mut #parameter: #ty));
                registers.push(bind(Var::ARGS, Register::Argument(cell, parameter)));
            }
            if callee.counts_arguments {
                parameters.push(quote!(arg_count: i32));
                registers.push(bind(Var::ARGS, Register::ArgumentCount(format_ident!("arg_count"))));
            }
            let frames = vec![Frame::Specialised];
            let state = FunctionState {
                stem: ident.to_string(),
                pace: Pace::Tight,
                frames,
                registers,
                case,
                ..FunctionState::default()
            };
            let held =
                [Held { var: Var::RESULT, ident: result.clone(), ty: callee.result, life: quote!(vm.new_life()) }];
            let body = self.in_function(state, |this| this.stranding(&held, |this| this.block(&callee.location.body)));
            let slot = self.loc(name);
            let doc = self.doc(&format!(
                " Location {:?}, for calls from hot code.",
                self.game.bundle.names.locations.name(name.0)
            ));
            self.items.push(quote! {
                #doc
                fn #ident(vm: &mut Vm, #(#parameters),*) -> Flow<#result_type> {
                    let caller = vm.enter(#slot)?;
                    let mut #result = #unset;
                    'body: { #body }
                    vm.leave(caller);
                    Ok(#result)
                }
            });
        }
    }
}
