//! What the interpreter is compared with: another process, a stored transcript, or another game.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use qsp_front::{Phrase, phrase};
use qsp_player::script::{Record, Step};
use serde::Deserialize;
use wait_timeout::ChildExt;

use super::difference::{Difference, Verdict};
use super::other_game::OtherGame;
use crate::disk;
use crate::failure::{Context, Result, bail, ensure};
use crate::play::Walk;
use crate::play::{Interpreter, Play};

/// What the interpreter is compared with. The JSON report has this name for it.
pub enum Rival {
    Engine(Engine),
    Stored(Stored),
    Game(Box<OtherGame>),
}

/// A command that takes a player's flags.
pub struct Engine {
    name: Phrase,
    /// Never empty.
    command: Vec<OsString>,
    seed: u32,
    timeout: Duration,
}

/// The records of some walks, one after another.
pub struct Stored(Vec<Vec<Record>>);

pub struct Transcript {
    pub records: Vec<Record>,
    /// Why there are no more.
    pub ending: Phrase,
    /// Whether the walk, as its author knew it, has just these steps.
    pub is_whole: bool,
    pub time: Option<Duration>,
}

impl Rival {
    pub fn name(&self) -> Phrase {
        match self {
            Self::Engine(engine) => engine.name.clone(),
            Self::Stored(_) => Phrase::new("expected", "эталон"),
            Self::Game(_) => Phrase::new("old", "старая"),
        }
    }

    /// Plays what the interpreter did. `index` counts the walks of one comparison.
    pub fn hold(&self, index: usize, play: &Play, ours: &Interpreter) -> Result<Verdict> {
        let transcript = match self {
            Self::Game(game) => return Ok(game.hold(play, ours)),
            Self::Engine(engine) => engine.play(&play.walk)?,
            Self::Stored(Stored(walks)) => Transcript {
                records: walks.get(index).cloned().unwrap_or_default(),
                ending: Phrase::new("the transcript ends", "протокол кончился"),
                is_whole: true,
                time: None,
            },
        };
        Ok(Verdict { time: transcript.time, difference: Difference::first(play, &transcript) })
    }
}

impl Engine {
    pub fn compiled(executable: &Path, seed: u32, step_budget: u64, timeout: Duration) -> Self {
        // The budget is only a net here: a step that the interpreter ended must not fail for being counted otherwise.
        let budget = step_budget.saturating_mul(4).to_string();
        let command = vec![executable.into(), "--variables".into(), "--step-budget".into(), budget.into()];
        Self { name: Phrase::new("compiled", "скомпилированная"), command, seed, timeout }
    }

    /// The game is added to a command that prints no record without it.
    pub fn other(line: &str, game: &Path, seed: u32, timeout: Duration) -> Result<Self> {
        // On Windows a backslash separates folders, and escapes nothing.
        let escaped = if cfg!(windows) { line.replace('\\', "\\\\") } else { line.to_owned() };
        let words = shlex::split(&escaped).filter(|words| !words.is_empty());
        let words =
            words.with_context(|| phrase!("--with {line:?} is not a command", "--with {line:?} — не команда"))?;
        let mut engine = Self {
            name: Phrase::new("other", "другая"),
            command: words.into_iter().map(Into::into).collect(),
            seed,
            timeout,
        };
        let start = Walk::new(vec![Step::Start.into()]);
        let as_written = engine.play(&start)?;
        if as_written.records.is_empty() {
            engine.command.push(game.into());
            ensure!(
                !engine.play(&start)?.records.is_empty(),
                "`{line}` prints no transcript: {}",
                "`{line}` не выводит протокол: {:#}",
                as_written.ending
            );
        }
        Ok(engine)
    }

    fn play(&self, walk: &Walk) -> Result<Transcript> {
        if walk.moves.is_empty() {
            return Ok(Transcript {
                records: Vec::new(),
                ending: Phrase::verbatim(""),
                is_whole: false,
                time: Some(Duration::ZERO),
            });
        }
        let folder = disk::temporary_folder()?;
        let [script, out, err] = ["walk.play", "out", "err"].map(|name| folder.path().join(name));
        disk::update(&script, walk.to_string().as_bytes())?;

        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).arg("--script").arg(&script);
        command.args(["--json", "--time", "--seed", &self.seed.to_string()]);
        command.stdin(Stdio::null()).stdout(File::create(&out)?).stderr(File::create(&err)?);
        let started = Instant::now();
        let mut child = command
            .spawn()
            .with_context(|| phrase!("cannot start {}", "не удалось запустить {}", self.command[0].display()))?;
        let status = child.wait_timeout(self.timeout)?;
        if status.is_none() {
            child.kill().and_then(|()| child.wait())?;
        }
        let elapsed = started.elapsed();

        let complaint = String::from_utf8_lossy(&fs::read(err)?).into_owned();
        let last_words = complaint.lines().next_back().unwrap_or_default();
        let (records, unreadable) = read_records(&out)?;
        let ending = match (status, unreadable) {
            (None, _) => phrase!("it was stopped after {} s", "остановлена через {} с", self.timeout.as_secs()),
            (_, Some(cause)) => cause,
            (Some(status), None) => {
                let english = format!("it ended ({status}) {last_words}").trim_end().to_owned();
                let code = status.code().map(|code| format!(" с кодом {code}")).unwrap_or_default();
                Phrase {
                    english: english.into(), russian: format!("программа завершилась{code}\n{last_words}").into()
                }
            }
        };
        Ok(Transcript { records, ending, is_whole: false, time: Some(running_time(last_words).unwrap_or(elapsed)) })
    }
}

/// Reads what `--time` prints.
fn running_time(line: &str) -> Option<Duration> {
    #[derive(Deserialize)]
    struct Seconds {
        run: f64,
    }
    Duration::try_from_secs_f64(serde_json::from_str::<Seconds>(line).ok()?.run).ok()
}

/// The records up to the first line that is none, and what is wrong with that line.
fn read_records(path: &Path) -> Result<(Vec<Record>, Option<Phrase>)> {
    let cannot_read = || disk::cannot_read(path);
    let mut records = Vec::new();
    for (number, line) in (1..).zip(BufReader::new(File::open(path).with_context(cannot_read)?).split(b'\n')) {
        let line = line.with_context(cannot_read)?;
        match serde_json::from_slice(&line) {
            Ok(record) => records.push(record),
            Err(_) if line.trim_ascii().is_empty() => {}
            Err(cause) => {
                return Ok((
                    records,
                    Some(phrase!("line {number} is not a record ({cause})", "строка {number} — не запись хода")),
                ));
            }
        }
    }
    Ok((records, None))
}

impl Stored {
    pub fn read(path: &Path) -> Result<Self> {
        ensure!(
            path.exists(),
            "{} does not exist; --bless writes it",
            "файла {} нет; его запишет --bless",
            path.display()
        );
        let (records, unreadable) = read_records(path)?;
        if let Some(cause) = unreadable {
            bail!("{}: {cause}", "{}: {cause:#}", path.display());
        }
        let is_start = |record: &Record| record.step.parse() == Ok(Step::Start);
        ensure!(
            records.first().is_some_and(is_start),
            "{} does not begin with the game's start",
            "{} начинается не со старта игры",
            path.display()
        );
        Ok(Self(records.chunk_by(|_, next| !is_start(next)).map(<[_]>::to_vec).collect()))
    }

    /// Variables are left out, so that the file changes only with what a player would see.
    pub fn write(path: &Path, plays: &[Play]) -> Result<()> {
        let mut text = String::new();
        for mut record in plays.iter().flat_map(|play| &play.records).cloned() {
            record.variables = None;
            text += &(serde_json::to_string(&record)? + "\n");
        }
        disk::update(path, text.as_bytes()).map(drop)
    }

    pub fn walks(&self) -> Result<Vec<Walk>> {
        self.0.iter().map(|records| Walk::behind(records)).collect()
    }
}
