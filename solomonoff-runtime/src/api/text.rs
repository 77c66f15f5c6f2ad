//! The two kinds of string that a transducer works on.

#[cfg(feature = "simd")]
use crate::accelerate::room::Room;

/// `str` or `[u8]`: what a [`Transducer`](crate::Transducer) reads and writes. Sealed.
///
/// ```
/// use solomonoff::{Text, Transducer, transducer};
///
/// fn count<T: Text + ?Sized>(transducer: Transducer<T>, inputs: &[&T]) -> usize {
///     inputs.iter().filter(|input| transducer.accepts(input)).count()
/// }
/// assert_eq!(count(transducer!('a'+), &["aa", "b"]), 1);
/// ```
pub trait Text: sealed::Bytes {}

impl Text for str {}
impl Text for [u8] {}

/// A room that takes only an output of the same kind as `input`.
#[cfg(feature = "simd")]
#[inline(always)]
pub(super) fn room_for<'a, T: Text + ?Sized>(
    input: &'a T,
    space: &'a mut [core::mem::MaybeUninit<u8>],
) -> Room<'a> {
    match input.as_text() {
        Some(text) => Room::of_text(text, space),
        None => Room::of_bytes(input.raw(), space),
    }
}

pub(crate) mod sealed {
    #[cfg(feature = "alloc")]
    use alloc::{boxed::Box, string::String, vec::Vec};
    use core::ops::Range;

    pub trait Bytes: 'static {
        #[doc(hidden)]
        const IS_UTF8: bool;
        #[doc(hidden)]
        fn raw(&self) -> &[u8];
        #[doc(hidden)]
        fn from_raw(bytes: &[u8]) -> Option<&Self>;
        #[doc(hidden)]
        fn as_text(&self) -> Option<&str>;
        #[doc(hidden)]
        fn from_text(text: &str) -> &Self;
        #[doc(hidden)]
        fn part(&self, range: Range<usize>) -> Option<&Self>;
        #[cfg(feature = "alloc")]
        #[doc(hidden)]
        fn boxed(bytes: Vec<u8>) -> Option<Box<Self>>;
    }

    impl Bytes for str {
        const IS_UTF8: bool = true;

        #[cfg(feature = "alloc")]
        fn boxed(bytes: Vec<u8>) -> Option<Box<str>> {
            String::from_utf8(bytes).ok().map(String::into_boxed_str)
        }

        #[inline]
        fn raw(&self) -> &[u8] {
            self.as_bytes()
        }

        #[inline]
        fn as_text(&self) -> Option<&str> {
            Some(self)
        }

        #[inline]
        fn from_text(text: &str) -> &str {
            text
        }

        #[inline]
        fn from_raw(bytes: &[u8]) -> Option<&str> {
            #[cfg(feature = "simd")]
            return crate::api::pieces::as_text(bytes);
            #[cfg(not(feature = "simd"))]
            core::str::from_utf8(bytes).ok()
        }

        #[inline]
        fn part(&self, range: Range<usize>) -> Option<&Self> {
            self.get(range)
        }
    }

    impl Bytes for [u8] {
        const IS_UTF8: bool = false;

        #[cfg(feature = "alloc")]
        fn boxed(bytes: Vec<u8>) -> Option<Box<[u8]>> {
            Some(bytes.into_boxed_slice())
        }

        #[inline]
        fn raw(&self) -> &[u8] {
            self
        }

        #[inline]
        fn as_text(&self) -> Option<&str> {
            None
        }

        #[inline]
        fn from_text(text: &str) -> &[u8] {
            text.as_bytes()
        }

        #[inline]
        fn from_raw(bytes: &[u8]) -> Option<&[u8]> {
            Some(bytes)
        }

        #[inline]
        fn part(&self, range: Range<usize>) -> Option<&Self> {
            self.get(range)
        }
    }
}
