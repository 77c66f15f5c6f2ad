//! Output that borrows the input when the two are equal.

use super::Calls;
use crate::{Error, Sink, Text, TransducerRef};
use alloc::borrow::{Cow, ToOwned};

impl<T: Text + ToOwned + ?Sized> TransducerRef<'_, T>
where
    T::Owned: Sink<T> + Default,
{
    /// As [`apply`](Self::apply), but it borrows `input` if the output is equal to it. It then
    /// uses the heap only where [`apply_into`](Self::apply_into) would, or would work in its buffer.
    ///
    /// # Errors
    /// [`Error::Rejected`] if the grammar does not accept `input`.
    ///
    /// ```
    /// use std::borrow::Cow;
    ///
    /// let escape = solomonoff::transducer!(replace('<':"&lt;"));
    /// assert!(matches!(escape.apply_cow("1 + 2")?, Cow::Borrowed("1 + 2")));
    /// assert_eq!(escape.apply_cow("1 < 2")?, "1 &lt; 2");
    /// # Ok::<(), solomonoff::Error>(())
    /// ```
    pub fn apply_cow<'i>(&self, input: &'i T) -> Result<Cow<'i, T>, Error> {
        match self.compare(input, false) {
            Err(Error::BufferFull) => self.compare(input, true),
            result => result,
        }
    }

    fn compare<'i>(&self, input: &'i T, may_allocate: bool) -> Result<Cow<'i, T>, Error> {
        let append = |output: &mut T::Owned, bytes: &[u8]| {
            output.append(T::from_raw(bytes).ok_or(Error::InvalidUtf8 { at: 0 })?)
        };
        let copy_before = |unmatched: &[u8]| {
            let mut output = T::Owned::default();
            let matched = input.raw().get(..input.raw().len() - unmatched.len());
            append(&mut output, matched.unwrap_or_default()).map(|()| output)
        };
        // The input that no output has matched yet, until the two differ.
        let (mut unmatched, mut changed) = (input.raw(), None);
        let out = &mut Calls(|piece: &[u8]| {
            match (&mut changed, unmatched.split_at_checked(piece.len())) {
                (Some(output), _) => append(output, piece),
                // A long unchanged run arrives as a slice of the input, and need not be read.
                (None, Some((same, rest))) if core::ptr::eq(same, piece) || same == piece => {
                    unmatched = rest;
                    Ok(())
                }
                (None, _) => append(changed.insert(copy_before(unmatched)?), piece),
            }
        });
        self.machine.run(input.raw(), may_allocate, out)?;
        match changed {
            Some(output) => Ok(Cow::Owned(output)),
            None if unmatched.is_empty() => Ok(Cow::Borrowed(input)),
            None => copy_before(unmatched).map(Cow::Owned),
        }
    }
}
