//! Expressions.

use proc_macro2::{Ident, TokenStream};
use qsp_front::Var;
use qsp_front::ir::{Comparison, Effects, Expr, Place, Temp, Type};
use qsp_front::text::around_substitutions;
use qsp_front::translate::builtins::{Builtin, Parameter, Passing};
use quote::{format_ident, quote};

use super::Emitter;
use super::code::{self, Code, Form, empty_value, is_copy, rust_type, starts_with_block, variant, view_of_any};
use super::operands::{Receiver, Want, operand_list};
use super::registers::Register;
use crate::tidy::macro_call;

/// `form` is that of a number.
fn variable(ident: &Ident, ty: Type, form: Form) -> Code {
    match ty {
        Type::Num => Code::new(ty, form, quote!(#ident)),
        _ => Code::new(ty, Form::InRegister, if is_copy(ty) { quote!(#ident) } else { quote!(&#ident) }),
    }
}

impl Emitter<'_> {
    pub(super) fn condition(&mut self, condition: &Expr) -> TokenStream {
        let code = self.expression(condition);
        if starts_with_block(&code.tokens) { code.atom() } else { code.tokens }
    }

    pub(super) fn expression(&mut self, expr: &Expr) -> Code {
        let ty = expr.ty();
        let infix = |tokens| Code::new(ty, Form::Infix, tokens);
        let tokens = match expr {
            Expr::Num(number) => code::number(*number),
            Expr::Text(text) if text.is_empty() => empty_value(ty),
            Expr::Text(text) if self.is_readable() => macro_call("text", &[quote!(#text)]),
            Expr::Text(text) => quote!(Text::literal(&#text)),
            Expr::Fail(kind, _) => {
                let (ty, kind) = (rust_type(ty), variant(kind));
                self.attempt(quote!(fail::<#ty>(ErrorKind::#kind)))
            }
            Expr::Read(place) => return self.read(place),
            Expr::Size(var) => return self.size(*var),
            Expr::Find(var, key) => self.key("find", *var, key, Receiver::Shared),
            Expr::Claim(var, key) => self.key("claim", *var, key, Receiver::Exclusive),
            Expr::Array(var, prefix) if self.is_readable() => {
                let variable = self.variable(*var, *prefix);
                quote!(#variable.array())
            }
            Expr::Array(var, prefix) => {
                let (var, prefix) = (self.var(*var), variant(prefix));
                quote!(ArrayRef::new(#var, Type::#prefix))
            }
            Expr::Arith(operator, operands) => return self.operation(expr, *operator, operands),
            Expr::Compare(comparison, operands) => return infix(self.comparison(*comparison, operands)),
            Expr::Not(operand) => {
                let operand = self.expression(operand).atom();
                quote!(!#operand)
            }
            Expr::And(operands) | Expr::Or(operands) => {
                let [a, b] = operands.each_ref().map(|operand| self.expression(operand).atom());
                return infix(if matches!(expr, Expr::And(_)) { quote!(#a && #b) } else { quote!(#a || #b) });
            }
            Expr::Choose(operands) => return self.substitution(operands).unwrap_or_else(|| self.choice(operands)),
            Expr::FromBool(operand) => {
                let (ty, operand) = (self.stored_type(ty), self.expression(operand).tokens);
                return Code::new(Type::Num, self.number_form(), quote!(#ty::from(#operand)));
            }
            Expr::Widen(operand) => {
                let operand = self.expression(operand);
                let variant = if operand.form == Form::Int { format_ident!("from") } else { variant(operand.ty) };
                let operand = operand.owned();
                quote!(Val::#variant(#operand))
            }
            Expr::Concat(list) => return self.list(quote!(concat), expr, list),
            Expr::Tuple(list) => return self.list(quote!(tuple), expr, list),
            Expr::Builtin(builtin, operands) => match self.on_known_numbers(*builtin, operands) {
                Some(code) => return code,
                None => self.builtin(*builtin, operands),
            },
            Expr::Call(call) => self.call(call),
            Expr::Let(temp, operands) => {
                let binding = self.bind_temporary(*temp, &operands[0]);
                let body = self.expression(&operands[1]);
                self.function.temporaries.pop();
                let (form, body) = (body.bound_form(), body.owned());
                return Code::new(ty, form, quote!({ #binding #body }));
            }
            Expr::Temp(temp) => return self.value_in_hole(*temp).unwrap_or_else(|| self.temporary(*temp)),
        };
        Code::new(ty, Form::Owned, tokens)
    }

    /// A `let`. The caller takes the temporary off the function's list where its scope ends.
    pub(super) fn bind_temporary(&mut self, temp: Temp, value: &Expr) -> TokenStream {
        let code = self.expression(value);
        let (ident, form, value) = (self.fresh(self.noun_for(value)), code.bound_form(), code.owned());
        self.function.temporaries.push((temp, ident.clone(), form));
        quote!(let #ident = #value;)
    }

    fn temporary(&self, temp: Temp) -> Code {
        let bound = self.function.temporaries.iter().rfind(|(bound, ..)| bound.id == temp.id);
        let (_, ident, form) = bound.expect("lowering uses a temporary only within its scope");
        variable(ident, temp.ty, *form)
    }

    fn choice(&mut self, [condition, a, b]: &[Expr; 3]) -> Code {
        let (ty, condition, mut branches) = (a.ty(), self.condition(condition), [a, b].map(|it| self.expression(it)));
        if branches.iter().any(|branch| branch.form == Form::Int) {
            branches = branches.map(Code::int);
        }
        let (form, [a, b]) = (branches[0].bound_form(), branches.map(Code::owned));
        Code::new(ty, form, quote!(if #condition { #a } else { #b }))
    }

    /// For readers, a string that `disablesubex` may leave as it is, if each of its `<<…>>` is one plain value.
    fn substitution(&mut self, [is_disabled, written, value]: &[Expr; 3]) -> Option<Code> {
        let (Expr::Compare(_, compared), Expr::Text(written), true) = (is_disabled, written, self.is_readable()) else {
            return None;
        };
        let Expr::Read(Place { var: switch, .. }) = compared[0] else { return None };
        let is_hidden = self.registers_of(switch).any(|register| !matches!(register, Register::Copy(_)));
        if !self.rules().disablesubex || self.name_of(switch) != "DISABLESUBEX" || is_hidden || !written.contains("<<")
        {
            return None;
        }
        let mut parts = match value {
            Expr::Concat(parts) | Expr::Builtin(Builtin::NumToText, parts) => parts.iter(),
            only => std::slice::from_ref(only).iter(),
        };
        let mut values = Vec::new();
        for (index, literal) in around_substitutions(written).enumerate() {
            if index > 0 {
                values.push((parts.next().filter(|part| !part.is_constant())?, Want::Operand));
            }
            if !literal.is_empty() {
                parts.next().filter(|part| matches!(part, Expr::Text(text) if **text == *literal))?;
            }
        }
        let is_switch = matches!(
            (is_disabled, &**compared),
            (Expr::Compare(Comparison::Ne, _), [Expr::Read(Place { position: None, .. }), Expr::Num(0)])
        );
        let is_plain = is_switch && parts.len() == 0 && !value.effects().any_of(Effects::WRITES);
        (is_plain && self.variable(switch, Type::Num).to_string() == "DISABLESUBEX").then(|| {
            let call = |this: &mut Self, values| {
                this.attempt(macro_call("subst", &[vec![quote!(vm), quote!(#written)], values].concat()))
            };
            Code::new(Type::Text, Form::Owned, self.with_operands(&values, Receiver::Shared, call))
        })
    }

    /// A string or a tuple, which the method makes of the list.
    pub(super) fn list(&mut self, method: TokenStream, whole: &Expr, list: &[Expr]) -> Code {
        let call = |this: &mut Self, list: Vec<_>| {
            let slice = this.slice(&list);
            this.attempt(match this.is_readable() && method.to_string() == "concat" {
                true => macro_call("text", &[vec![quote!(vm)], list].concat()),
                false => quote!(vm.#method(#slice)),
            })
        };
        Code::new(whole.ty(), Form::Owned, self.with_operands(&operand_list(list), Receiver::Shared, call))
    }

    fn read(&mut self, place: &Place) -> Code {
        let (ty, view) = (place.ty, view_of_any(place.ty));
        match self.register(place) {
            Some(Register::Result(ident)) => return Code::new(ty, Form::InRegister, quote!(#ident.#view())),
            Some(Register::Local(ident) | Register::Copy(ident) | Register::Argument(_, ident)) => {
                return variable(&ident, ty, self.number_form());
            }
            Some(Register::ArgumentCount(_)) | None => {}
        }
        if self.is_readable() && (self.lent(place.var).is_none() || place.position.is_none()) {
            return self.get(place);
        }
        let tokens = if place.position.is_none() && ty != Type::Tuple {
            let (method, var) = (self.accessor(&view.to_string()), self.var(place.var));
            quote!(vm.#method(#var))
        } else if let Some(key) = place.literal_key().filter(|_| ty != Type::Tuple) {
            let (method, var, key) =
                (format_ident!("{view}_under"), self.var(place.var), self.literal_key(place.var, key));
            quote!(vm.#method(#var, #key))
        } else if let (Some(lent), Some(position)) = (self.lent(place.var), &place.position) {
            let position = [(&**position, Want::Owned)];
            self.with_operands(&position, Receiver::Shared, |_, position| quote!(vm.lent_num(#(#position)*, #lent)))
        } else {
            let (method, position) = (self.accessor(&format!("{view}_at")), place.position.as_deref());
            let var = self.var(place.var);
            let position = [(position.unwrap_or(&Expr::Num(0)), Want::Owned)];
            self.with_operands(&position, Receiver::Shared, |_, position| quote!(vm.#method(#var, #(#position)*)))
        };
        Code::new(ty, Form::InMachine, tokens)
    }

    fn size(&mut self, var: Var) -> Code {
        let counted =
            |register| if let Register::ArgumentCount(ident) = register { Some(quote!(#ident)) } else { None };
        let parameter = self.registers_of(var).find_map(counted);
        if let Some(size) = parameter.or_else(|| self.lent(var).map(|lent| quote!(vm.lent_size(#lent)))) {
            return Code::new(Type::Num, Form::Owned, size);
        }
        let (method, array) = match self.is_readable() {
            true => (format_ident!("count"), self.whole_variable(var)),
            false => (self.accessor("size"), self.var(var)),
        };
        Code::new(Type::Num, self.number_form(), quote!(vm.#method(#array)))
    }

    fn builtin(&mut self, builtin: Builtin, operands: &[Expr]) -> TokenStream {
        let signature = builtin.signature();
        let cached = builtin.pattern_operand().or((builtin == Builtin::ArrayNamed).then_some(0));
        let want = |(index, parameter): (usize, &Parameter)| match parameter.passing {
            _ if cached == Some(index) => Want::Recurring,
            Passing::Str => Want::Str,
            _ => Want::Borrowed,
        };
        let operands: Vec<_> = operands.iter().zip(signature.parameters.iter().enumerate().map(want)).collect();
        let receiver = if signature.effects.any_of(Effects::WRITES) { Receiver::Exclusive } else { Receiver::Shared };
        let method = format_ident!("{}", signature.method);
        self.with_operands(&operands, receiver, |this, operands| {
            let call = quote!(vm.#method(#(#operands),*));
            if signature.effects.any_of(Effects::FAILS) { this.attempt(call) } else { call }
        })
    }
}
