//! Statements.

use proc_macro2::{Ident, TokenStream};
use qsp_front::ir::{Expr, Pane, Place, Stmt, StmtKind, Type, Update};
use quote::{format_ident, quote};

use super::Emitter;
use super::code::view_of_any;
use super::control::Exit;
use super::operands::{Receiver, Want, operand_list, pieces};
use super::places::signed;
use super::registers::Register;
use crate::tidy::macro_call;

const FIRST: &Expr = &Expr::Num(0);

impl Emitter<'_> {
    pub(super) fn statement(&mut self, stmt: &Stmt) -> TokenStream {
        self.function.line = stmt.line;
        let simple = match &stmt.kind {
            StmtKind::Do(expr) if expr.ty() == Type::Unit => self.expression(expr).tokens,
            StmtKind::Do(expr) => {
                let value = self.expression(expr).tokens;
                quote!(let _ = #value)
            }
            StmtKind::Print(pane, parts) => self.print(*pane, parts),
            StmtKind::Store(place, update, value) => match self.register(place) {
                Some(register) => {
                    let (store, assigned) = (
                        self.store_in_register(place, &register, *update, value),
                        self.note_life(&register, quote!(.is_assigned = true)),
                    );
                    return quote!(#store; #assigned);
                }
                None => self.store(place, *update, value),
            },
            StmtKind::Unset(place) => self.unset(place),
            StmtKind::Act(action) => self.action(action),
            _ => return self.compound(stmt),
        };
        quote!(#simple;)
    }

    fn compound(&mut self, stmt: &Stmt) -> TokenStream {
        match &stmt.kind {
            StmtKind::Local(var) => self.local(*var),
            StmtKind::SetAside(var) => {
                let var = self.var(*var);
                quote!(vm.set_aside(#var);)
            }
            StmtKind::With(temp, value, body) => {
                let (binding, body) = (self.bind_temporary(*temp, value), self.in_line(body));
                self.function.temporaries.pop();
                quote!({ #binding #body })
            }
            StmtKind::Scope(block) => {
                let block = self.block(block);
                quote!({ #block })
            }
            StmtKind::If(arms, otherwise) => self.branches(arms, otherwise),
            StmtKind::Loop { condition, body, step } => self.repeated(stmt, |this| {
                this.with_lent_arrays(stmt, |this| {
                    let (condition, turn) = (this.condition(condition), this.attempt(quote!(vm.turn())));
                    let (body, step) = (this.block(body), this.block(step));
                    let turn = this.if_reached(quote!(#turn;));
                    quote!(while #condition { #body #step #turn })
                })
            }),
            StmtKind::Machine(machine) => self.repeated(stmt, |this| this.machine(machine)),
            StmtKind::Jump(target) => {
                let (turn, leave) = (self.attempt(quote!(vm.turn())), self.leave(Exit::To(*target)));
                quote!(#turn; #leave)
            }
            StmtKind::JumpTo(label, table) => self.computed_jump(label, table),
            _ => self.leave(Exit::Body),
        }
    }

    fn print(&mut self, pane: Pane, parts: &[Expr]) -> TokenStream {
        if self.is_readable() {
            return self.say(pane, parts);
        }
        if pane == Pane::Main
            && let Some(packed) = self.print_packed(parts)
        {
            return packed;
        }
        let method = if pane == Pane::Main { "print" } else { "print_stats" };
        if let [Expr::Text(text)] = parts {
            let method = format_ident!("{method}");
            return quote!(vm.#method(#text));
        }
        let (method, wanted) = (format_ident!("{method}_all"), parts.iter().map(|part| (part, Want::Operand)));
        self.with_operands(
            &wanted.collect::<Vec<_>>(),
            Receiver::Exclusive,
            |_, parts| quote!(vm.#method(&[#(#parts),*])),
        )
    }

    fn say(&mut self, pane: Pane, parts: &[Expr]) -> TokenStream {
        let (mut parts, mut name) = (parts.to_vec(), String::from(if pane == Pane::Main { "say" } else { "stat" }));
        if let Some(Expr::Text(last)) = parts.last_mut()
            && let Some(line) = last.strip_suffix("\r\n")
        {
            *last = line.into();
            name += "ln";
        }
        parts.retain(|part| !matches!(part, Expr::Text(text) if text.is_empty()));
        let call = |_: &mut Self, parts| macro_call(&name, &[vec![quote!(vm)], parts].concat());
        self.with_operands(&operand_list(&parts), Receiver::Exclusive, call)
    }

    fn store(&mut self, place: &Place, update: Update, value: &Expr) -> TokenStream {
        if let (Some(lent), Some(position)) = (self.lent(place.var), &place.position) {
            let method = if update == Update::Add { quote!(add_lent_num) } else { quote!(set_lent_num) };
            let operands = [(value, Want::Owned), (position, Want::Owned)];
            return self.with_operands(&operands, Receiver::Exclusive, |this, operands| {
                this.attempt(quote!(vm.#method(#(#operands,)* #lent)))
            });
        }
        if self.is_readable() && update != Update::AddAny {
            return self.set(place, update, value);
        }
        let var = self.var(place.var);
        if let (Type::Text, Update::Add, Some(key)) = (place.ty, update, place.literal_key()) {
            let key = self.literal_key(place.var, key);
            return self.with_operands(&pieces(value), Receiver::Exclusive, |this, pieces| {
                this.attempt(quote!(vm.append_under(#var, #key, &[#(#pieces),*])))
            });
        }
        if let Some((method, key)) = self.store_without_position(place, update) {
            return self.with_operands(&[(value, Want::Owned)], Receiver::Exclusive, |this, value| {
                this.attempt(quote!(vm.#method(#var, #key #(#value)*)))
            });
        }
        let scalar_method = match (place.ty, update) {
            (Type::Num, Update::Replace) => Some(self.accessor("set_num")),
            (Type::Num, Update::Add) => Some(self.accessor("add_num")),
            (Type::Text, Update::Replace) => Some(format_ident!("set_text")),
            _ => None,
        };
        if let Some(method) = scalar_method.filter(|_| place.position.is_none()) {
            return self.with_operands(
                &[(value, Want::Owned)],
                Receiver::Exclusive,
                |_, value| quote!(vm.#method(#var, #(#value)*)),
            );
        }
        let (method, mut wanted) = match (place.ty, update) {
            (Type::Num, Update::Replace) => (self.accessor("set_num_at"), vec![(value, Want::Owned)]),
            (Type::Num, Update::Add) => (self.accessor("add_num_at"), vec![(value, Want::Owned)]),
            (Type::Text, Update::Replace) => (format_ident!("set_text_at"), vec![(value, Want::Owned)]),
            (Type::Text, Update::Add) => (format_ident!("append_at"), pieces(value)),
            _ => (format_ident!("set_tuple_at"), vec![(value, Want::Owned)]),
        };
        // Rust evaluates the arguments in the order in which they are written, so the position comes last.
        wanted.push((place.position.as_deref().unwrap_or(FIRST), Want::Owned));
        self.with_operands(&wanted, Receiver::Exclusive, |this, mut values| {
            let position = values.pop();
            let is_list = (place.ty, update) == (Type::Text, Update::Add);
            let value = if is_list { quote!(&[#(#values),*]) } else { quote!(#(#values)*) };
            this.attempt(quote!(vm.#method(#var, #value, #position)))
        })
    }

    /// The method that finds the cell itself, and the literal key that it is given, if any.
    fn store_without_position(&mut self, place: &Place, update: Update) -> Option<(Ident, TokenStream)> {
        let view = view_of_any(place.ty);
        match (place.ty, update, place.literal_key()) {
            (Type::Tuple, ..) | (Type::Text, Update::Add, _) => None,
            (_, Update::AddAny, _) => Some((format_ident!("add_any"), TokenStream::new())),
            (_, _, Some(key)) => {
                let (verb, key) = (if update == Update::Add { "add" } else { "set" }, self.literal_key(place.var, key));
                Some((format_ident!("{verb}_{view}_under"), quote!(#key,)))
            }
            (_, Update::Replace, None) if place.position.as_deref() == Some(&Expr::Size(place.var)) => {
                Some((format_ident!("push_{view}"), TokenStream::new()))
            }
            _ => None,
        }
    }

    fn store_in_register(&mut self, place: &Place, register: &Register, update: Update, value: &Expr) -> TokenStream {
        let (Register::Local(ident)
        | Register::Copy(ident)
        | Register::Result(ident)
        | Register::Argument(_, ident)
        | Register::ArgumentCount(ident)) = register;
        let is_result = matches!(register, Register::Result(_));
        let text = if is_result { quote!(#ident.text_mut()) } else { quote!(&mut #ident) };
        if update == Update::AddAny {
            let value = self.expression(value).owned();
            let add = self.attempt(quote!(vm.add_any_to(#text, value)));
            return quote!({ let value = #value; #add });
        }
        if (place.ty, update) == (Type::Text, Update::Add) {
            return self.with_operands(&pieces(value), Receiver::Register, |this, pieces| {
                if this.is_readable() {
                    return this.attempt(macro_call("append", &[vec![quote!(vm), text], pieces].concat()));
                }
                let append = this.attempt(quote!(vm.append(#text, value)));
                quote!({ let value = &[#(#pieces),*]; #append })
            });
        }
        let assignment = match update {
            Update::Add if is_result => {
                let value = self.expression(value).plain().owned();
                quote!(#ident = Val::from(i32::wrapping_add(#ident.num(), #value)))
            }
            Update::Add if self.is_readable() => {
                let (is_decrease, amount) = signed(value);
                let amount = self.expression(&amount).owned();
                if is_decrease { quote!(#ident -= #amount) } else { quote!(#ident += #amount) }
            }
            Update::Add => {
                let value = self.expression(value).owned();
                quote!(#ident = i32::wrapping_add(#ident, #value))
            }
            _ if is_result => {
                let value = self.expression(value).owned();
                quote!(#ident = Val::from(#value))
            }
            _ => {
                let value = self.stored(value);
                quote!(#ident = #value)
            }
        };
        match register {
            Register::Copy(_) if self.is_readable() => {
                let variable = self.variable(place.var, Type::Num);
                quote!(#assignment; vm.set(#variable, #ident))
            }
            Register::Copy(_) => {
                let var = self.var(place.var);
                quote!(#assignment; vm.hot_set_num(#var, #ident))
            }
            _ => assignment,
        }
    }

    fn unset(&mut self, place: &Place) -> TokenStream {
        let empty = self.stored_empty(place.ty);
        let copy = match self.register(place) {
            Some(Register::Result(ident)) => return quote!(#ident = Val::Nothing),
            Some(Register::Local(ident) | Register::Argument(_, ident)) => return quote!(#ident = #empty),
            Some(Register::Copy(ident)) => Some(quote!(#ident = #empty;)),
            _ => None,
        };
        let (var, position) = (self.var(place.var), place.position.as_deref().unwrap_or(FIRST));
        let unset = self.with_operands(
            &[(position, Want::Owned)],
            Receiver::Exclusive,
            |_, at| quote!(vm.unset_at(#var, #(#at)*)),
        );
        quote!(#copy #unset)
    }
}
