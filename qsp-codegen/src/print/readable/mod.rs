//! Code for people: the game's names and comments, operators, and the runtime's short spellings.

mod cells;
mod files;
mod layout;
mod locals;
mod names;
mod remarks;

pub use files::{Files, files};
use foldhash::HashMap;
pub use layout::{many_files, one_file};
use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use qsp_front::ir::{ActionForm, Arith, Comparison, Pane, Type, Update};
use qsp_front::{Loc, Var};
use quote::{ToTokens, format_ident, quote};

use super::code::{Code, Form, compared, sign};
use super::functions::Binding;
use super::tables::action_form;
use super::{PrintStyle, Printer, Subject};
use crate::ir::{Action, Expr, Function, Index, Local, Op, Place};

struct Readable<'a> {
    constants: names::Constants,
    source: remarks::Source<'a>,
    /// The statics that follow the functions, since readers can pass them over.
    records: Vec<TokenStream>,
}

impl PrintStyle for Printer<'_, Readable<'_>> {
    const HAS_INT: bool = true;

    fn slot(&mut self, var: Var) -> TokenStream {
        let variable = self.whole_variable(var);
        quote!(#variable.slot())
    }

    fn loc(&mut self, location: Loc) -> TokenStream {
        let constant = self.location_constant(location);
        quote!(loc::#constant)
    }

    fn name_locals(&mut self, function: &Function) -> HashMap<u32, Binding> {
        locals::name(function, self.game, &mut self.identifiers)
    }

    fn heading(&mut self, subject: Subject<'_>) -> TokenStream {
        let (doc, attributes) = (format!(" {}.", self.about(&subject)), subject.attributes());
        let visibility = (!matches!(subject, Subject::Piece { .. })).then(|| quote!(pub));
        quote!(#[doc = #doc] #attributes #visibility)
    }

    fn description(&mut self, location: &str, text: &str) -> TokenStream {
        let (constant, text) = (self.identifiers.constant(&format!("{location} description")), Self::string(text));
        let doc = format!(" The base description of {location:?}.");
        self.items.push(quote!(#[doc = #doc] pub const #constant: &str = #text;));
        quote!(#constant)
    }

    fn record(&mut self, function: &Ident, ty: TokenStream, value: TokenStream) -> TokenStream {
        let record = self.identifiers.constant(&function.to_string());
        self.style.records.push(quote!(static #record: #ty = #value;));
        Code::from(quote!(#record)).borrowed().tokens
    }

    fn comments(&mut self, offset: u32) -> TokenStream {
        self.style.source.comments_before(offset)
    }

    /// One that has quotes or backslashes is raw, where it can be.
    fn string(text: &str) -> Literal {
        let is_raw =
            text.contains(['"', '\\']) && !text.contains("\"#") && text.chars().all(remarks::is_shown_as_it_is);
        let hash = if text.contains('"') { "#" } else { "" };
        is_raw
            .then(|| format!("r{hash}\"{text}\"{hash}").parse().ok())
            .flatten()
            .unwrap_or_else(|| Literal::string(text))
    }

    fn text(text: &str) -> TokenStream {
        let text = Self::string(text);
        quote!(text!(#text))
    }

    fn attempt_at(outcome: TokenStream, line: Literal) -> TokenStream {
        quote!(#outcome.at(#line)?)
    }

    fn arithmetic(&mut self, operator: Arith, expr: &Expr) -> Code {
        let (a, b) = (&expr.operands[0], &expr.operands[1]);
        if expr.is_negation() {
            return self.expr(b).int().prefixed('-').in_form(Form::Int);
        }
        let (a, b) = (self.expr(a), self.expr(b));
        if b.form == Form::Int { a } else { a.int() }.operator(operator, b).in_form(Form::Int)
    }

    fn compare_texts(&mut self, comparison: Comparison, a: &Expr, b: &Expr) -> Code {
        let literal = |text: &Expr| text.as_text().map(|text| Code::from(Self::string(text).into_token_stream()));
        let (a, b) = match (comparison, b.as_text(), literal(b)) {
            (Comparison::Eq, Some(""), _) => return self.expr(a).method("is_empty"),
            (Comparison::Ne, Some(""), _) => return self.expr(a).method("is_empty").prefixed('!'),
            (Comparison::Eq | Comparison::Ne, _, Some(b)) => (self.expr(a), b),
            (Comparison::Eq | Comparison::Ne, ..) => match (self.expr(a), self.expr(b)) {
                (a, b) if a.form == b.form => (a, b),
                (a, b) => (a.borrowed(), b.borrowed()),
            },
            _ => [a, b].map(|text| literal(text).unwrap_or_else(|| self.expr(text).method("as_str"))).into(),
        };
        compared(a, comparison, b)
    }

    fn listed(&mut self, operand: &Expr) -> TokenStream {
        match operand.op {
            Op::Text(ref text) => Self::string(text).into_token_stream(),
            Op::Read(Place { var, ty: ty @ (Type::Num | Type::Text), index: Index::First }) => self.variable(var, ty),
            _ => self.expr(operand).tokens,
        }
    }

    fn list(items: &[TokenStream]) -> TokenStream {
        quote!(args!(#(#items),*))
    }

    fn on_slot(&mut self, expr: &Expr) -> Code {
        self.cell(expr)
    }

    fn spill_copy(&mut self, var: Var, copy: Code) -> TokenStream {
        let (variable, copy) = (self.variable(var, Type::Num), copy.tokens);
        quote!(vm.set(#variable, #copy))
    }

    fn assign_number(&mut self, local: Local, expr: &Expr) -> TokenStream {
        let (place, value) = (self.local(local).tokens, &expr.operands[0]);
        let (operator, amount) = match (&expr.op, &value.op, &value.operands[..]) {
            (Op::Assign(_, Update::Add), ..) => signed(value),
            (_, &Op::Arith(operator), [Expr { op: Op::Get(first), .. }, amount])
                if *first == local && value.own_effects() == qsp_front::ir::Effects::NONE =>
            {
                (operator, amount.clone())
            }
            _ => {
                let value = self.stored(value).tokens;
                return quote!(#place = #value);
            }
        };
        let (sign, amount) = (Punct::new(sign(operator), Spacing::Joint), self.expr(&amount).tokens);
        quote!(#place #sign= #amount)
    }

    fn on_list(&mut self, expr: &Expr) -> Code {
        let (name, first, pieces) = match &expr.op {
            Op::Print(pane) => return self.say(*pane, &expr.operands),
            Op::Substitute(switch) => {
                self.variable(switch.var, Type::Num);
                ("subst", Some(Self::string(&switch.written).into_token_stream()), self.all_listed(&expr.operands))
            }
            &Op::Assign(local, _) => ("append", Some(self.text_to_extend(local)), self.all_listed(&expr.operands)),
            Op::Concat => ("text", None, self.all_listed(&expr.operands)),
            _ => ("say_result", None, vec![self.expr(&expr.operands[0]).tokens]),
        };
        let (name, arguments) = (format_ident!("{name}"), first.into_iter().chain(pieces));
        self.attempt(quote!(#name!(vm #(, #arguments)*)))
    }

    fn act(&mut self, action: &Action, operands: &[Expr]) -> TokenStream {
        let body = match action.code.form {
            ActionForm::Base(index) => self.in_base_action(index, |this| this.action_function(action, &operands[0])),
            _ => self.action_function(action, &operands[0]),
        };
        let (form, lines_before) = (action_form(action.code.form), Literal::u32_unsuffixed(action.code.lines_before));
        let source = Self::string(&action.code.text);
        let record = self.record(
            &body,
            quote!(CompiledAction),
            quote!(CompiledAction::new(#body, #form, #lines_before, #source)),
        );
        let operands = self.all_listed(operands);
        quote!(act!(vm, #(#operands,)* #record))
    }

    fn row(&mut self, var: Var, ty: Type, line: Literal, row_index: TokenStream, constant: TokenStream) -> TokenStream {
        let variable = self.variable(var, ty);
        quote!(#variable.row(#row_index, #constant, #line))
    }
}

impl Printer<'_, Readable<'_>> {
    fn say(&mut self, pane: Pane, pieces: &[Expr]) -> Code {
        let line = pieces.last().and_then(Expr::as_text).and_then(|last| last.strip_suffix("\r\n"));
        let name = format_ident!(
            "{}{}",
            if pane == Pane::Main { "say" } else { "stat" },
            if line.is_some() { "ln" } else { "" }
        );
        let mut pieces = self.all_listed(&pieces[..pieces.len() - usize::from(line.is_some())]);
        pieces.extend(line.filter(|line| !line.is_empty()).map(|line| Self::string(line).into_token_stream()));
        quote!(#name!(vm #(, #pieces)*)).into()
    }
}

/// The change of a number, as an amount to add or to take away.
fn signed(change: &Expr) -> (Arith, Expr) {
    match change.op {
        Op::Num(number @ ..0) if number != i32::MIN => (Arith::Sub, Op::Num(-number).leaf()),
        _ if change.is_negation() => (Arith::Sub, change.operands[1].clone()),
        _ => (Arith::Add, change.clone()),
    }
}
