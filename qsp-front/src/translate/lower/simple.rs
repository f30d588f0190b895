//! Statements that open no block, and their argument lists.

use std::ops::RangeInclusive;

use super::Lowerer;
use super::blocks::Inline;
use super::strings::concat_parts;
use crate::ir::{CallKind, Expr, Pane, Stmt, StmtKind, Type};
use crate::language::dialect::rules::{Arguments, Tuples};
use crate::translate::builtins::{Builtin, Parameter, Passing};
use crate::translate::syntax::scan;
use crate::translate::syntax::vocabulary::{self, Keyword, LineBreak};
use crate::{ErrorKind, text};

impl Lowerer<'_> {
    /// Lowers the first of these statements.
    pub(super) fn simple(&mut self, inline: Inline<'_>, out: &mut Vec<Stmt>) {
        let (keyword, operands) = (inline.statements[0].keyword, inline.operands());
        let most = self.rules().most_arguments;
        let arity = match keyword {
            Keyword::Set => return self.assignment(operands, out),
            Keyword::Local => return self.local(operands, out),
            Keyword::CallByName => return self.call_by_name(operands, out),
            Keyword::Exit if self.rules().exit_ignores_arguments => return self.push(out, StmtKind::Exit),
            Keyword::Expression if self.rules().tuples == Tuples::Values => {
                let value = self.expression(operands);
                let kind = self.print_expression(Some(value));
                return self.push(out, kind);
            }
            Keyword::Exit => 0..=0,
            Keyword::Jump | Keyword::Print(_, LineBreak::None) => 1..=1,
            Keyword::Expression if !self.rules().missing_result_is_text => 1..=1,
            Keyword::Print(..) | Keyword::Expression => 0..=1,
            Keyword::Call(_) | Keyword::Dynamic => 1..=most,
            Keyword::Builtin(overloads) => vocabulary::arity(overloads),
            _ => return,
        };
        let parameters = match keyword {
            Keyword::Builtin([.., longest]) => longest.signature().parameters,
            _ => &[],
        };
        let Some(mut arguments) = self.typed_arguments(operands, arity, parameters, out) else { return };
        let kind = match keyword {
            Keyword::Jump => {
                let label = self.convert(arguments.remove(0), Type::Text);
                return self.jump(inline.listing, label, out);
            }
            Keyword::Print(pane, line_break) => self.print(pane, line_break, arguments.pop()),
            Keyword::Expression => self.print_expression(arguments.pop()),
            Keyword::Call(kind) => StmtKind::Do(self.call_location(kind, arguments)),
            Keyword::Dynamic => StmtKind::Do(self.call_code(CallKind::Procedure, arguments)),
            Keyword::Builtin(overloads) => return self.builtin_statement(overloads, arguments, out),
            _ => self.exit(),
        };
        self.push(out, kind);
    }

    fn print(&mut self, pane: Pane, line_break: LineBreak, value: Option<Expr>) -> StmtKind {
        let value = value.map(|value| self.convert(value, Type::Text));
        let line_break_if = |wanted| (line_break == wanted).then(|| Expr::Text("\r\n".into()));
        let parts = [line_break_if(LineBreak::Before), value, line_break_if(LineBreak::After)];
        StmtKind::Print(pane, concat_parts(parts.into_iter().flatten()))
    }

    /// Unless a missing result is a string, a call that sets none prints nothing, not even a line break.
    fn print_expression(&mut self, value: Option<Expr>) -> StmtKind {
        match value {
            Some(value) if value.ty() == Type::Any && !self.rules().missing_result_is_text => {
                StmtKind::Do(Expr::Builtin(Builtin::PrintResult, vec![value]))
            }
            value => self.print(Pane::Main, LineBreak::After, value),
        }
    }

    fn call_by_name(&mut self, operands: &str, out: &mut Vec<Stmt>) {
        let operands = text::trim_start(operands, self.dialect);
        let (name, rest) = operands.split_at(text::name_length(operands, self.dialect));
        if let Some(mut arguments) = self.arguments(rest, 0..=self.rules().most_arguments - 1, out) {
            arguments.insert(0, Expr::Text(name.into()));
            let call = self.call_location(CallKind::Procedure, arguments);
            self.push(out, StmtKind::Do(call));
        }
    }

    /// The condition of an `if`, which some dialects read as a list of arguments.
    pub(super) fn condition(&mut self, text: &str) -> Expr {
        let is_list = self.rules().statement_arguments == Arguments::ReadInTurn;
        let condition = match is_list.then(|| self.split_arguments(text, 1..=1)) {
            Some((arguments, Some(fault))) => {
                let read = arguments.into_iter().map(|argument| self.expression_as(argument, Type::Bool)).collect();
                self.fail_after_reading(read, fault)
            }
            Some((arguments, None)) => self.expression(arguments[0]),
            None => self.expression(text),
        };
        self.convert(condition, Type::Bool)
    }

    pub(super) fn expression_as(&mut self, text: &str, ty: Type) -> Expr {
        let value = self.expression(text);
        self.convert(value, ty)
    }

    /// The arguments of a statement that takes no numbers.
    pub(super) fn arguments(
        &mut self,
        text: &str,
        arity: RangeInclusive<usize>,
        out: &mut Vec<Stmt>,
    ) -> Option<Vec<Expr>> {
        self.typed_arguments(text, arity, &[], out)
    }

    /// If the list is faulty, lowers the error instead: one that is read in turn meets it only on the way, having evaluated
    /// and converted the arguments before it.
    fn typed_arguments(
        &mut self,
        text: &str,
        arity: RangeInclusive<usize>,
        parameters: &[Parameter],
        out: &mut Vec<Stmt>,
    ) -> Option<Vec<Expr>> {
        let (arguments, fault) = self.split_arguments(text, arity);
        let Some(fault) = fault else {
            return Some(arguments.into_iter().map(|argument| self.expression(argument)).collect());
        };
        if self.rules().statement_arguments == Arguments::ReadInTurn {
            for (index, argument) in arguments.into_iter().enumerate() {
                let argument = match parameters.get(index).map(|parameter| parameter.passing) {
                    Some(Passing::Num | Passing::Bool) => self.expression_as(argument, Type::Num),
                    _ => self.expression(argument),
                };
                self.push(out, StmtKind::Do(argument));
            }
        }
        self.fail(out, fault);
        None
    }

    fn split_arguments<'t>(&self, text: &'t str, arity: RangeInclusive<usize>) -> (Vec<&'t str>, Option<ErrorKind>) {
        let dialect = self.dialect;
        let mut text = text::trim(text, dialect);
        if text.starts_with('(') {
            match scan::find(text, b')', dialect) {
                Some(close) if close + 1 == text.len() => text = text::trim(&text[1..close], dialect),
                Some(_) => {}
                None => return (Vec::new(), Some(ErrorKind::BracketNotFound)),
            }
        }
        let mut arguments: Vec<_> =
            if text.is_empty() { Vec::new() } else { scan::split_list(text, dialect).collect() };
        let trailing_comma = arguments.pop_if(|last| text::trim(last, dialect).is_empty()).is_some();
        let too_few = arguments.len() < *arity.start()
            && !(trailing_comma && self.rules().statement_arguments == Arguments::ReadInTurn);
        let fault = match trailing_comma {
            _ if too_few || arguments.len() > *arity.end() => Some(ErrorKind::ArgumentCount),
            true => Some(ErrorKind::Syntax),
            false => None,
        };
        arguments.truncate(*arity.end());
        (arguments, fault)
    }
}
