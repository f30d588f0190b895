//! Rust expressions, and the Rust names of the IR's types.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use qsp_front::ir::{Temp, Type};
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

    pub fn borrowed(self) -> TokenStream {
        let tokens = self.tokens;
        if self.form == Form::Owned && !is_copy(self.ty) { quote!(&#tokens) } else { tokens }
    }

    /// As an operand of an operator.
    pub fn atom(self) -> TokenStream {
        let tokens = self.tokens;
        if self.form == Form::Infix || starts_with_block(&tokens) { quote!((#tokens)) } else { tokens }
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

pub fn temp_ident(temp: Temp) -> Ident {
    format_ident!("value{}", temp.id)
}
