use std::fmt;

macro_rules! error_kinds {
    ($($variant:ident $name:literal $description:literal,)*) => {
        /// What went wrong in a game.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ErrorKind {
            $(#[doc = $description] $variant,)*
        }

        impl ErrorKind {
            /// In the order of their discriminants.
            #[doc(hidden)]
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name that transcripts use, such as `division-by-zero`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl fmt::Display for ErrorKind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$variant => $description,)* })
            }
        }
    };
}

error_kinds! {
    Internal "internal" "the statement is malformed",
    DivisionByZero "division-by-zero" "division by zero",
    TypeMismatch "type-mismatch" "type mismatch",
    CallDepth "call-depth" "calls are nested too deeply",
    ComplexExpression "complex-expression" "the code is nested too deeply",
    CannotLoadFile "cannot-load-file" "cannot load the file",
    GameNotLoaded "game-not-loaded" "the game has not started",
    ColonNotFound "colon-not-found" "`:` is missing",
    EqualsNotFound "equals-not-found" "`=` is missing",
    EndNotFound "end-not-found" "`end` is missing",
    CannotIncludeFile "cannot-include-file" "too many libraries",
    CannotAddAction "cannot-add-action" "too many actions",
    CannotAddObject "cannot-add-object" "too many objects",
    CannotAddMenuItem "cannot-add-menu-item" "cannot add the menu item",
    LocationNotFound "location-not-found" "no such location",
    LabelNotFound "label-not-found" "no such label",
    IncorrectName "incorrect-name" "incorrect variable name",
    QuoteNotFound "quote-not-found" "a closing quote is missing",
    BracketNotFound "bracket-not-found" "a bracket is missing",
    Syntax "syntax" "syntax error",
    UnknownAction "unknown-action" "an operator was expected",
    ArgumentCount "argument-count" "wrong number of arguments",
    TooManyVariables "too-many-variables" "too many variables",
    IncorrectRegex "incorrect-regex" "incorrect regular expression",
    CodeNotFound "code-not-found" "code is missing",
    WhileNotFound "while-not-found" "`while` is missing",
    ForeignSave "cannot-load-file" "the save is from another game, or from another version of this one",
    SaveAbandoned "save-abandoned" "`$ongsave` went to another location, so nothing was saved",
    FileTooLarge "file-too-large" "the file is larger than the limit",
    ArrayTooLong "array-too-long" "an array grew past the limit",
    TextTooLong "text-too-long" "a string grew past the limit",
    TupleTooLarge "tuple-too-large" "a tuple grew past the limit",
    OutOfMemory "out-of-memory" "the game's memory grew past the limit",
    RegexTooSlow "regex-too-slow" "a regular expression took too many steps",
    StepBudget "step-budget" "the game ran past its step budget",
    Interrupted "interrupted" "the game was interrupted",
    NoSuchItem "no-such-item" "nothing has that index",
    HostFunction "host-function" "a host function failed",
    ToNotFound "to-not-found" "`to` is missing",
    ForeignName "foreign-name" "the name belongs to another game",
}
