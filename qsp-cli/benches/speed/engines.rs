//! Runs `qspc`, its executables and the peer, and reads their times.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

const RUNS: usize = 3;

/// A program and its first arguments.
pub type Engine = Vec<OsString>;

pub struct Bench {
    qspc: PathBuf,
    dialect: String,
    peer: Option<Engine>,
}

/// The median time inside an engine, and the main pane at the end.
pub struct Timing {
    pub seconds: f64,
    pub main: String,
}

pub fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches").join(name)
}

/// The same path each time, so that the build cache knows a game again.
pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub fn write(name: &str, text: &str) -> Result<PathBuf> {
    fs::write(scratch(name), text)?;
    Ok(scratch(name))
}

/// Status 1 is an error in the game, which a walk may well meet.
pub fn run(command: &mut Command) -> Result<Output> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(matches!(output.status.code(), Some(0 | 1)), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(output)
}

/// What one of the scripts that write games prints.
pub fn generated(script: &str, size: u32) -> Result<String> {
    Ok(String::from_utf8(run(Command::new("node").arg(source(script)).arg(size.to_string()))?.stdout)?)
}

/// Wall-clock seconds, and the MiB of the largest process.
pub fn resources(command: &Command) -> Result<(f64, f64)> {
    let mut timed = Command::new("time");
    timed.args(["-f", "%e %M"]).arg(command.get_program()).args(command.get_args());
    let report = String::from_utf8(run(&mut timed)?.stderr)?;
    let (seconds, kibibytes) = report.lines().last().and_then(|line| line.split_once(' ')).context("no figures")?;
    Ok((seconds.parse()?, kibibytes.parse::<f64>()? / 1024.0))
}

pub fn playing(engine: &Engine, walk: &Path) -> Command {
    let mut command = Command::new(&engine[0]);
    command.args(&engine[1..]).arg("--script").arg(walk).args(["--seed", "1", "--json", "--last", "--time"]);
    command
}

pub fn time(engine: &Engine, walk: &Path) -> Result<Timing> {
    let last_line = |bytes: &[u8]| serde_json::from_str(String::from_utf8_lossy(bytes).lines().last()?).ok();
    let once = |_| {
        let Output { stdout, stderr, .. } = run(&mut playing(engine, walk))?;
        let (record, times): (Value, Value) = last_line(&stdout).zip(last_line(&stderr)).context("no transcript")?;
        let (seconds, main) = times["run"].as_f64().zip(record["main"].as_str()).context("no time or no record")?;
        Ok(Timing { seconds, main: main.to_owned() })
    };
    let mut timings = (0..RUNS).map(once).collect::<Result<Vec<_>>>()?;
    timings.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(timings.swap_remove(RUNS / 2))
}

impl Bench {
    pub fn new(qspc: PathBuf, dialect: String, peer: Option<&str>) -> Result<Self> {
        let words = |line| shlex::split(line).filter(|words| !words.is_empty()).context("--with needs a command");
        let peer = peer.map(words).transpose()?.map(|words| words.into_iter().map(Into::into).collect());
        Ok(Self { qspc, dialect, peer })
    }

    pub fn qspc(&self, verb: &str, game: &Path) -> Command {
        let mut command = Command::new(&self.qspc);
        command.arg(verb).arg(game).args(["--dialect", &self.dialect]);
        command
    }

    pub fn executable() -> PathBuf {
        scratch("game").with_extension(std::env::consts::EXE_EXTENSION)
    }

    pub fn building(&self, game: &Path) -> Command {
        let mut command = self.qspc("build", game);
        command.arg("-o").arg(Self::executable());
        command
    }

    pub fn compiled(&self, game: &Path) -> Result<Engine> {
        run(&mut self.building(game)).map(|_| vec![Self::executable().into()])
    }

    pub fn interpreted(&self, game: &Path) -> Engine {
        let command = self.qspc("run", game);
        [command.get_program()].into_iter().chain(command.get_args()).map(Into::into).collect()
    }

    pub fn peer(&self, game: &Path) -> Option<Engine> {
        self.peer.as_ref().map(|peer| [&peer[..], &[game.into()]].concat())
    }
}
