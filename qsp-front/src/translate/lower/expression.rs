//! The expression parser: precedence climbing, straight to typed IR.

use super::Lowerer;
use super::strings::concat;
use crate::ir::{Arith, CallKind, Expr, Place, Type};
use crate::language::dialect::rules::{Evaluation, Index, Rules, Tuples};
use crate::translate::syntax::operators::{FUNCTION, LOWEST, NEGATION, Operator, Priority};
use crate::translate::syntax::scan;
use crate::translate::syntax::vocabulary::{Function, Vocabulary};
use crate::{Dialect, ErrorKind, text};

type Parsed<T = Expr> = Result<T, ErrorKind>;

impl Lowerer<'_> {
    /// A faulty expression raises its error before any of it is evaluated, but for what was read on the way there.
    pub(super) fn expression(&mut self, text: &str) -> Expr {
        let mut read = Vec::new();
        self.parse(text, &mut read).unwrap_or_else(|fault| self.fail_after_reading(read, fault))
    }

    pub(super) fn try_expression(&mut self, text: &str) -> Parsed {
        self.parse(text, &mut Vec::new())
    }

    fn parse(&mut self, text: &str, read: &mut Vec<Expr>) -> Parsed {
        let operators_left = self.longest_chain;
        let mut parser = Parser { dialect: self.dialect, lowerer: self, rest: text, operators_left, read };
        let value = parser.list()?;
        let value = parser.rest.is_empty().then_some(value).ok_or(ErrorKind::BracketNotFound)?;
        Ok(if self.rules().evaluation == Evaluation::VariablesFirst { self.read_operands_first(value) } else { value })
    }
}

struct Parser<'a, 'n> {
    lowerer: &'a mut Lowerer<'n>,
    dialect: Dialect,
    rest: &'a str,
    operators_left: usize,
    /// The operands so far that are evaluated as they are parsed, where that could be seen.
    read: &'a mut Vec<Expr>,
}

impl<'a> Parser<'a, '_> {
    fn peek(&mut self) -> Option<u8> {
        self.rest = text::trim_start(self.rest, self.dialect);
        self.rest.bytes().next()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn eat(&mut self, wanted: u8) -> bool {
        let found = self.peek() == Some(wanted);
        self.take(usize::from(found));
        found
    }

    fn close(&mut self, bracket: u8) -> Parsed<()> {
        self.eat(bracket).then_some(()).ok_or(ErrorKind::BracketNotFound)
    }

    fn rules(&self) -> &'static Rules {
        self.dialect.rules()
    }

    fn early(&mut self, operand: Expr) -> Expr {
        if self.rules().evaluation == Evaluation::VariablesFirst && !operand.is_inert() {
            self.read.push(operand.clone());
        }
        self.lowerer.early(operand)
    }

    /// One value, or several as a tuple.
    fn list(&mut self) -> Parsed {
        let first = self.binding(LOWEST)?;
        if self.peek() != Some(b',') {
            return Ok(first);
        }
        match self.rules().tuples {
            Tuples::Absent => Err(ErrorKind::Syntax),
            Tuples::Joined(separator) => self.joined_from(first, separator),
            Tuples::Values => self.tuple_from(first),
        }
    }

    fn joined_from(&mut self, first: Expr, separator: &str) -> Parsed {
        let mut parts = vec![self.lowerer.convert(first, Type::Text)];
        while self.eat(b',') {
            let item = self.binding(LOWEST)?;
            parts.extend([Expr::Text(separator.into()), self.lowerer.convert(item, Type::Text)]);
        }
        Ok(concat(parts))
    }

    fn tuple_from(&mut self, first: Expr) -> Parsed {
        let mut items = vec![self.lowerer.storable(first)];
        while self.eat(b',') {
            // A comma before `]` makes the whole tuple empty.
            if self.peek() == Some(b']') {
                return Ok(Expr::Tuple(Vec::new()));
            }
            let item = self.binding(LOWEST)?;
            items.push(self.lowerer.storable(item));
            if items.len() > self.rules().most_arguments {
                return Err(ErrorKind::ArgumentCount);
            }
        }
        Ok(Expr::Tuple(items))
    }

    /// An operand, and the operators after it that bind more tightly than `floor`.
    fn binding(&mut self, floor: Priority) -> Parsed {
        self.lowerer.nesting_left = self.lowerer.nesting_left.checked_sub(1).ok_or(ErrorKind::ComplexExpression)?;
        let value = self.operand().and_then(|first| self.operators_after(first, floor));
        self.lowerer.nesting_left += 1;
        value
    }

    fn operators_after(&mut self, mut left: Expr, floor: Priority) -> Parsed {
        while let Some((operator, length)) = self.operator()? {
            let priority = operator.priority(self.dialect);
            if priority <= floor {
                break;
            }
            self.take(length);
            let right = self.binding(priority)?;
            left = self.lowerer.binary(operator, left, right);
            // Joined strings stay flat, however many there are.
            if !matches!(left, Expr::Concat(_) | Expr::Text(_) | Expr::Num(_)) {
                self.operators_left = self.operators_left.checked_sub(1).ok_or(ErrorKind::ComplexExpression)?;
            }
        }
        Ok(left)
    }

    fn operator(&mut self) -> Parsed<Option<(Operator, usize)>> {
        self.peek();
        Operator::at(self.rest, self.dialect)
    }

    fn operand(&mut self) -> Parsed {
        while self.rules().unary_plus && self.eat(b'+') {}
        match self.peek().ok_or(ErrorKind::Syntax)? {
            b'0'..=b'9' => {
                let digits = self.take(self.rest.bytes().take_while(u8::is_ascii_digit).count());
                if let Some((hole, rest)) = self.lowerer.hole(self.rest) {
                    self.rest = rest;
                    return Ok(hole);
                }
                Ok(Expr::Num(text::digits_value(digits, self.dialect)))
            }
            b'\'' | b'"' => self.quoted().map(|string| self.early(string)),
            b'{' => {
                let close = scan::find(self.rest, b'}', self.dialect).ok_or(ErrorKind::QuoteNotFound)?;
                Ok(Expr::Text(self.take(close + 1)[1..close].into()))
            }
            b'-' => {
                self.take(1);
                let operand = self.binding(NEGATION)?;
                Ok(self.lowerer.negate(operand))
            }
            b'(' => {
                self.take(1);
                let value = if self.rules().tuples == Tuples::Values && self.peek() == Some(b')') {
                    Expr::Tuple(Vec::new())
                } else {
                    self.list()?
                };
                self.close(b')').map(|()| value)
            }
            b'[' if self.rules().tuples == Tuples::Values => {
                self.take(1);
                let tuple = match self.peek() {
                    Some(b']') => Expr::Tuple(Vec::new()),
                    _ => self.binding(LOWEST).and_then(|first| self.tuple_from(first))?,
                };
                self.close(b']').map(|()| tuple)
            }
            byte if text::is_delimiter(byte, self.dialect) => Err(ErrorKind::Syntax),
            _ => self.named(),
        }
    }

    fn quoted(&mut self) -> Parsed {
        let literal = self.take(scan::quoted_length(self.rest).ok_or(ErrorKind::QuoteNotFound)?);
        let (mark, content) = (&literal[..1], &literal[1..literal.len() - 1]);
        Ok(self.lowerer.string(if content.contains(mark) {
            content.replace(&mark.repeat(2), mark).into()
        } else {
            content.into()
        }))
    }

    fn named(&mut self) -> Parsed {
        let name = self.take(text::name_length(self.rest, self.dialect));
        if let Some(location) = name.strip_prefix('@').filter(|_| self.rules().function_sign) {
            let mut arguments = vec![Expr::Text(location.into())];
            if self.eat(b'(') {
                self.arguments(Function::Func, &mut arguments)?;
            }
            return Ok(self.lowerer.call_location(CallKind::Function, arguments));
        }
        let is_indexed = self.rules().index == Index::PartOfName && self.rest.starts_with('[');
        match Vocabulary::of(self.dialect).function(name).filter(|_| !is_indexed) {
            Some(function) => self.function(function),
            None => self.variable(name).map(|read| self.early(read)),
        }
    }

    fn function(&mut self, function: Function) -> Parsed {
        let priority = function.priority(self.dialect);
        let mut arguments = Vec::new();
        // A unary plus is passed over as if it were a space.
        let after_signs = self.rest.trim_start_matches(['+', ' ', '\t']);
        if self.rules().unary_plus && after_signs.starts_with('(') && *function.arity(self.dialect).start() == 1 {
            self.rest = after_signs;
        }
        if self.eat(b'(') {
            self.arguments(function, &mut arguments)?;
            // Brackets do not raise `no`, `obj` or `loc`: `obj('a') + 1` is `obj('a' + 1)`.
            if let Some(first) = arguments.pop_if(|_| priority < FUNCTION) {
                arguments.push(self.operators_after(first, priority)?);
            }
        } else {
            match (*function.arity(self.dialect).start(), self.peek()) {
                (0, _) => {}
                (1, None | Some(b')')) => return Err(ErrorKind::ArgumentCount),
                (1, Some(next)) if self.rules().gaps_are_miscounts && b"&[]=!<>/*:,}".contains(&next) => {
                    return Err(ErrorKind::ArgumentCount);
                }
                (1, _) => arguments.push(self.binding(priority)?),
                _ => return Err(ErrorKind::BracketNotFound),
            }
        }
        let may_fail_to_convert = matches!(function, Function::Iif | Function::Builtin(_));
        Ok(self
            .lowerer
            .convert_last(may_fail_to_convert, arguments, |this, arguments| this.function(function, arguments)))
    }

    /// The arguments after an opening bracket, and the closing one.
    fn arguments(&mut self, function: Function, arguments: &mut Vec<Expr>) -> Parsed<()> {
        let arity = function.arity(self.dialect);
        while self.peek() != Some(b')') {
            arguments.push(self.binding(LOWEST)?);
            if !self.eat(b',') {
                break;
            }
            if arguments.len() > *arity.end() {
                return Err(ErrorKind::ArgumentCount);
            }
            if self.rules().gaps_are_miscounts && self.peek() == Some(b')') {
                return Err(ErrorKind::ArgumentCount);
            }
        }
        self.close(b')')?;
        arity.contains(&arguments.len()).then_some(()).ok_or(ErrorKind::ArgumentCount)
    }

    fn variable(&mut self, name: &str) -> Parsed {
        let index = if self.rules().index == Index::PartOfName { self.separate_index()? } else { self.index()? };
        let Some((var, ty)) = self.lowerer.names.variable(name, self.dialect) else {
            return Ok(self.lowerer.misnamed(index.flatten()));
        };
        let position = match index {
            None => None,
            Some(None) => Some(Box::new(Expr::Arith(Arith::Sub, Box::new([Expr::Size(var), Expr::Num(1)])))),
            Some(Some(index)) => self.lowerer.position(index, |key| Expr::Find(var, key)),
        };
        Ok(Expr::Read(Place { var, ty, position }))
    }

    /// None without brackets, and `Some(None)` for empty ones.
    fn index(&mut self) -> Parsed<Option<Option<Expr>>> {
        if !self.eat(b'[') {
            return Ok(None);
        }
        let before = self.rest;
        let mut index = if self.peek() == Some(b']') { None } else { Some(self.list()?) };
        if text::trim(&before[..before.len() - self.rest.len()], self.dialect).ends_with(',') {
            index = Some(Expr::Fail(ErrorKind::IncorrectName, Type::Num));
        }
        self.close(b']').map(|()| Some(index))
    }

    /// An index that is part of a name is an expression of its own.
    fn separate_index(&mut self) -> Parsed<Option<Option<Expr>>> {
        if !self.rest.starts_with('[') {
            return Ok(None);
        }
        let close = scan::find(self.rest, b']', self.dialect).ok_or(ErrorKind::BracketNotFound)?;
        let index = text::trim(&self.take(close + 1)[1..close], self.dialect);
        Ok(Some((!index.is_empty()).then(|| self.lowerer.expression(index))))
    }
}
