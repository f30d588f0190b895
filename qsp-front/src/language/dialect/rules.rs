//! The ways in which dialects differ. Code asks for a rule, and never for a version.

#[derive(Debug)]
pub struct Rules {
    /// As `--dialect` takes it.
    pub name: &'static str,
    /// What `$qspver` answers, and what a save is stamped with.
    pub version: &'static str,

    // Values and operators
    pub truth: Truth,
    pub logic: Logic,
    pub iif_skips_a_branch: bool,
    pub conditions: Conditions,
    pub evaluation: Evaluation,
    /// Whether an operand of `-`, `*` or `/` becomes a number before the next is evaluated.
    pub converts_operands_in_turn: bool,
    pub tuples: Tuples,
    pub overflow: Overflow,
    /// That of `&`, where `or` has 6, a comparison 10 and `+` 14.
    pub join_priority: u8,
    /// That of `obj` and `loc`.
    pub obj_priority: u8,
    pub unary_plus: bool,
    /// Whether `'-'` converts to 0.
    pub lone_sign_is_number: bool,
    /// Whether `isnum('')` holds.
    pub blank_is_number: bool,
    pub line_breaks_are_space: bool,
    /// Whether that variable turns `<<…>>` off.
    pub disablesubex: bool,

    // Variables
    pub cell: Cells,
    /// Whether `#a` is `a`.
    pub number_prefix: bool,
    pub index: Index,
    pub targets: Targets,
    /// Whether a value of the wrong type is an error even when it is assigned to a negative position.
    pub converts_discarded_value: bool,
    /// Whether `$a -= 1` starts from `a`, and not from `$a`.
    pub updates_read_numbers: bool,
    pub local: Local,
    pub locals_seen_by: SeenBy,
    /// Whether the locals that an error finds, `args` and `result` among them, stay as the global variables.
    pub errors_leak_locals: bool,
    /// Whether what a local hides survives a bare `killvar`.
    pub killvar_spares_hidden: bool,

    // Calls
    pub frames: Frames,
    /// Whether a call that sets no `result` gives the empty string, and so prints a line when it stands alone.
    pub missing_result_is_text: bool,
    /// Whether a link's code has `args` of its own.
    pub link_is_call: bool,
    /// Whether an error in a link's own code is on line 1, or on none.
    pub link_has_line: bool,
    /// The older engines have no limit, and crash at a depth that depends on the machine.
    pub deepest_call: u32,
    pub most_arguments: usize,
    /// `@name(…)`
    pub function_sign: bool,
    /// `@@name …`
    pub procedure_sign: bool,
    /// Whether a location's description is evaluated while the old text is still there.
    pub describes_before_clearing: bool,

    // Statements and lines
    pub loops: Loops,
    /// `elseif` within a one-line `if`.
    pub inline_elseif: bool,
    /// Whether `if x: ! note` is the header of a block.
    pub comment_opens_block: bool,
    /// Whether a line goes on while a `(` or a `[` is open.
    pub brackets_join_lines: bool,
    /// Whether an `&` in brackets or quotes belongs to a label.
    pub labels_hold_brackets: bool,
    /// Whether a jump in the last branch of an `if` looks for its label as the block around it does.
    pub last_branch_shares_labels: bool,
    /// Whether `jump ''` leaves the code, or does nothing.
    pub empty_jump_exits: bool,
    pub exit_ignores_arguments: bool,
    /// Whether `$curacts` and saves have an action's code in upper case.
    pub stores_upper_case: bool,

    // Code that is faulty, or nearly
    pub statement_arguments: Arguments,
    /// Whether a `loop` must have a sound condition, a body, and code after `step`, before any of it runs.
    pub checks_loop_first: bool,
    /// Whether a gap where a function's argument should be is a wrong count, or else a syntax error.
    pub gaps_are_miscounts: bool,
    /// Otherwise only a space, a quote, `{` or `(` may follow `and`, `or` and `mod`.
    pub any_delimiter_ends_operator: bool,
    /// Whether a quote that touches the end of a string of the other kind opens a string.
    pub touching_quote_opens: bool,
    /// Whether brackets within `{…}` may be unpaired.
    pub braces_hide_brackets: bool,
    /// Whether the `e` of `else` is taken for a separator after a line's first statement, if that has no keyword.
    pub loses_first_else: bool,
    /// Whether a transcript has the line of an error.
    pub errors_have_lines: bool,

    // Built-ins
    pub start_argument: Start,
    pub killvar_index: KillIndex,
    /// The least that `rand(n)` gives.
    pub rand_from: i32,
    /// Whether `rand(n, n)` moves the generator on.
    pub rand_always_draws: bool,
    /// Whether `arrpos` and `arrcomp` also try the position after the last.
    pub searches_past_the_end: bool,
    /// Whether `arrcomp` takes a cell that was never assigned for `''` even when the name has no `$`.
    pub gaps_are_always_text: bool,
    /// Whether `min` and `max` of an array pass over empty strings.
    pub extremes_skip_empty: bool,
    /// Whether they give no value at all if the last of the best cells was never assigned.
    pub extreme_gap_is_nothing: bool,
    /// Whether `min` and `max` of a number and a string give the type that they compared.
    pub extremes_convert: bool,
    /// Whether the empty string has a position at which a pattern can match.
    pub strpos_in_empty: bool,
    /// Whether `':'` ends a menu.
    pub blank_item_ends_menu: bool,
    /// Whether `obj` gives how many objects have the name, or only whether any has.
    pub obj_counts: bool,
    /// Whether a position out of range is clamped, or adds nothing.
    pub addobj_clamps: bool,
    /// Whether the handler is always given the picture that is shown, or only one that was passed.
    pub onobjadd_has_picture: bool,
    pub libraries: Libraries,
    /// Whether it is an error that `openqst` or a library finds no file.
    pub missing_game_fails: bool,
    /// And `killqst`.
    pub addqst: bool,
    /// And `dellib`.
    pub addlib: bool,
    /// And `freelib`.
    pub inclib: bool,
    pub arritem: bool,
    /// `$qspver('player')`
    pub qspver_topics: bool,
    /// Such as `sortarr`, `setvar` and a third argument of `rand`.
    pub additions_of_2024: bool,
    /// Such as `modobj` and a second argument of `delobj`.
    pub additions_of_2025: bool,

    // Saves
    pub checksum: Checksum,
}

/// What a comparison that holds gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    MinusOne,
    One,
}

/// What `and`, `or` and `no` do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    /// They work on bits, and evaluate both operands.
    Bitwise,
    ShortCircuit,
}

/// When a string is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conditions {
    /// It is converted to a number, which may fail.
    Numbers,
    NonEmpty,
}

/// The order within an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evaluation {
    /// Variables, indices and strings are read as it is parsed, before any function or operator runs.
    VariablesFirst,
    LeftToRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tuples {
    /// A comma outside a list of arguments is an error.
    Absent,
    /// A comma joins its operands into a string, with this between them.
    Joined(&'static str),
    /// A type of their own, with `[…]` and `%`.
    Values,
}

/// What too many digits come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    /// They wrap at 32 bits, but a literal of over ten is the largest number.
    Wraps,
    /// They wrap, and a literal that comes out negative then becomes the largest number.
    LiteralsSaturate,
    /// So do the digits in a string.
    Saturates,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cells {
    /// A number and a string side by side, so that every cell takes part in a search for either.
    TwoHalves,
    OneValue,
}

/// How `a[1]` is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Index {
    /// It touches the name, which is judged first and then is no function's.
    PartOfName,
    /// Spaces may come before it, but not in the target of an assignment.
    AfterNameWhenRead,
    AfterName,
}

/// What stands before the `=` of an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Targets {
    One,
    /// A list, in which the last value also goes to the targets that have none.
    Filled,
    /// A list, in which a target with no value loses its own.
    Unpacked,
}

/// What `local` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Local {
    Absent,
    NamesOnly,
    /// Values too, which see the new variables.
    DeclaresFirst,
    /// Values too, which see the variables that are about to be hidden.
    EvaluatesFirst,
}

/// What sees a local, besides its own block and the dynamic code that runs there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SeenBy {
    /// The description and the base actions' names of any location that is entered, but not its code.
    Descriptions,
    Callees,
    CalleesAndHandlers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loops {
    Absent,
    /// `for … = … to … step …`
    For,
    /// `loop … while … step …`
    While,
}

/// Where `args` and `result` live.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frames {
    /// They are put back only if the callee returns, and only a function has a `result` of its own.
    Global,
    Local,
}

/// How a statement takes its arguments, and an `if` its condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arguments {
    /// Those before a fault in the list are evaluated.
    ReadInTurn,
    CountedFirst,
}

/// Where `instr`, `arrpos` and `arrcomp` take the position to start from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    First,
    Last,
}

/// The second argument of `killvar`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KillIndex {
    Position,
    PositionOrKey,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Libraries {
    /// A file is read each time that it is included, and is listed if it added a location.
    ListedIfTheyAdd,
    /// Each path is listed once, found or not.
    ListedOnce,
}

/// By which a save knows its game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checksum {
    Legacy,
    /// The same, of the file and three zero bytes after it.
    Padded,
    Crc32,
}
