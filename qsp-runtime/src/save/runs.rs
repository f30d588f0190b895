//! Between UTF-8 and the code units of a field, a run of characters at a time and with no branch for each.

/// What every code unit is lowered by.
pub(super) const SHIFT: u16 = 5;
pub(super) const RUN: usize = 16;

/// Writes the units of the characters that start in a run, and gives how many they are. The byte after the run may be
/// the second of its last character. None if any takes three bytes or more, or may need a stand-in.
#[inline(always)]
pub(super) fn encode_run(bytes: &[u8; RUN + 1], units: &mut [[u8; 2]; RUN]) -> Option<usize> {
    let any = |test: fn(u8) -> bool| bytes[..RUN].iter().fold(false, |any, &byte| any | test(byte));
    if any(|byte| (byte <= SHIFT as u8) | (byte == b'\n' + SHIFT as u8) | (byte >= 0xe0)) {
        return None;
    }
    if !any(|byte| byte >= 0x80) {
        *units = std::array::from_fn(|at| (u16::from(bytes[at]) - SHIFT).to_le_bytes());
        return Some(RUN);
    }
    let starting_at: [u16; RUN] = std::array::from_fn(|at| {
        let (lead, trail) = (u16::from(bytes[at]), u16::from(bytes[at + 1]));
        (if lead < 0x80 { lead } else { (lead & 0x1f) << 6 | trail & 0x3f }).wrapping_sub(SHIFT)
    });
    let mut count = 0;
    for (unit, byte) in starting_at.into_iter().zip(bytes) {
        units[count % RUN] = unit.to_le_bytes();
        count += usize::from(byte.cast_signed() >= -0x40);
    }
    Some(count)
}

/// Writes a run as UTF-8, and gives its length. None if a character takes three bytes or more.
#[inline(always)]
pub(super) fn decode_run(units: &[[u8; 2]; RUN], bytes: &mut [u8; 2 * RUN + 1]) -> Option<usize> {
    let units = units.map(|unit| u16::from_le_bytes(unit).saturating_add(SHIFT));
    match units.iter().fold(0, |bits, unit| bits | unit) {
        ..0x80 => {
            bytes[..RUN].copy_from_slice(&units.map(|unit| unit as u8));
            Some(RUN)
        }
        0x80..0x800 => {
            let pairs = units.map(|unit| if unit < 0x80 { unit } else { unit >> 6 | (unit & 0x3f) << 8 | 0x80c0 });
            let mut length = 0;
            for pair in pairs {
                bytes[length % (2 * RUN)..][..2].copy_from_slice(&pair.to_le_bytes());
                length += 1 + usize::from(pair >> 15);
            }
            Some(length)
        }
        _ => None,
    }
}
