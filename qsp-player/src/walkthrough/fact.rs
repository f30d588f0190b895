//! What the world outside did during a step of a real play, so that the scripted world can do the same.

use std::fmt;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use qsp_front::read::source::DEFAULT_FILE_SIZE;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the manual's page on walkthroughs has the lines")]
pub enum Fact {
    Seed(u32),
    /// The milliseconds that passed before each reading of the clock, and how many readings in a row had them.
    Clock(Vec<(u32, u32)>),
    /// The sound had ended when the step asked after it for this time, from 1.
    Ended {
        question: u32,
        path: String,
    },
    /// It holds from here on.
    Version {
        topic: String,
        answer: String,
    },
    /// A start or a restart loads this save, or restores this checkpoint, instead.
    From(Save),
    /// What `opengame` finds.
    File(Save),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Save {
    /// Its location for [`Fact::From`], and its name for [`Fact::File`].
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chapter: Option<String>,
    /// Deflated, in base 64. None if there is no such save.
    data: Option<String>,
}

impl Save {
    pub fn new(name: &str, chapter: Option<String>, bytes: Option<&[u8]>) -> Self {
        let data = bytes.map(|bytes| BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec(bytes, 3)));
        Self { name: name.to_owned(), chapter, data }
    }

    /// Damaged data gives no bytes, which the game refuses as it would any damaged save.
    pub fn bytes(&self) -> Option<Vec<u8>> {
        let packed = BASE64_STANDARD.decode(self.data.as_ref()?).unwrap_or_default();
        Some(miniz_oxide::inflate::decompress_to_vec_with_limit(&packed, DEFAULT_FILE_SIZE).unwrap_or_default())
    }

    pub fn size(&self) -> usize {
        self.name.len() + self.data.as_ref().map_or(0, String::len)
    }
}

impl Fact {
    pub(super) fn parse(line: &str) -> Option<Self> {
        let run = |word: &str| {
            let (time, count) = word.split_once('*').unwrap_or((word, "1"));
            time.parse().ok().zip(count.parse().ok().filter(|&count| count > 0))
        };
        Some(match line.split_once(' ')? {
            ("seed", number) => Self::Seed(number.trim().parse().ok()?),
            ("clock", runs) => Self::Clock(runs.split_whitespace().map(run).collect::<Option<_>>()?),
            ("ended", rest) => {
                let (question, path) = rest.split_once(' ')?;
                Self::Ended { question: question.parse().ok()?, path: path.to_owned() }
            }
            ("version", rest) => {
                let (topic, answer) = rest.split_once(' ')?;
                Self::Version { topic: topic.to_owned(), answer: answer.to_owned() }
            }
            ("from", json) => Self::From(serde_json::from_str(json).ok()?),
            ("file", json) => Self::File(serde_json::from_str(json).ok()?),
            _ => return None,
        })
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let json = |save| serde_json::to_string(save).or(Err(fmt::Error));
        match self {
            Self::Seed(seed) => write!(f, "seed {seed}"),
            Self::Clock(runs) => {
                f.write_str("clock")?;
                runs.iter().try_for_each(|run| match run {
                    (time, 1) => write!(f, " {time}"),
                    (time, count) => write!(f, " {time}*{count}"),
                })
            }
            Self::Ended { question, path } => write!(f, "ended {question} {path}"),
            Self::Version { topic, answer } => write!(f, "version {topic} {answer}"),
            Self::From(save) => write!(f, "from {}", json(save)?),
            Self::File(save) => write!(f, "file {}", json(save)?),
        }
    }
}
