//! The input that an engine can see.

use crate::format::Table;
use crate::format::utf8::is_continuation;

/// What a stream held back, followed by what it was just given. Positions count through both.
/// Each part is whole symbols; for text, valid UTF-8.
#[derive(Clone, Copy, Debug)]
pub struct Window<'i> {
    pub(crate) held: &'i [u8],
    pub(crate) fresh: &'i [u8],
}

impl<'i> Window<'i> {
    #[inline(always)]
    pub(crate) fn whole(input: &'i [u8]) -> Self {
        Window { held: &[], fresh: input }
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.held.len() + self.fresh.len()
    }

    /// From `at` to the end of the part that it is in.
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub(crate) fn part_from(&self, at: usize) -> &'i [u8] {
        let (part, at) =
            at.checked_sub(self.held.len()).map_or((self.held, at), |at| (self.fresh, at));
        part.get(at..).unwrap_or_default()
    }

    /// The part of the window between two places.
    pub(crate) fn between(self, start: usize, end: usize) -> Self {
        let part = |bytes: &'i [u8], before: usize| {
            let place = |at: usize| at.saturating_sub(before).min(bytes.len());
            bytes.get(place(start)..place(end)).unwrap_or_default()
        };
        Window { held: part(self.held, 0), fresh: part(self.fresh, self.held.len()) }
    }

    /// The class and the length of the symbol at `at`.
    #[inline(always)]
    pub(crate) fn read(&self, table: &Table<'_>, at: usize) -> Option<(u32, usize)> {
        Some(self.read_or_zero(table, at)).filter(|&(_, length)| length > 0)
    }

    /// A pair comes back in registers, where an `Option` of one would go through memory.
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    fn read_or_zero(&self, table: &Table<'_>, at: usize) -> (u32, usize) {
        table.first_symbol(self.part_from(at)).unwrap_or((0, 0))
    }

    /// The position `characters` before `at`.
    pub(crate) fn back(&self, mut at: usize, mut characters: usize) -> usize {
        while characters > 0 && at > 0 {
            at -= 1;
            characters -=
                usize::from(!matches!(self.part_from(at), [byte, ..] if is_continuation(byte)));
        }
        at
    }
}
