//! Expressions.

use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::Var;
use qsp_front::ir::{Arith, Comparison, Effects, Expr, Place, Type};
use qsp_front::translate::builtins::{Builtin, Parameter, Passing};
use quote::{format_ident, quote};

use super::code::{Code, Form, empty_value, is_copy, rust_type, starts_with_block, temp_ident, variant, view_of_any};
use super::operands::{Receiver, Want, operand_list};
use super::registers::Register;
use super::{Emitter, Pace};

fn variable(ident: &Ident, ty: Type) -> Code {
    Code::new(ty, Form::InRegister, if is_copy(ty) { quote!(#ident) } else { quote!(&#ident) })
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
            Expr::Num(number) => {
                let magnitude = Literal::u32_unsuffixed(number.unsigned_abs());
                if *number < 0 { quote!(-#magnitude) } else { quote!(#magnitude) }
            }
            Expr::Text(text) if text.is_empty() => empty_value(ty),
            Expr::Text(text) => quote!(Text::literal(&#text)),
            Expr::Fail(kind, _) => {
                let (ty, kind) = (rust_type(ty), variant(kind));
                self.attempt(quote!(fail::<#ty>(ErrorKind::#kind)))
            }
            Expr::Read(place) => return self.read(place),
            Expr::Size(var) => self.size(*var),
            Expr::Find(var, key) => self.key("find", *var, key, Receiver::Shared),
            Expr::Claim(var, key) => self.key("claim", *var, key, Receiver::Exclusive),
            Expr::Array(var, prefix) => {
                let (var, prefix) = (self.var(*var), variant(prefix));
                quote!(ArrayRef::new(#var, Type::#prefix))
            }
            Expr::Arith(operator, operands) => {
                let [a, b] = operands.each_ref().map(|operand| self.expression(operand));
                return self.arithmetic(*operator, a, b, &operands[1]);
            }
            Expr::Compare(comparison, operands) => return infix(self.comparison(*comparison, operands)),
            Expr::Not(operand) => {
                let operand = self.expression(operand).atom();
                quote!(!#operand)
            }
            Expr::And(operands) | Expr::Or(operands) => {
                let [a, b] = operands.each_ref().map(|operand| self.expression(operand).atom());
                return infix(if matches!(expr, Expr::And(_)) { quote!(#a && #b) } else { quote!(#a || #b) });
            }
            Expr::Choose(operands) => {
                let condition = self.condition(&operands[0]);
                let [a, b] = [1, 2].map(|branch| self.expression(&operands[branch]).owned());
                quote!(if #condition { #a } else { #b })
            }
            Expr::FromBool(operand) => {
                let operand = self.expression(operand).tokens;
                quote!(i32::from(#operand))
            }
            Expr::Widen(operand) => {
                let (variant, operand) = (variant(operand.ty()), self.expression(operand).owned());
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
                let [value, body] = operands.each_ref().map(|operand| self.expression(operand).owned());
                let temp = temp_ident(*temp);
                quote!({ let #temp = #value; #body })
            }
            Expr::Temp(temp) => return self.value_in_hole(*temp).unwrap_or_else(|| variable(&temp_ident(*temp), ty)),
        };
        Code::new(ty, Form::Owned, tokens)
    }

    /// A string or a tuple, which the method makes of the list.
    pub(super) fn list(&mut self, method: TokenStream, whole: &Expr, list: &[Expr]) -> Code {
        let call = |this: &mut Self, list: Vec<_>| this.attempt(quote!(vm.#method(&[#(#list),*])));
        Code::new(whole.ty(), Form::Owned, self.with_operands(&operand_list(list), Receiver::Shared, call))
    }

    fn read(&mut self, place: &Place) -> Code {
        let (ty, view) = (place.ty, view_of_any(place.ty));
        match self.register(place) {
            Some(Register::Result(ident)) => return Code::new(ty, Form::InRegister, quote!(#ident.#view())),
            Some(Register::Local(ident) | Register::Copy(ident) | Register::Argument(_, ident)) => {
                return variable(&ident, ty);
            }
            Some(Register::ArgumentCount(_)) | None => {}
        }
        let var = self.var(place.var);
        let tokens = if place.position.is_none() && ty != Type::Tuple {
            let method = self.accessor(&view.to_string());
            quote!(vm.#method(#var))
        } else if let Some(key) = place.literal_key().filter(|_| ty != Type::Tuple) {
            let (method, key) = (format_ident!("{view}_under"), self.literal_key(place.var, key));
            quote!(vm.#method(#var, #key))
        } else if let (Some(lent), Some(position)) = (self.lent(place.var), &place.position) {
            let position = [(&**position, Want::Owned)];
            self.with_operands(&position, Receiver::Shared, |_, position| quote!(vm.lent_num(#(#position)*, #lent)))
        } else {
            let (method, position) = (self.accessor(&format!("{view}_at")), place.position.as_deref());
            let position = [(position.unwrap_or(&Expr::Num(0)), Want::Owned)];
            self.with_operands(&position, Receiver::Shared, |_, position| quote!(vm.#method(#var, #(#position)*)))
        };
        Code::new(ty, Form::InMachine, tokens)
    }

    fn size(&mut self, var: Var) -> TokenStream {
        let counted =
            |register| if let Register::ArgumentCount(ident) = register { Some(quote!(#ident)) } else { None };
        let parameter = self.registers_of(var).find_map(counted);
        parameter.or_else(|| self.lent(var).map(|lent| quote!(vm.lent_size(#lent)))).unwrap_or_else(|| {
            let (method, var) = (self.accessor("size"), self.var(var));
            quote!(vm.#method(#var))
        })
    }

    /// `divisor` is what `b` was printed from.
    pub(super) fn arithmetic(&self, operator: Arith, a: Code, b: Code, divisor: &Expr) -> Code {
        if let Arith::BitAnd | Arith::BitOr = operator {
            let (a, b) = (a.atom(), b.atom());
            return Code::new(
                Type::Num,
                Form::Infix,
                if operator == Arith::BitAnd { quote!(#a & #b) } else { quote!(#a | #b) },
            );
        }
        if let (Arith::Div | Arith::Mod, Expr::Num(1..)) = (operator, divisor) {
            let (a, b) = (a.atom(), b.tokens);
            return Code::new(
                Type::Num,
                Form::Infix,
                if operator == Arith::Div { quote!(#a / #b) } else { quote!(#a % #b) },
            );
        }
        let (a, b, may_be_zero) = (a.tokens, b.tokens, !matches!(divisor, Expr::Num(..=-1 | 1..)));
        let tokens = match operator {
            Arith::Div if may_be_zero => self.attempt(quote!(divide(#a, #b))),
            Arith::Mod if may_be_zero => self.attempt(quote!(modulo(#a, #b))),
            Arith::Div => quote!(i32::wrapping_div(#a, #b)),
            Arith::Mod => quote!(i32::wrapping_rem(#a, #b)),
            Arith::Mul => quote!(i32::wrapping_mul(#a, #b)),
            Arith::Sub => quote!(i32::wrapping_sub(#a, #b)),
            _ => quote!(i32::wrapping_add(#a, #b)),
        };
        Code::new(Type::Num, Form::Owned, tokens)
    }

    fn comparison(&mut self, comparison: Comparison, [a, b]: &[Expr; 2]) -> TokenStream {
        let operator = match comparison {
            Comparison::Eq => quote!(==),
            Comparison::Ne => quote!(!=),
            Comparison::Lt => quote!(<),
            Comparison::Le => quote!(<=),
            Comparison::Gt => quote!(>),
            Comparison::Ge => quote!(>=),
        };
        if a.ty() == Type::Num {
            let [a, b] = [a, b].map(|operand| self.expression(operand).atom());
            return quote!(#a #operator #b);
        }
        // Only in tight code is a comparison with a literal worth code of its own.
        let call = match (a, b, self.function.pace) {
            (Expr::Text(_), _, Pace::Tight) | (_, Expr::Text(_), Pace::Tight) => None,
            (_, Expr::Text(_), _) => Some((quote!(equal), Want::Str)),
            _ => Some((quote!(same), Want::Borrowed)),
        };
        if let (Comparison::Eq | Comparison::Ne, Some((function, want))) = (comparison, call) {
            let not = (comparison == Comparison::Ne).then(|| quote!(!));
            let operands = [(a, Want::Borrowed), (b, want)];
            return self.with_operands(&operands, Receiver::Shared, |_, pair| quote!(#not #function(#(#pair),*)));
        }
        self.with_operands(&[(a, Want::Str), (b, Want::Str)], Receiver::Shared, |_, pair| {
            let (a, b) = (&pair[0], &pair[1]);
            quote!(#a #operator #b)
        })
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
