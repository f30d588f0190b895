//! Drives cargo, and turns what it says into a few lines of progress.

use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fmt, thread};

use anyhow::{Context, Result};
use serde::Deserialize;
use serde_json::to_string;

use crate::console::{self, Ticker};
use crate::toolchain::{MISSING, Toolchain};

const ENCODED_FLAGS: &str = "CARGO_ENCODED_RUSTFLAGS";
/// How much of cargo's complaint is shown, from its first error.
const SHOWN_LINES: usize = 40;
/// What cargo says when the toolchain, the network or the machine is at fault.
const OUTER_CAUSES: &[&str] = &[
    "error: linker `",
    "requires rustc",
    "rustup could not",
    "failed to download",
    "failed to get `",
    "No space left",
    "(signal: 9",
    "(signal: 2,",
    "memory allocation of",
    "out of memory",
];

pub struct Build<'a> {
    pub workspace: &'a Path,
    pub target_folder: &'a Path,
    pub toolchain: &'a Toolchain,
    pub triple: &'a str,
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

pub struct Executable {
    pub path: PathBuf,
    /// Whether cargo found it up to date, and so did not write it.
    pub is_from_before: bool,
}

/// Why cargo made no executable.
#[derive(Debug)]
pub enum Failure {
    CannotStart(io::Error),
    /// Something must be installed, as this says.
    Lack(String),
    Complaint {
        said: String,
        workspace: PathBuf,
    },
}

impl Failure {
    /// Whether it would fail in the same way with an empty cache.
    pub fn has_outer_cause(&self) -> bool {
        match self {
            Self::CannotStart(_) | Self::Lack(_) => true,
            Self::Complaint { said, .. } => OUTER_CAUSES.iter().any(|cause| said.contains(cause)),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CannotStart(error) if error.kind() == io::ErrorKind::NotFound => f.write_str(MISSING),
            Self::CannotStart(error) => write!(f, "cannot start cargo: {error}"),
            Self::Lack(advice) => f.write_str(advice),
            Self::Complaint { said, workspace } => {
                write!(f, "cargo could not build the game; its Rust project is in {}", workspace.display())?;
                said[said.find("error").unwrap_or(0)..].lines().take(SHOWN_LINES).try_for_each(|it| write!(f, "\n{it}"))
            }
        }
    }
}

impl std::error::Error for Failure {}

#[derive(Default)]
struct Outcome {
    executable: Option<Executable>,
    /// Whether cargo got as far as compiling.
    began: bool,
    complaint: String,
}

impl Build<'_> {
    /// The network is used only if crates are missing.
    pub fn run(&self) -> Result<Executable> {
        let mut outcome = self.attempt(&["--offline"])?;
        if !outcome.began && outcome.complaint.contains("offline") {
            console::status("Fetching", "the crates that the runtime needs");
            outcome = self.attempt(&[])?;
        }
        let Outcome { executable, complaint, .. } = outcome;
        let failure = || match self.toolchain.advice(self.triple, &complaint) {
            Some(advice) => Failure::Lack(advice),
            None => Failure::Complaint { said: complaint, workspace: self.workspace.to_owned() },
        };
        Ok(executable.ok_or_else(failure)?)
    }

    /// With a target named, build scripts and macros do not get the flags, some of which they could not take.
    fn add_rustc_flags(&self, command: &mut Command) -> Result<()> {
        let flags = self.toolchain.flags(self.triple, self.workspace)?;
        let plain = || env::var("RUSTFLAGS").map(|flags| flags.split_whitespace().collect::<Vec<_>>().join("\x1f"));
        // The user's own, in the environment, would hide any from a configuration.
        match env::var(ENCODED_FLAGS).or_else(|_| plain()) {
            Ok(given) => command.env(ENCODED_FLAGS, format!("{given}\x1f{}", flags.join("\x1f")).trim_matches('\x1f')),
            Err(_) => command.args(["--config", &format!("target.'cfg(all())'.rustflags = {}", to_string(&flags)?)]),
        };
        Ok(())
    }

    fn attempt(&self, flags: &[&str]) -> Result<Outcome> {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        command.args(["build", "--release", "--quiet", "--message-format=json-render-diagnostics"]).args(flags);
        command.arg("--target-dir").arg(self.target_folder).args(["--target", self.triple]);
        self.add_rustc_flags(&mut command)?;
        command.current_dir(self.workspace).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut cargo = command.spawn().map_err(Failure::CannotStart)?;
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
                    let made = artifact.executable.map(|path| Executable { path, is_from_before: artifact.fresh });
                    outcome.executable = made.or(outcome.executable);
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
