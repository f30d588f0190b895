//! The container in which an executable carries a game's files.
//!
//! After [`MAGIC`], each file is the length of its path and of its content, as 64-bit little-endian numbers, and then
//! the two. A parcel is read only by the player that it was put into, so the format can change with the version.

use std::io::{self, Read, Write};

use crate::Assets;

const MAGIC: &[u8] = b"qspc parcel\n";

/// The game's icon, as a PNG picture.
pub const ICON: &str = ".qspc/icon.png";
/// The icon of a game that has none.
pub const DEFAULT_ICON: &[u8] = include_bytes!("icon.png");

/// Makes a parcel, file by file.
pub struct Writer<W>(W);

impl<W: Write> Writer<W> {
    /// Starts one with no files.
    pub fn new(mut output: W) -> io::Result<Self> {
        output.write_all(MAGIC).map(|()| Self(output))
    }

    /// Adds a file of `size` bytes, by its path from the game's folder.
    pub fn add(&mut self, path: &str, size: u64, content: impl Read) -> io::Result<()> {
        self.0.write_all(&[&(path.len() as u64).to_le_bytes(), &size.to_le_bytes(), path.as_bytes()].concat())?;
        if io::copy(&mut content.take(size), &mut self.0)? < size {
            return Err(io::Error::other("it changed while it was being read"));
        }
        Ok(())
    }
}

/// The files of a parcel. None if it is damaged.
pub fn open(parcel: &'static [u8]) -> Option<Assets> {
    let (mut rest, mut files) = (parcel.strip_prefix(MAGIC)?, Vec::new());
    while !rest.is_empty() {
        let mut length = || usize::try_from(u64::from_le_bytes(rest.split_off(..8)?.try_into().ok()?)).ok();
        let (path, content) = (length()?, length()?);
        files.push((str::from_utf8(rest.split_off(..path)?).ok()?, rest.split_off(..content)?));
    }
    Some(files.leak())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_come_back_and_a_cut_one_is_noticed() {
        let files: Assets = &[("Карта.png", b"map"), ("empty", b""), ("last", b"\0\n")];
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes).unwrap();
        files.iter().for_each(|&(path, content)| writer.add(path, content.len() as u64, content).unwrap());
        let bytes: &[u8] = bytes.leak();
        assert_eq!(open(bytes), Some(files));
        assert!((1..22).all(|cut| open(&bytes[..bytes.len() - cut]).is_none()));
        assert!(Writer::new(Vec::new()).unwrap().add("shrunk", 2, &b"a"[..]).is_err());
    }
}
