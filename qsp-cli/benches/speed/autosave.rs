//! What it costs a person's play to be kept: a checkpoint after each move, undo, the journal and the autosave.

use std::fs::{self, File};
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use qsp_runtime::Game;
use qsp_runtime::player::PlayerGame;

use crate::engines::{Bench, generated, scratch, time, write};
use crate::playing::clicks;

const TIMED_MOVES: usize = 2000;

pub fn measure(bench: &Bench, moves: usize) -> Result<()> {
    let source = generated("sandbox-game.mjs", 60)?;
    let compiled = bench.compiled(&write("sandbox.qsps", &source)?)?;
    let per_move = |seconds: f64| seconds * 1e3 / TIMED_MOVES as f64;
    let scripted = time(&compiled, &write("sandbox.play", &clicks(TIMED_MOVES))?)?.seconds;
    println!("the game's code:           {:.3} ms a move", per_move(scripted));
    in_parts(&source)?;

    // The plain player takes its lines as a person's, and lays out each page too.
    let play = |moves: usize| -> Result<(f64, f64)> {
        _ = fs::remove_dir_all(scratch("saves"));
        let mut player = Command::new("time");
        player
            .args(["-f", "%e %M"])
            .args(&compiled)
            .args(["--ui", "plain", "--seed", "1", "--saves"])
            .arg(scratch("saves"));
        let lines = File::open(write("sandbox.keys", &clicks(moves).replace("act ", ""))?)?;
        let report = String::from_utf8(player.stdin(lines).stdout(Stdio::null()).output()?.stderr)?;
        let (seconds, kibibytes) = report.lines().last().and_then(|line| line.split_once(' ')).context("no figures")?;
        Ok((seconds.parse()?, kibibytes.parse::<f64>()? / 1024.0))
    };
    println!("the plain player, in all:  {:.3} ms a move", per_move(play(TIMED_MOVES)?.0 - play(0)?.0));
    for count in [moves / 100, moves / 10, moves] {
        println!("{count:7} moves: {:.1} MiB", play(count)?.1);
    }
    Ok(())
}

fn in_parts(source: &str) -> Result<()> {
    let mut game = Game::interpret(source.as_bytes(), None)?;
    game.set_seed(1);
    game.start()?;
    let (mut present, mut seconds, mut random) = (game.checkpoint(None)?, 0.0, fastrand::Rng::with_seed(1));
    for _ in 0..TIMED_MOVES {
        game.run_action(random.usize(..4))?;
        let started = Instant::now();
        let next = game.checkpoint(Some(&present))?;
        std::hint::black_box((next.is_same_state(&present), next.size_apart_from(Some(&present))));
        present = next;
        seconds += started.elapsed().as_secs_f64();
    }
    println!("a checkpoint, for undo:    {:.3} ms a move", seconds * 1e3 / TIMED_MOVES as f64);
    let (started, bytes) = (Instant::now(), present.to_file(&[]));
    let mut file = File::create(scratch("autosave"))?;
    file.write_all(&bytes).and_then(|()| file.sync_all())?;
    let time = started.elapsed().as_secs_f64() * 1e3;
    println!("writing it, {:4} kB:       {time:.3} ms, at most once a second", bytes.len() / 1000);
    Ok(())
}
