//! An output, with where each part of it came from.

use super::edit::{BACK, Edit, FORWARD, across};
use crate::api::text::Text;
use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

/// An output and its edits, from [`AlignerRef::align`](super::AlignerRef::align).
#[derive(Debug, PartialEq, Eq)]
pub struct Alignment<T: ?Sized = str> {
    pub(super) output: Box<T>,
    pub(super) edits: Vec<Edit>,
    pub(super) input_len: usize,
}

impl<T: Text + ?Sized> Alignment<T> {
    /// What the grammar wrote.
    #[must_use]
    pub fn output(&self) -> &T {
        &self.output
    }

    /// The same as a `String`, or a `Vec<u8>` for bytes.
    #[must_use]
    pub fn into_output(self) -> T::Owned
    where
        T: ToOwned<Owned: From<Box<T>>>,
    {
        self.output.into()
    }

    /// In order, and without overlaps. Outside them the input and the output are equal.
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The range of the input that a range of the output came from. Part of an edit stands for all
    /// of it. Deleted text at either end is left out, unless the range is empty. A range is first
    /// cut to the output's length. This takes time logarithmic in the number of edits.
    #[must_use]
    pub fn to_input(&self, output: Range<usize>) -> Range<usize> {
        across(&self.edits, BACK, within(output, self.output.raw().len()))
    }

    /// The range of the output that a range of the input became, by the same rules.
    #[must_use]
    pub fn to_output(&self, input: Range<usize>) -> Range<usize> {
        across(&self.edits, FORWARD, within(input, self.input_len))
    }
}

impl<T: ?Sized> Clone for Alignment<T>
where
    Box<T>: Clone,
{
    fn clone(&self) -> Self {
        let (output, edits) = (self.output.clone(), self.edits.clone());
        Alignment { output, edits, input_len: self.input_len }
    }
}

fn within(range: Range<usize>, length: usize) -> Range<usize> {
    let end = range.end.min(length);
    range.start.min(end)..end
}
