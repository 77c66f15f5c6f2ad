//! Numbers and sections, as tables store them.

/// A number from a table as an index. Where `usize` is narrower it saturates, and so misses.
#[inline(always)]
pub(crate) const fn index(number: u32) -> usize {
    if number as usize as u32 == number { number as usize } else { usize::MAX }
}

/// Takes a number stored seven bits a byte, lowest first.
#[inline]
pub(crate) const fn take_varint(bytes: &mut &[u8]) -> u32 {
    let (mut number, mut shift) = (0, 0u32);
    while let [byte, rest @ ..] = *bytes {
        *bytes = rest;
        number |= ((*byte & 0x7F) as u32).wrapping_shl(shift);
        if *byte < 0x80 {
            break;
        }
        shift = shift.wrapping_add(7);
    }
    number
}

/// Takes a varint length and that many bytes, unless `bytes` ends too soon.
#[inline]
pub(crate) const fn take_whole_section<'t>(bytes: &mut &'t [u8]) -> Option<&'t [u8]> {
    if bytes.is_empty() {
        return None;
    }
    let length = index(take_varint(bytes));
    let Some((section, rest)) = bytes.split_at_checked(length) else { return None };
    *bytes = rest;
    Some(section)
}

/// The same inside a section, whose trailing parts may be left out.
#[inline]
pub(crate) const fn take_section<'t>(bytes: &mut &'t [u8]) -> &'t [u8] {
    match take_whole_section(bytes) {
        Some(section) => section,
        None => &[],
    }
}
