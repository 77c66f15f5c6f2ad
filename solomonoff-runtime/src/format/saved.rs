//! The `.solt` file: a header, and tagged sections of which one is a table.
//!
//! The header is the magic number and three little-endian 32-bit words: the version, the checksum
//! of all that follows it, and the length of the file. A section is two such words, its tag and
//! its length, and that many bytes. Tags rise from each section to the next.

use super::checksum::crc32;
use super::numbers::index;
use crate::error::LoadError;

/// As in PNG, a transfer that changes line endings or the eighth bit spoils it.
const MAGIC: [u8; 8] = *b"\x89SOLT\r\n\x1A";
/// The version that is written. Every earlier one is still read.
const VERSION: u32 = 1;
/// Where the checksum is, and where the bytes that it covers start.
const CHECKSUM: usize = 12;
const COVERED: usize = 16;

/// The sections' tags. They are stored data: a number is never given another meaning.
const TABLE: u32 = 1;
const INFO: u32 = 2;
const EDITS: u32 = 3;

/// The sections of a file. One that is left out is empty.
#[derive(Clone, Copy, Debug, Default)]
pub struct SavedFile<'t> {
    /// The function.
    pub table: &'t [u8],
    /// What `info --json` prints.
    pub info: &'t [u8],
    /// What finds the edits of an input.
    pub edits: &'t [u8],
}

fn take_word(bytes: &mut &[u8]) -> Result<u32, LoadError> {
    let (word, rest) = bytes.split_first_chunk().ok_or(LoadError::Truncated)?;
    *bytes = rest;
    Ok(u32::from_le_bytes(*word))
}

impl<'t> SavedFile<'t> {
    /// Checks the header and the checksum, but not what is in the sections.
    pub(crate) fn read(file: &'t [u8]) -> Result<Self, LoadError> {
        let Some((&MAGIC, mut rest)) = file.split_first_chunk() else {
            return Err(LoadError::NotSaved);
        };
        // A later version may move or change every field after this one.
        match take_word(&mut rest)? {
            VERSION => {}
            0 => return Err(LoadError::Damaged),
            version => return Err(LoadError::Newer { version }),
        }
        let (checksum, covered) = (take_word(&mut rest)?, rest);
        let length = index(take_word(&mut rest)?);
        if file.len() < length {
            return Err(LoadError::Truncated);
        }
        if file.len() > length || crc32(covered) != checksum {
            return Err(LoadError::Damaged);
        }
        SavedFile::sections(rest).ok_or(LoadError::Damaged)
    }

    fn sections(mut rest: &'t [u8]) -> Option<Self> {
        let (mut file, mut last_tag) = (SavedFile::default(), 0);
        while !rest.is_empty() {
            let tag = take_word(&mut rest).ok().filter(|&tag| tag > last_tag)?;
            let (length, section) = (index(take_word(&mut rest).ok()?), rest);
            let (section, after) = section.split_at_checked(length)?;
            match tag {
                TABLE => file.table = section,
                INFO => file.info = section,
                EDITS => file.edits = section,
                // A section that a reader must understand comes with a new version.
                _ => {}
            }
            (last_tag, rest) = (tag, after);
        }
        Some(file)
    }

    /// The whole file.
    #[cfg(feature = "write")]
    pub fn write(&self) -> alloc::vec::Vec<u8> {
        let word = |number: usize| (number as u32).to_le_bytes();
        let mut file = [&MAGIC[..], &VERSION.to_le_bytes(), &[0; 8]].concat();
        for (tag, section) in [(TABLE, self.table), (INFO, self.info), (EDITS, self.edits)] {
            if !section.is_empty() {
                file.extend(tag.to_le_bytes().into_iter().chain(word(section.len())));
                file.extend_from_slice(section);
            }
        }
        let length = word(file.len());
        file[COVERED..][..4].copy_from_slice(&length);
        seal(&mut file);
        file
    }
}

/// Gives a file the checksum of what it now holds.
pub fn seal(file: &mut [u8]) {
    if let Some((head, covered)) = file.split_first_chunk_mut::<COVERED>() {
        head[CHECKSUM..].copy_from_slice(&crc32(covered).to_le_bytes());
    }
}
