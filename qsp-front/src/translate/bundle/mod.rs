//! A whole game, lowered for compiling: its locations, the libraries that it names, and the code that it keeps in
//! strings.

mod budget;
mod dynamic_code;
mod faults;
mod flows;

use std::collections::{HashMap, HashSet};

use budget::Budget;
pub use faults::{Fault, MOST_PER_LOCATION};

use crate::ir::{Block, Expr, Location, Stmt};
use crate::read::size::TooLarge;
use crate::read::source::{GameSource, normalize_path};
use crate::translate::lower::{DEFAULT_NESTING, Lowerer, location_footprint};
use crate::translate::template::Site;
use crate::{Dialect, Loc, Names, Var};

#[derive(Debug)]
pub struct Bundle {
    pub dialect: Dialect,
    pub names: Names,
    /// The game itself, then its libraries.
    pub modules: Vec<Module>,
    pub blocks: Vec<CodeBlock>,
    /// By the template of a [`Site`].
    pub templates: HashMap<Box<str>, Block>,
    /// The `exec:` links, and where each of those stands whose code only the running game knows.
    pub compiled_links: usize,
    pub open_links: Vec<Owner>,
    /// The variables whose strings may be run.
    pub code_variables: HashSet<Var>,
    budget: Budget,
}

#[derive(Debug)]
pub struct Module {
    /// A library's path, normalized; empty for the game itself.
    pub path: String,
    pub source: GameSource,
    /// One for each location of the source, with the slot of its name.
    pub locations: Vec<(Loc, Location)>,
}

/// A module, and a location in it.
pub type Owner = (usize, usize);

/// A literal that may be run as code, or the [shape](crate::translate::template::shape) of such code.
#[derive(Debug)]
pub struct CodeBlock {
    pub text: Box<str>,
    pub body: Block,
    /// Where it first stands.
    pub owner: Owner,
}

impl Bundle {
    /// `find_library` is asked for each path, as the game wrote it, that may be a library's.
    pub fn new(
        main: GameSource,
        dialect: Dialect,
        mut find_library: impl FnMut(&str) -> Option<GameSource>,
    ) -> Result<Self, TooLarge> {
        let mut bundle = Self::empty(dialect);
        bundle.add_module(String::new(), main)?;
        let mut asked = HashSet::from([String::new()]);
        let mut searched = 0;
        while let Some(module) = bundle.modules.get(searched) {
            searched += 1;
            for written in library_paths(module) {
                let path = normalize_path(&written);
                if asked.insert(path.clone())
                    && let Some(library) = find_library(&written)
                {
                    bundle.add_module(path, library)?;
                }
            }
        }
        bundle.with_dynamic_code()
    }

    /// A game and then its libraries, which are given no paths.
    pub fn of_games(games: impl IntoIterator<Item = GameSource>, dialect: Dialect) -> Result<Self, TooLarge> {
        let mut bundle = Self::empty(dialect);
        games.into_iter().try_for_each(|game| bundle.add_module(String::new(), game))?;
        bundle.with_dynamic_code()
    }

    fn empty(dialect: Dialect) -> Self {
        Self {
            dialect,
            names: Names::default(),
            modules: Vec::new(),
            blocks: Vec::new(),
            templates: HashMap::new(),
            compiled_links: 0,
            open_links: Vec::new(),
            code_variables: HashSet::new(),
            budget: Budget::default(),
        }
    }

    fn with_dynamic_code(mut self) -> Result<Self, TooLarge> {
        dynamic_code::lower_all(&mut self);
        self.budget.outcome().map(|()| self)
    }

    /// The statements and expressions of the whole game, and of its largest location or block.
    pub fn operations(&self) -> (usize, usize) {
        (self.budget.operations, self.budget.largest)
    }

    /// How the operand of `dynamic` or `dyneval` fills a template that has been lowered.
    pub fn site(&self, code: &Expr) -> Option<(Site, &Block)> {
        let site = Site::of(dynamic_code::pieces(code)?, self.dialect)?;
        let body = self.templates.get(&*site.template)?;
        Some((site, body))
    }

    fn add_module(&mut self, path: String, source: GameSource) -> Result<(), TooLarge> {
        let mut locations = Vec::with_capacity(source.locations.len());
        for location in &source.locations {
            self.budget.ask(location_footprint(location))?;
            let name = Loc(self.names.locations.intern(&location.name));
            let lowered = Lowerer::new(&mut self.names, self.dialect, DEFAULT_NESTING).location(location);
            self.budget.count(&lowered.body);
            locations.push((name, lowered));
        }
        self.modules.push(Module { path, source, locations });
        Ok(())
    }
}

impl Location {
    /// Visits every expression, those inside actions and inside other expressions too.
    pub fn walk_exprs<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.description.walk(visit);
        self.body.walk_exprs(visit);
    }
}

impl Block {
    /// Visits every expression, those inside actions and inside other expressions too.
    pub fn walk_exprs<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        let mut visit_stmt = |stmt: &'a Stmt| stmt.each_expr(&mut |expr| expr.walk(visit));
        self.stmts.iter().for_each(|stmt| stmt.walk_with_actions(&mut visit_stmt));
    }
}

/// The literal paths of `inclib`. Where one is computed, any literal that looks like a game's path may be meant.
fn library_paths(module: &Module) -> Vec<String> {
    let (mut literal, mut likely, mut any_computed) = (Vec::new(), Vec::new(), false);
    for (_, location) in &module.locations {
        location.walk_exprs(&mut |expr| match expr {
            Expr::Builtin(builtin, operands) if builtin.includes_library() => match &operands[0] {
                Expr::Text(path) => literal.push(path.to_string()),
                _ => any_computed = true,
            },
            Expr::Text(text) if text.len() < 260 && has_game_extension(text) => likely.push(text.to_string()),
            _ => {}
        });
    }
    literal.extend(likely.into_iter().filter(|_| any_computed));
    literal
}

fn has_game_extension(path: &str) -> bool {
    let extension = path.rsplit_once('.').map_or("", |(_, extension)| extension);
    ["qsp", "qsps", "gam"].iter().any(|known| known.eq_ignore_ascii_case(extension))
}
