//! Generates programs and compiles them for `tests/generated.rs`, and emits games for `tests/emitted.rs`.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use qsp_codegen::{Compiler, generate};
use qsp_front::Bundle;
use qsp_front::read::source;
use qsp_generator::{Dialect, Program, game_file};

/// Each dialect's name in files, and how many sound and damaged programs it gets.
const GAMES: [(Dialect, &str, u64, u64); 4] = [
    (Dialect::V5_9, "v5_9", 180, 30),
    (Dialect::V5_7, "v5_7", 50, 10),
    (Dialect::V5_8, "v5_8", 30, 5),
    (Dialect::Qqsp, "qqsp", 30, 5),
];

const AWKWARD: &str = "tests/games/awkward.qsps";
const OPTIMISER: &str = "tests/games/optimiser.qsps";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    for (dialect, name, sound, damaged) in GAMES {
        let make = |seed| if seed < sound { Program::new(seed, dialect) } else { Program::damaged(seed, dialect) };
        let programs: Vec<_> = (0..sound + damaged).map(make).collect();
        let file = |extension| folder.join(name).with_extension(extension);
        let walkthrough: String = programs.iter().map(|program| format!("{}\n", program.walkthrough)).collect();
        fs::write(file("play"), walkthrough)?;
        fs::write(file("qsp"), game_file(&programs, dialect))?;
        // `write_to_out_dir` would warn of every faulty line, and these are meant.
        fs::write(file("rs"), Compiler::new(file("qsp")).dialect(dialect).compile()?.expression)?;
        fs::write(file("emitted.rs"), emitted(&fs::read(file("qsp"))?, dialect)?)?;
    }
    println!("cargo::rerun-if-changed={OPTIMISER}");
    let game = with_lines_repeated(&fs::read_to_string(OPTIMISER)?);
    fs::write(folder.join("optimiser.qsps"), &game)?;
    for (dialect, name, ..) in GAMES {
        let file = |style| folder.join(format!("optimiser.{name}.{style}.rs"));
        fs::write(file("terse"), Compiler::new(folder.join("optimiser.qsps")).dialect(dialect).compile()?.expression)?;
        fs::write(file("readable"), emitted(game.as_bytes(), dialect)?)?;
    }
    println!("cargo::rerun-if-changed={AWKWARD}");
    fs::write(folder.join("awkward.rs"), emitted(&fs::read(AWKWARD)?, Dialect::V5_9)?)?;
    Compiler::new("tests/games/typed.qsps").write_module_to_out_dir("typed.rs")?;
    Ok(())
}

/// `2..9| x = №` stands for a line with each of those numbers.
fn with_lines_repeated(game: &str) -> String {
    let repeated = |line: &str| {
        let (range, code) = line.split_once("| ")?;
        let (first, last) = range.split_once("..")?;
        let numbers = first.parse::<u32>().ok()?..=last.parse().ok()?;
        Some(numbers.map(|number| code.replace('№', &number.to_string()) + "\n").collect())
    };
    game.lines().map(|line| repeated(line).unwrap_or_else(|| format!("{line}\n"))).collect()
}

fn emitted(game: &[u8], dialect: Dialect) -> Result<String, Box<dyn Error>> {
    Ok(generate::file(&Bundle::new(source::read(game)?, dialect, |_| None)?).code)
}
