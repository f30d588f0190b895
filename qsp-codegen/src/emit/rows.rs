//! Runs of assignments of constants, as tables. A row is far less to compile than a statement.

use proc_macro2::{Literal, TokenStream};
use qsp_front::Var;
use qsp_front::ir::{Expr, Place, Stmt, StmtKind, Type, Update};
use quote::quote;

use super::Emitter;

const SHORTEST_TABLE: usize = 6;
/// Statements read better than rows.
const SHORTEST_FOR_READERS: usize = 40;

struct Row<'s> {
    line: u32,
    var: Var,
    spot: Spot<'s>,
    constant: &'s Expr,
}

enum Spot<'s> {
    At(i32),
    AtNumIn(Var),
    Under(&'s str),
    Next,
}

impl Emitter<'_> {
    /// The table that the statements start with, if any. It is taken off them.
    pub(super) fn table(&mut self, stmts: &mut &[Stmt]) -> Option<TokenStream> {
        let rows: Vec<_> = stmts
            .iter()
            .take_while(|stmt| !self.has_remark_before(stmt.offset))
            .map_while(|stmt| self.row(stmt))
            .collect();
        if rows.len() < if self.is_readable() { SHORTEST_FOR_READERS } else { SHORTEST_TABLE } {
            return None;
        }
        *stmts = &stmts[rows.len()..];
        let rows: Vec<_> = rows.iter().map(|row| self.print_row(row)).collect();
        Some(quote!({ static ROWS: &[Row] = &[#(#rows),*]; vm.assign_rows(ROWS)?; }))
    }

    fn row<'s>(&self, stmt: &'s Stmt) -> Option<Row<'s>> {
        let StmtKind::Store(place, Update::Replace, constant @ (Expr::Num(_) | Expr::Text(_))) = &stmt.kind else {
            return None;
        };
        let spot = match *place.position.as_deref()? {
            Expr::Num(position) => Spot::At(position),
            Expr::Size(var) if var == place.var => Spot::Next,
            Expr::Read(Place { var, ty: Type::Num, position: None }) if self.is_in_slot(var) => Spot::AtNumIn(var),
            _ => Spot::Under(place.literal_key()?),
        };
        self.is_in_slot(place.var).then_some(Row { line: stmt.line?, var: place.var, spot, constant })
    }

    /// Whether the variable is known now, and the runtime's own copy of it is the only one.
    fn is_in_slot(&self, var: Var) -> bool {
        self.registers_of(var).next().is_none() && self.lent(var).is_none() && self.name_in_hole(var).is_none()
    }

    fn print_row(&mut self, row: &Row<'_>) -> TokenStream {
        let spot = match row.spot {
            Spot::At(position) => {
                let position = Literal::i32_unsuffixed(position);
                quote!(At(#position))
            }
            Spot::AtNumIn(index) => {
                let index = self.var(index);
                quote!(AtNumIn(#index))
            }
            Spot::Under(key) => {
                let key = self.literal_key(row.var, key);
                quote!(Under(#key))
            }
            Spot::Next => quote!(Next),
        };
        let constant = match row.constant {
            Expr::Text(text) => quote!(Text(&#text)),
            number => {
                let number = self.expression(number).tokens;
                quote!(Num(#number))
            }
        };
        let (line, var) = (Literal::u32_unsuffixed(row.line), self.var(row.var));
        quote!(Row(#line, #var, Spot::#spot, Constant::#constant))
    }
}
