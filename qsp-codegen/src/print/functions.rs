//! Functions, their pieces and closures, and their Rust variables.

use foldhash::{HashMap, HashSet};
use proc_macro2::{Ident, TokenStream, TokenTree};
use qsp_front::ir::{Line, Type};
use qsp_front::translate::template::hole_count;
use quote::{ToTokens, format_ident, quote};

use super::code::{Code, Form, is_copy, rust_type};
use super::identifiers::Identifiers;
use super::statements::{Frame, Lines};
use super::{Printer, Spell, Subject};
use crate::ir::{Action, Block, Exit, Expr, Function, Guarded, Local, Op, Origin, Pace, Region, Role};
use crate::pipeline::Unit;

/// Clippy finds more too many.
const MOST_PARAMETERS: usize = 6;

/// That of the function which is being printed.
#[derive(Default)]
pub struct State {
    /// What the names of its actions and pieces start with.
    pub stem: String,
    pub holes: u32,
    pub result: Option<Local>,
    pub line: Line,
    pub pace: Pace,
    pub frames: Vec<Frame>,
    pub machines: u32,
    /// Whether the innermost Rust function or closure gives a plain `Flow`.
    pub gives_nothing: bool,
    /// The temporaries that are `i32`s.
    pub plain_numbers: HashSet<u32>,
    bindings: HashMap<u32, Binding>,
    /// The locals that the piece has by reference.
    references: Vec<(Local, Reference)>,
    /// The enum by which its regions tell how they ended. None is the end itself.
    exits: Option<(Ident, Identifiers, Vec<(Option<Exit>, Ident)>)>,
}

pub struct Binding {
    pub ident: Ident,
    pub is_changed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reference {
    Shared,
    Exclusive,
}

impl<'a, Style> Printer<'a, Style>
where
    Self: Spell,
{
    /// Locations have the first choice of names.
    pub(super) fn name_functions(&mut self, units: &'a [Unit]) {
        let (game, identifiers) = (self.game, &mut self.identifiers);
        let name_of = |unit: &Unit| &game.bundle.modules[unit.owner.0].source.locations[unit.owner.1].name;
        let has_own_name = |unit: &&Unit| match &unit.origin {
            Origin::Location(owner) => game.direct_variant(*owner).is_none(),
            origin => matches!(origin, Origin::Direct(variant) if variant.case.is_none()),
        };
        let (first, rest): (Vec<_>, Vec<_>) = units.iter().partition(has_own_name);
        for unit in first.into_iter().chain(rest) {
            let name = name_of(unit);
            let ident = match &unit.origin {
                Origin::Location(_) if has_own_name(&unit) => identifiers.location(name),
                Origin::Location(_) => identifiers.function(&format!("enter {name}")),
                Origin::Description(_) => identifiers.function(&format!("{name} description")),
                Origin::Block(_) => identifiers.function(&format!("code in {name}")),
                Origin::Template(_) => identifiers.function(&format!("{name} template")),
                Origin::Direct(variant) => {
                    identifiers.function(&format!("{name} {}", variant.case.as_deref().unwrap_or_default()))
                }
            };
            self.functions.insert(&unit.origin, ident);
        }
    }

    pub(super) fn unit(&mut self, unit: &Unit) {
        let (ident, heading) = (self.functions[&unit.origin].clone(), self.heading(Subject::Unit(unit)));
        let holes = match &unit.origin {
            Origin::Block(index) => hole_count(&self.game.bundle.blocks[*index].text),
            Origin::Template(text) => hole_count(text),
            _ => 0,
        };
        self.function(&unit.function, &ident, heading, State { stem: ident.to_string(), holes, ..State::default() });
    }

    /// Prints its body, and gives the name of that.
    pub(super) fn action_function(&mut self, action: &Action, name: &Expr) -> Ident {
        const WORDS_IN_NAME: usize = 4;
        let (title, stem) = (title(name), self.state.stem.clone());
        let outside_tags = title.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, after)| after));
        let words = outside_tags.flat_map(|piece| piece.split(|char: char| !char.is_alphanumeric()));
        let words = words.filter(|word| !word.is_empty()).take(WORDS_IN_NAME).collect::<Vec<_>>().join(" ");
        let ident = self.identifiers.function(&format!("{stem} {}", if words.is_empty() { "action" } else { &words }));
        let heading = self.heading(Subject::Action { title: &title });
        self.function(&action.function, &ident, heading, State { stem, ..State::default() });
        ident
    }

    fn function(&mut self, function: &Function, ident: &Ident, heading: TokenStream, state: State) {
        let (result, bindings) = (function.result, self.name_locals(function));
        let outer =
            std::mem::replace(&mut self.state, State { result, bindings, gives_nothing: result.is_none(), ..state });
        let parameters = function.parameters.iter().map(|&it| (self.pattern(it), self.type_of(it))).collect();
        let (position, mut lines) = (self.items.len(), Lines::default());
        self.block(&function.body, &mut lines);
        let value = result.map_or(quote!(()), |result| self.local(result).tokens);
        let body = lines.ending_in(quote!(Ok(#value)));
        // It comes before the actions and pieces that it gives rise to.
        self.items.insert(position, item(&heading, ident, parameters, result.map(|it| self.type_of(it)), &body));
        if let Some((name, _, exits)) = std::mem::replace(&mut self.state, outer).exits {
            let exits = exits.iter().map(|(_, variant)| variant);
            self.items.insert(position + 1, quote!(enum #name { #(#exits),* }));
        }
    }

    pub(super) fn region(&mut self, region: &Region, body: &Block, lines: &mut Lines) {
        let (exits, number) = (body.exits(), Self::stored_type(Type::Num));
        let call = match region {
            Region::Piece(given) => self.piece(given, body, &exits),
            &Region::Loan(loan) => {
                let (var, ident) = (loan.variable().map(|var| self.var(var)), self.ident(loan));
                let body = self.region_body(body, &exits);
                quote!(vm.lending(#var, |vm, #ident: &mut Lent<#number>| { #body }))
            }
            Region::Guard(guarded) => {
                let body = self.region_body(body, &exits);
                let strand = guarded.iter().map(|&Guarded { var, value, life }| {
                    let (var, life, value) =
                        (self.var(var), self.local(life).tokens, self.local(value).borrowed().tokens);
                    quote!(vm.strand(#life, #var, #value);)
                });
                quote!(vm.attempt(|vm| { #body }).inspect_err(|_| { #(#strand)* }))
            }
        };
        self.state.line = None;
        let arms = exits.iter().map(|&exit| {
            let mut lines = Lines::default();
            self.leave(exit, &mut lines);
            (self.exit(Some(exit), ""), lines.tokens())
        });
        match &arms.collect::<Vec<_>>()[..] {
            [] => self.discard(self.attempt(call), Type::Unit, lines),
            [(exit, leave)] => lines.push(quote!(if let #exit = #call? { #leave })),
            arms => {
                let arms = arms.iter().map(|(exit, leave)| quote!(#exit => { #leave }));
                lines.push(quote!(match #call? { #(#arms)* _ => {} }));
            }
        }
    }

    fn region_body(&mut self, body: &Block, exits: &[Exit]) -> TokenStream {
        let (outer, mut lines) = (std::mem::replace(&mut self.state.gives_nothing, exits.is_empty()), Lines::default());
        let end = if exits.is_empty() { quote!(()) } else { self.exit(None, "end") };
        self.state.frames.push(Frame::Region);
        self.block(body, &mut lines);
        self.state.frames.pop();
        self.state.gives_nothing = outer;
        lines.ending_in(quote!(Ok(#end)))
    }

    /// The variant for an exit. It gets this name if it has none.
    pub(super) fn exit(&mut self, exit: Option<Exit>, name: &str) -> TokenStream {
        let (stem, identifiers) = (&self.state.stem, &mut self.identifiers);
        let (own, names, exits) = (self.state.exits).get_or_insert_with(|| {
            (identifiers.capitalised(&format!("{stem} exit")), Identifiers::new(identifiers.alphabet), Vec::new())
        });
        let index = exits.iter().position(|(known, _)| *known == exit).unwrap_or_else(|| {
            exits.push((exit, names.capitalised(name)));
            exits.len() - 1
        });
        let variant = &exits[index].1;
        quote!(#own::#variant)
    }

    /// Prints it, and gives its call.
    fn piece(&mut self, given: &[Local], body: &Block, exits: &[Exit]) -> TokenStream {
        let mut changed = HashSet::default();
        body.stmts
            .iter()
            .for_each(|stmt| stmt.walk_locals(&mut |local, changes| changed.extend(changes.then_some(local))));
        let (mut arguments, mut parameters, mut references) = (Vec::new(), Vec::new(), Vec::new());
        for &local in given {
            let (value, ty) = (self.local(local), self.type_of(local));
            let (argument, ty, reference) = match local.role {
                Role::Lent(_) => (value.tokens, ty, None),
                _ if changed.contains(&local) => (self.mutably(local), quote!(&mut #ty), Some(Reference::Exclusive)),
                _ if is_copy(local.ty) => (value.tokens, ty, None),
                _ => (value.borrowed().tokens, quote!(&#ty), Some(Reference::Shared)),
            };
            arguments.push(argument);
            parameters.push((self.ident(local).into_token_stream(), ty));
            references.extend(reference.map(|reference| (local, reference)));
        }
        let line = self.state.line;
        let from = line.map_or("piece".into(), |line| format!("from_line_{line}"));
        let ident = self.identifiers.function(&format!("{}_{from}", self.state.stem));
        let (heading, position) = (self.heading(Subject::Piece { line }), self.items.len());
        let outer = std::mem::replace(&mut self.state.references, references);
        let body = self.region_body(body, exits);
        self.state.references = outer;
        let ty = self.state.exits.as_ref().filter(|_| !exits.is_empty()).map(|(name, ..)| quote!(#name));
        self.items.insert(position, item(&quote!(#heading #[inline(never)]), &ident, parameters, ty, &body));
        quote!(#ident(vm #(, #arguments)*))
    }

    pub(super) fn ident(&self, local: Local) -> Ident {
        self.state
            .bindings
            .get(&local.id)
            .map_or_else(|| format_ident!("v{}", local.id), |binding| binding.ident.clone())
    }

    pub(super) fn pattern(&self, local: Local) -> TokenStream {
        let ident = self.ident(local);
        if self.state.bindings.get(&local.id).is_none_or(|binding| binding.is_changed) {
            quote!(mut #ident)
        } else {
            quote!(#ident)
        }
    }

    fn reference_to(&self, local: Local) -> Option<Reference> {
        self.state.references.iter().find(|(given, _)| *given == local).map(|&(_, reference)| reference)
    }

    pub(super) fn local(&self, local: Local) -> Code {
        let code = Code::from(self.ident(local).into_token_stream());
        let is_int = local.ty == Type::Num && !self.state.plain_numbers.contains(&local.id);
        match self.reference_to(local) {
            Some(Reference::Shared) => code.in_form(Form::Reference),
            reference => if reference.is_some() { code.prefixed('*') } else { code }.in_form(if is_int {
                Self::NUMBER
            } else {
                Form::Value
            }),
        }
    }

    pub(super) fn mutably(&self, local: Local) -> TokenStream {
        let ident = self.ident(local);
        if self.reference_to(local).is_some() {
            quote!(#ident)
        } else {
            Code::from(quote!(mut #ident)).prefixed('&').tokens
        }
    }

    fn type_of(&self, local: Local) -> TokenStream {
        let number = Self::stored_type(Type::Num);
        match local.role {
            Role::Scope => quote!(Scope),
            Role::Caller(_) => quote!(Caller),
            Role::Life => quote!(Life),
            Role::Lent(_) => quote!(&mut Lent<#number>),
            _ if self.state.plain_numbers.contains(&local.id) => rust_type(local.ty),
            _ => Self::stored_type(local.ty),
        }
    }
}

fn item(
    heading: &TokenStream,
    name: &Ident,
    parameters: Vec<(TokenStream, TokenStream)>,
    result: Option<TokenStream>,
    body: &TokenStream,
) -> TokenStream {
    let allowed = (parameters.len() > MOST_PARAMETERS).then(|| quote!(#[allow(clippy::too_many_arguments)]));
    let (parameters, result) =
        (parameters.into_iter().map(|(name, ty)| quote!(#name: #ty)), result.map(|ty| quote!(<#ty>)));
    let vm = if uses_machine(body.clone()) { quote!(vm) } else { quote!(_vm) };
    quote!(#allowed #heading fn #name(#vm: &mut Vm #(, #parameters)*) -> Flow #result { #body })
}

fn uses_machine(code: TokenStream) -> bool {
    code.into_iter().any(|token| match token {
        TokenTree::Group(group) => uses_machine(group.stream()),
        token => matches!(token, TokenTree::Ident(name) if name == "vm"),
    })
}

/// The literal parts of an action's name.
fn title(name: &Expr) -> String {
    match &name.op {
        Op::Text(text) => text.to_string(),
        Op::Substitute(switch) => switch.written.to_string(),
        Op::Concat => name.operands.iter().map(|part| part.as_text().unwrap_or("…")).collect(),
        _ => "…".into(),
    }
}
