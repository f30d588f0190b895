//! Operators on numbers, and comparisons.

use proc_macro2::TokenStream;
use qsp_front::ir::{Arith, Comparison, Expr, Type};
use quote::quote;

use super::code::{Code, Form};
use super::operands::{Receiver, Want};
use super::{Emitter, Pace};

/// What the value is the negative of.
pub fn negated(value: &Expr) -> Option<&Expr> {
    match value {
        Expr::Arith(Arith::Mul, operands) if operands[0] == Expr::Num(-1) => Some(&operands[1]),
        Expr::Arith(Arith::Sub, operands) if operands[0] == Expr::Num(0) => Some(&operands[1]),
        _ => None,
    }
}

/// Whether a number is made of conditions alone, where true is -1.
fn is_truth(value: &Expr) -> bool {
    match value {
        Expr::Arith(Arith::BitAnd | Arith::BitOr, operands) => operands.iter().all(is_truth),
        _ => matches!(negated(value), Some(Expr::FromBool(_))),
    }
}

fn symbol(operator: Arith) -> TokenStream {
    match operator {
        Arith::Add => quote!(+),
        Arith::Sub => quote!(-),
        Arith::Mul => quote!(*),
        Arith::Div => quote!(/),
        Arith::Mod => quote!(%),
        Arith::BitAnd => quote!(&),
        Arith::BitOr => quote!(|),
    }
}

impl Emitter<'_> {
    pub(super) fn operation(&mut self, whole: &Expr, operator: Arith, operands: &[Expr; 2]) -> Code {
        if let Some(value) = negated(whole).filter(|_| self.is_readable()) {
            let value = self.expression(value).int().atom();
            return Code::new(Type::Num, Form::Int, quote!(-#value));
        }
        let [a, b] = operands.each_ref().map(|operand| self.expression(operand));
        self.arithmetic(operator, a, b, &operands[1])
    }

    /// `divisor` is what `b` was printed from.
    pub(super) fn arithmetic(&self, operator: Arith, a: Code, b: Code, divisor: &Expr) -> Code {
        let (symbol, divides) = (symbol(operator), matches!(operator, Arith::Div | Arith::Mod));
        if divides && !matches!(divisor, Expr::Num(..=-1 | 1..)) {
            let (a, b) = (a.tokens, b.tokens);
            let call = if operator == Arith::Div { quote!(divide(#a, #b)) } else { quote!(modulo(#a, #b)) };
            return Code::new(Type::Num, self.number_form(), self.attempt(call));
        }
        if self.is_readable() {
            let (a, b) = (if b.form == Form::Int { a } else { a.int() }.atom(), b.atom());
            return Code::new(Type::Num, Form::Int, quote!(#a #symbol #b));
        }
        let method = match operator {
            Arith::Add => quote!(wrapping_add),
            Arith::Sub => quote!(wrapping_sub),
            Arith::Mul => quote!(wrapping_mul),
            Arith::Div if matches!(divisor, Expr::Num(..0)) => quote!(wrapping_div),
            Arith::Mod if matches!(divisor, Expr::Num(..0)) => quote!(wrapping_rem),
            _ => {
                let (a, b) = (a.atom(), b.atom());
                return Code::new(Type::Num, Form::Infix, quote!(#a #symbol #b));
            }
        };
        let (a, b) = (a.tokens, b.tokens);
        Code::new(Type::Num, Form::Owned, quote!(i32::#method(#a, #b)))
    }

    /// That of the numbers in variables.
    pub(super) fn number_form(&self) -> Form {
        if self.is_readable() { Form::Int } else { Form::Owned }
    }

    pub(super) fn comparison(&mut self, comparison: Comparison, [a, b]: &[Expr; 2]) -> TokenStream {
        let operator = match comparison {
            Comparison::Eq => quote!(==),
            Comparison::Ne => quote!(!=),
            Comparison::Lt => quote!(<),
            Comparison::Le => quote!(<=),
            Comparison::Gt => quote!(>),
            Comparison::Ge => quote!(>=),
        };
        let infix = |_: &mut Self, pair: Vec<TokenStream>| {
            let (a, b) = (&pair[0], &pair[1]);
            quote!(#a #operator #b)
        };
        if self.is_readable() && (comparison, b) == (Comparison::Ne, &Expr::Num(0)) && is_truth(a) {
            return self.truth(a);
        }
        if let (Expr::Num(a), Expr::Num(b)) = (a, b) {
            return if comparison.holds(a.cmp(b)) { quote!(true) } else { quote!(false) };
        }
        if a.ty() == Type::Num {
            let [a, b] = [a, b].map(|operand| self.expression(operand));
            return infix(self, vec![if b.form == Form::Int { a.int() } else { a }.atom(), b.atom()]);
        }
        let is_equality = matches!(comparison, Comparison::Eq | Comparison::Ne);
        if self.is_readable() {
            let (a, b) = if is_equality && matches!(a, Expr::Text(_)) { (b, a) } else { (a, b) };
            let print = |this: &mut Self, pair: Vec<TokenStream>| match is_equality {
                true => infix(this, pair),
                false => infix(this, pair.iter().map(|text| quote!(Text::as_str(#text))).collect()),
            };
            let want = if is_equality { Want::Str } else { Want::Borrowed };
            return self.with_operands(&[(a, Want::Borrowed), (b, want)], Receiver::Shared, print);
        }
        // Only in tight code is a comparison with a literal worth code of its own.
        let call = match (a, b, self.function.pace) {
            (Expr::Text(_), _, Pace::Tight) | (_, Expr::Text(_), Pace::Tight) => None,
            (_, Expr::Text(_), _) => Some((quote!(equal), Want::Str)),
            _ => Some((quote!(same), Want::Borrowed)),
        };
        if let Some((function, want)) = call.filter(|_| is_equality) {
            let not = (comparison == Comparison::Ne).then(|| quote!(!));
            let operands = [(a, Want::Borrowed), (b, want)];
            return self.with_operands(&operands, Receiver::Shared, |_, pair| quote!(#not #function(#(#pair),*)));
        }
        self.with_operands(&[(a, Want::Str), (b, Want::Str)], Receiver::Shared, infix)
    }

    /// As a condition, where `&` and `|` evaluate both operands too.
    fn truth(&mut self, value: &Expr) -> TokenStream {
        match (value, negated(value)) {
            (_, Some(Expr::FromBool(condition))) => self.expression(condition).atom(),
            (Expr::Arith(operator, operands), _) => {
                let (symbol, [a, b]) = (symbol(*operator), operands.each_ref().map(|operand| self.truth(operand)));
                quote!((#a #symbol #b))
            }
            _ => unreachable!("only a truth is printed as one"),
        }
    }
}
