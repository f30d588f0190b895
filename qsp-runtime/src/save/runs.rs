//! Between UTF-8 and the code units of a field, four characters at a time.

/// What every code unit is lowered by.
pub(super) const SHIFT: u16 = 5;

/// A word of four code units, each of them this.
pub(super) const fn each(unit: u16) -> u64 {
    unit as u64 * 0x0001_0001_0001_0001
}

/// The code units of the ASCII or the two-byte characters that these bytes start with, up to four, with how many they
/// are and how many bytes they took. Control characters end a run, as some need a stand-in.
#[inline(always)]
pub(super) fn encode_run(bytes: [u8; 8]) -> (u64, usize, usize) {
    let word = u64::from_le_bytes(bytes);
    if bytes[0].is_ascii() {
        let pairs = (word & 0xffff) | (word & 0xffff_0000) << 16;
        let units = (pairs | pairs << 8) & each(0xff);
        let count = ((units | !(units + each(0x60))) & each(0x80)).trailing_zeros() as usize / 16;
        return (units, count, count);
    }
    let count = ((word & each(0xc0e0)) ^ each(0x80c0)).trailing_zeros() as usize / 16;
    ((word & each(0x1f)) << 6 | (word >> 8) & each(0x3f), count, 2 * count)
}

/// The reverse of [`encode_run`] for four units of a field: UTF-8, how many units it is, and how many bytes.
#[inline(always)]
pub(super) fn decode_run(shifted: u64) -> (u64, usize, usize) {
    let units = (shifted & each(0x7fff)) + each(SHIFT);
    let beyond = |limit: u16| (units | shifted) & each(!(limit - 1));
    if beyond(0x80) as u16 == 0 {
        let (pairs, count) =
            ((units & each(0xff)) | (units & each(0xff)) >> 8, beyond(0x80).trailing_zeros() as usize / 16);
        return ((pairs & 0xffff) | (pairs >> 16) & 0xffff_0000, count, count);
    }
    let ascii = !((units & each(0x7ff)) + each(0x780)) & each(0x800);
    let count = (beyond(0x800) | ascii).trailing_zeros() as usize / 16;
    ((units >> 6) & each(0x1f) | (units & each(0x3f)) << 8 | each(0x80c0), count, 2 * count)
}
