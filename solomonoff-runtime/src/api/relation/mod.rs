//! Grammars with any number of outputs for an input.

mod by_bytes;
mod by_cost;
mod lattice;

use super::machine::Machine;
use super::text::Text;
use crate::engine::cheapest::{self, graph::Graph};
use crate::engine::kinds::tag;
use crate::engine::window::Window;
use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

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

/// Wraps a machine whose symbols are those of `T`. Only the sparse engine and the one for
/// cheapest paths have several outputs.
pub const fn relation<T: ?Sized>(machine: Machine<'static>) -> Relation<T> {
    Relation { machine, text: PhantomData }
}

impl<T: Text + ?Sized> Relation<T> {
    /// Each distinct output for `input`: a best-weighted one, then the others in the order of
    /// their bytes. The first, or the answer that there is none, takes time linear in the input.
    ///
    /// Under `cheapest` they come cheapest first.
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

    /// The same outputs, each with the total of its cheapest path. Without `cheapest` that is 0.
    ///
    /// ```
    /// let read = solomonoff::relation!(cheapest("St":"Saint" cost(1.5) | "St":"Street" cost(0.25)));
    /// let readings: Vec<(String, f64)> = read.outputs_with_costs("St").collect();
    /// assert_eq!(readings, [("Street".into(), 0.25), ("Saint".into(), 1.5)]);
    /// ```
    pub fn outputs_with_costs<'i>(
        &self,
        input: &'i T,
    ) -> impl Iterator<Item = (T::Owned, f64)> + use<'i, T>
    where
        T: ToOwned,
    {
        self.machine.outputs_with_costs(input)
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

    /// See [`Relation::outputs_with_costs`].
    pub fn outputs_with_costs<T: Text + ToOwned + ?Sized>(
        &self,
        input: &'t T,
    ) -> impl Iterator<Item = (T::Owned, f64)> + use<'t, T> {
        let mut outputs = self.outputs(input);
        core::iter::from_fn(move || outputs.next_with_cost())
    }

    /// Whether its outputs come by their costs.
    pub fn has_costs(&self) -> bool {
        self.header().tag == tag::CHEAPEST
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

enum Walk {
    ByBytes(by_bytes::Walk),
    ByCost(by_cost::Walk),
}

impl<T: Text + ToOwned + ?Sized> Outputs<'_, T> {
    fn next_with_cost(&mut self) -> Option<(T::Owned, f64)> {
        let (input, kind) = (self.input.raw(), self.machine.header().tag);
        let (output, total) = match &mut self.progress {
            Progress::Fresh => {
                self.progress = Progress::Done;
                let (mut best, mut total) = (Vec::new(), 0);
                if kind == tag::CHEAPEST {
                    let (table, cursor) = (self.machine.table()?, &mut self.machine.whole.start());
                    total =
                        cheapest::solve(&table, cursor, Window::whole(input), &mut best).ok()?;
                } else {
                    self.machine.apply_to(input, &mut best).ok()?;
                }
                if matches!(kind, tag::SPARSE | tag::CHEAPEST) {
                    self.progress = Progress::Rest { best: best.clone(), walk: None };
                }
                (best, total)
            }
            Progress::Rest { best, walk } => {
                let table = self.machine.table()?;
                let walk = walk.get_or_insert_with(|| {
                    Box::new(match kind {
                        tag::CHEAPEST => Walk::ByCost(by_cost::Walk::new(&table, input)),
                        _ => Walk::ByBytes(by_bytes::Walk::new(&table, input)),
                    })
                });
                loop {
                    let next = match &mut **walk {
                        Walk::ByBytes(walk) => (walk.next_output()?.to_vec(), 0),
                        Walk::ByCost(walk) => walk.next_output()?,
                    };
                    if next.0 != *best {
                        break next;
                    }
                }
            }
            Progress::Done => return None,
        };
        let cost = if total == 0 { 0.0 } else { Graph::of(&self.machine.table()?).in_units(total) };
        Some((T::from_raw(&output)?.to_owned(), cost))
    }
}

impl<T: Text + ToOwned + ?Sized> Iterator for Outputs<'_, T> {
    type Item = T::Owned;

    fn next(&mut self) -> Option<T::Owned> {
        self.next_with_cost().map(|(output, _)| output)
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
