//! How running code is abandoned.

use std::fmt;
use std::num::NonZeroI32;

use qsp_front::ErrorKind;

pub type Flow<T = ()> = Result<T, Stop>;

/// An error, or a `goto` or a load after which nothing that was running goes on.
///
/// Nothing is undone on the way out. The step's end drops the locals, and finds the location still in the machine.
///
/// It is one number, so that a [`Flow`] comes back in a register: WebAssembly returns anything more through memory. The
/// lowest byte tells the reason and the rest the line, or the sign bit is set until that is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stop(NonZeroI32);

const REASON_BITS: u32 = u8::BITS;
const NO_LINE: i32 = i32::MIN;
/// An error further down is reported on this line.
const LAST_LINE: u32 = i32::MAX.cast_unsigned() >> REASON_BITS;

impl Stop {
    pub(crate) const MOVED: Self = Self(NonZeroI32::MAX);

    pub(crate) fn error(self) -> Option<ErrorKind> {
        ErrorKind::ALL.get(usize::from(self.0.get() as u8 >> 1)).copied()
    }

    pub(crate) fn line(self) -> Option<u32> {
        u32::try_from(self.0.get() >> REASON_BITS).ok()
    }

    /// The first line that an error is given on its way out is the one it is reported on.
    ///
    /// It has no branch, since in WebAssembly it is inlined: a browser takes longer to compile a call than this.
    #[cfg_attr(target_family = "wasm", inline(always))]
    #[cfg_attr(not(target_family = "wasm"), cold, inline(never))]
    #[must_use]
    pub fn at(self, line: u32) -> Self {
        let change = NO_LINE | (line.min(LAST_LINE) << REASON_BITS).cast_signed();
        Self::of(self.0.get() ^ change & self.0.get() >> 31)
    }

    /// The lowest bit is always set.
    #[inline(always)]
    fn of(bits: i32) -> Self {
        Self(const { NonZeroI32::new(1).unwrap() } | bits)
    }
}

impl From<ErrorKind> for Stop {
    #[inline]
    fn from(kind: ErrorKind) -> Self {
        Self::of(NO_LINE | (kind as i32) << 1)
    }
}

impl fmt::Debug for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stop").field("error", &self.error()).field("line", &self.line()).finish()
    }
}

pub trait At {
    /// See [`Stop::at`].
    #[must_use]
    fn at(self, line: u32) -> Self;
}

impl<T> At for Flow<T> {
    #[inline]
    fn at(self, line: u32) -> Self {
        self.map_err(|stop| stop.at(line))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stop_keeps_its_reason_and_its_first_line() {
        for &kind in ErrorKind::ALL {
            assert_eq!((Stop::from(kind).error(), Stop::from(kind).line()), (Some(kind), None));
            for (line, reported) in [(0, 0), (300, 300), (LAST_LINE, LAST_LINE), (u32::MAX, LAST_LINE)] {
                let stop = Stop::from(kind).at(line).at(7);
                assert_eq!((stop.error(), stop.line()), (Some(kind), Some(reported)));
            }
        }
        assert_eq!(Stop::MOVED.at(7).error(), None);
    }
}
