//! Times `kernels.qsps` compiled, interpreted and, if one is given, on a peer that speaks the transcript format:
//!
//! ```text
//! cargo bench -p qsp-tests -- [--with 'COMMAND …'] [KERNEL…]
//! ```
//!
//! Each kernel is also run at a tenth of its size, to show how its cost grows.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use qsp_runtime::{Game, Program};
use serde_json::Value;

static KERNELS: Program = qsp_macros::include_qsp!("benches/kernels.qsps", strict = true);

const SIZES: [(&str, u32); 11] = [
    ("gcd", 200_000),
    ("paths", 500),
    ("countdown", 1_000_000),
    ("append cells", 1_000_000),
    ("append text", 30_000),
    ("walk text", 50_000),
    ("insert keys", 100_000),
    ("patterns", 200_000),
    ("blocks", 200_000),
    ("fresh code", 200_000),
    ("screens", 200_000),
];
const RUNS: usize = 3;

/// Seconds, and the main pane afterwards.
type Timing = (f64, String);
type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> Fallible<()> {
    let mut words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let peer =
        words.iter().position(|word| word == "--with").and_then(|at| words.drain(at..words.len().min(at + 2)).nth(1));
    let compiled = |code: &str| play(Game::new(&KERNELS), code);
    let interpreted = |code: &str| play(Game::interpret(include_bytes!("kernels.qsps"), None)?, code);

    println!("{:14}{:>13}{:>12}{:>18}{:>11}", "", "compiled, ms", "at a tenth", "vs. interpreted", "vs. peer");
    for (name, size) in SIZES.into_iter().filter(|(name, _)| words.is_empty() || words.iter().any(|word| word == name))
    {
        let code = format!("gs '{name}', {size}");
        let (seconds, result) = best(|| compiled(&code))?;
        let ratio = |(other, other_result): Timing| match other_result == result {
            true => Ok(format!("{:.1}x", other / seconds)),
            false => Err(format!("{name}: the engines disagree: {result:?} and {other_result:?}")),
        };
        let tenth = best(|| compiled(&format!("gs '{name}', {}", size / 10)))?.0;
        let interpreted = ratio(best(|| interpreted(&code))?)?;
        let peer = peer.as_deref().map(|peer| best(|| play_on_peer(peer, &code))).transpose()?;
        let peer = peer.map(ratio).transpose()?.unwrap_or_else(|| "-".into());
        println!("{name:14}{:13.2}{:12.2}{interpreted:>18}{peer:>11}", seconds * 1e3, tenth * 1e3);
    }
    Ok(())
}

fn best(run: impl Fn() -> Fallible<Timing>) -> Fallible<Timing> {
    let runs = (0..RUNS).map(|_| run()).collect::<Fallible<Vec<_>>>()?;
    Ok(runs.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default())
}

fn play(mut game: Game, code: &str) -> Fallible<Timing> {
    game.start()?;
    let started = Instant::now();
    game.exec(code)?;
    Ok((started.elapsed().as_secs_f64(), game.main_text().to_owned()))
}

fn play_on_peer(peer: &str, code: &str) -> Fallible<Timing> {
    let script = concat!(env!("CARGO_TARGET_TMPDIR"), "/kernel.play");
    std::fs::write(script, format!("exec {code}\n"))?;
    let mut words = peer.split_whitespace();
    let mut command = Command::new(words.next().ok_or("--with needs a command")?);
    command.args(words).arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/kernels.qsps"));
    let output = command.args(["--script", script, "--json", "--last", "--time"]).output()?;
    let last_line =
        |bytes| serde_json::from_str::<Value>(String::from_utf8_lossy(bytes).lines().last().unwrap_or_default());
    let (record, times) = (last_line(&output.stdout)?, last_line(&output.stderr)?);
    let timing = times["run"].as_f64().zip(record["main"].as_str().map(str::to_owned));
    Ok(timing.ok_or("the peer gave no time or no record")?)
}
