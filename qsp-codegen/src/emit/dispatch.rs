//! Branches that test one string against literals, as a `match`.

use proc_macro2::{Literal, TokenStream};
use qsp_front::ir::{Arm, Block, Stmt, StmtKind};
use quote::quote;

use super::operands::{Receiver, Want};
use super::{Emitter, Pace};
use crate::passes::find_dispatch::Dispatch;
use crate::passes::weigh;

/// An arm this light takes no more code than a call of it would.
const LIGHTEST_OUTLINED: usize = 8;

impl Emitter<'_> {
    /// None if the statements do not start with a dispatch, or this function is for one case already.
    pub(super) fn dispatch_in<'s>(&self, stmts: &'s [Stmt]) -> Option<Dispatch<'s>> {
        // Readers get the author's own tests, where the time that they take does not matter.
        let is_plain = |dispatch: &Dispatch<'_>| {
            self.is_readable() && self.function.pace == Pace::Cold && dispatch.statements.len() > 1
        };
        Dispatch::starting(stmts).filter(|dispatch| self.function.case.is_none() && !is_plain(dispatch))
    }

    pub(super) fn dispatch(&mut self, dispatch: &Dispatch<'_>) -> TokenStream {
        let Dispatch { subject, statements, cases, otherwise } = dispatch;
        let is_heavy = weigh::stmts(statements) > self.heaviest();
        let subject = self.with_operands(
            &[(subject, Want::Borrowed)],
            Receiver::Shared,
            |_, text| quote!(Text::as_str(#(#text)*)),
        );
        // An arm may change the string, so after each the statements below it are tested afresh.
        let leaves =
            |arm: &Arm| matches!(arm.body.stmts.last(), Some(Stmt { kind: StmtKind::Exit | StmtKind::Jump(_), .. }));
        let passed = (statements.len() > 1 && !cases.iter().all(|case| leaves(case.arm))).then(|| self.fresh("passed"));
        let arms: Vec<_> = (cases.iter())
            .map(|case| {
                let (Arm { body, .. }, literals) = (case.arm, &case.literals);
                let (body, index) = (self.arm_body(body, is_heavy), Literal::usize_unsuffixed(case.statement + 1));
                match &passed {
                    Some(passed) => quote!(#(#literals)|* if #passed < #index => { #passed = #index; #body }),
                    None => quote!(#(#literals)|* => { #body }),
                }
            })
            .collect();
        if let Some(passed) = passed {
            return quote!(let mut #passed = 0; loop { match #subject { #(#arms)* _ => break } });
        }
        let otherwise = self.arm_body(otherwise, is_heavy);
        quote!(match #subject { #(#arms)* _ => { #otherwise } })
    }

    fn arm_body(&mut self, body: &Block, is_heavy: bool) -> TokenStream {
        match is_heavy && weigh::stmts(&body.stmts) > LIGHTEST_OUTLINED {
            true => self.outlined(body.stmts[0].line, |this| this.block(body)),
            false => self.block(body),
        }
    }
}
