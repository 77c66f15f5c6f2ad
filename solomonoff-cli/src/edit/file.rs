//! Edits one file, in memory that does not grow with its number of lines.

use super::blocks::Blocks;
use super::diff;
use super::rewrite::{Rules, Tally};
use super::walk::Target;
use crate::outcome::{Failure, Outcome};
use crate::replacement::Replacement;
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, Write};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    #[default]
    Write,
    Check,
    Diff,
}

pub enum Fate {
    Binary { was_named: bool },
    Read { tally: Tally, diff: Vec<u8> },
}

/// The buffers of one thread.
pub struct Worker<'r> {
    rules: &'r Rules<'r>,
    mode: Mode,
    blocks: Blocks,
    output: Vec<u8>,
}

pub fn starts_as_utf16(block: &[u8]) -> bool {
    matches!(block, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
}

impl<'r> Worker<'r> {
    pub fn new(rules: &'r Rules<'r>, mode: Mode) -> Self {
        Worker { rules, mode, blocks: Blocks::default(), output: Vec::new() }
    }

    /// Nothing is created until the first change, and nothing is replaced until the end.
    pub fn edit(&mut self, target: &Target) -> Outcome<Fate> {
        let name = &*target.shown.to_string_lossy();
        let reading = |error| Failure::reading(name, &error);
        let writing = |error| Failure::writing(name, &error);
        let mut file = File::open(&target.real).map_err(reading)?;
        let about = file.metadata().map_err(reading)?;
        // Naming a binary file to a grammar over bytes is no accident.
        let may_be_binary = target.was_named && self.rules.is_over_bytes();
        let (mut tally, mut diff) = (Tally::default(), Vec::new());
        let (mut replacement, mut before) = (None, 0);
        let whole = self.rules.whole || self.mode == Mode::Diff;
        let mut source = Text { file: &mut file, is_binary: false, may_be_binary };
        self.blocks.restart();
        while let Some(block) = self.blocks.next(&mut source, whole).map_err(reading)? {
            if source.is_binary || before == 0 && !may_be_binary && starts_as_utf16(block) {
                return Ok(Fate::Binary { was_named: target.was_named });
            }
            self.output.clear();
            self.rules.rewrite(block, name, &mut tally, &mut self.output);
            match self.mode {
                Mode::Write if tally.changed => {
                    let replacement = match &mut replacement {
                        Some(replacement) => replacement,
                        None => replacement
                            .insert(begin(target, &about, source.file, before).map_err(writing)?),
                    };
                    replacement.write_all(&self.output).map_err(writing)?;
                }
                Mode::Diff if tally.changed => diff = diff::unified(name, block, &self.output),
                _ => {}
            }
            before += block.len() as u64;
        }
        // Windows replaces no file that is open.
        drop(file);
        replacement.map_or(Ok(()), Replacement::commit).map_err(writing)?;
        Ok(Fate::Read { tally, diff })
    }
}

/// A replacement that starts with the `unchanged` bytes of the old file.
fn begin(
    target: &Target,
    about: &Metadata,
    old: &mut File,
    unchanged: u64,
) -> io::Result<Replacement> {
    let mut replacement = Replacement::of(&target.real, Some(about.clone()))?;
    if unchanged > 0 {
        let place = old.stream_position()?;
        old.rewind()?;
        io::copy(&mut Read::take(&mut *old, unchanged), &mut replacement)?;
        old.seek(io::SeekFrom::Start(place))?;
    }
    Ok(replacement)
}

/// Ends at the first NUL, which marks a binary file. Such a file may have no newline at all.
struct Text<'f> {
    file: &'f mut File,
    is_binary: bool,
    may_be_binary: bool,
}

impl Read for Text<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.is_binary |= !self.may_be_binary && memchr::memchr(0, &buffer[..count]).is_some();
        Ok(if self.is_binary { 0 } else { count })
    }
}
