//! Closures that find the cell of a key.

use qsp_front::Var;
use qsp_front::ir::{Expr, Key as KeyExpr};
use smallvec::SmallVec;

use super::Linker;
use super::eval::{Linked, closure};
use crate::value::{EncodedKey, LiteralKey, Text};
use crate::vm::{Key, Operand};

impl Linker {
    pub(super) fn key<const CLAIMS: bool>(&mut self, var: Var, key: &KeyExpr) -> Linked {
        match key {
            KeyExpr::Folded(key) => {
                let key = LiteralKey::owned(&EncodedKey::of_text(key));
                closure(move |vm| Ok(if CLAIMS { vm.claim_literal(var, &key) } else { vm.find_literal(var, &key) }))
            }
            KeyExpr::Text(key) if let Expr::Concat(pieces) = &**key => {
                self.listed_key::<CLAIMS>(var, pieces, |pieces| Key::Text(pieces))
            }
            KeyExpr::Text(key) => {
                let key = self.link::<Text>(key);
                closure(move |vm| {
                    key.eval(vm).map(|key| if CLAIMS { vm.claim_text(var, &key) } else { vm.find_text(var, &key) })
                })
            }
            KeyExpr::Any(key) => {
                let key = self.value(key);
                closure(move |vm| {
                    key.eval(vm).map(|key| if CLAIMS { vm.claim_any(var, &key) } else { vm.find_any(var, &key) })
                })
            }
            KeyExpr::Tuple(items) => self.listed_key::<CLAIMS>(var, items, |items| Key::Tuple(items)),
        }
    }

    fn listed_key<const CLAIMS: bool>(
        &mut self,
        var: Var,
        list: &[Expr],
        key: impl for<'a> Fn(&'a [Operand<'a>]) -> Key<'a> + 'static,
    ) -> Linked {
        let list = self.values(list);
        closure(move |vm| {
            let mut values = SmallVec::<[_; 8]>::new();
            for item in &list {
                values.push(item.eval(vm)?);
            }
            let operands: SmallVec<[_; 8]> = values.iter().map(Operand::from).collect();
            Ok(if CLAIMS { vm.claim(var, key(&operands)) } else { vm.find(var, key(&operands)) })
        })
    }
}
