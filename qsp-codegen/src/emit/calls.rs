//! Calls of locations and of dynamic code, and the specialised form of a location.

use proc_macro2::{Literal, TokenStream};
use qsp_front::ir::{Call, CallKind, Callee, Effects, Expr, Type};
use qsp_front::translate::bundle::Owner;
use qsp_front::{Loc, Var};
use quote::{format_ident, quote};

use super::code::{is_copy, view_of_any};
use super::control::Frame;
use super::operands::{Receiver, Want, operand_list};
use super::registers::{Binding, Register};
use super::stranding::Held;
use super::{Emitter, FunctionState, Pace};
use crate::passes::specialise_calls::Specialised;
use crate::passes::summarise_effects::Cell;

/// Clippy finds more parameters too many.
const MOST_FOR_READERS: usize = 6;

/// A specialised location, and the case of `$args[0]` that one of its functions is for.
pub type Variant = (Loc, Option<Box<str>>);

impl<'a> Emitter<'a> {
    /// The function that a call from here goes to, if it is not the location's ordinary one.
    pub(super) fn specialised_form(&self, name: Loc) -> Option<&'a Specialised<'a>> {
        let is_legible = |callee: &Specialised<'_>| {
            callee.parameters.len() + usize::from(callee.counts_arguments) <= MOST_FOR_READERS
        };
        let callee = self.game.analysis.specialised.get(&name).filter(|_| self.function.pace != Pace::Cold);
        callee.filter(|callee| !self.is_readable() || is_legible(callee))
    }

    pub(super) fn call(&mut self, Call { kind, callee, args }: &Call) -> TokenStream {
        let returns = matches!(kind, CallKind::Procedure | CallKind::Function);
        let mut operands = operand_list(args);
        match callee {
            Callee::Location(name) => match self.specialised_form(*name) {
                Some(callee) if returns => {
                    let call = self.call_specialised(*name, callee, args);
                    return match (kind, callee.result) {
                        (CallKind::Procedure, _) if self.is_readable() => call,
                        (CallKind::Procedure, _) => quote!(_ = #call),
                        (_, Type::Num) if self.is_readable() => quote!(Val::from(#call)),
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
            let args = this.slice(&args);
            this.attempt(quote!(vm.#method(#line, #code, #args)))
        })
    }

    fn call_location(&self, kind: CallKind, location: &TokenStream, args: &[TokenStream]) -> TokenStream {
        let args = self.slice(args);
        let call = |method| quote!(vm.#method(#location, #args));
        let stop = match kind {
            CallKind::Procedure => return self.attempt(call(quote!(gosub))),
            CallKind::Function => return self.attempt(call(quote!(func))),
            CallKind::Goto if self.is_readable() => return self.attempt(call(quote!(goto))),
            CallKind::GotoKeepingText if self.is_readable() => return self.attempt(call(quote!(xgoto))),
            CallKind::Goto => call(quote!(go_to)),
            CallKind::GotoKeepingText => call(quote!(xgo_to)),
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
            let name = self.game.bundle.names.locations.name(name.0);
            self.identifiers
                .function(&case.as_ref().map_or_else(|| format!("call {name}"), |case| format!("call {name} {case}")))
        });
        let (function, strands) = (function.clone(), self.rules().errors_strand_locals);
        // For readers, an argument that nothing can tell the time of is written in its place, if it has one.
        let last_writer = args.iter().rposition(|arg| arg.effects().any_of(Effects::WRITES));
        let may_be_in_place = self.is_readable() && !strands;
        let is_in_place = |index: usize| {
            may_be_in_place
                && (matches!(args[index], Expr::Num(_) | Expr::Text(_))
                    || (args[index].is_inert() && last_writer < Some(index)))
        };
        let bound: Vec<_> = (args.iter().enumerate())
            .map(|(index, arg)| (!is_in_place(index)).then(|| (self.stored(arg), self.fresh(self.noun_for(arg)))))
            .collect();
        let mut parameter = |&Cell { position, ty }: &Cell| {
            let Some((arg, bound)) =
                args.iter().zip(&bound).nth(position as usize).filter(|(arg, _)| [ty, Type::Any].contains(&arg.ty()))
            else {
                return self.stored_empty(ty);
            };
            let (value, view) =
                (bound.as_ref().map_or_else(|| self.stored(arg), |(_, ident)| quote!(#ident)), view_of_any(ty));
            match arg.ty() {
                Type::Any if ty == Type::Num && self.is_readable() => quote!(Int((#value).num())),
                Type::Any if ty == Type::Num => quote!((#value).num()),
                Type::Any => quote!((#value).#view().clone()),
                _ if strands && !is_copy(ty) => quote!(#value.clone()),
                _ => value,
            }
        };
        let count = callee.counts_arguments.then(|| Literal::usize_unsuffixed(args.len())).map(|count| quote!(#count));
        let parameters: Vec<_> = callee.parameters.iter().map(&mut parameter).chain(count).collect();
        let call = quote!(#function(vm #(, #parameters)*));
        let (values, idents): (Vec<_>, Vec<_>) = bound.into_iter().flatten().unzip();
        let call = if strands {
            self.attempt_stranding(&call, &Vec::from_iter(idents.iter().zip(args.iter().map(Expr::ty))))
        } else {
            self.attempt(call)
        };
        if idents.is_empty() { call } else { quote!({ #(let #idents = #values;)* #call }) }
    }

    /// Prints a specialised function that has been called, if one is left, and tells which location it is of.
    pub(super) fn print_specialised(&mut self) -> Option<Owner> {
        let variant = self.unprinted.pop_first()?;
        let (ident, (name, case)) = (self.specialised[&variant].clone(), variant);
        let (callee, game) = (&self.game.analysis.specialised[&name], &self.game.bundle.modules[0]);
        let owner = (0, game.locations.iter().position(|(_, location)| std::ptr::eq(location, callee.location))?);
        let result = format_ident!("result");
        let bind = |var, register| Binding { var, register, is_active: true };
        let (register, unset) = match callee.result {
            Type::Any => (Register::Result(result.clone()), quote!(Val::Nothing)),
            ty => (Register::Local(result.clone()), self.stored_empty(ty)),
        };
        let (mut registers, result_type) = (vec![bind(Var::RESULT, register)], self.stored_type(callee.result));
        let (mut parameters, mut live) = (Vec::new(), vec![result.clone()]);
        for &cell in &callee.parameters {
            let prefix = if cell.ty == Type::Num { String::new() } else { view_of_any(cell.ty).to_string() };
            let parameter = self.identifiers.local(&format!("{prefix} arg {}", cell.position), &live);
            let ty = self.stored_type(cell.ty);
            parameters.push(quote!(mut #parameter: #ty));
            live.push(parameter.clone());
            registers.push(bind(Var::ARGS, Register::Argument(cell, parameter)));
        }
        if callee.counts_arguments {
            let count = self.identifiers.local("arg count", &live);
            parameters.push(quote!(#count: i32));
            live.push(count.clone());
            registers.push(bind(Var::ARGS, Register::ArgumentCount(count)));
        }
        let (position, title) = (self.items.len(), &game.source.locations[owner.1].name);
        let branch = case.as_ref().map(|case| format!(" with {case:?}")).unwrap_or_default();
        let state = FunctionState {
            stem: ident.to_string(),
            pace: Pace::Tight,
            frames: vec![Frame::Specialised],
            registers,
            live,
            case,
            ..FunctionState::default()
        };
        let held = [Held { var: Var::RESULT, ident: result.clone(), ty: callee.result, life: quote!(vm.new_life()) }];
        let print = |this: &mut Self| {
            this.in_function(state, |this| this.stranding(&held, |this| this.block(&callee.location.body)))
        };
        // The comments of a branch cannot be told from those of the others.
        let body = self
            .in_location(owner, |this| if branch.is_empty() { print(this) } else { this.with_remarks_of("", print) });
        let doc =
            self.doc(|this| format!("Location {title:?}{}, for calls{branch} from hot code.", this.heading(owner)));
        let (slot, visibility) = (self.loc(name), self.visibility());
        let (leave, end) = (self.if_reached(quote!(vm.leave(caller);)), quote!(Ok(#result)));
        let function = quote! {
            #doc
            #visibility fn #ident(vm: &mut Vm #(, #parameters)*) -> Flow<#result_type> {
                let caller = vm.enter(#slot)?;
                let mut #result: #result_type = #unset;
                'body: { #body }
                #leave
                #end
            }
        };
        self.items.insert(position, function);
        Some(owner)
    }
}
