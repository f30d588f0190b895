//! Statements. One that the older dialect cannot read stays as it is.

use super::expressions::overload;
use super::{Rewriter, Use, joined};
use crate::check::upgrade::changes::*;
use crate::check::upgrade::tree::{self, Kind, Node, Span};
use crate::ir::Type;
use crate::text;
use crate::translate::builtins::Builtin::{self, *};
use crate::translate::syntax::scan;
use crate::translate::syntax::statements::Statement;
use crate::translate::syntax::vocabulary::{Function, Keyword};

impl Rewriter<'_> {
    /// None if it is faulty.
    pub(super) fn statement(&mut self, statement: &Statement) -> Option<()> {
        let (keyword, operands) = (statement.keyword, statement.operands.clone());
        match keyword {
            Keyword::Set | Keyword::Local => self.assignment(operands, keyword)?,
            Keyword::Loop => self.while_loop(operands)?,
            Keyword::For => self.for_loop(statement)?,
            Keyword::If | Keyword::ElseIf => self.all(&self.parse(operands)?, Use::Condition),
            Keyword::Print(..) | Keyword::Act => self.all(&self.argument_list(operands)?, Use::Shown),
            Keyword::Call(_) | Keyword::Jump => self.all(&self.argument_list(operands)?, Use::Value),
            Keyword::Dynamic => {
                let arguments = self.argument_list(operands)?;
                self.expression(arguments.first()?, Use::Code);
                self.all(&arguments[1..], Use::Value);
            }
            Keyword::Expression => {
                let value = tree::as_one(self.parse(operands)?)?;
                if self.may_give_nothing(value.bare()) && self.mends(&NO_RESULT) {
                    self.insert(statement.start, "*pl ");
                }
                self.expression(&value, Use::Shown);
            }
            Keyword::Builtin(overloads) => {
                let arguments = self.argument_list(operands)?;
                self.builtin_statement(statement, overload(overloads, &arguments)?, &arguments);
            }
            _ => {}
        }
        Some(())
    }

    /// It may stand in brackets.
    fn argument_list(&self, span: Span) -> Option<Vec<Node>> {
        let written = &self.joined[span.clone()];
        let open = span.end - text::trim_start(written, self.dialect()).len();
        let inside = text::trim(written, self.dialect());
        let is_whole = inside.starts_with('(') && scan::find(inside, b')', self.dialect()) == Some(inside.len() - 1);
        self.parse(if is_whole { open + 1..open + inside.len() - 1 } else { span })
    }

    fn may_give_nothing(&self, node: &Node) -> bool {
        match node.kind {
            Kind::Function(Function::Func) => {
                !self.literal(&node.operands[0]).is_some_and(|it| self.plan.always_gives(it))
            }
            kind => kind == Kind::Function(Function::DynEval),
        }
    }

    fn builtin_statement(&mut self, statement: &Statement, builtin: Builtin, arguments: &[Node]) {
        let keyword = statement.start..statement.operands.start;
        let is_capital = self.text(&keyword).bytes().all(|byte| byte.is_ascii_uppercase());
        let in_its_case = |word: &str| if is_capital { word.to_uppercase() } else { word.to_owned() };
        let is_split = |name| self.literal(name).and_then(|it| self.renaming(it)).is_some_and(|it| it.is_split());
        match (builtin, arguments) {
            (KillArray | KillPosition | CopyArr, [array, ..]) if is_split(array) => {
                let whole = statement.start..self.end_of(&statement.operands);
                let halves = [Type::Num, Type::Text]
                    .map(|ty| self.aside(&whole, |this| this.arguments(builtin, arguments, Some(ty))));
                return self.replace(whole, &format!("{} & {}", halves[0], joined(&halves[1])));
            }
            (AddQst | AddLib, _) if self.mends(&INCLUDE) => self.replace(keyword, &in_its_case("inclib")),
            (KillQst | DelLib, _) if self.mends(&FREE) => self.replace(keyword, &in_its_case("freelib")),
            (AddObjAt, [.., position]) if self.number(position) != Some(1) => self.leaves(&ADDOBJ),
            _ => {}
        }
        self.arguments(builtin, arguments, None);
    }

    /// Before any spaces at its end.
    pub(super) fn end_of(&self, span: &Span) -> usize {
        span.start + self.joined[span.clone()].trim_end().len()
    }
}
