//! A checkpoint as a file.
//!
//! After [`SIGNATURE`] come the version, the player's attachment, the clock, each part, the variables, and a CRC-32 of
//! all that. A number is four bytes, the lowest first, and a list or a string begins with its length.

use qsp_front::{ErrorKind, Phrase, Var};

use super::reader::Bytes;
use super::writer::Writer;
use super::{Checkpoint, Part, Pieces};
use crate::error::Error;
use crate::save::damaged;

const SIGNATURE: &[u8] = b"qspc checkpoint\n";
const VERSION: u32 = 1;

impl Checkpoint {
    /// The attachment is whatever else the player needs to go on from it.
    pub fn to_file(&self, attachment: &[u8]) -> Vec<u8> {
        let mut file = Writer(SIGNATURE.to_vec());
        file.number(VERSION.cast_signed());
        file.bytes(attachment);
        file.number(self.clock);
        self.parts.iter().for_each(|part| file.bytes(&part.joined()));
        self.variables.iter().for_each(|(_, piece)| file.0.extend_from_slice(piece));
        file.number(crc32fast::hash(&file.0).cast_signed());
        file.0
    }

    /// Gives the attachment too. What the parts hold is checked when they are restored.
    pub fn from_file(file: &[u8]) -> Result<(Self, &[u8]), Error> {
        let refusal = |english, russian| Error::from(ErrorKind::CannotLoadFile).because(Phrase::new(english, russian));
        let whole = file.split_last_chunk().filter(|(rest, sum)| crc32fast::hash(rest) == u32::from_le_bytes(**sum));
        let (rest, _) = whole.ok_or_else(|| damaged("its checksum is wrong", "не сходится контрольная сумма"))?;
        let rest = rest.strip_prefix(SIGNATURE).ok_or_else(|| refusal("it is no autosave", "это не автосохранение"))?;
        let mut file = Bytes(rest);
        if file.number()? != VERSION.cast_signed() {
            return Err(refusal("a later version of the player made it", "его записала более новая версия плеера"));
        }
        let (attachment, clock) = (file.bytes()?, file.number()?);
        let mut parts: [Pieces; Part::ALL.len()] = Default::default();
        for part in &mut parts {
            *part = Pieces::new(file.bytes()?, None);
        }
        Ok((Self { clock, parts, variables: vec![(Var::ARGS, file.0.into())] }, attachment))
    }
}
