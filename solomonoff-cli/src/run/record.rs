//! One input: where it ends, and how it and its fate are written.

use solomonoff_compiler::Error;
use std::fmt::Write as _;
use std::io::{self, Write};

/// Bytes of a rejected input that its message quotes.
const QUOTED: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Newline,
    Nul,
    File,
}

impl Ending {
    pub fn byte(self) -> Option<u8> {
        match self {
            Ending::Newline => Some(b'\n'),
            Ending::Nul => Some(0),
            Ending::File => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Format {
    pub ending: Ending,
    /// Whether the grammar is over bytes.
    pub bytes: bool,
    pub json: bool,
    /// Whether each object lists its edits.
    pub edits: bool,
}

impl Format {
    /// Only lines of text lose a byte order mark and a CR. Every other input is taken exactly.
    pub fn is_text_lines(self) -> bool {
        self.ending == Ending::Newline && !self.bytes
    }

    /// Each record of a block, and its text or why it has none. Over bytes the text is empty.
    pub fn records(self, block: &[u8]) -> impl Iterator<Item = (&[u8], Result<&str, Error>)> {
        // One check of the block saves one for each record.
        let all = if self.bytes { None } else { simdutf8::basic::from_utf8(block).ok() };
        let terminator = self.ending.byte();
        let unfinished =
            terminator.is_none() || block.last().is_some_and(|&last| Some(last) != terminator);
        let ends = terminator.into_iter().flat_map(|byte| memchr::memchr_iter(byte, block));
        let mut start = 0;
        ends.chain(unfinished.then_some(block.len())).map(move |end| {
            let first = std::mem::replace(&mut start, end + 1);
            let mut record = &block[first..end];
            if self.is_text_lines() && end < block.len() {
                record = record.strip_suffix(b"\r").unwrap_or(record);
            }
            let text = match all.and_then(|all| all.get(first..first + record.len())) {
                Some(text) => Ok(text),
                None if self.bytes => Ok(""),
                None => str::from_utf8(record),
            };
            (record, text.map_err(|error| Error::InvalidUtf8 { at: error.valid_up_to() }))
        })
    }

    /// `{"input":…,"KEY":`, for the caller to finish.
    pub fn open_object(self, input: &[u8], key: &str, out: &mut impl Write) -> io::Result<()> {
        out.write_all(b"{\"input\":")?;
        self.string(input, out)?;
        write!(out, ",\"{key}\":")
    }

    /// A JSON string. Under `#![bytes]` each byte is the character with its number.
    pub fn string(self, text: &[u8], out: &mut impl Write) -> io::Result<()> {
        let text = if self.bytes && !text.is_ascii() {
            text.iter().copied().map(char::from).collect()
        } else {
            String::from_utf8_lossy(text)
        };
        Ok(serde_json::to_writer(out, &text)?)
    }

    /// Appends a line such as `words.txt:3: input rejected at byte 2: "zebra"`.
    pub fn complain(
        self,
        place: (&str, u64),
        input: &[u8],
        error: Option<Error>,
        log: &mut String,
    ) {
        let _ = write!(log, "{}:{}: ", place.0, place.1);
        let _ = match error {
            Some(error) => write!(log, "{error}: "),
            None => write!(log, "input rejected: "),
        };
        let mut shown = input.len().min(QUOTED);
        let _ = if self.bytes || matches!(error, Some(Error::InvalidUtf8 { .. })) {
            write!(log, "b\"{}\"", input[..shown].escape_ascii())
        } else {
            let text = String::from_utf8_lossy(input);
            shown = text.floor_char_boundary(shown);
            write!(log, "{:?}", &text[..shown])
        };
        log.push_str(if shown < input.len() { "…\n" } else { "\n" });
    }
}
