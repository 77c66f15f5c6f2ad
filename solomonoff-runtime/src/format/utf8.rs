//! The symbols of a text grammar, in UTF-8 that is known to be valid.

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

/// The last place between characters at or before `at`.
#[inline(always)]
pub(crate) fn boundary(text: &[u8], mut at: usize) -> usize {
    while at > 0 && text.get(at).is_some_and(is_continuation) {
        at -= 1;
    }
    at
}
