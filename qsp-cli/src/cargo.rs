//! Drives cargo, and turns what it says into a few lines of progress.

use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use serde::Deserialize;

use crate::console::{self, Ticker};

const MISSING: &str = "building needs cargo, which is not on the PATH. Install Rust from https://rustup.rs and open a \
                       new terminal. `qspc run` plays a game without it";
/// On Linux, code that may be loaded anywhere calls the runtime through a table, and takes 24 bytes of the file for each
/// pointer in its data. With a target named, build scripts and macros do not get the flag, which they could not take.
const FIXED_ADDRESSES: &str = r#"target.x86_64-unknown-linux-gnu.rustflags = ["-Crelocation-model=static"]"#;
/// How much of cargo's complaint is shown, from its first error.
const SHOWN_LINES: usize = 40;

pub struct Build<'a> {
    pub workspace: &'a Path,
    pub target_folder: &'a Path,
    pub target: Option<&'a str>,
    /// What the names of the game's own crates start with, and how many of them there are.
    pub own_prefix: &'a str,
    pub own_count: usize,
}

#[derive(Deserialize)]
struct Artifact {
    target: Named,
    fresh: bool,
    executable: Option<PathBuf>,
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

#[derive(Default)]
struct Outcome {
    executable: Option<PathBuf>,
    /// Whether cargo got as far as compiling.
    began: bool,
    complaint: String,
}

impl Build<'_> {
    /// The path of the executable. The network is used only if crates are missing.
    pub fn run(&self) -> Result<PathBuf> {
        let mut outcome = self.attempt(&["--offline"])?;
        if !outcome.began && outcome.complaint.contains("offline") {
            console::status("Fetching", "the crates that the runtime needs");
            outcome = self.attempt(&[])?;
        }
        if let Some(executable) = outcome.executable {
            return Ok(executable);
        }
        let start = outcome.complaint.find("error").unwrap_or(0);
        outcome.complaint[start..].lines().take(SHOWN_LINES).for_each(console::say);
        bail!("cargo could not build the game; its Rust project is in {}", self.workspace.display())
    }

    fn attempt(&self, flags: &[&str]) -> Result<Outcome> {
        let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        command.args(["build", "--release", "--quiet", "--message-format=json-render-diagnostics"]).args(flags);
        command.arg("--target-dir").arg(self.target_folder);
        command.args(["--target", self.target.unwrap_or("host-tuple"), "--config", FIXED_ADDRESSES]);
        command.current_dir(self.workspace).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut cargo = match command.spawn() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => bail!(MISSING),
            started => started.context("cannot start cargo")?,
        };
        let (stdout, mut stderr) = cargo.stdout.take().zip(cargo.stderr.take()).context("cannot read from cargo")?;
        let (sender, lines) = mpsc::channel();
        let mut complaint = Vec::new();
        let outcome = thread::scope(|scope| {
            scope.spawn(|| stderr.read_to_end(&mut complaint));
            scope
                .spawn(move || BufReader::new(stdout).lines().map_while(Result::ok).try_for_each(|it| sender.send(it)));
            self.follow(&lines)
        });
        let succeeded = cargo.wait()?.success();
        let complaint = String::from_utf8_lossy(&complaint).into_owned();
        Ok(Outcome { executable: outcome.executable.filter(|_| succeeded), complaint, ..outcome })
    }

    fn follow(&self, lines: &mpsc::Receiver<String>) -> Outcome {
        let (mut outcome, mut ticker, start) = (Outcome::default(), Ticker::default(), Instant::now());
        let (mut shared, mut own) = (0, 0);
        loop {
            let line = match lines.recv_timeout(Duration::from_millis(250)) {
                Ok(line) => line,
                Err(RecvTimeoutError::Timeout) => String::new(),
                Err(RecvTimeoutError::Disconnected) => break,
            };
            outcome.began |= !line.is_empty();
            match serde_json::from_str::<Artifact>(&line) {
                Ok(artifact) if artifact.target.name.starts_with(self.own_prefix) => {
                    own += 1;
                    outcome.executable = artifact.executable.or(outcome.executable);
                }
                Ok(artifact) if !artifact.fresh => {
                    if shared == 0 {
                        ticker.clear();
                        console::status("Preparing", "the runtime, once for all games; this takes a few minutes");
                    }
                    shared += 1;
                }
                _ => {}
            }
            let done = match own {
                0 if shared > 0 => format!("{} of the runtime", console::count(shared, "crate")),
                _ => format!("{own} of {} of the game", console::count(self.own_count, "part")),
            };
            ticker.show("Built", &format!("{done}, {} s", start.elapsed().as_secs()));
        }
        ticker.clear();
        outcome
    }
}
