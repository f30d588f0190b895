use qsp_macros::include_qsp;
use qsp_runtime::Program;

static MISSING: Program = include_qsp!("tests/games/absent.qsps");
static FOREIGN: Program = include_qsp!("tests/games/notes.txt");
static FAULTY: Program = include_qsp!("tests/games/faulty.qsps", strict = true);
static DIALECT: Program = include_qsp!("tests/games/faulty.qsps", dialect = "6.0");
static OPTION: Program = include_qsp!("tests/games/faulty.qsps", fast = true);
include_qsp!(cave = "tests/games/cave.qsps");
include_qsp!(mod absent = "tests/games/absent.qsps");
include_qsp!(mod checked = "tests/games/lost.qsps", check = true);
include_qsp!(mod strict = "tests/games/lost.qsps", strict = true);

fn main() {}
