//! Statements and control flow. Labels are the states of a `loop` over a `match`.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use qsp_front::ir::Type;
use quote::{format_ident, quote};
use syn::Lifetime;

use super::code::{self, Code, Form, Precedence};
use super::identifiers::Identifiers;
use super::{PrintStyle, Printer};
use crate::ir::{Arm, Block, Exit, Expr, Local, Machine, Match, Op, Role, Row, RowIndex, Stmt, StmtKind};

/// What encloses the code that is being printed.
pub enum Frame {
    Loop,
    Machine(MachineNames),
    Region,
}

pub struct MachineNames {
    id: u32,
    state: Ident,
    states: Ident,
    segments: Vec<(u32, Ident)>,
    label: Lifetime,
    is_label_used: bool,
}

/// The statements of one Rust block.
#[derive(Default)]
pub struct Lines {
    before: TokenStream,
    last: TokenStream,
    /// What the last statement would be as the value of its function, if it can be that.
    last_as_value: Option<TokenStream>,
}

impl Lines {
    pub fn push(&mut self, stmt: TokenStream) {
        self.push_returning(stmt, None);
    }

    pub fn push_returning(&mut self, stmt: TokenStream, as_value: Option<TokenStream>) {
        if !stmt.is_empty() {
            self.before.extend(std::mem::replace(&mut self.last, stmt));
            self.last_as_value = as_value;
        }
    }

    pub fn tokens(mut self) -> TokenStream {
        self.before.extend(self.last);
        self.before
    }

    /// As the body of a function, which gives this if it reaches its end.
    pub fn ending_in(mut self, value: TokenStream) -> TokenStream {
        match self.last_as_value.take() {
            Some(last) => self.last = last,
            None => self.push(value),
        }
        self.tokens()
    }
}

impl<Style> Printer<'_, Style>
where
    Self: PrintStyle,
{
    pub(super) fn block(&mut self, block: &Block, lines: &mut Lines) {
        let mut stmts = &block.stmts[..];
        while let [stmt, rest @ ..] = stmts {
            self.remarks(stmt.offset, lines);
            (self.state.line, self.state.pace, stmts) = (stmt.line, stmt.pace, rest);
            match (&stmt.kind, rest) {
                // A result that is returned at once needs no name.
                (StmtKind::Let(local, value), [Stmt { kind: StmtKind::Leave(Exit::Return, scopes), .. }])
                    if Some(*local) == self.state.result && scopes.is_empty() =>
                {
                    let value = self.unchained(value, lines);
                    let (tokens, outcome) = (&value.tokens, self.outcome(&value));
                    let value = outcome.unwrap_or_else(|| quote!(Ok(#tokens)));
                    return lines.push_returning(quote!(return #value;), Some(value));
                }
                _ => self.stmt(stmt, lines),
            }
        }
        self.remarks(block.end, lines);
    }

    fn braced(&mut self, block: &Block) -> TokenStream {
        let mut lines = Lines::default();
        self.block(block, &mut lines);
        lines.tokens()
    }

    /// Comments are attributes, and so stand on a statement that does nothing.
    fn remarks(&mut self, offset: u32, lines: &mut Lines) {
        let comments = self.comments(offset);
        if !comments.is_empty() {
            lines.push(quote!(#comments ();));
        }
    }

    fn stmt(&mut self, stmt: &Stmt, lines: &mut Lines) {
        match &stmt.kind {
            StmtKind::Do(expr) => {
                let code = self.unchained(expr, lines);
                self.discard(code, expr.ty(), lines);
            }
            StmtKind::Let(local, value) => {
                let (lets, value) = self.lets(value);
                lines.push(lets);
                lines.push(self.binding(*local, value));
            }
            StmtKind::Block(body) => self.block(body, lines),
            StmtKind::Scope(scope, body) => {
                let (ident, open) = (
                    self.ident(*scope),
                    match scope.role {
                        Role::Caller(location) => {
                            let location = self.loc(location);
                            quote!(enter(#location)?)
                        }
                        Role::Sight => quote!(sight()),
                        _ => quote!(open_scope()),
                    },
                );
                lines.push(quote!(let #ident = vm.#open;));
                self.block(body, lines);
                if !body.diverges() {
                    lines.push(self.close(*scope));
                }
            }
            StmtKind::If(arms, otherwise) => lines.push(self.branches(arms, otherwise)),
            StmtKind::Match(test) => self.cases(test, lines),
            StmtKind::Loop(condition, body) => lines.push(self.repeated(condition, body)),
            StmtKind::Machine(machine) => {
                let printed = self.machine(machine);
                lines.push_returning(printed.clone(), machine.diverges().then_some(printed));
            }
            StmtKind::Leave(exit, scopes) => {
                scopes.iter().for_each(|&scope| lines.push(self.close(scope)));
                self.leave(*exit, lines);
            }
            StmtKind::Region(region, body) => self.region(region, body, lines),
            StmtKind::Table(rows) => {
                let rows: Vec<_> = rows.stmts.iter().map(|row| self.table_row(row)).collect();
                self.state.line = None;
                self.discard(self.attempt(quote!(vm.assign_rows(const { &[#(#rows),*] }))), Type::Unit, lines);
            }
        }
    }

    pub(super) fn discard(&self, code: Code, ty: Type, lines: &mut Lines) {
        let tokens = &code.tokens;
        match ty {
            Type::Unit => {
                lines.push_returning(quote!(#tokens;), self.outcome(&code).filter(|_| self.state.gives_nothing))
            }
            _ => lines.push(quote!(_ = #tokens;)),
        }
    }

    /// The `Flow` that some code unwraps, with its line.
    fn outcome(&self, code: &Code) -> Option<TokenStream> {
        let (outcome, line) = (code.outcome.as_ref()?, self.state.line.map(Literal::u32_unsuffixed).into_iter());
        Some(quote!(#outcome #(.at(#line))*))
    }

    /// The `Let`s at the top of an expression as statements, and the rest of it.
    pub(super) fn lets<'e>(&mut self, mut expr: &'e Expr) -> (TokenStream, &'e Expr) {
        let mut lets = TokenStream::new();
        while let (Op::Let(local), [value, body]) = (&expr.op, &expr.operands[..]) {
            lets.extend(self.binding(*local, value));
            expr = body;
        }
        (lets, expr)
    }

    fn unchained(&mut self, expr: &Expr, lines: &mut Lines) -> Code {
        let (lets, value) = self.lets(expr);
        lines.push(lets);
        self.expr(value)
    }

    fn binding(&mut self, local: Local, value: &Expr) -> TokenStream {
        let Code { tokens, form, .. } = if local.variable().is_some() { self.stored(value) } else { self.expr(value) };
        if local.ty == Type::Num && form != Form::Int {
            self.state.plain_numbers.insert(local.id);
        }
        let pattern = self.pattern(local);
        if (local.ty, local.role) == (Type::Unit, Role::Temporary) {
            quote!(#tokens;)
        } else if matches!(value.op, Op::Get(_)) && pattern.to_string() == tokens.to_string() {
            // The name has passed from one to the other.
            TokenStream::new()
        } else {
            quote!(let #pattern = #tokens;)
        }
    }

    fn close(&self, scope: Local) -> TokenStream {
        let ident = self.ident(scope);
        match scope.role {
            Role::Scope => quote!(vm.close_scope(#ident);),
            Role::Sight => quote!(vm.reveal_locals(#ident);),
            _ => quote!(vm.leave(#ident);),
        }
    }

    fn branches(&mut self, arms: &[Arm], otherwise: &Block) -> TokenStream {
        let arm = |arm: &Arm| {
            self.state.line = arm.line;
            let (pace, (lets, condition)) = (self.state.pace, self.lets(&arm.condition));
            let (condition, body) = (self.expr(condition).tokens, self.braced(&arm.body));
            self.state.pace = pace;
            (lets, quote!(if #condition { #body }))
        };
        let (arms, otherwise): (Vec<_>, _) = (arms.iter().map(arm).collect(), self.braced(otherwise));
        let mut rest = (!otherwise.is_empty()).then(|| quote!(else { #otherwise }));
        // The `Let`s of a later condition start a block of their own.
        let mut printed = TokenStream::new();
        for chain in arms.chunk_by(|_, (lets, _)| lets.is_empty()).rev() {
            let (lets, tests) = (&chain[0].0, chain.iter().map(|(_, test)| test));
            printed = quote!(#lets #(#tests)else* #rest);
            rest = Some(quote!(else { #printed }));
        }
        printed
    }

    fn cases(&mut self, Match { subject, cases, otherwise, repeats }: &Match, lines: &mut Lines) {
        let subject = self.unchained(subject, lines).method("as_str").tokens;
        self.state.frames.extend(repeats.then_some(Frame::Loop));
        let cases = cases.iter().map(|case| {
            let (literals, round) =
                (case.literals.iter().map(|it| Self::string(it)), Literal::usize_unsuffixed(case.round + 1));
            match (self.braced(&case.body), repeats) {
                (body, true) => quote!(#(#literals)|* if passed < #round => { passed = #round; #body }),
                (body, false) => quote!(#(#literals)|* => { #body }),
            }
        });
        let (cases, otherwise): (TokenStream, _) = (cases.collect(), self.braced(otherwise));
        self.state.frames.pop_if(|_| *repeats);
        lines.push(match repeats {
            true => quote!(let mut passed = 0; loop { match #subject { #cases _ => break } }),
            false => quote!(match #subject { #cases _ => { #otherwise } }),
        });
    }

    fn repeated(&mut self, condition: &Expr, body: &Block) -> TokenStream {
        let head = match self.lets(condition) {
            (lets, Expr { op: Op::Bool(true), .. }) => (quote!(loop), lets),
            (lets, condition) if lets.is_empty() => {
                let condition = self.expr(condition).within(Precedence::Block);
                (quote!(while #condition), lets)
            }
            (lets, condition) => {
                let is_done = self.expr(&condition.clone().negated()).tokens;
                (quote!(loop), quote!(#lets if #is_done { break; }))
            }
        };
        self.state.frames.push(Frame::Loop);
        let ((head, test), body) = (head, self.braced(body));
        self.state.frames.pop();
        quote!(#head { #test #body })
    }

    fn machine(&mut self, Machine { id, segments }: &Machine) -> TokenStream {
        self.state.machines += 1;
        let number = self.state.machines;
        let name = |stem: &str, join: &str| if number == 1 { stem.to_owned() } else { format!("{stem}{join}{number}") };
        let (state, states) = (format_ident!("{}", name("label", "_")), format_ident!("{}", name("Label", "")));
        let label = Lifetime::new(&name("'jumps", "_"), Span::call_site());
        let mut names = Identifiers::new(self.identifiers.alphabet);
        let variants: Vec<_> = segments.iter().map(|segment| names.capitalised(&segment.name)).collect();
        let by_id: Vec<_> = segments.iter().map(|segment| segment.id).zip(variants.iter().cloned()).collect();

        let names = MachineNames {
            id: *id,
            state: state.clone(),
            states: states.clone(),
            segments: by_id.clone(),
            label: label.clone(),
            is_label_used: false,
        };
        self.state.frames.push(Frame::Machine(names));
        let arms = segments.iter().zip(&variants).map(|(segment, variant)| {
            let (body, next) = (self.braced(&segment.body), by_id.iter().find(|(id, _)| Some(*id) == segment.next));
            let next = next.map_or(quote!(break;), |(_, next)| quote!(#state = #states::#next;));
            let next = (!segment.body.diverges()).then_some(next);
            quote!(#states::#variant => { #body #next })
        });
        let arms: TokenStream = arms.collect();
        let is_label_used = matches!(self.state.frames.pop(), Some(Frame::Machine(names)) if names.is_label_used);
        let (label, first) = (is_label_used.then(|| quote!(#label:)), &variants[0]);
        quote! {
            enum #states { #(#variants),* }
            let mut #state = #states::#first;
            #label loop { match #state { #arms } }
        }
    }

    /// Its scopes have been closed.
    pub(super) fn leave(&mut self, exit: Exit, lines: &mut Lines) {
        let mut is_in_region = false;
        for (depth, frame) in self.state.frames.iter_mut().rev().enumerate() {
            match (frame, exit) {
                (Frame::Region, _) => is_in_region = true,
                (Frame::Machine(machine), Exit::Jump(target)) if machine.id == target.machine => {
                    let MachineNames { state, states, segments, label, is_label_used, .. } = machine;
                    let Some((_, segment)) = segments.iter().find(|(id, _)| *id == target.segment) else { break };
                    if is_in_region {
                        let name = format!("jump {segment}");
                        return self.return_exit(Some(exit), &name, lines);
                    }
                    *is_label_used |= depth > 0;
                    let label = (depth > 0).then_some(label);
                    return lines.push(quote!(#state = #states::#segment; continue #label;));
                }
                _ => {}
            }
        }
        if is_in_region {
            return self.return_exit(Some(exit), "return", lines);
        }
        let result = self.state.result.map_or(quote!(()), |result| self.local(result).tokens);
        lines.push_returning(quote!(return Ok(#result);), Some(quote!(Ok(#result))));
    }

    fn return_exit(&mut self, exit: Option<Exit>, name: &str, lines: &mut Lines) {
        let exit = self.exit(exit, name);
        lines.push_returning(quote!(return Ok(#exit);), Some(quote!(Ok(#exit))));
    }

    fn table_row(&mut self, stmt: &Stmt) -> TokenStream {
        let Row { place, row_index, constant, line } = stmt.as_row().expect("the verifier has checked the table");
        let row_index = match row_index {
            RowIndex::Next => quote!(Next),
            RowIndex::Under(key) => {
                let key = self.literal_key(place.var, key);
                quote!(Under(#key))
            }
            RowIndex::At(position) => {
                let position = code::number(position).tokens;
                quote!(At(#position))
            }
            RowIndex::AtNumIn(var) => {
                let position = self.var(var);
                quote!(AtNumIn(#position))
            }
        };
        let constant = match constant.as_text().map(Self::string) {
            Some(text) => quote!(&#text),
            None => self.expr(constant).tokens,
        };
        let (comments, line) = (self.comments(stmt.offset), Literal::u32_unsuffixed(line));
        let row = self.row(place.var, place.ty, line, quote!(RowIndex::#row_index), constant);
        quote!(#comments #row)
    }
}
