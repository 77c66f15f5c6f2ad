//! The input that an engine can see.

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

#[inline(always)]
pub(crate) fn is_continuation(byte: &u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The length of the character that starts with `lead`, which is not ASCII.
#[inline(always)]
pub(crate) fn wide_length(lead: u8) -> usize {
    usize::from(lead >> 4).max(0xD) - 0xB
}

/// The first character of `text`, which starts with the non-ASCII byte `lead`, and its length.
#[inline(always)]
pub(crate) fn decode_wide(lead: u8, text: &[u8]) -> (u32, usize) {
    let length = wide_length(lead);
    let mut symbol = u32::from(lead) & (0x7F >> length);
    for at in 1..length {
        symbol = symbol << 6 | text.get(at).map_or(0, |byte| u32::from(byte & 0x3F));
    }
    (symbol, length)
}
