//! Code for rustc, which is faster with plain numbers, without generics, and with a `match` than with `?`.

mod cells;
mod compression;
mod parts;

use foldhash::HashMap;
pub use parts::{lints, part, program};
use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::ir::{Arith, Comparison, Effects, Pane, Type, Update};
use qsp_front::text::around_substitutions;
use qsp_front::{Loc, Var};
use quote::{ToTokens, format_ident, quote};

use super::code::{Code, Precedence, compared, variant};
use super::functions::Binding;
use super::tables::action_form;
use super::{PrintStyle, Printer, Subject};
use crate::ir::{Action, Expr, Function, Index, Local, Op, Pace, Place, Switch};

/// What the runtime can join with no loop.
const MOST_PIECES: usize = 12;

#[derive(Default)]
struct Terse {
    /// That of the location that is being printed.
    archive: Option<compression::Archive>,
    /// That of the outermost action that encloses the code.
    source: Option<compression::Source>,
}

impl PrintStyle for Printer<'_, Terse> {
    const HAS_INT: bool = false;

    fn slot(&mut self, var: Var) -> TokenStream {
        let slot = Literal::u32_unsuffixed(self.slots.variables.slots[var.0 as usize]);
        quote!(Var(#slot))
    }

    fn loc(&mut self, location: Loc) -> TokenStream {
        let slot = Literal::u32_unsuffixed(self.slots.locations.slots[location.0 as usize]);
        quote!(Loc(#slot))
    }

    fn name_locals(&mut self, _: &Function) -> HashMap<u32, Binding> {
        HashMap::default()
    }

    fn heading(&mut self, subject: Subject<'_>) -> TokenStream {
        subject.attributes().unwrap_or_default()
    }

    fn description(&mut self, _: &str, text: &str) -> TokenStream {
        quote!(#text)
    }

    fn record(&mut self, _: &Ident, _: TokenStream, value: TokenStream) -> TokenStream {
        quote!(&#value)
    }

    fn comments(&mut self, _: u32) -> TokenStream {
        TokenStream::new()
    }

    fn string(text: &str) -> Literal {
        Literal::string(text)
    }

    fn text(text: &str) -> TokenStream {
        quote!(Text::literal(&#text))
    }

    fn attempt_at(outcome: TokenStream, line: Literal) -> TokenStream {
        quote!(at!(#line, #outcome))
    }

    fn arithmetic(&mut self, operator: Arith, expr: &Expr) -> Code {
        let (a, b) = (&expr.operands[0], &expr.operands[1]);
        let (is_by_negative, a, b) = (matches!(b.op, Op::Num(..0)), self.expr(a), self.expr(b));
        let method = match operator {
            Arith::Add => quote!(wrapping_add),
            Arith::Sub => quote!(wrapping_sub),
            Arith::Mul => quote!(wrapping_mul),
            Arith::Div if is_by_negative => quote!(wrapping_div),
            Arith::Mod if is_by_negative => quote!(wrapping_rem),
            _ => return a.operator(operator, b),
        };
        let (a, b) = (a.tokens, b.tokens);
        quote!(i32::#method(#a, #b)).into()
    }

    fn compare_texts(&mut self, comparison: Comparison, a: &Expr, b: &Expr) -> Code {
        // Only in hot code is a comparison with a literal worth code of its own.
        let is_inlined = self.state.pace != Pace::Cold && b.as_text().is_some();
        if is_inlined || !matches!(comparison, Comparison::Eq | Comparison::Ne) {
            return compared(self.str(a), comparison, self.str(b));
        }
        let a = self.expr(a).borrowed().tokens;
        let is_equal = Code::from(match b.as_text() {
            Some(literal) => quote!(equal(#a, #literal)),
            None => {
                let b = self.expr(b).borrowed().tokens;
                quote!(same(#a, #b))
            }
        });
        if comparison == Comparison::Eq { is_equal } else { is_equal.prefixed('!') }
    }

    fn listed(&mut self, operand: &Expr) -> TokenStream {
        let (variant, value) = match (&operand.op, operand.ty()) {
            (Op::Text(text), _) => (quote!(Literal), quote!(&#text)),
            (&Op::Read(Place { var, index: Index::First, .. }), Type::Num) => (quote!(NumIn), self.var(var)),
            (&Op::Read(Place { var, index: Index::First, .. }), Type::Text) => (quote!(TextIn), self.var(var)),
            (_, Type::Num) => (quote!(Num), self.expr(operand).tokens),
            (_, ty) => {
                let ty = variant(ty);
                (quote!(Operand::#ty), self.expr(operand).borrowed().tokens)
            }
        };
        quote!(#variant(#value))
    }

    fn list(items: &[TokenStream]) -> TokenStream {
        quote!(&[#(#items),*])
    }

    fn on_slot(&mut self, expr: &Expr) -> Code {
        self.cell(expr)
    }

    fn spill_copy(&mut self, var: Var, copy: Code) -> TokenStream {
        let (var, copy) = (self.var(var), copy.tokens);
        quote!(vm.hot_set_num(#var, #copy))
    }

    fn assign_number(&mut self, local: Local, expr: &Expr) -> TokenStream {
        let (place, value) = (self.local(local).tokens, self.expr(&expr.operands[0]).tokens);
        match expr.op {
            Op::Assign(_, Update::Replace) => quote!(#place = #value),
            _ => quote!(#place = i32::wrapping_add(#place, #value)),
        }
    }

    fn on_list(&mut self, expr: &Expr) -> Code {
        let pieces = &expr.operands[..];
        let (method, before, list) = match (&expr.op, pieces) {
            (Op::Substitute(switch), _) => return self.substitution(switch, pieces),
            (Op::Print(Pane::Main), _) if let Some((compressed, values)) = self.compressed(pieces) => match &values[..]
            {
                [] => return quote!(vm.print_compressed(#compressed)).into(),
                _ => (quote!(print_compressed_with), Some(compressed), Self::list(&values)),
            },
            (Op::Print(Pane::Main), [Expr { op: Op::Text(text), .. }]) => (quote!(print), None, quote!(#text)),
            (Op::Print(Pane::Stats), [Expr { op: Op::Text(text), .. }]) => (quote!(print_stats), None, quote!(#text)),
            (Op::Print(Pane::Main), _) => (self.joiner("print_all", pieces.len()), None, self.list_of(pieces)),
            (Op::Print(Pane::Stats), _) => (quote!(print_stats_all), None, self.list_of(pieces)),
            (&Op::Assign(local, _), _) => (quote!(append), Some(self.text_to_extend(local)), self.list_of(pieces)),
            (Op::Concat, _) => (self.joiner("concat", pieces.len()), None, self.list_of(pieces)),
            _ => (quote!(print_result), None, self.operand(expr, 0)),
        };
        let before = before.into_iter();
        if !matches!(expr.op, Op::Assign(..)) && !pieces.iter().any(|piece| piece.has_effects(Effects::WRITES)) {
            return self.done(expr, quote!(vm.#method(#(#before,)* #list)));
        }
        let call = self.done(expr, quote!(vm.#method(#(#before,)* list))).tokens;
        Code::new(quote!(match #list { list => #call }), Precedence::Block)
    }

    fn act(&mut self, action: &Action, operands: &[Expr]) -> TokenStream {
        let (source, body) = self.with_source(action, |this| this.action_function(action, &operands[0]));
        let (form, lines_before) = (action_form(action.code.form), Literal::u32_unsuffixed(action.code.lines_before));
        let record = quote!(&CompiledAction { body: #body, source: #source, form: #form, lines_before: #lines_before });
        // Rust does not make a constant of what refers to a static unless it is told to.
        let record = if self.style.archive.is_some() { quote!(const { #record }) } else { record };
        let (method, operands) =
            (if operands.len() > 1 { quote!(act_with_image) } else { quote!(act) }, self.all_listed(operands));
        quote!(vm.#method(#(#operands,)* #record))
    }

    fn row(&mut self, var: Var, ty: Type, line: Literal, row_index: TokenStream, constant: TokenStream) -> TokenStream {
        let (var, ty) = (self.var(var), variant(ty));
        quote!(Row(#line, #var, #row_index, Constant::#ty(#constant)))
    }
}

impl Printer<'_, Terse> {
    fn str(&mut self, text: &Expr) -> Code {
        text.as_text().map_or_else(|| self.expr(text).method("as_str"), |text| quote!(#text).into())
    }

    /// The form of the method that has code for each of a few pieces, or the one with a loop.
    fn joiner(&self, method: &str, pieces: usize) -> TokenStream {
        let is_inlined = self.state.pace == Pace::Tight && (2..=MOST_PIECES).contains(&pieces);
        format_ident!("{}{method}", if is_inlined { "hot_" } else { "" }).into_token_stream()
    }

    fn switched(&mut self, switch: &Switch, as_written: &TokenStream, joined: &TokenStream) -> Code {
        let (read, var) = (self.accessor("num"), self.var(switch.var));
        Code::new(quote!(if vm.#read(#var) != 0 { #as_written } else { #joined }), Precedence::Block)
    }

    fn substitution(&mut self, switch: &Switch, values: &[Expr]) -> Code {
        let joined = match values {
            [only] if only.ty() == Type::Text && around_substitutions(&switch.written).all(str::is_empty) => {
                self.expr(only).method("clone").tokens
            }
            _ => {
                let list = self.interleaved(around_substitutions(&switch.written), values);
                let concat = self.joiner("concat", 2 * values.len() + 1);
                let call = self.attempt(quote!(vm.#concat(list))).tokens;
                quote!(match #list { list => #call })
            }
        };
        self.switched(switch, &Self::text(&switch.written), &joined)
    }
}
