//! The files that go inside an executable.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use qsp_player::parcel;

use crate::disk;

/// Each by its path from the game's folder.
#[derive(Default)]
pub struct Contents(BTreeMap<String, Content>);

enum Content {
    OnDisk(PathBuf),
    Made(Vec<u8>),
}

impl Contents {
    pub fn add_file(&mut self, path: &str, file: &Path) {
        self.0.insert(path.to_owned(), Content::OnDisk(file.to_owned()));
    }

    pub fn add_bytes(&mut self, path: &str, bytes: Vec<u8>) {
        self.0.insert(path.to_owned(), Content::Made(bytes));
    }

    pub fn size(&self) -> u64 {
        let size = |content: &Content| match content {
            Content::OnDisk(file) => file.metadata().map_or(0, |file| file.len()),
            Content::Made(bytes) => bytes.len() as u64,
        };
        self.0.values().map(size).sum()
    }

    /// Changes when they do, and is found without reading those on the disk.
    pub fn stamp(&self) -> u32 {
        let mut stamp = crc32fast::Hasher::new();
        for (path, content) in &self.0 {
            stamp.update(path.as_bytes());
            match content {
                Content::OnDisk(file) => {
                    let state = file.metadata().ok().map(|file| (file.len(), file.modified().ok()));
                    stamp.update(format!("{file:?}{state:?}").as_bytes());
                }
                Content::Made(bytes) => stamp.update(bytes),
            }
        }
        stamp.finalize()
    }

    pub fn write_parcel(&self, output: impl Write) -> Result<()> {
        let mut parcel = parcel::Writer::new(output)?;
        for (path, content) in &self.0 {
            match content {
                Content::OnDisk(file) => File::open(file).and_then(|it| parcel.add(path, it.metadata()?.len(), it)),
                Content::Made(bytes) => parcel.add(path, bytes.len() as u64, bytes.as_slice()),
            }
            .with_context(|| format!("cannot pack {path}"))?;
        }
        Ok(())
    }

    /// Writes each as a file within the folder, and gives their paths.
    pub fn write_files(&self, folder: &Path) -> Result<Vec<String>> {
        for (path, content) in &self.0 {
            match content {
                Content::OnDisk(file) => disk::copy(file, &folder.join(path))?,
                Content::Made(bytes) => drop(disk::update(&folder.join(path), bytes)?),
            }
        }
        Ok(self.0.keys().cloned().collect())
    }
}
