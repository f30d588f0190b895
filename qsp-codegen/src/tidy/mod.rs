//! Makes generated Rust read as if it were written by hand, and prints it. No pass changes what the code does.
//!
//! A syntax tree has no place for comments, and does not look into macros. So until they are text both are calls, whose
//! names have a letter that no name of a game keeps, and that is escaped in every string.

mod bindings;
mod blocks;
mod endings;
mod expressions;
mod flow;
mod labels;
mod text;

use proc_macro2::{Literal, TokenStream, TokenTree};
use qsp_front::translate::syntax::remarks::Remark;
use quote::{format_ident, quote};
use syn::visit_mut::VisitMut;
use syn::{Expr, Ident, Stmt};

const MARK: char = 'ǃ';
const IF_REACHED: &str = "if_reached";

pub fn macro_call(name: &str, arguments: &[TokenStream]) -> TokenStream {
    let name = format_ident!("{name}{MARK}");
    quote!(#name(#(#arguments),*))
}

/// A statement that stands for the remark with this index.
pub fn remark(index: usize) -> TokenStream {
    let index = Literal::usize_unsuffixed(index);
    let call = macro_call("", &[quote!(#index)]);
    quote!(#call;)
}

/// The statement is dropped if the code before it never ends.
pub fn if_reached(stmt: &TokenStream) -> TokenStream {
    quote!('if_reached: { #stmt })
}

pub fn without_reference(tokens: TokenStream) -> TokenStream {
    tokens.into_iter().skip_while(|token| matches!(token, TokenTree::Punct(sign) if sign.as_char() == '&')).collect()
}

pub fn item(tokens: &TokenStream, remarks: &[Remark]) -> String {
    let mut file: syn::File = syn::parse2(tokens.clone()).expect("generated code is Rust");
    expressions::Simplify.visit_file_mut(&mut file);
    blocks::Flatten.visit_file_mut(&mut file);
    labels::Unlabel::default().visit_file_mut(&mut file);
    blocks::Flatten.visit_file_mut(&mut file);
    endings::Trim.visit_file_mut(&mut file);
    bindings::Declare.visit_file_mut(&mut file);
    blocks::Flatten.visit_file_mut(&mut file);
    expressions::Bracket.visit_file_mut(&mut file);
    text::Escape.visit_file_mut(&mut file);
    text::with_marks_replaced(&prettyplease::unparse(&file), remarks)
}

fn ident_of(expr: &Expr) -> Option<&Ident> {
    if let Expr::Path(path) = expr { path.path.get_ident() } else { None }
}

fn is_remark(stmt: &Stmt) -> bool {
    matches!(stmt, Stmt::Expr(Expr::Call(call), _) if ident_of(&call.func).is_some_and(|name| name.to_string().chars().eq([MARK])))
}

/// Leaves a stand-in.
fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::PLACEHOLDER)
}

fn is_assignment(operator: syn::BinOp) -> bool {
    use syn::BinOp::{AddAssign, BitAndAssign, BitOrAssign, DivAssign, MulAssign, RemAssign, SubAssign};
    matches!(
        operator,
        AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_) | BitAndAssign(_) | BitOrAssign(_)
    )
}
