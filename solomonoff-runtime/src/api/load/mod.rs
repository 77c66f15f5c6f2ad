//! Runs a saved table where it lies.
//!
//! Nothing in the file is trusted. Three things keep any file from causing a panic or an endless
//! loop: the engines take no number of a table on trust, [`validate`] checks once what would be
//! costly to check at each step, and [`guard`] keeps one stage's faults from reaching the next.

mod guard;
mod validate;

use super::machine::Machine;
use super::text::Text;
use super::transducer::{TransducerRef, transducer};
use crate::chain::stage_table;
use crate::engine::kinds::tag;
use crate::error::LoadError;
use crate::format::Header;
use crate::format::saved::SavedFile;
use guard::{Every, Linked, Small};

impl<'t, T: Text + ?Sized> TransducerRef<'t, T> {
    /// Opens a `.solt` file, as `solomonoff build` writes, without a heap or a copy. The bytes
    /// need no alignment. It takes time linear in their length, and links every engine.
    ///
    /// No file makes this or any later call panic or loop for ever. But the checksum only finds
    /// accidents: a forged file, like a hostile grammar, can be slow and write any amount.
    ///
    /// # Errors
    /// A [`LoadError`] says what is wrong with the file.
    ///
    /// ```
    /// use solomonoff::{LoadError, TransducerRef};
    ///
    /// let file = solomonoff_compiler::Grammar::from_text("replace('a':'b')").compile()?.save();
    /// let rules: TransducerRef<'_> = TransducerRef::load(&file)?;
    /// assert_eq!(rules.apply_into("banana", &mut [0; 8]), Ok("bbnbnb"));
    /// assert_eq!(TransducerRef::<str>::load(&file[..30]).err(), Some(LoadError::Truncated));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load(file: &'t [u8]) -> Result<Self, LoadError> {
        load::<Every, T>(file)
    }

    /// As [`load`](Self::load), for firmware. It links only the engines of plain automata, and
    /// only for the layout that `#![optimize(size)]` asks for.
    ///
    /// # Errors
    /// [`LoadError::Engine`] too, if the file needs any other.
    ///
    /// ```
    /// let grammar = solomonoff_compiler::Grammar::from_text("#![optimize(size)] 'a':'b'");
    /// let file = grammar.compile()?.save_stripped();
    /// assert!(solomonoff::TransducerRef::<str>::load_small(&file)?.accepts("a"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn load_small(file: &'t [u8]) -> Result<Self, LoadError> {
        load::<Small, T>(file)
    }
}

fn load<L: Linked, T: Text + ?Sized>(file: &[u8]) -> Result<TransducerRef<'_, T>, LoadError> {
    let table = SavedFile::read(file)?.table;
    let header = validate::plan::<L>(table)?;
    if header.bytes == T::IS_UTF8 {
        return Err(LoadError::Alphabet { bytes: header.bytes });
    }
    Ok(transducer(guard::machine::<L>(table, header)))
}

impl<'t> SavedFile<'t> {
    /// The sections of a file whose tables are fit to run.
    pub fn open(file: &'t [u8]) -> Result<Self, LoadError> {
        let file = SavedFile::read(file)?;
        let _header = validate::plan::<Every>(file.table)?;
        #[cfg(feature = "alloc")]
        validate::edits::<Every>(&file, _header.bytes)?;
        Ok(file)
    }

    /// Whether the table's symbols are bytes.
    pub fn is_over_bytes(&self) -> bool {
        Header::read(self.table).is_some_and(|header| header.bytes)
    }

    /// The size of each stage's table, and whether it is laid out for size.
    pub fn stages(&self) -> impl Iterator<Item = (usize, bool)> {
        let is_chain = Header::read(self.table).is_some_and(|header| header.tag == tag::CHAIN);
        let table = move |stage| match (is_chain, stage) {
            (true, _) => stage_table(self.table, stage),
            (false, 0) => self.table,
            (false, _) => &[],
        };
        (0..).map(table).map_while(|table| Some((table.len(), Header::read(table)?.size_layout)))
    }
}

impl<'t> Machine<'t> {
    /// For the table of a file that [`SavedFile::open`] has accepted.
    pub fn guarded(table: &'t [u8]) -> Option<Self> {
        Some(guard::machine::<Every>(table, Header::read(table)?))
    }
}
