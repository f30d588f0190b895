//! What variables, locations, keys and temporaries are called.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use qsp_front::ir::{Callee, Expr, Type};
use qsp_front::translate::builtins::Builtin;
use qsp_front::{Bundle, Loc, Var};
use quote::quote;

use super::code::variable_type;
use super::{Emitter, Style};
use crate::identifiers::Identifiers;
use crate::passes::list_variables::{self, Mentions};

/// Those that have been used.
pub struct Constants {
    mentions: Mentions,
    pub variables: BTreeMap<(Var, Type), Ident>,
    pub locations: BTreeMap<Loc, Ident>,
    /// Each with its place in the order of first use.
    pub keys: BTreeMap<(Var, Box<str>), (usize, Ident)>,
    location_names: Identifiers,
    key_names: Identifiers,
}

impl Constants {
    pub fn new(bundle: &Bundle, style: Style) -> Self {
        let mentions = if style == Style::Readable { list_variables::of(bundle) } else { Mentions::new() };
        Self {
            mentions,
            variables: BTreeMap::new(),
            locations: BTreeMap::new(),
            keys: BTreeMap::new(),
            location_names: Identifiers::new(style.alphabet()),
            key_names: Identifiers::new(style.alphabet()),
        }
    }

    /// The type whose constant has the bare name.
    fn first_type(&self, var: Var) -> Type {
        self.mentions.get(&var).and_then(|types| types.first().copied()).unwrap_or(Type::Num)
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn name_of(&self, var: Var) -> &'a str {
        self.game.bundle.names.variables.name(var.0)
    }

    /// A slot.
    pub(super) fn var(&mut self, var: Var) -> TokenStream {
        if let Some(hole) = self.name_in_hole(var) {
            return hole;
        }
        if self.is_readable() {
            let variable = self.whole_variable(var);
            return quote!(#variable.slot());
        }
        let slot = Literal::u32_unsuffixed(self.game.variables.slots[var.0 as usize]);
        quote!(Var(#slot))
    }

    /// For readers, where the type does not matter.
    pub(super) fn whole_variable(&mut self, var: Var) -> TokenStream {
        self.variable(var, self.constants.first_type(var))
    }

    /// For readers: a constant that knows its type.
    pub(super) fn variable(&mut self, var: Var, ty: Type) -> TokenStream {
        if let Some(hole) = self.name_in_hole(var) {
            let ty = variable_type(ty);
            return quote!(#ty(#hole));
        }
        let suffix = match ty {
            _ if ty == self.constants.first_type(var) => "",
            Type::Text => "_TEXT",
            Type::Tuple => "_TUPLE",
            _ => "_NUM",
        };
        let name = self.name_of(var);
        let constant = self.constants.variables.entry((var, ty));
        let constant = constant.or_insert_with(|| self.identifiers.constant(&format!("{name}{suffix}")));
        quote!(#constant)
    }

    pub(super) fn loc(&mut self, location: Loc) -> TokenStream {
        if !self.is_readable() {
            let slot = Literal::u32_unsuffixed(self.game.locations.slots[location.0 as usize]);
            return quote!(Loc(#slot));
        }
        let (name, Constants { locations, location_names, .. }) =
            (self.game.bundle.names.locations.name(location.0), &mut self.constants);
        let constant = locations.entry(location).or_insert_with(|| location_names.lone_constant(name));
        quote!(loc::#constant)
    }

    /// Each array has its own, since a key remembers where it was found.
    pub(super) fn literal_key(&mut self, var: Var, folded: &str) -> TokenStream {
        let (array, Constants { keys, key_names, .. }) = (self.name_of(var), &mut self.constants);
        let (index, entry) = (keys.len(), keys.entry((var, folded.into())));
        let (_, constant) = entry.or_insert_with(|| (index, key_names.constant(&format!("{array} {folded}"))));
        quote!(key::#constant)
    }

    /// A name for a Rust variable, which lasts to the end of the statement or block that is being printed.
    pub(super) fn fresh(&mut self, name: &str) -> Ident {
        let ident = self.identifiers.local(name, &self.function.live);
        self.function.live.push(ident.clone());
        ident
    }

    /// Afterwards the names that `print` took are free again.
    pub(super) fn with_own_names<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.function.live.len();
        let printed = print(self);
        self.function.live.truncate(outer);
        printed
    }

    /// What a temporary that holds the value is called.
    pub(super) fn noun_for(&self, value: &Expr) -> &'a str {
        use Builtin::{NumToText, TextToNum, ToNum, ToText, ToTuple};
        match value {
            Expr::Read(place) => self.name_of(place.var),
            Expr::Size(_) => "size",
            Expr::Find(..) | Expr::Claim(..) => "position",
            Expr::Widen(value) | Expr::FromBool(value) => self.noun_for(value),
            Expr::Let(_, operands) => self.noun_for(&operands[1]),
            Expr::Builtin(NumToText | TextToNum | ToNum | ToText | ToTuple, operands) => self.noun_for(&operands[0]),
            Expr::Builtin(Builtin::Rand | Builtin::RandFromZero | Builtin::RandNear | Builtin::Rnd, _) => "roll",
            Expr::Builtin(Builtin::Add, _) => "sum",
            Expr::Builtin(Builtin::ArrPos | Builtin::ArrPosFrom | Builtin::Instr | Builtin::InstrFrom, _) => "position",
            Expr::Builtin(Builtin::Input, _) => "answer",
            Expr::Builtin(Builtin::MsecsCount, _) => "now",
            Expr::Call(call) => match call.callee {
                Callee::Location(name) => self.game.bundle.names.locations.name(name.0),
                _ => "outcome",
            },
            _ => match value.ty() {
                Type::Num => "number",
                Type::Text => "text",
                Type::Tuple => "tuple",
                Type::Bool => "holds",
                Type::Array => "array",
                Type::Any | Type::Unit => "item",
            },
        }
    }
}
