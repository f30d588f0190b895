//! Writes a game of generated programs, and its walkthrough.

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use qsp_generator::{Dialect, Program, game_files, game_listing, walkthrough};

const USAGE: &str = "\
usage: generate SEED COUNT DIALECT DIR [--damaged]

Writes the programs of COUNT seeds from SEED on to DIR/game.qsp, with a chapter and two libraries beside it. Their text
goes to DIR/game.txt and their steps to DIR/game.play. --damaged changes some characters, to make faulty lines.";

fn main() -> ExitCode {
    let args: Vec<String> = env::args().skip(1).collect();
    match run(&args.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

fn run(args: &[&str]) -> Result<(), Box<dyn Error>> {
    let [seed, count, dialect, folder, flags @ ..] = args else { return Err(USAGE.into()) };
    let make = match flags {
        [] => Program::new,
        ["--damaged"] => Program::damaged,
        _ => return Err(USAGE.into()),
    };
    let (seed, dialect, folder): (u32, Dialect, _) = (seed.parse()?, dialect.parse()?, Path::new(folder));
    let programs: Vec<_> = (u64::from(seed)..).take(count.parse()?).map(|seed| make(seed, dialect)).collect();
    fs::create_dir_all(folder)?;
    game_files(&programs, dialect).iter().try_for_each(|(name, bytes)| fs::write(folder.join(name), bytes))?;
    fs::write(folder.join("game.txt"), game_listing(&programs, dialect))?;
    Ok(fs::write(folder.join("game.play"), walkthrough(&programs))?)
}
