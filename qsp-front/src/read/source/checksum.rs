//! The checksums by which a save recognises its game.
//!
//! One is CRC-32. The older is a variant that starts from zero, shifts with sign extension and flips fixed bits after
//! each byte. Apart from those flips it is linear, so a block of bytes is taken at once by adding up, from tables, what
//! each byte of the block and of the state has turned into by the block's end.

use std::sync::LazyLock;

use super::Checksums;
use crate::Dialect;
use crate::language::dialect::rules::Checksum;

const POLYNOMIAL: u32 = 0xEDB8_8320;
const FLIPS: i32 = 0xD202_EF8D_u32.cast_signed();
const BLOCK: usize = 16;

/// What a value in each byte of the state, then in each byte of a block, adds to the state after the block. As a constant it
/// would add 17 kB to a page.
static SHARES: LazyLock<[[i32; 256]; 4 + BLOCK]> = LazyLock::new(shares);
/// What the flips add over a block.
const BLOCK_FLIPS: i32 = after_zeros(0, BLOCK, FLIPS);

impl Checksums {
    /// The checksums of a binary game file.
    pub fn of(file: &[u8]) -> Self {
        Self { legacy: legacy(file), crc32: crc32fast::hash(file).cast_signed() }
    }

    pub fn in_dialect(self, dialect: Dialect) -> i32 {
        match dialect.rules().checksum {
            Checksum::Legacy => self.legacy,
            Checksum::Padded => after_zeros(self.legacy, 3, FLIPS),
            Checksum::Crc32 => self.crc32,
        }
    }

    /// Whether any dialect has this checksum for the game. Old players of 5.7 that open a game by its path pad it too.
    pub fn include(self, checksum: i32) -> bool {
        Dialect::ALL.iter().any(|&dialect| self.in_dialect(dialect) == checksum)
    }
}

fn legacy(file: &[u8]) -> i32 {
    let ((blocks, rest), tables) = (file.as_chunks::<BLOCK>(), &*SHARES);
    let add = |sum: i32, (&byte, shares): (&u8, &[i32; 256])| sum ^ shares[usize::from(byte)];
    let state = blocks.iter().fold(0, |state: i32, block| {
        let from_block = block.iter().zip(&tables[4..]).fold(BLOCK_FLIPS, add);
        state.to_le_bytes().iter().zip(tables).fold(from_block, add)
    });
    rest.iter().fold(state, |state, &byte| after_zeros(state ^ i32::from(byte), 1, FLIPS))
}

const fn after_zeros(mut state: i32, mut count: usize, flips: i32) -> i32 {
    while count > 0 {
        let mut remainder = state.cast_unsigned() & 0xFF;
        let mut bit = 0;
        while bit < 8 {
            remainder = (remainder >> 1) ^ (POLYNOMIAL * (remainder & 1));
            bit += 1;
        }
        state = remainder.cast_signed() ^ (state >> 8) ^ flips;
        count -= 1;
    }
    state
}

fn shares() -> [[i32; 256]; 4 + BLOCK] {
    let mut tables = [[0; 256]; 4 + BLOCK];
    for at in 0..tables.len() * 256 {
        let (place, value) = (at / 256, at % 256);
        let lowest_bit = value & value.wrapping_neg();
        tables[place][value] = if value != lowest_bit {
            tables[place][lowest_bit] ^ tables[place][value ^ lowest_bit]
        } else if place < 4 {
            after_zeros((value as i32) << (8 * place), BLOCK, 0)
        } else {
            after_zeros(value as i32, 4 + BLOCK - place, 0)
        };
    }
    tables
}
