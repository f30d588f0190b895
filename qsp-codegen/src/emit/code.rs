//! Rust expressions, and the Rust names of the IR's types.

use proc_macro2::{Delimiter, Ident, Literal, TokenStream, TokenTree};
use qsp_front::ir::Type;
use quote::{format_ident, quote};

/// A Rust expression.
pub struct Code {
    pub ty: Type,
    pub form: Form,
    pub tokens: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Owned,
    /// Owned, with an infix operator at the top.
    Infix,
    /// A reference into the machine.
    InMachine,
    /// A reference to a Rust variable.
    InRegister,
    /// A number as the runtime's `Int`, which only readable code has. Any other is an `i32`.
    Int,
}

impl Code {
    pub fn new(ty: Type, form: Form, tokens: TokenStream) -> Self {
        let is_reference = matches!(form, Form::InMachine | Form::InRegister);
        Self { ty, form: if is_reference && is_copy(ty) { Form::Owned } else { form }, tokens }
    }

    pub fn owned(self) -> TokenStream {
        let (ty, tokens) = (rust_type(self.ty), self.tokens);
        if matches!(self.form, Form::InMachine | Form::InRegister) { quote!(#ty::clone(#tokens)) } else { tokens }
    }

    /// Of a block, which leaves its value.
    pub fn take_bindings(&mut self) -> TokenStream {
        let Some(TokenTree::Group(block)) = self.tokens.clone().into_iter().next() else { return TokenStream::new() };
        let mut bindings: Vec<_> = block.stream().into_iter().collect();
        let last = bindings.iter().rposition(|token| matches!(token, TokenTree::Punct(sign) if sign.as_char() == ';'));
        self.tokens = bindings.split_off(last.map_or(0, |last| last + 1)).into_iter().collect();
        bindings.into_iter().collect()
    }

    /// The form of a variable that it is bound to.
    pub fn bound_form(&self) -> Form {
        if self.form == Form::Int { Form::Int } else { Form::Owned }
    }

    /// With a number as an `i32`, where that is the type of a parameter.
    pub fn plain(self) -> Self {
        let tokens = &self.tokens;
        if self.form == Form::Int { Self::new(self.ty, Form::Owned, quote!((#tokens).into())) } else { self }
    }

    /// With a number as an `Int`.
    pub fn int(self) -> Self {
        let tokens = &self.tokens;
        if self.ty == Type::Num && self.form != Form::Int {
            Self::new(self.ty, Form::Int, quote!(Int(#tokens)))
        } else {
            self
        }
    }

    pub fn borrowed(self) -> TokenStream {
        let tokens = self.tokens;
        if self.form == Form::Owned && !is_copy(self.ty) { quote!(&#tokens) } else { tokens }
    }

    /// As an operand of an operator.
    pub fn atom(self) -> TokenStream {
        let tokens = self.tokens;
        if matches!(self.form, Form::Infix | Form::Int) || starts_with_block(&tokens) {
            quote!((#tokens))
        } else {
            tokens
        }
    }
}

pub fn is_copy(ty: Type) -> bool {
    !matches!(ty, Type::Text | Type::Tuple | Type::Any)
}

pub fn starts_with_block(tokens: &TokenStream) -> bool {
    match tokens.clone().into_iter().next() {
        Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::Brace,
        Some(TokenTree::Ident(word)) => word == "if",
        _ => false,
    }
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

/// What an unassigned variable reads as.
pub fn empty_value(ty: Type) -> TokenStream {
    match ty {
        Type::Text => quote!(Text::EMPTY),
        Type::Tuple => quote!(Tuple::EMPTY),
        _ => quote!(0),
    }
}

/// The method of `Val` that reads it through a prefix.
pub fn view_of_any(ty: Type) -> Ident {
    format_ident!(
        "{}",
        if ty == Type::Text {
            "text"
        } else if ty == Type::Tuple {
            "tuple"
        } else {
            "num"
        }
    )
}

/// The name of a variant of one of the enums that the runtime shares with the IR.
pub fn variant(of: impl std::fmt::Debug) -> Ident {
    format_ident!("{}", format!("{of:?}"))
}

pub fn variable_type(ty: Type) -> Ident {
    format_ident!("{}Var", variant(ty))
}

pub fn number(number: i32) -> TokenStream {
    let magnitude = Literal::u32_unsuffixed(number.unsigned_abs());
    match number {
        i32::MIN => quote!(i32::MIN),
        i32::MAX => quote!(i32::MAX),
        _ if number < 0 => quote!(-#magnitude),
        _ => quote!(#magnitude),
    }
}
