//! The words that start a statement or name a function, in each dialect.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

use foldhash::fast::RandomState;

use crate::Dialect;
use crate::ir::{CallKind, Pane, Type};
use crate::language::dialect::rules::{Local, Loops, Tuples};
use crate::translate::builtins::{Builtin, Role};

/// The built-ins that share a spelling.
pub type Overloads = &'static [Builtin];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    If,
    ElseIf,
    Else,
    End,
    Act,
    Loop,
    For,
    Set,
    Local,
    Exit,
    Jump,
    Print(Pane, LineBreak),
    Call(CallKind),
    Dynamic,
    Builtin(Overloads),
    /// `:`
    Label,
    /// `!`
    Comment,
    /// `@@`
    CallByName,
    /// No keyword: an expression, whose value is printed.
    Expression,
    Empty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineBreak {
    None,
    Before,
    After,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    No,
    Iif,
    Min,
    Max,
    Str,
    Func,
    DynEval,
    Builtin(Overloads),
}

pub struct Vocabulary {
    keywords: HashMap<Box<[u8]>, Keyword, RandomState>,
    functions: HashMap<Box<[u8]>, Function, RandomState>,
}

/// No word is longer.
const LONGEST: usize = 12;

impl Vocabulary {
    pub fn of(dialect: Dialect) -> &'static Self {
        static BUILT: [OnceLock<Vocabulary>; Dialect::ALL.len()] = [const { OnceLock::new() }; _];
        BUILT[dialect as usize].get_or_init(|| Self::new(dialect))
    }

    pub fn keyword(&self, word: &str) -> Option<Keyword> {
        look_up(&self.keywords, word)
    }

    /// `name` may have a type prefix.
    pub fn function(&self, name: &str) -> Option<Function> {
        look_up(&self.functions, name)
    }

    fn new(dialect: Dialect) -> Self {
        let mut vocabulary = Self { keywords: HashMap::default(), functions: HashMap::default() };
        let rules = dialect.rules();
        let own = [
            (rules.loops == Loops::While).then_some(("LOOP", Keyword::Loop)),
            (rules.loops == Loops::For).then_some(("FOR", Keyword::For)),
            (rules.local != Local::Absent).then_some(("LOCAL", Keyword::Local)),
        ];
        let builtins = overloads(Role::Statement, dialect).map(|(word, rows)| (word, Keyword::Builtin(rows)));
        for (word, keyword) in KEYWORDS.iter().copied().chain(own.into_iter().flatten()).chain(builtins) {
            vocabulary.keywords.insert(word.as_bytes().into(), keyword);
        }
        let builtins = overloads(Role::Function, dialect)
            .map(|(word, rows)| (word, Function::Builtin(rows), rows[0].signature().result));
        for (word, function, result) in FUNCTIONS.into_iter().chain(builtins) {
            let prefixes = [
                ("", true),
                ("$", matches!(result, Type::Text | Type::Any)),
                ("%", matches!(result, Type::Tuple | Type::Any) && rules.tuples == Tuples::Values),
                ("#", !matches!(result, Type::Text | Type::Tuple) && rules.number_prefix && function != Function::No),
            ];
            let prefixes = prefixes.into_iter().filter(|&(_, is_allowed)| is_allowed);
            let spellings = prefixes.map(|(prefix, _)| format!("{prefix}{word}").into_bytes().into());
            vocabulary.functions.extend(spellings.map(|spelling| (spelling, function)));
        }
        vocabulary
    }
}

fn look_up<T: Copy>(words: &HashMap<Box<[u8]>, T, RandomState>, word: &str) -> Option<T> {
    let mut buffer = [0; LONGEST];
    let upper = buffer.get_mut(..word.len())?;
    upper.copy_from_slice(word.as_bytes());
    upper.make_ascii_uppercase();
    words.get(upper).copied()
}

fn overloads(role: Role, dialect: Dialect) -> impl Iterator<Item = (&'static str, Overloads)> {
    let mut by_word: HashMap<&str, Vec<Builtin>, RandomState> = HashMap::default();
    for &builtin in Builtin::ALL {
        let signature = builtin.signature();
        if signature.role == Some(role) && (signature.is_in)(dialect.rules()) {
            signature.spellings.iter().for_each(|word| by_word.entry(word).or_default().push(builtin));
        }
    }
    // Each vocabulary is built once and lives as long as the program.
    by_word.into_iter().map(|(word, rows)| (word, &*rows.leak()))
}

/// Overloads are listed by their number of arguments.
pub fn arity(overloads: Overloads) -> RangeInclusive<usize> {
    *overloads[0].signature().arity().start()..=*overloads[overloads.len() - 1].signature().arity().end()
}

impl Function {
    pub fn arity(self, dialect: Dialect) -> RangeInclusive<usize> {
        match self {
            Self::No | Self::Str => 1..=1,
            Self::Iif => 3..=3,
            Self::Min | Self::Max | Self::Func | Self::DynEval => 1..=dialect.rules().most_arguments,
            Self::Builtin(overloads) => arity(overloads),
        }
    }
}

const KEYWORDS: &[(&str, Keyword)] = &[
    ("IF", Keyword::If),
    ("ELSEIF", Keyword::ElseIf),
    ("ELSE", Keyword::Else),
    ("END", Keyword::End),
    ("ACT", Keyword::Act),
    ("SET", Keyword::Set),
    ("LET", Keyword::Set),
    ("EXIT", Keyword::Exit),
    ("JUMP", Keyword::Jump),
    ("*P", Keyword::Print(Pane::Main, LineBreak::None)),
    ("*PL", Keyword::Print(Pane::Main, LineBreak::After)),
    ("*NL", Keyword::Print(Pane::Main, LineBreak::Before)),
    ("P", Keyword::Print(Pane::Stats, LineBreak::None)),
    ("PL", Keyword::Print(Pane::Stats, LineBreak::After)),
    ("NL", Keyword::Print(Pane::Stats, LineBreak::Before)),
    ("GOSUB", Keyword::Call(CallKind::Procedure)),
    ("GS", Keyword::Call(CallKind::Procedure)),
    ("GOTO", Keyword::Call(CallKind::Goto)),
    ("GT", Keyword::Call(CallKind::Goto)),
    ("XGOTO", Keyword::Call(CallKind::GotoKeepingText)),
    ("XGT", Keyword::Call(CallKind::GotoKeepingText)),
    ("DYNAMIC", Keyword::Dynamic),
];

/// Functions that lowering treats itself, and the type that their prefix may name.
const FUNCTIONS: [(&str, Function, Type); 7] = [
    ("NO", Function::No, Type::Bool),
    ("IIF", Function::Iif, Type::Any),
    ("MIN", Function::Min, Type::Any),
    ("MAX", Function::Max, Type::Any),
    ("STR", Function::Str, Type::Text),
    ("FUNC", Function::Func, Type::Any),
    ("DYNEVAL", Function::DynEval, Type::Any),
];
