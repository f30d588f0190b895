//! Changes that show in one statement, as a shape that it takes in its own dialect together with one in the latest.

use std::collections::{HashMap, HashSet};

use super::Change;
use crate::Phrase;
use crate::check::Finding;
use crate::check::site::Site;
use crate::check::survey::Node;
use crate::ir::{Arith, Comparison, Expr, StmtKind, Type};
use crate::language::dialect::rules::{
    Conditions, KillIndex, Local, Logic, Loops, Rules, Start, Targets, Truth, Tuples,
};
use crate::translate::builtins::Builtin::{self, *};

#[derive(Clone, Copy)]
enum Shape {
    Any,
    /// Given an expression, and the one that it is an operand of.
    Expr(fn(&Expr, Option<&Expr>) -> bool),
    Stmt(fn(&StmtKind) -> bool),
    Calls(&'static [Builtin]),
}

struct Row {
    change: Change,
    old: Shape,
    new: Shape,
}

/// A row is `"code" if rule, old shape, new shape, message, hint;`, and the last two are in English and in Russian.
macro_rules! rows {
    ($($code:literal if $is_in:expr, $old:expr, $new:expr, $message:tt, $hint:tt;)*) => {
        &[$(Row {
            change: Change { code: $code, is_in: $is_in, message: Phrase::new $message, hint: Phrase::new $hint },
            old: $old,
            new: $new,
        },)*]
    };
}

const ROWS: &[Row] = rows! {
    "keyword" if |rules| rules.addqst || rules.addlib,
        Shape::Calls(&[AddQst, AddLib]), Shape::Any,
        ("this keyword is gone", "этого оператора больше нет"),
        ("write `inclib`", "напишите `inclib`");
    "keyword" if |rules| rules.addqst || rules.addlib,
        Shape::Calls(&[KillQst, DelLib]), Shape::Any,
        ("this keyword is gone", "этого оператора больше нет"),
        ("write `freelib`", "напишите `freelib`");
    "keyword" if |rules| rules.loops == Loops::For,
        Shape::Stmt(|stmt| matches!(stmt, StmtKind::SetAside(_))), Shape::Any,
        ("`for` is gone", "`for` больше нет"),
        ("write `loop local i = 1 while i <= 9 step i += 1:`, and leave it with `jump`, since `exit` ends the location",
            "напишите `loop local i = 1 while i <= 9 step i += 1:` и выходите через `jump`: `exit` завершает локацию");
    "start-argument" if |rules| rules.start_argument == Start::First,
        Shape::Calls(&[InstrStartFirst, ArrPosStartFirst, ArrCompStartFirst]), Shape::Any,
        ("the position to start from is now the last argument", "начальная позиция теперь последний аргумент"),
        ("move the first argument to the end", "перенесите первый аргумент в конец");
    "truth" if |rules| rules.truth == Truth::MinusOne,
        Shape::Any, Shape::Expr(is_truth_as_number),
        ("true is now 1, not -1", "истина теперь 1, а не -1"),
        ("if the value matters, put the condition in `-(…)`", "если значение важно, заключите условие в `-(…)`");
    "bitwise-logic" if |rules| rules.logic == Logic::Bitwise,
        Shape::Expr(|expr, _| works_on_bits(expr)), Shape::Expr(has_numbers_in_logic),
        ("`and` and `or` no longer work on bits", "`and` и `or` больше не работают с битами"),
        ("nothing changes if the numbers are only flags; to test the bit 4, write `x / 4 mod 2`",
            "если числа — просто флаги, ничего не меняется; бит 4 проверяют так: `x / 4 mod 2`");
    "bitwise-logic" if |rules| rules.logic == Logic::Bitwise,
        Shape::Expr(|expr, _| inverted(expr).is_some_and(|operand| !is_truth(operand))),
        Shape::Expr(|expr, _| matches!(expr, Expr::Not(_))),
        ("`no x` held unless x was -1, and now holds only if x is 0",
            "`no x` было истинно при любом x, кроме -1, а теперь — только при 0"),
        ("nothing changes if x holds the outcome of a comparison; otherwise write `x <> -1`",
            "если в x итог сравнения, ничего не меняется; иначе напишите `x <> -1`");
    "short-circuit" if |rules| rules.logic == Logic::Bitwise,
        Shape::Any, Shape::Expr(|expr, _| matches!(expr, Expr::And(pair) | Expr::Or(pair) if acts(&pair[1]))),
        ("the second operand is now skipped if the first settles the outcome",
            "второй операнд теперь не вычисляется, если итог ясен из первого"),
        ("if its call must always run, assign it to a variable first",
            "если его вызов нужен всегда, сначала запишите его в переменную");
    "short-circuit" if |rules| !rules.iif_skips_a_branch,
        Shape::Calls(&[Pick]), Shape::Expr(|expr, _| matches!(expr, Expr::Choose(all) if all[1..].iter().any(acts))),
        ("`iif` now evaluates only the branch that it gives", "`iif` теперь вычисляет только выбранную ветку"),
        ("if a call must always run, assign it to a variable first",
            "если вызов нужен всегда, сначала запишите его в переменную");
    "string-condition" if |rules| rules.conditions == Conditions::Numbers,
        Shape::Calls(&[TextToNum]), Shape::Expr(|expr, _| differs_from(expr, &Expr::Text("".into())).is_some()),
        ("a string is now true unless it is empty, so '0' is true", "любая непустая строка теперь истинна, даже '0'"),
        ("put it in `val(…)`", "заключите её в `val(…)`");
    "priority" if |rules| rules.obj_priority < 10,
        Shape::Expr(|expr, _| matches!(expr, Expr::Builtin(Obj | Loc, name) if holds(&name[0], is_comparison))), Shape::Any,
        ("`obj` and `loc` now bind more tightly than a comparison",
            "`obj` и `loc` теперь выполняются раньше сравнения"),
        ("put brackets around what is meant", "расставьте скобки");
    "priority" if |rules| rules.join_priority < 10,
        Shape::Expr(|expr, _| matches!(expr, Expr::Concat(parts) if parts.iter().any(is_truth))),
        Shape::Expr(|expr, parent| matches!((expr, parent), (Expr::Concat(_), Some(Expr::Compare(..) | Expr::Widen(_))))),
        ("`&` now binds more tightly than a comparison", "`&` теперь выполняется раньше сравнения"),
        ("put brackets around the comparison", "заключите сравнение в скобки");
    "obj-count" if |rules| !rules.obj_counts,
        Shape::Any, Shape::Expr(|expr, parent| matches!(expr, Expr::Builtin(Obj, _)) && !parent.is_some_and(tests_zero)),
        ("`obj` now gives how many objects have the name", "`obj` теперь даёт число предметов с таким именем"),
        ("write `(obj 'name') > 0`", "напишите `(obj 'имя') > 0`");
    "addobj-position" if |rules| !rules.addobj_clamps,
        Shape::Calls(&[AddObjAt]), Shape::Any,
        ("a position out of range added nothing, and now adds at the nearer end",
            "при позиции вне списка предмет не добавлялся, а теперь встаёт с ближнего края"),
        ("nothing changes from 1 to `countobj + 1`; otherwise test the position first",
            "от 1 до `countobj + 1` ничего не меняется; иначе сначала проверьте позицию");
    "rand" if |rules| rules.rand_from == 0,
        Shape::Expr(|expr, _| matches!(expr, Expr::Builtin(RandFromZero, ends) if ends[1] == Expr::Num(0))),
        Shape::Expr(|expr, _| matches!(expr, Expr::Builtin(Rand, ends) if ends[1] == Expr::Num(1))),
        ("`rand(n)` now starts at 1, not 0", "`rand(n)` теперь начинается с 1, а не с 0"),
        ("write `rand(0, n)`", "напишите `rand(0, n)`");
    "array-search" if |rules| rules.searches_past_the_end,
        Shape::Expr(|expr, _| matches!(expr, Expr::Builtin(ArrPos | ArrPosStartFirst, all) if all.last().is_some_and(is_empty))),
        Shape::Any,
        ("a search for 0 or '' found the position past the end, and now may give -1",
            "поиск 0 или '' находил позицию за концом массива, а теперь может дать -1"),
        ("use `arrsize` if it gives -1", "если получилось -1, возьмите `arrsize`");
    "array-search" if |rules| rules.extremes_skip_empty,
        Shape::Expr(|expr, _| matches!(expr, Expr::Builtin(ArrMin, array) if matches!(array[0], Expr::Array(_, Type::Text)))),
        Shape::Any,
        ("`min` of an array no longer passes over empty strings", "`min` массива больше не пропускает пустые строки"),
        ("keep empty strings out of the array", "не храните в массиве пустые строки");
    "killvar-key" if |rules| rules.killvar_index == KillIndex::Position,
        Shape::Calls(&[KillPosition]),
        Shape::Expr(|expr, _| matches!(expr, Expr::Builtin(KillCell, all) if unwidened(&all[1]).ty() == Type::Text)),
        ("a string is now a key here, not a position", "строка здесь теперь ключ, а не позиция"),
        ("put it in `val(…)`", "заключите её в `val(…)`");
    "isnum" if |rules| rules.blank_is_number,
        Shape::Expr(|expr, _| matches!(expr, Expr::Builtin(IsNum, value) if !value[0].is_constant() || is_empty(&value[0]))),
        Shape::Any,
        ("`isnum` of '' or of a lone sign is now false", "`isnum` от '' или от одного знака теперь ложь"),
        ("if '' must pass, test for it as well", "если '' допустима, проверьте её отдельно");
    "tuple" if |rules| matches!(rules.tuples, Tuples::Joined(_)),
        Shape::Any, Shape::Expr(|expr, _| matches!(expr, Expr::Builtin(ToText, value) if unwidened(&value[0]).ty() == Type::Tuple)),
        ("a list is now a tuple, and as a string it reads `[1,2]`",
            "список теперь кортеж, и в строке он выглядит как `[1,2]`"),
        ("keep it in a variable that starts with `%`", "храните его в переменной, имя которой начинается с `%`");
    "unpacking" if |rules| rules.targets == Targets::Filled,
        Shape::Any, Shape::Stmt(unpacks_too_few),
        ("a string is no longer split among the variables, and those left without a value are now emptied",
            "строка больше не делится между переменными, а оставшиеся без значения очищаются"),
        ("read a list as a tuple, with `%`, or give each variable its own value",
            "читайте список как кортеж, через `%`, или задайте каждой переменной своё значение");
    "local" if |rules| rules.local == Local::DeclaresFirst,
        Shape::Any, Shape::Stmt(declares_what_it_reads),
        ("the value now sees the outer variable of this name, not the new and empty one",
            "в значении теперь видна внешняя переменная с этим именем, а не новая и пустая"),
        ("write 0 or '' in its place", "напишите вместо неё 0 или ''");
    "empty-step" if |rules| rules.loops == Loops::While && !rules.checks_loop_first,
        Shape::Stmt(|stmt| matches!(stmt, StmtKind::Loop { step, .. } if step.stmts.is_empty())),
        Shape::Expr(|expr, _| matches!(expr, Expr::Fail(crate::ErrorKind::CodeNotFound, _))),
        ("`step` now needs a statement", "после `step` теперь нужен оператор"),
        ("remove the word `step`", "уберите слово `step`");
};

/// The rows whose shapes have been seen, by their place in [`ROWS`].
pub(super) struct Sightings {
    rules: &'static Rules,
    old: HashMap<Site, HashSet<usize>>,
    both: HashSet<(Site, usize)>,
}

impl Sightings {
    pub fn new(rules: &'static Rules) -> Self {
        Self { rules, old: HashMap::new(), both: HashSet::new() }
    }

    pub fn see_old(&mut self, site: Site, node: Node<'_>) {
        for (index, row) in ROWS.iter().enumerate() {
            match (row.old, row.new) {
                (Shape::Any, _) => {}
                _ if !(row.change.is_in)(self.rules) || !row.old.fits(node) => {}
                (_, Shape::Any) => _ = self.both.insert((site, index)),
                _ => _ = self.old.entry(site).or_default().insert(index),
            }
        }
    }

    pub fn see_new(&mut self, site: Site, node: Node<'_>) {
        let old = self.old.get(&site);
        for (index, row) in ROWS.iter().enumerate() {
            let was_seen = matches!(row.old, Shape::Any) || old.is_some_and(|rows| rows.contains(&index));
            if was_seen && (row.change.is_in)(self.rules) && row.new.fits(node) {
                self.both.insert((site, index));
            }
        }
    }

    pub fn findings(self) -> Vec<Finding> {
        let mut both = Vec::from_iter(self.both);
        both.sort_unstable();
        both.into_iter().map(|(site, index)| ROWS[index].change.at(site)).collect()
    }
}

impl Shape {
    fn fits(self, node: Node<'_>) -> bool {
        match (self, node) {
            (Self::Any, _) => true,
            (Self::Stmt(fits), Node::Stmt(stmt)) => fits(stmt),
            (Self::Expr(fits), Node::Expr(expr)) => {
                let mut found = fits(expr, None);
                expr.walk(&mut |parent| parent.each_operand(&mut |operand| found |= fits(operand, Some(parent))));
                found
            }
            (Self::Calls(any), Node::Expr(expr)) => {
                holds(expr, |expr| matches!(expr, Expr::Builtin(builtin, _) if any.contains(builtin)))
            }
            _ => false,
        }
    }
}

fn holds(expr: &Expr, is_wanted: impl Fn(&Expr) -> bool) -> bool {
    let mut found = false;
    expr.walk(&mut |expr| found |= is_wanted(expr));
    found
}

fn unwidened(expr: &Expr) -> &Expr {
    if let Expr::Widen(inner) = expr { inner } else { expr }
}

fn is_empty(expr: &Expr) -> bool {
    matches!(unwidened(expr), Expr::Num(0)) || matches!(unwidened(expr), Expr::Text(text) if text.is_empty())
}

fn is_comparison(expr: &Expr) -> bool {
    matches!(expr, Expr::FromBool(condition) if matches!(**condition, Expr::Compare(..)))
}

/// Whether skipping it could be seen.
fn acts(expr: &Expr) -> bool {
    holds(expr, |expr| matches!(expr, Expr::Call(_) | Expr::Builtin(Input, _)))
}

/// A value as a condition is compared with the empty one.
fn differs_from<'a>(expr: &'a Expr, empty: &Expr) -> Option<&'a Expr> {
    if let Expr::Compare(Comparison::Ne, pair) = expr { (pair[1] == *empty).then(|| &pair[0]) } else { None }
}

fn tests_zero(expr: &Expr) -> bool {
    matches!(expr, Expr::Compare(Comparison::Eq | Comparison::Ne, pair) if pair.contains(&Expr::Num(0)))
}

fn is_truth_as_number(expr: &Expr, parent: Option<&Expr>) -> bool {
    matches!(expr, Expr::FromBool(inner) if !has_numbers_in_logic(inner, Some(expr))) && !parent.is_some_and(tests_zero)
}

/// In a condition, `or` comes to the same on bits.
fn has_numbers_in_logic(expr: &Expr, parent: Option<&Expr>) -> bool {
    let is_number =
        |expr: &Expr| differs_from(expr, &Expr::Num(0)).is_some() || matches!(expr, Expr::Builtin(IsTrue, _));
    match (expr, parent) {
        (Expr::And(pair), _) | (Expr::Or(pair), Some(Expr::FromBool(_))) => pair.iter().all(|it| holds(it, is_number)),
        _ => false,
    }
}

fn works_on_bits(expr: &Expr) -> bool {
    matches!(expr, Expr::Arith(Arith::BitAnd | Arith::BitOr, pair) if !pair.iter().any(is_truth))
}

/// The operand of a bitwise `no`.
fn inverted(expr: &Expr) -> Option<&Expr> {
    if let Expr::Arith(Arith::Sub, pair) = expr { (pair[0] == Expr::Num(-1)).then(|| &pair[1]) } else { None }
}

/// Whether it is sure to be 0 or -1.
fn is_truth(expr: &Expr) -> bool {
    match expr {
        Expr::Arith(Arith::Sub, pair) if matches!(**pair, [Expr::Num(0), Expr::FromBool(_)]) => true,
        Expr::Arith(Arith::BitAnd | Arith::BitOr, pair) => pair.iter().all(is_truth),
        _ => inverted(expr).is_some_and(is_truth),
    }
}

/// A list of the right length is never built, so one that is has too few items or too many.
fn unpacks_too_few(stmt: &StmtKind) -> bool {
    let (values, targets) = match stmt {
        StmtKind::With(_, values, stmts) => {
            (values, stmts.iter().filter(|it| tested_values(&it.kind).is_some()).count())
        }
        _ => return tested_values(stmt).is_some_and(|values| matches!(values, Expr::Widen(_))),
    };
    match unwidened(values) {
        Expr::Tuple(items) => items.len() < targets,
        one => one.ty() != Type::Any && one.ty() != Type::Tuple && targets > 1,
    }
}

fn tested_values(stmt: &StmtKind) -> Option<&Expr> {
    let StmtKind::If(arms, _) = stmt else { return None };
    if let Expr::Builtin(HasItem, operands) = &arms.first()?.condition { operands.first() } else { None }
}

fn declares_what_it_reads(stmt: &StmtKind) -> bool {
    let StmtKind::With(_, value, stmts) = stmt else { return false };
    stmts.iter().any(|stmt| matches!(stmt.kind, StmtKind::Local(var) if holds(value, |it| it.variable() == Some(var))))
}
