/// Bounds on what a game may use. Past one, the step ends in an error and the game can go on.
///
/// ```
/// let mut limits = qsp_runtime::Limits::default();
/// limits.step_budget = Some(1_000_000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in a game file, a library or a save.
    pub file_size: usize,
    /// Depth of blocks and expressions in code that is parsed while the game runs.
    pub code_nesting: usize,
    /// Depth of tuples within tuples.
    pub tuple_nesting: usize,
    /// Depth of `dynamic` and `dyneval` within each other.
    pub dynamic_nesting: usize,
    /// Cells in one array, and values in one tuple, those of nested tuples included.
    pub array_length: usize,
    /// Bytes of UTF-8 in one string, one pane, or one list such as the objects.
    pub text_length: usize,
    /// Bytes in all of the game's values and dynamic code together.
    pub memory: usize,
    /// Backtracking steps in one regular expression search.
    pub regex_steps: u64,
    /// Loop turns, jumps and calls in one step of play. None lets a step run for ever.
    pub step_budget: Option<u64>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_size: qsp_front::read::source::DEFAULT_FILE_SIZE,
            code_nesting: 200,
            tuple_nesting: 200,
            dynamic_nesting: 10_000,
            array_length: 16 << 20,
            text_length: 64 << 20,
            memory: 1 << 30,
            regex_steps: 100_000_000,
            step_budget: None,
        }
    }
}
