//! Where a grammar changed its input.
//!
//! The links of a cascade run one at a time here, from tables of their own. So the edits do not
//! depend on how the function was planned, and the function's table pays nothing for them.

mod alignment;
mod edit;
mod link;

pub use alignment::Alignment;
pub use edit::Edit;

use super::machine::Machine;
use super::text::Text;
use crate::chain::stage_table;
use crate::engine::kinds::tag;
use crate::error::{Error, LoadError};
use crate::format::links::{Link, LinkKind, links};
use crate::format::saved::SavedFile;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;
use link::{BROKEN, Rewritten};

/// A grammar that also tells where it changed its input, compiled by `aligner!`.
///
/// ```
/// use solomonoff::{Aligner, Edit, aligner};
///
/// static DIGITS: Aligner = aligner!(replace(word("zero":"0" | "one":"1")));
///
/// let aligned = DIGITS.align("zero bugs")?;
/// assert_eq!(aligned.output(), "0 bugs");
/// assert_eq!(aligned.edits(), [Edit { input: 0..4, output: 0..1 }]);
/// assert_eq!(aligned.to_input(2..6), 5..9);
/// assert_eq!(DIGITS.matches("one, zero")?, [0..3, 5..9]);
/// # Ok::<(), solomonoff::Error>(())
/// ```
pub type Aligner<T = str> = AlignerRef<'static, T>;

/// An [`Aligner`] whose tables are borrowed, as those of a grammar compiled or loaded at run time are.
pub struct AlignerRef<'t, T: ?Sized = str> {
    links: &'t [u8],
    /// The function's own table, which a link may stand for.
    own: &'t [u8],
    /// Whether the tables come from a file, and so may be forged.
    is_loaded: bool,
    /// The table that marks the input, if there is only one link.
    #[cfg(feature = "simd")]
    reader: Option<crate::format::Table<'t>>,
    text: PhantomData<fn(&T)>,
}

/// For tables whose symbols are those of `T`. Loaded ones must have passed [`SavedFile::open`].
pub const fn aligner<'t, T: ?Sized>(
    links: &'t [u8],
    own: &'t [u8],
    is_loaded: bool,
) -> AlignerRef<'t, T> {
    AlignerRef {
        links,
        own,
        is_loaded,
        #[cfg(feature = "simd")]
        reader: crate::format::Table::parse(crate::format::links::only_reader(links)),
        text: PhantomData,
    }
}

impl<'t, T: Text + ?Sized> AlignerRef<'t, T> {
    /// Opens a `.solt` file, as [`TransducerRef::load`](crate::TransducerRef::load) does. `None` if
    /// it was saved without its edits.
    ///
    /// # Errors
    /// A [`LoadError`] says what is wrong with the file.
    pub fn load(file: &'t [u8]) -> Result<Option<Self>, LoadError> {
        let file = SavedFile::open(file)?;
        if file.is_over_bytes() == T::IS_UTF8 {
            return Err(LoadError::Alphabet { bytes: file.is_over_bytes() });
        }
        Ok((!file.edits.is_empty()).then(|| aligner(file.edits, file.table, true)))
    }

    /// The output for `input`, with its edits.
    ///
    /// # Errors
    /// [`Error::Rejected`]. If a later link of a cascade rejects, the offset is that of the input
    /// from which the rejected text came.
    pub fn align(&self, input: &T) -> Result<Alignment<T>, Error> {
        let mut so_far = Progress::<T>::new(input.raw());
        for link in links(self.links, self.own) {
            let Link { kind, tables: [first, second] } = link.ok_or(BROKEN)?;
            let machine = self.machine(first)?;
            match kind {
                LinkKind::Marked => {
                    let machines = [machine, self.machine(second)?];
                    so_far.apply(|text| link::marked(&machines, text))?;
                }
                LinkKind::Stepped if machine.header().tag == tag::CHAIN => {
                    let stages = (0..).map(|index| stage_table(first, index));
                    for stage in stages.take_while(|stage| !stage.is_empty()) {
                        so_far.apply(|text| link::stepped(&self.machine(stage)?, text))?;
                    }
                }
                LinkKind::Stepped => so_far.apply(|text| link::stepped(&machine, text))?,
                LinkKind::Whole => so_far.apply(|text| link::whole(&machine, text))?,
            }
        }
        let output = T::boxed(so_far.text.into_owned()).ok_or(BROKEN)?;
        Ok(Alignment { output, edits: so_far.edits, input_len: input.raw().len() })
    }

    /// The input range of each edit. For one `replace` these are its matches, and no output is built.
    ///
    /// # Errors
    /// As for [`align`](Self::align).
    pub fn matches(&self, input: &T) -> Result<Vec<Range<usize>>, Error> {
        #[cfg(feature = "simd")]
        if let Some(reader) = &self.reader
            && let Some(ranges) = crate::accelerate::matches(reader, input.raw())
        {
            return Ok(ranges);
        }
        let mut links = links(self.links, self.own);
        if let (Some(Some(Link { kind: LinkKind::Marked, tables })), None) =
            (links.next(), links.next())
        {
            let found = link::locate(&self.machine(tables[0])?, input.raw())?;
            if found.uncertain.is_empty() {
                return Ok(found.ranges);
            }
        }
        Ok(self.align(input)?.edits.into_iter().map(|edit| edit.input).collect())
    }

    fn machine(&self, table: &'t [u8]) -> Result<Machine<'t>, Error> {
        if self.is_loaded { Machine::guarded(table) } else { Machine::interpreted(table) }
            .ok_or(BROKEN)
    }
}

/// The text after some links, and the edits that lead to it.
struct Progress<'i, T: ?Sized> {
    text: Cow<'i, [u8]>,
    edits: Vec<Edit>,
    symbols: PhantomData<fn(&T)>,
}

impl<'i, T: Text + ?Sized> Progress<'i, T> {
    fn new(input: &'i [u8]) -> Self {
        Progress { text: Cow::Borrowed(input), edits: Vec::new(), symbols: PhantomData }
    }

    fn apply(&mut self, link: impl FnOnce(&[u8]) -> Result<Rewritten, Error>) -> Result<(), Error> {
        let (output, edits) = link(&self.text).map_err(|error| match error {
            Error::Rejected { at } => {
                let at = at.min(self.text.len());
                Error::Rejected { at: edit::across(&self.edits, edit::BACK, at..at + 1).start }
            }
            other => other,
        })?;
        // The next engine trusts that it is given whole characters.
        T::from_raw(&output).ok_or(BROKEN)?;
        self.edits = edit::compose(core::mem::take(&mut self.edits), edits);
        self.text = Cow::Owned(output);
        Ok(())
    }
}

impl<T: ?Sized> Clone for AlignerRef<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for AlignerRef<'_, T> {}

impl<T: ?Sized> fmt::Debug for AlignerRef<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Aligner").field("table_bytes", &self.links.len()).finish_non_exhaustive()
    }
}
