//! The two kinds of string that a transducer works on.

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
        fn from_raw(bytes: &[u8]) -> Option<&[u8]> {
            Some(bytes)
        }

        #[inline]
        fn part(&self, range: Range<usize>) -> Option<&Self> {
            self.get(range)
        }
    }
}
