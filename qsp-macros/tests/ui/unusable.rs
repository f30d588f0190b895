use qsp_macros::include_qsp;
use qsp_runtime::Program;

static MISSING: Program = include_qsp!("games/absent.qsps");
static FOREIGN: Program = include_qsp!("games/notes.txt");
static FAULTY: Program = include_qsp!("games/faulty.qsps", strict = true);
static DIALECT: Program = include_qsp!("games/faulty.qsps", dialect = "6.0");
static OPTION: Program = include_qsp!("games/faulty.qsps", fast = true);
include_qsp!(cave = "games/cave.qsps");
include_qsp!(mod absent = "games/absent.qsps");
include_qsp!(mod checked = "games/lost.qsps", check = true);
include_qsp!(mod strict = "games/lost.qsps", strict = true);

fn main() {}
