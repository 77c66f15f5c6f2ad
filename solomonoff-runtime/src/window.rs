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
    #[inline(always)]
    pub(crate) fn part_from(self, at: usize) -> &'i [u8] {
        match at.checked_sub(self.held.len()) {
            Some(at) => self.fresh.get(at..),
            None => self.held.get(at..),
        }
        .unwrap_or_default()
    }

    /// The position `characters` before `at`.
    pub(crate) fn back(self, mut at: usize, mut characters: usize) -> usize {
        while characters > 0 && at > 0 {
            at -= 1;
            characters -= usize::from(!self.part_from(at).first().is_some_and(is_continuation));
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
    2 + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0)
}

/// The first character of `text`, which starts with the non-ASCII byte `lead`, and its length.
#[inline(always)]
pub(crate) fn decode_wide(lead: u8, text: &[u8]) -> (u32, usize) {
    let length = wide_length(lead);
    let mut symbol = u32::from(lead) & (0x7F >> length);
    for byte in text.get(1..length).unwrap_or_default() {
        symbol = symbol << 6 | u32::from(byte & 0x3F);
    }
    (symbol, length)
}
