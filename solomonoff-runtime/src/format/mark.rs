//! Marks: what one stage writes among its text to tell the next what to do with it.
//!
//! The stage for `a @ "x" b @ "y" => "{b}-{a}"` writes
//!
//! ```text
//! Open Begin(0) x End(0) Begin(1) y End(1) Template Use(1) - Use(0) Close
//! ```
//!
//! From `Open` to `Close` is a *region*: its content, one mark that says what to make of that, and
//! a body. Regions nest in each other's content. In the compiler a mark is a surrogate, which no
//! text has. In a table it is four bytes that start with [`LEAD`], which no UTF-8 has.

/// The first byte of every mark. Over bytes, that byte itself is written as [`Mark::Lead`].
pub const LEAD: u8 = 0xF5;
/// The length of a mark in bytes.
pub const MARK_BYTES: usize = 4;

const FIRST_SYMBOL: u32 = 0xD800;

/// What a character's number is counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// One for each character.
    CodePoint,
    /// One to four.
    Utf8,
    /// One or two.
    Utf16,
}

/// How a number is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digits {
    /// Base 16, and not 10.
    pub hexadecimal: bool,
    /// `A` to `F`, and not `a` to `f`.
    pub upper: bool,
    /// Zeros are put in front up to this many digits, which is at most [`Digits::WIDEST`].
    pub width: u8,
}

impl Digits {
    /// The most that `width` can be.
    pub const WIDEST: u8 = 16;
}

/// Their numbers are stored data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Starts a region.
    Open,
    /// Ends a region.
    Close,
    /// The byte [`LEAD`].
    Lead,
    /// Ends the content. The body is written in its place.
    Template,
    /// Ends the content. The body is written once for each unit of it.
    Each(Unit),
    /// Ends the content, in which each run of digits is one unit. There is no body.
    Parse {
        /// What the numbers count.
        unit: Unit,
        /// Base 16, and not 10.
        hexadecimal: bool,
    },
    /// In content: starts the capture with this number.
    Begin(u8),
    /// In content: ends it.
    End(u8),
    /// In a body: the text of that capture.
    Use(u8),
    /// In a body: the number of the unit.
    Number(Digits),
    /// In a body: the value of the Rust block with this number.
    Call(u8),
    /// In content: stands for a stretch of the input. Its start and its length follow. No table has it.
    Reference,
    /// Starts an edit. One that is not `certain` counts only if it changes something.
    EditStart {
        /// Whether it is the match of a `replace`.
        certain: bool,
    },
    /// Ends an edit.
    EditEnd,
}

impl Mark {
    /// Three bits of kind, and eight of argument.
    const fn code(self) -> (u8, u8) {
        match self {
            Mark::Open => (0, 0),
            Mark::Close => (0, 1),
            Mark::Lead => (0, 2),
            Mark::Template => (0, 3),
            Mark::Reference => (0, 4),
            Mark::EditEnd => (0, 5),
            Mark::EditStart { certain } => (0, 6 + certain as u8),
            Mark::Each(unit) => (0, 8 + unit as u8),
            Mark::Parse { unit, hexadecimal } => (0, 16 + 4 * hexadecimal as u8 + unit as u8),
            Mark::Begin(capture) => (1, capture),
            Mark::End(capture) => (2, capture),
            Mark::Use(capture) => (3, capture),
            Mark::Number(Digits { hexadecimal, upper, width }) => {
                (4, width << 2 | (upper as u8) << 1 | hexadecimal as u8)
            }
            Mark::Call(block) => (5, block),
        }
    }

    #[inline(always)]
    const fn of_code(kind: u8, argument: u8) -> Option<Mark> {
        let unit = match argument & 3 {
            0 => Unit::CodePoint,
            1 => Unit::Utf8,
            _ => Unit::Utf16,
        };
        Some(match (kind, argument) {
            (0, 0) => Mark::Open,
            (0, 1) => Mark::Close,
            (0, 2) => Mark::Lead,
            (0, 3) => Mark::Template,
            (0, 4) => Mark::Reference,
            (0, 5) => Mark::EditEnd,
            (0, 6..8) => Mark::EditStart { certain: argument == 7 },
            (0, 8..12) => Mark::Each(unit),
            (0, 16..24) => Mark::Parse { unit, hexadecimal: argument >= 20 },
            (1, _) => Mark::Begin(argument),
            (2, _) => Mark::End(argument),
            (3, _) => Mark::Use(argument),
            (4, _) => Mark::Number(Digits {
                hexadecimal: argument & 1 != 0,
                upper: argument & 2 != 0,
                width: argument >> 2,
            }),
            (5, _) => Mark::Call(argument),
            _ => return None,
        })
    }

    /// The symbol that stands for it in the compiler.
    pub const fn symbol(self) -> u32 {
        let (kind, argument) = self.code();
        FIRST_SYMBOL + ((kind as u32) << 8 | argument as u32)
    }

    /// The mark that a symbol stands for, if any.
    pub const fn of_symbol(symbol: u32) -> Option<Mark> {
        match symbol.wrapping_sub(FIRST_SYMBOL) {
            code @ ..0x800 => Mark::of_code((code >> 8) as u8, code as u8),
            _ => None,
        }
    }

    /// Shaped like a character, so that text is never cut inside it.
    pub const fn bytes(self) -> [u8; MARK_BYTES] {
        let (kind, argument) = self.code();
        [LEAD, 0x80 | kind, 0x80 | argument >> 6, 0x80 | argument & 0x3F]
    }

    /// The mark with these [`bytes`](Self::bytes).
    #[inline(always)]
    pub const fn of_bytes([_, kind, high, low]: [u8; MARK_BYTES]) -> Option<Mark> {
        Mark::of_code(kind & 0x3F, high << 6 | low & 0x3F)
    }
}
