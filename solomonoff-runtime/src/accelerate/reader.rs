//! Reads symbols with as little as possible in registers, which the tight loops are short of.

use crate::format::Table;

#[derive(Clone, Copy)]
pub(super) struct Reader<'t> {
    /// The classes of the symbols that are one byte long.
    narrow: &'t [[u8; 2]],
    pub table: &'t Table<'t>,
}

impl<'t> Reader<'t> {
    #[inline(always)]
    pub fn new(table: &'t Table<'t>) -> Self {
        let count = if table.header.bytes { 0x100 } else { 0x80 };
        Reader { narrow: table.low_classes.get(..count).unwrap_or_default(), table }
    }

    /// The class of a byte that is a whole symbol.
    #[inline(always)]
    pub fn narrow(&self, byte: u8) -> Option<u32> {
        self.narrow.get(usize::from(byte)).map(|class| u16::from_le_bytes(*class).into())
    }

    /// The class and the length of the symbol at `at`.
    #[inline(always)]
    pub fn read(&self, input: &[u8], at: usize) -> Option<(u32, usize)> {
        match self.narrow(*input.get(at)?) {
            Some(class) => Some((class, 1)),
            None => {
                core::hint::cold_path();
                Some(wide(self.table, input, at))
            }
        }
    }
}

#[inline(never)]
fn wide(table: &Table<'_>, input: &[u8], at: usize) -> (u32, usize) {
    match input.get(at..).unwrap_or_default() {
        [lead @ ..0xE0, last, ..] => {
            (table.class_of(u32::from(lead & 0x1F) << 6 | u32::from(last & 0x3F)), 2)
        }
        [lead @ 0xE0..0xF0, second, third, ..] => {
            let block = u32::from(lead & 0x0F) << 6 | u32::from(second & 0x3F);
            (table.class_of(block << 6 | u32::from(third & 0x3F)), 3)
        }
        rest => table.first_symbol(rest).unwrap_or((0, 1)),
    }
}
