//! How fast games play, and in how much memory.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::engines::{Bench, generated, playing, resources, run, scratch, source, time, write};
use crate::in_rust;

/// Rows of times, with each as a ratio to the peer's, or without a peer to the interpreter's.
struct Table<'a> {
    bench: &'a Bench,
    ratios: Vec<[f64; 2]>,
}

impl<'a> Table<'a> {
    fn new(bench: &'a Bench) -> Self {
        println!("{:20}{:>14}{:>10}{:>13}{:>9}", "", "compiled, ms", "compiled", "interpreted", "in Rust");
        Self { bench, ratios: Vec::new() }
    }

    /// `in_rust` does the same work, and gives what the game prints.
    fn race(&mut self, name: &str, game: &Path, walk: &Path, in_rust: impl Fn() -> Option<String>) -> Result<()> {
        let compiled = self.bench.compiled(game)?;
        let peer = self.bench.peer(game).map(|peer| time(&peer, walk)).transpose()?;
        let (compiled, interpreted) = (time(&compiled, walk)?, time(&self.bench.interpreted(game), walk)?);
        let (base, started) = (peer.as_ref().unwrap_or(&interpreted), Instant::now());
        let (printed, by_hand) = (in_rust(), base.seconds / started.elapsed().as_secs_f64());
        let agree = compiled.main == base.main && interpreted.main == base.main;
        ensure!(agree && printed.as_ref().is_none_or(|it| it == base.main.trim()), "{name}: the engines disagree");

        let [ours, theirs] = [&compiled, &interpreted].map(|timing| base.seconds / timing.seconds);
        let by_hand = printed.map(|_| format!("{by_hand:.0}x")).unwrap_or_default();
        println!("{name:20}{:14.1}{ours:9.1}x{theirs:12.1}x{by_hand:>9}", compiled.seconds * 1e3);
        self.ratios.push([ours, theirs]);
        Ok(())
    }

    fn print_means(&self) {
        let mean =
            |side: usize| (self.ratios.iter().map(|row| row[side].ln()).sum::<f64>() / self.ratios.len() as f64).exp();
        println!("{:34}{:9.1}x{:12.1}x", "geometric mean", mean(0), mean(1));
    }
}

pub fn kernels(bench: &Bench, names: &[String]) -> Result<()> {
    let mut games = fs::read_dir(source("kernels"))?.map(|file| Ok(file?.path())).collect::<Result<Vec<_>>>()?;
    games.retain(|file| file.extension().is_some_and(|extension| extension == "qsps"));
    games.sort();
    let mut table = Table::new(bench);
    for game in games {
        let (name, walk) = (game.file_stem().unwrap_or_default().to_string_lossy(), game.with_extension("play"));
        if names.is_empty() || names.iter().any(|wanted| *wanted == name) {
            let size = fs::read_to_string(&walk)?.split_whitespace().last().context("no size")?.parse()?;
            table.race(&name, &game, &walk, || in_rust::run(&name, size))?;
        }
    }
    table.print_means();
    Ok(())
}

pub fn games(bench: &Bench, games: &[PathBuf], steps: usize) -> Result<()> {
    let mut table = Table::new(bench);
    for game in games {
        table.race(
            &game.file_stem().unwrap_or_default().to_string_lossy(),
            game,
            &explore(bench, game, steps)?,
            || None,
        )?;
    }
    table.print_means();
    Ok(())
}

/// The first walk of `qspc compare`, as a walkthrough.
fn explore(bench: &Bench, game: &Path, steps: usize) -> Result<PathBuf> {
    let transcript = scratch("explored.jsonl");
    let mut compare = bench.qspc("compare", game);
    compare.args(["--no-build", "--seed", "1", "--bless", "--steps", &steps.to_string()]);
    run(compare.arg("--expect").arg(&transcript).arg("-o").arg(scratch("findings")))?;
    let mut walk = String::new();
    for (index, line) in fs::read_to_string(transcript)?.lines().enumerate() {
        let record: Value = serde_json::from_str(line)?;
        match record["step"].as_str().context("no step")? {
            "start" if index > 0 => break,
            "start" => {}
            step => writeln!(walk, "{step}")?,
        }
        for answer in record["events"].as_array().into_iter().flatten().filter_map(|event| event.get("answer")) {
            writeln!(walk, "answer {}", answer.as_str().map_or_else(|| answer.to_string(), str::to_owned))?;
        }
    }
    write("explored.play", &walk)
}

/// Every place in the sandbox has four actions.
pub fn clicks(count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).map(|_| format!("act {}\n", random.u8(1..=4))).collect()
}

pub fn sandbox(bench: &Bench, modules: u32) -> Result<()> {
    let game = write("sandbox.qsps", &generated("sandbox-game.mjs", modules)?)?;
    Table::new(bench).race("sandbox", &game, &write("sandbox.play", &clicks(200))?, || None)
}

pub fn memory(bench: &Bench) -> Result<()> {
    const MOST: usize = 100_000;
    let game = bench.compiled(&write("sandbox.qsps", &generated("sandbox-game.mjs", 60)?)?)?;
    for count in [MOST / 100, MOST / 10, MOST] {
        // The player holds the whole walkthrough, so all are made as long with steps that do nothing.
        let walk = write("sandbox.play", &(clicks(count) + &"tick \n".repeat(MOST - count)))?;
        println!("{count:7} clicks: {:.1} MiB", resources(&playing(&game, &walk))?.1);
    }
    Ok(())
}

pub fn growth(bench: &Bench) -> Result<()> {
    const SIZES: [(&str, usize); 8] = [
        ("append cells", 100_000),
        ("append text", 30_000),
        ("append results", 30_000),
        ("walk text", 50_000),
        ("eat text", 50_000),
        ("insert keys", 20_000),
        ("fresh code", 100_000),
        ("locals", 2000),
    ];
    let game = source("growth.qsps");
    let engines = [bench.compiled(&game)?, bench.interpreted(&game)];
    println!("{:16}{:>9}{:>14}{:>14}{:>13}", "", "size", "compiled, ms", "at ten times", "interpreted");
    for (name, size) in SIZES {
        let seconds =
            |engine, size| Ok(time(engine, &write("growth.play", &format!("exec gs '{name}', {size}\n"))?)?.seconds);
        let times = engines.iter().flat_map(|engine| [seconds(engine, size), seconds(engine, 10 * size)]);
        let times = times.collect::<Result<Vec<_>>>()?;
        println!("{name:16}{size:9}{:14.2}{:13.1}x{:12.1}x", times[0] * 1e3, times[1] / times[0], times[3] / times[2]);
    }
    let mut table = Table::new(bench);
    for name in ["fresh code", "fresh text", "fresh names"] {
        table.race(name, &game, &write("growth.play", &format!("exec gs '{name}', 200000\n"))?, || None)?;
    }
    Ok(())
}
