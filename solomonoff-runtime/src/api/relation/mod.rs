//! Grammars with any number of outputs for an input.

mod lattice;

use super::machine::Machine;
use super::text::Text;
use crate::engine::kinds::tag;
use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use lattice::Walk;

/// A grammar that may give an input several outputs, compiled by `relation!`.
///
/// ```
/// use solomonoff::{Relation, relation};
///
/// static LEMMAS: Relation = relation!("axes":"axis" 1 | "axes":"axe");
/// assert_eq!(LEMMAS.outputs("axes").collect::<Vec<_>>(), ["axis", "axe"]);
/// ```
pub struct Relation<T: ?Sized = str> {
    machine: Machine<'static>,
    text: PhantomData<fn(&T)>,
}

/// Wraps a machine whose symbols are those of `T`. Only the sparse engine has several outputs.
pub const fn relation<T: ?Sized>(machine: Machine<'static>) -> Relation<T> {
    Relation { machine, text: PhantomData }
}

impl<T: Text + ?Sized> Relation<T> {
    /// Each distinct output for `input`: a best-weighted one, then the others in the order of
    /// their bytes. The first, or the answer that there is none, takes time linear in the input.
    ///
    /// ```
    /// let split = solomonoff::relation!((copy("no" | "now" | "here" | "where"):" ")+);
    /// let mut readings: Vec<String> = split.outputs("nowhere").collect();
    /// readings.sort();
    /// assert_eq!(readings, ["no where ", "now here "]);
    /// ```
    pub fn outputs<'i>(&self, input: &'i T) -> Outputs<'i, T> {
        self.machine.outputs(input)
    }

    /// The size of the table.
    ///
    /// ```
    /// assert!(solomonoff::relation!("a":"x" | "a":"y").table_bytes() < 1000);
    /// ```
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.machine.whole.table.len()
    }
}

impl<'t> Machine<'t> {
    /// See [`Relation::outputs`].
    pub fn outputs<T: Text + ?Sized>(&self, input: &'t T) -> Outputs<'t, T> {
        Outputs { machine: *self, input, progress: Progress::Fresh }
    }
}

/// The iterator that [`Relation::outputs`] returns. It yields `String`s, or `Vec<u8>`s for bytes.
///
/// ```
/// let mut outputs = solomonoff::relation!(('a':"x" | 'a':"y")*).outputs("aaaaaaaaaaaaaaaaaaaaaaaa");
/// assert!(outputs.next().is_some()); // The other 16,777,215 are never worked out.
/// ```
#[must_use = "iterators are lazy"]
pub struct Outputs<'a, T: ?Sized = str> {
    machine: Machine<'a>,
    input: &'a T,
    progress: Progress,
}

enum Progress {
    Fresh,
    /// The best output has been given. The walk starts when another is asked for.
    Rest {
        best: Vec<u8>,
        walk: Option<Box<Walk>>,
    },
    Done,
}

impl<T: Text + ToOwned + ?Sized> Iterator for Outputs<'_, T> {
    type Item = T::Owned;

    fn next(&mut self) -> Option<T::Owned> {
        let owned = |bytes: &[u8]| T::from_raw(bytes).map(T::to_owned);
        match &mut self.progress {
            Progress::Fresh => {
                self.progress = Progress::Done;
                let mut best = Vec::new();
                self.machine.apply_to(self.input.raw(), &mut best).ok()?;
                let output = owned(&best);
                if self.machine.header().tag == tag::SPARSE {
                    self.progress = Progress::Rest { best, walk: None };
                }
                output
            }
            Progress::Rest { best, walk } => {
                let table = self.machine.table()?;
                let walk =
                    walk.get_or_insert_with(|| Box::new(Walk::new(&table, self.input.raw())));
                loop {
                    let output = walk.next_output()?;
                    if output != best {
                        return owned(output);
                    }
                }
            }
            Progress::Done => None,
        }
    }
}

impl<T: Text + ToOwned + ?Sized> FusedIterator for Outputs<'_, T> {}

impl<T: ?Sized> fmt::Debug for Outputs<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Outputs").finish_non_exhaustive()
    }
}

impl<T: ?Sized> Clone for Relation<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Relation<T> {}

impl<T: ?Sized> fmt::Debug for Relation<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Relation")
            .field("table_bytes", &self.machine.whole.table.len())
            .finish_non_exhaustive()
    }
}
