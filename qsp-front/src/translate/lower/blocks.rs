//! `if` and `act`, in their block and one-line forms, and where the body of a loop is.

use std::ops::Range;

use super::jumps::LabelSearch;
use super::listing::{ListedLine, Listing};
use super::{Lowerer, Numbering};
use crate::ErrorKind;
use crate::ir::{Action, ActionCode, ActionForm, Arm, Block, Expr, Stmt, StmtKind, Type};
use crate::translate::syntax::lines::SourceLine;
use crate::translate::syntax::statements::Statement;
use crate::translate::syntax::vocabulary::Keyword;

/// Some of the statements of a line.
#[derive(Clone, Copy)]
pub(super) struct Inline<'a> {
    pub listing: &'a Listing<'a>,
    pub source: &'a SourceLine<'a>,
    pub statements: &'a [Statement],
}

impl<'a> Inline<'a> {
    fn of(listing: &'a Listing<'a>, line: &'a ListedLine<'a>) -> Self {
        Self { listing, source: &line.source, statements: &line.statements }
    }

    fn from(self, start: usize) -> Self {
        Self { statements: &self.statements[start..], ..self }
    }

    fn until(self, end: usize) -> Self {
        Self { statements: &self.statements[..end], ..self }
    }

    /// The operands of the first statement.
    pub fn operands(self) -> &'a str {
        &self.source.text[self.statements[0].operands.clone()]
    }
}

impl Lowerer<'_> {
    /// Lowers what starts at a line, within a block that ends at `limit`. Gives the line that runs next.
    pub(super) fn line(&mut self, listing: &Listing<'_>, index: usize, limit: usize, out: &mut Vec<Stmt>) -> usize {
        let line = &listing.lines[index];
        let inline = Inline::of(listing, line);
        self.move_to(inline);
        if !line.takes_lines_below() {
            self.inline(inline, out);
            return index + 1;
        }
        if line.end >= limit {
            let lacks_colon = line.keyword() == Keyword::ElseIf && !line.statements[0].has_colon;
            self.fail(out, if lacks_colon { ErrorKind::ColonNotFound } else { ErrorKind::EndNotFound });
            return index + 1;
        }
        let body = index + 1..line.end;
        match line.keyword() {
            Keyword::Act => self.block_action(inline, body, out),
            Keyword::Loop | Keyword::For => {
                self.lower_loop(inline, out, |this| this.block(listing, body, LabelSearch::Here))
            }
            _ => self.block_if(listing, index, out),
        }
        line.end
    }

    fn move_to(&mut self, Inline { source, statements, .. }: Inline<'_>) {
        self.line = (self.numbering == Numbering::Own).then(|| source.number.saturating_add(1));
        self.offset = (source.span.start + statements.first().map_or(0, |first| first.start)) as u32;
    }

    fn block_if(&mut self, listing: &Listing<'_>, first: usize, out: &mut Vec<Stmt>) {
        let (position, end) = ((self.line, self.offset), listing.lines[first].end);
        let (mut arms, mut otherwise, mut index) = (Vec::new(), Block::default(), first);
        while index < end {
            let line = &listing.lines[index];
            let inline = Inline::of(listing, line);
            self.move_to(inline);
            let condition = match line.keyword() {
                Keyword::Else => None,
                _ if line.statements[0].has_colon => Some(self.condition(inline.operands())),
                _ => Some(Expr::Fail(ErrorKind::ColonNotFound, Type::Bool)),
            };
            let is_last = line.branch_end == end;
            let search = if is_last && self.rules().last_branch_shares_labels {
                LabelSearch::InEnclosingBlock
            } else {
                LabelSearch::Here
            };
            let body = match line.is_header {
                true => self.block(listing, index + 1..line.branch_end, search),
                false => self.inline_scope(inline.from(1)),
            };
            let Some(condition) = condition else {
                otherwise = body;
                break;
            };
            arms.push(Arm { condition, line: self.line, offset: self.offset, body });
            index = line.branch_end;
        }
        (self.line, self.offset) = position;
        self.push(out, if arms.is_empty() { StmtKind::Scope(otherwise) } else { StmtKind::If(arms, otherwise) });
    }

    fn inline_scope(&mut self, inline: Inline<'_>) -> Block {
        let end = inline.statements.last().map_or(0, |last| inline.source.span.start + last.end());
        Block { end: end as u32, ..self.scope(|this, out| this.inline(inline, out)) }
    }

    /// Lowers statements of one line. A header takes all those after it.
    pub(super) fn inline(&mut self, all: Inline<'_>, out: &mut Vec<Stmt>) {
        for (index, statement) in all.statements.iter().enumerate() {
            let rest = all.from(index);
            self.move_to(rest);
            match statement.keyword {
                Keyword::ElseIf if !self.rules().inline_elseif => {}
                Keyword::If | Keyword::ElseIf => self.inline_if(rest, out),
                Keyword::Act | Keyword::Loop | Keyword::For if !statement.has_colon => {
                    self.fail(out, ErrorKind::ColonNotFound)
                }
                Keyword::Act if rest.statements.len() == 1 => self.fail(out, ErrorKind::CodeNotFound),
                Keyword::Loop if rest.statements.len() == 1 && self.rules().checks_loop_first => {
                    self.fail(out, ErrorKind::CodeNotFound)
                }
                Keyword::Act => self.inline_action(rest, out),
                Keyword::Loop | Keyword::For => self.lower_loop(rest, out, |this| this.inline_scope(rest.from(1))),
                _ => {
                    self.simple(rest, out);
                    continue;
                }
            }
            return;
        }
    }

    fn inline_if(&mut self, mut rest: Inline<'_>, out: &mut Vec<Stmt>) {
        let (mut arms, mut otherwise) = (Vec::new(), Block::default());
        loop {
            let count = rest.statements.len();
            let else_at = self.matching_else(rest.statements);
            let fault = match else_at {
                _ if !rest.statements[0].has_colon => Some(ErrorKind::ColonNotFound),
                Some(at) if at == 1 || at == count - 1 => Some(ErrorKind::CodeNotFound),
                None if count == 1 => Some(ErrorKind::CodeNotFound),
                _ => None,
            };
            let (condition, body) = match fault {
                Some(fault) => (Expr::Fail(fault, Type::Bool), Block::default()),
                None => {
                    (self.condition(rest.operands()), self.inline_scope(rest.until(else_at.unwrap_or(count)).from(1)))
                }
            };
            arms.push(Arm { condition, line: self.line, offset: self.offset, body });
            let Some(else_at) = else_at.filter(|_| fault.is_none()) else { break };
            rest = rest.from(else_at);
            if rest.statements[0].keyword == Keyword::Else {
                rest = rest.from(1);
                if rest.statements[0].keyword != Keyword::If {
                    otherwise = self.inline_scope(rest);
                    break;
                }
            }
        }
        self.push(out, StmtKind::If(arms, otherwise));
    }

    /// The `else` that belongs to the first statement. An `elseif` closes an `if` and, oddly, opens none.
    fn matching_else(&self, statements: &[Statement]) -> Option<usize> {
        let mut open = 1;
        (1..statements.len()).find(|&index| {
            match statements[index].keyword {
                Keyword::If => open += 1,
                Keyword::Else => open -= 1,
                Keyword::ElseIf if self.rules().inline_elseif => open -= 1,
                _ => {}
            }
            open == 0
        })
    }

    fn block_action(&mut self, header: Inline<'_>, body: Range<usize>, out: &mut Vec<Stmt>) {
        let listing = header.listing;
        let text = listing.text_of(body.clone());
        if let Err(fault) = self.reserve(2 * text.len()) {
            return self.fail(out, fault);
        }
        let code = ActionCode {
            text: text.into(),
            form: ActionForm::Block,
            lines_before: listing.lines[body.start].source.number,
        };
        self.action(header.operands(), listing, body, code, out);
    }

    fn inline_action(&mut self, header: Inline<'_>, out: &mut Vec<Stmt>) {
        let Inline { source, statements, .. } = header;
        let text = &source.text[statements[0].end()..statements[statements.len() - 1].end()];
        if let Err(fault) = self.reserve(2 * (text.len() + size_of_val(statements))) {
            return self.fail(out, fault);
        }
        let code = ActionCode { text: text.into(), form: ActionForm::Inline, lines_before: source.number };
        let listing = Listing::inline(source.clone(), statements[1..].to_vec(), self.dialect);
        self.action(header.operands(), &listing, 0..1, code, out);
    }

    fn action(
        &mut self,
        operands: &str,
        listing: &Listing<'_>,
        lines: Range<usize>,
        code: ActionCode<Box<str>>,
        out: &mut Vec<Stmt>,
    ) {
        let Some(arguments) = self.arguments(operands, 1..=2, out) else { return };
        let mut texts = arguments.into_iter().map(|argument| self.convert(argument, Type::Text));
        let [name, image] = [(); 2].map(|()| texts.next().unwrap_or_else(|| Expr::Text("".into())));
        let body = self.separate_code(listing, lines, Numbering::Own);
        self.push(out, StmtKind::Act(Box::new(Action { name, image, body, code })));
    }
}
