//! Rust expressions, and the Rust names of the IR's types.

use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use qsp_front::ir::{Arith, Comparison, Type};
use quote::{format_ident, quote};

/// A Rust expression.
pub struct Code {
    pub tokens: TokenStream,
    pub precedence: Precedence,
    pub form: Form,
    /// The `Flow` that it unwraps, if that is all it does.
    pub outcome: Option<TokenStream>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Block,
    Or,
    And,
    Comparison,
    BitOr,
    BitAnd,
    Sum,
    Product,
    Prefix,
    Atom,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Value,
    Reference,
    /// A number as the runtime's `Int`. Any other is an `i32`.
    Int,
}

impl From<TokenStream> for Code {
    fn from(tokens: TokenStream) -> Self {
        Self::new(tokens, Precedence::Atom)
    }
}

impl Code {
    pub fn new(tokens: TokenStream, precedence: Precedence) -> Self {
        Self { tokens, precedence, form: Form::Value, outcome: None }
    }

    pub fn in_form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// In brackets, unless it binds at least so tightly.
    pub fn within(self, precedence: Precedence) -> TokenStream {
        let tokens = self.tokens;
        if self.precedence < precedence { quote!((#tokens)) } else { tokens }
    }

    pub fn infix(self, operator: TokenStream, precedence: Precedence, other: Self) -> Self {
        let needs_brackets = |operand: &Self| match precedence {
            // Few readers know how tightly these bind.
            Precedence::BitOr | Precedence::BitAnd => operand.precedence < Precedence::Prefix,
            _ => operand.precedence <= precedence,
        };
        let is_chained = self.precedence == precedence && precedence != Precedence::Comparison;
        let [a, b] = [(needs_brackets(&self) && !is_chained, self), (needs_brackets(&other), other)]
            .map(|(needed, operand)| operand.within(if needed { Precedence::Atom } else { Precedence::Block }));
        Self::new(quote!(#a #operator #b), precedence)
    }

    pub fn operator(self, operator: Arith, other: Self) -> Self {
        let precedence = match operator {
            Arith::Add | Arith::Sub => Precedence::Sum,
            Arith::Mul | Arith::Div | Arith::Mod => Precedence::Product,
            Arith::BitAnd => Precedence::BitAnd,
            Arith::BitOr => Precedence::BitOr,
        };
        let sign = Punct::new(sign(operator), Spacing::Alone);
        self.infix(quote!(#sign), precedence, other)
    }

    /// The sign touches its operand within a macro's call too.
    pub fn prefixed(self, sign: char) -> Self {
        let (sign, operand) = (Punct::new(sign, Spacing::Joint), self.within(Precedence::Prefix));
        Self::new(quote!(#sign #operand), Precedence::Prefix)
    }

    pub fn method(self, name: &str) -> Self {
        let (receiver, name) = (self.within(Precedence::Atom), format_ident!("{name}"));
        quote!(#receiver.#name()).into()
    }

    pub fn borrowed(self) -> Self {
        if self.form == Form::Reference { self } else { self.prefixed('&').in_form(Form::Reference) }
    }

    /// A number as an `i32`.
    pub fn plain(self) -> Self {
        if self.form == Form::Int { self.method("into") } else { self }
    }

    /// A number as an `Int`.
    pub fn int(self) -> Self {
        let tokens = &self.tokens;
        if self.form == Form::Int { self } else { Self::from(quote!(Int(#tokens))).in_form(Form::Int) }
    }
}

pub fn number(number: i32) -> Code {
    let magnitude = Literal::u32_unsuffixed(number.unsigned_abs());
    match number {
        i32::MIN => quote!(i32::MIN).into(),
        i32::MAX => quote!(i32::MAX).into(),
        _ if number < 0 => Code::from(quote!(#magnitude)).prefixed('-'),
        _ => quote!(#magnitude).into(),
    }
}

pub fn sign(operator: Arith) -> char {
    match operator {
        Arith::Add => '+',
        Arith::Sub => '-',
        Arith::Mul => '*',
        Arith::Div => '/',
        Arith::Mod => '%',
        Arith::BitAnd => '&',
        Arith::BitOr => '|',
    }
}

pub fn compared(a: Code, comparison: Comparison, b: Code) -> Code {
    let operator = match comparison {
        Comparison::Eq => quote!(==),
        Comparison::Ne => quote!(!=),
        Comparison::Lt => quote!(<),
        Comparison::Le => quote!(<=),
        Comparison::Gt => quote!(>),
        Comparison::Ge => quote!(>=),
    };
    a.infix(operator, Precedence::Comparison, b)
}

pub fn is_copy(ty: Type) -> bool {
    !matches!(ty, Type::Text | Type::Tuple | Type::Any)
}

pub fn rust_type(ty: Type) -> TokenStream {
    match ty {
        Type::Num => quote!(i32),
        Type::Bool => quote!(bool),
        Type::Text => quote!(Text),
        Type::Tuple => quote!(Tuple),
        Type::Any => quote!(Val),
        Type::Array => quote!(ArrayRef),
        Type::Unit => quote!(()),
    }
}

/// What the runtime's methods call the type of a prefix.
pub fn noun(ty: Type) -> &'static str {
    match ty {
        Type::Text => "text",
        Type::Tuple => "tuple",
        _ => "num",
    }
}

/// The name of a variant of one of the enums that the runtime shares with the front end.
pub fn variant(of: impl std::fmt::Debug) -> Ident {
    format_ident!("{}", format!("{of:?}"))
}
