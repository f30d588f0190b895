//! One walk over all the code of a game, into `{…}` blocks and `exec:` links, noting what the rules will judge.

use std::collections::{HashMap, HashSet};

use super::Severity;
use super::site::{Part, Site, Unit, statement_at};
use super::versions::VersionFlags;
use crate::ir::{ActionForm, Block, Callee, Comparison, Expr, Place, Stmt, StmtKind};
use crate::translate::builtins::Builtin;
use crate::translate::bundle::MOST_PER_LOCATION;
use crate::translate::html;
use crate::translate::lower::{DEFAULT_NESTING, Lowerer};
use crate::{Bundle, Dialect, ErrorKind, Loc, Names, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Picture,
    Sound,
    Library,
    /// What `openqst` opens.
    Game,
}

/// The variables that name locations for the engine to run.
pub(super) const HANDLERS: &[&str] =
    &["COUNTER", "USERCOM", "ONNEWLOC", "ONACTSEL", "ONOBJSEL", "ONOBJADD", "ONOBJDEL", "ONGSAVE", "ONGLOAD"];

#[derive(Default)]
pub(super) struct Survey {
    pub faults: Vec<Fault>,
    pub patterns: Vec<(Site, Box<str>)>,
    /// An error if the location is missing; only a warning for a handler, which may be replaced before it runs.
    pub visits: Vec<(Site, Loc, Severity)>,
    /// The locations that the game asks about with `loc`.
    pub optional: HashSet<Loc>,
    /// The literal operands of `obj`.
    pub tested_objects: Vec<(Site, Box<str>)>,
    pub files: Vec<(Site, FileKind, String)>,
    /// The strings that may be HTML.
    pub markup: Vec<(Site, Box<str>)>,
    /// The literal paths of `inclib`; none for one that is computed.
    pub includes: Vec<(Site, Option<Box<str>>)>,
    pub opens_games: bool,
    /// The first read of each variable.
    pub reads: HashMap<Var, Site>,
    /// The variables of which some read asks more than whether they are set.
    pub values_read: HashSet<Var>,
    pub writes: HashSet<Var>,
    /// The statements that test the player's version, or stand behind such a test.
    pub guarded: HashSet<Site>,
    /// The strings that could be, or could go into, code or the name of a variable.
    pub strings: Vec<Box<str>>,
    /// Whether the game runs code, or writes to a variable, that it puts together as it goes.
    pub computes_code: bool,
}

pub(super) struct Fault {
    pub site: Site,
    pub kind: ErrorKind,
    pub statement: String,
    /// For a failed jump, the code that it is in.
    pub code: Option<String>,
    pub valid_in: Option<ValidIn>,
}

/// Where a faulty line would be sound.
#[derive(Clone)]
pub(super) enum ValidIn {
    Dialect(Dialect),
    /// In libqsp's next version, which has this word.
    Unreleased(Box<str>),
}

/// A part of the IR that stands for a statement, or for one of its own expressions.
#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    Stmt(&'a StmtKind),
    Expr(&'a Expr),
}

struct Walker<'a> {
    survey: Survey,
    names: &'a mut Names,
    dialect: Dialect,
    /// The literals that may be run, until each is met.
    blocks: HashMap<&'a str, &'a Block>,
    watch: &'a mut dyn FnMut(Site, Node<'_>),
    /// For the fault that comes next.
    suggested: Option<ValidIn>,
    flags: VersionFlags,
}

impl Survey {
    pub fn of(bundle: &mut Bundle) -> Self {
        Self::watched(bundle, &mut |_, _| {})
    }

    /// `watch` is shown all that is sure to be code.
    pub fn watched(bundle: &mut Bundle, watch: &mut dyn FnMut(Site, Node<'_>)) -> Self {
        let flags = VersionFlags::of(bundle);
        let Bundle { dialect, names, modules, blocks, .. } = bundle;
        let blocks = blocks.iter().map(|block| (&*block.text, &block.body)).collect();
        let mut walker =
            Walker { survey: Self::default(), names, dialect: *dialect, blocks, watch, suggested: None, flags };
        for (module, code) in modules.iter().enumerate() {
            for (location, (source, (_, lowered))) in code.source.locations.iter().zip(&code.locations).enumerate() {
                let unit = |part: Part| {
                    let (code, start) = (part.text(source), Site { module, location, part, offset: 0 });
                    Unit { code, outer: code, start, is_verbatim: true, is_doubtful: false }
                };
                walker.whole_expression(&lowered.description, &unit(Part::Description), 0);
                for stmt in &lowered.body.stmts {
                    if let StmtKind::Act(action) = &stmt.kind
                        && let ActionForm::Base(index) = action.code.form
                    {
                        let heading = unit(Part::ActionName(index));
                        walker.whole_expression(&action.name, &heading, 0);
                        walker.file(&action.image, FileKind::Picture, &heading, 0);
                        walker.statements(&action.body.stmts, &unit(Part::Action(index)));
                    } else {
                        walker.statement(stmt, &unit(Part::Code));
                    }
                }
            }
        }
        walker.survey
    }
}

impl Walker<'_> {
    fn statements(&mut self, stmts: &[Stmt], unit: &Unit<'_>) {
        stmts.iter().for_each(|stmt| self.statement(stmt, unit));
    }

    fn statement(&mut self, stmt: &Stmt, unit: &Unit<'_>) {
        if !unit.is_doubtful {
            (self.watch)(unit.site(stmt.offset), Node::Stmt(&stmt.kind));
        }
        match &stmt.kind {
            StmtKind::If(arms, otherwise) => {
                let mut unit = *unit;
                for arm in arms {
                    if !unit.is_doubtful && self.flags.is_test(&arm.condition) {
                        unit.is_doubtful = true;
                        let mut guard = |offset| _ = self.survey.guarded.insert(unit.site(offset));
                        stmt.walk_with_actions(&mut |inner| match &inner.kind {
                            StmtKind::If(arms, _) => {
                                arms.iter().filter(|it| it.offset >= arm.offset).for_each(|it| guard(it.offset))
                            }
                            _ if inner.offset >= arm.offset => guard(inner.offset),
                            _ => {}
                        });
                    }
                    self.whole_expression(&arm.condition, &unit, arm.offset);
                    self.statements(&arm.body.stmts, &unit);
                }
                return self.statements(&otherwise.stmts, &unit);
            }
            StmtKind::Act(action) => {
                self.file(&action.image, FileKind::Picture, unit, stmt.offset);
                self.statements(&action.body.stmts, unit);
            }
            StmtKind::Store(place, _, value) => {
                self.survey.writes.insert(place.var);
                self.survey.guarded.extend(VersionFlags::set_by(&stmt.kind).map(|_| unit.site(stmt.offset)));
                match self.names.variables.name(place.var.0) {
                    "BACKIMAGE" => self.file(value, FileKind::Picture, unit, stmt.offset),
                    name if HANDLERS.contains(&name) => {
                        self.visit(value, Severity::Warning, unit, stmt.offset + name.len() as u32)
                    }
                    _ => {}
                }
            }
            StmtKind::Local(var) | StmtKind::SetAside(var) => _ = self.survey.writes.insert(*var),
            _ => {}
        }
        stmt.each_expr(&mut |expr| self.whole_expression(expr, unit, stmt.offset));
        stmt.each_nested(&mut |stmts| self.statements(stmts, unit));
    }

    fn whole_expression(&mut self, expr: &Expr, unit: &Unit<'_>, offset: u32) {
        if !unit.is_doubtful {
            (self.watch)(unit.site(offset), Node::Expr(expr));
        }
        self.suggested = None;
        self.expression(expr, unit, offset);
    }

    fn expression(&mut self, expr: &Expr, unit: &Unit<'_>, offset: u32) {
        match expr {
            Expr::Text(text) => self.string(text, false, unit, offset),
            &Expr::Fail(kind, _) if !unit.is_doubtful => {
                let (site, faults) = (unit.site(offset), &mut self.survey.faults);
                let is_full =
                    faults.iter().nth_back(MOST_PER_LOCATION - 1).is_some_and(|it| it.site.shares_location(site));
                if !is_full && faults.last().is_none_or(|last| last.site != site) {
                    let statement = statement_at(unit.code, offset as usize, self.dialect).to_owned();
                    let code = (kind == ErrorKind::LabelNotFound).then(|| unit.code.to_owned());
                    faults.push(Fault { site, kind, statement, code, valid_in: self.suggested.clone() });
                }
            }
            // Clearing a variable is no read of it.
            Expr::Builtin(Builtin::KillArray | Builtin::KillCell | Builtin::KillPosition, operands)
                if let [Expr::Array(..), rest @ ..] = &operands[..] =>
            {
                return rest.iter().for_each(|operand| self.expression(operand, unit, offset));
            }
            Expr::Builtin(builtin, operands) => self.builtin(*builtin, operands, unit, offset),
            Expr::Call(call) => match &call.callee {
                Callee::Location(name) if !unit.is_doubtful => {
                    self.survey.visits.push((unit.site(offset), *name, Severity::Error))
                }
                Callee::Code(Expr::Text(code)) => self.string(code, true, unit, offset),
                Callee::Code(_) => self.survey.computes_code = true,
                _ => {}
            },
            Expr::Compare(Comparison::Eq | Comparison::Ne, pair)
                if let [Expr::Read(Place { var, position: None, .. }), Expr::Num(0)] = **pair
                    && !unit.is_doubtful =>
            {
                self.survey.reads.entry(var).or_insert_with(|| unit.site(offset));
                return;
            }
            _ if let Some(var) = expr.variable().filter(|_| !unit.is_doubtful) => {
                self.survey.values_read.insert(var);
                self.survey.reads.entry(var).or_insert_with(|| unit.site(offset));
            }
            _ => {}
        }
        expr.each_operand(&mut |operand| self.expression(operand, unit, offset));
    }

    fn builtin(&mut self, builtin: Builtin, operands: &[Expr], unit: &Unit<'_>, offset: u32) {
        use Builtin::*;
        match (builtin, operands) {
            (SetVar | UnpackArr | CopyArr | ScanStr, [Expr::Array(var, _), ..]) => _ = self.survey.writes.insert(*var),
            (SetVar | UnpackArr | CopyArr | ScanStr, _) => self.survey.computes_code = true,
            (Loc, [Expr::Text(name)]) => _ = self.survey.optional.insert(self.names.location(name, self.dialect)),
            (Obj, [Expr::Text(name)]) if !unit.is_doubtful => {
                self.survey.tested_objects.push((unit.site(offset), name.clone()))
            }
            (SuggestDialect, [Expr::Text(name)]) => self.suggested = name.parse().ok().map(ValidIn::Dialect),
            (NameUnreleased, [Expr::Text(word)]) => self.suggested = Some(ValidIn::Unreleased(word.clone())),
            (Desc, [name]) => self.visit(name, Severity::Error, unit, offset),
            (View, [path]) | (AddObjWithImage | AddObjAt, [_, path, ..]) | (ModObjWithImage, [_, _, path]) => {
                self.file(path, FileKind::Picture, unit, offset);
            }
            (Play, [path, _]) => self.file(path, FileKind::Sound, unit, offset),
            (_, [path]) if builtin.includes_library() => {
                let literal = if let Expr::Text(path) = path { Some(path.clone()) } else { None };
                self.survey.includes.push((unit.site(offset), literal));
                self.file(path, FileKind::Library, unit, offset);
            }
            (OpenQst, [path]) => {
                self.survey.opens_games = true;
                self.file(path, FileKind::Game, unit, offset);
            }
            _ => {}
        }
        let pattern = builtin.pattern_operand().and_then(|index| operands.get(index));
        if let Some(Expr::Text(pattern)) = pattern.filter(|_| !unit.is_doubtful) {
            self.survey.patterns.push((unit.site(offset), pattern.clone()));
        }
    }

    /// `is_run` if the string is the very operand of `dynamic` or `dyneval`.
    fn string(&mut self, text: &str, is_run: bool, unit: &Unit<'_>, offset: u32) {
        if let Some(body) = self.blocks.remove(text) {
            let mut inner = unit.inner(text, offset);
            let is_in_braces = inner.is_verbatim && inner.outer[..inner.start.offset].ends_with('{');
            inner.is_doubtful |= !is_run && (!is_in_braces || is_prose(text, body));
            return self.statements(&body.stmts, &inner);
        }
        for code in html::link_code(text) {
            let body = Lowerer::new(self.names, self.dialect, DEFAULT_NESTING).dynamic_code(&code);
            self.statements(&body.stmts, &unit.inner(&code, offset));
        }
        if !unit.is_doubtful {
            self.survey.markup.extend(text.contains('<').then(|| (unit.site(offset), text.into())));
            self.survey.files.extend(html::pictures(text).map(|path| (unit.site(offset), FileKind::Picture, path)));
        }
        if text.contains(['=', '\'', '"']) || text.split_whitespace().nth(2).is_none() {
            self.survey.strings.push(text.into());
        }
    }

    fn visit(&mut self, name: &Expr, severity: Severity, unit: &Unit<'_>, offset: u32) {
        if let Expr::Text(name) = name
            && !name.trim().is_empty()
            && !unit.is_doubtful
        {
            self.survey.visits.push((unit.site(offset), self.names.location(name, self.dialect), severity));
        }
    }

    fn file(&mut self, path: &Expr, kind: FileKind, unit: &Unit<'_>, offset: u32) {
        if let Expr::Text(path) = path
            && !path.trim().is_empty()
            && !unit.is_doubtful
        {
            self.survey.files.push((unit.site(offset), kind, path.to_string()));
        }
    }
}

/// Braces quote text as well as code, and the same variable may hold both in turn.
fn is_prose(text: &str, body: &Block) -> bool {
    let mut faults = Vec::new();
    for stmt in &body.stmts {
        stmt.walk_with_actions(&mut |stmt| {
            stmt.each_expr(&mut |expr| {
                expr.walk(&mut |expr| faults.extend(matches!(expr, Expr::Fail(..)).then_some(stmt.offset)))
            });
        });
    }
    let starts_badly = faults.first().copied() == body.stmts.first().map(|first| first.offset);
    (faults.len() > 1 && (starts_badly || faults.len() > body.stmts.len() / 2)) || crate::read::detect::is_markup(text)
}
