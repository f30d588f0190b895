//! Keeps a label only where a `break` or a `continue` needs it.

use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Lifetime};

use super::flow::drop_last;

#[derive(Default)]
pub struct Unlabel {
    /// The enclosing loops and labelled blocks, innermost last.
    open: Vec<Open>,
}

struct Open {
    label: Option<Lifetime>,
    is_loop: bool,
    is_named: bool,
}

impl Unlabel {
    /// Whether its label is named.
    fn within(&mut self, label: Option<&syn::Label>, is_loop: bool, body: &mut Block) -> bool {
        self.open.push(Open { label: label.map(|label| label.name.clone()), is_loop, is_named: false });
        self.visit_block_mut(body);
        self.open.pop().is_some_and(|open| open.is_named)
    }

    fn leave(&mut self, label: &mut Option<Lifetime>) {
        if self.open.last().is_some_and(|open| open.is_loop && open.label == *label) {
            *label = None;
        } else if let Some(open) = self.open.iter_mut().rfind(|open| open.label.is_some() && open.label == *label) {
            open.is_named = true;
        }
    }
}

impl VisitMut for Unlabel {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Loop(repeated) => {
                let own = repeated.label.as_ref().map(|label| label.name.clone());
                drop_last(&mut repeated.body, &|last| matches!(last, Expr::Continue(it) if it.label == own));
                if !self.within(repeated.label.as_ref(), true, &mut repeated.body) {
                    repeated.label = None;
                }
            }
            Expr::While(repeated) => _ = self.within(None, true, &mut repeated.body),
            Expr::Block(inner) if let Some(own) = inner.label.as_ref().map(|label| label.name.clone()) => {
                drop_last(&mut inner.block, &|last| matches!(last, Expr::Break(it) if it.label.as_ref() == Some(&own)));
                if !self.within(inner.label.as_ref(), false, &mut inner.block) {
                    inner.label = None;
                }
            }
            Expr::Break(leaving) => self.leave(&mut leaving.label),
            Expr::Continue(leaving) => self.leave(&mut leaving.label),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }
}
