//! String rewriting that the compiler proves unambiguous.
//!
//! [`transducer!`] turns a grammar into a static table during `cargo build`, and refuses one that
//! gives any input two outputs. The result is a [`Transducer`], which needs no heap, never panics
//! and runs in linear time.
//!
//! ```
//! use solomonoff::{Transducer, transducer};
//!
//! static DIGITS: Transducer = transducer!(replace(word("zero":"0" | "one":"1")));
//!
//! assert_eq!(DIGITS.apply("zero bugs, one zeroed bit")?, "0 bugs, 1 zeroed bit");
//! # Ok::<(), solomonoff::Error>(())
//! ```
//!
//! The `docs` folder of the source has a tutorial and the reference for the grammar language.
//!
//! # Features
//!
//! With none, the crate is `no_std` and never allocates.
//!
//! - `std` (default): `pipe`, `reader`, `writer` and `apply_io`, and choosing SIMD instructions at run time.
//! - `alloc`: `apply`, `apply_cow`, `relation!`, `aligner!`, and `String` and `Vec<u8>` as [`Sink`]s.
//! - `simd` (default): faster loops, for more code and stack.
//! - `heapless`: that crate's strings and vectors as [`Sink`]s.
//! - `icu`: `icu(…)` in grammars, which compiles the transform rules of ICU and CLDR.
#![no_std]

#[cfg(feature = "alloc")]
pub use solomonoff_runtime::{Aligner, AlignerRef, Alignment, Edit, Outputs, Relation};
pub use solomonoff_runtime::{
    Displayed, Error, FmtError, LoadError, Sink, Stream, Text, Transducer, TransducerRef,
};
#[cfg(feature = "std")]
pub use solomonoff_runtime::{Reader, Writer};

/// Compiles a grammar into a [`Transducer`], as a constant expression.
///
/// ```
/// use solomonoff::{Transducer, transducer};
///
/// static DIGITS: Transducer = transducer! {
///     let digit = "zero":"0" | "one":"1" | "two":"2";
///     let text = replace(word(digit));
///     assert maps(text, "zeroed bit", "zeroed bit");
///     text
/// };
/// assert_eq!(DIGITS.apply_into("zero bugs", &mut [0; 16]), Ok("0 bugs"));
/// ```
///
/// A grammar that gives some input two outputs does not compile:
///
/// ```compile_fail
/// solomonoff::transducer!("ab":"x" | "a":"y" copy('b'));
/// ```
#[macro_export]
macro_rules! transducer {
    ($($grammar:tt)*) => {
        $crate::__private::compile! { $crate transducer $($grammar)* }
    };
}

/// Compiles a grammar that may give an input several outputs into a [`Relation`].
///
/// ```
/// let lemmas = solomonoff::relation!("axes":"axe" 1 | "axes":"axis");
/// assert_eq!(lemmas.outputs("axes").collect::<Vec<_>>(), ["axe", "axis"]);
/// ```
#[cfg(feature = "alloc")]
#[macro_export]
macro_rules! relation {
    ($($grammar:tt)*) => {
        $crate::__private::compile! { $crate relation $($grammar)* }
    };
}

/// Compiles a grammar into an [`Aligner`], which tells where each part of the output came from.
///
/// ```
/// let dashes = solomonoff::aligner!(replace("--":"–") >> replace(' '+:' '));
/// let aligned = dashes.align("a   -- b")?;
/// assert_eq!(aligned.output(), "a – b");
/// assert_eq!(aligned.to_input(2..5), 4..6);
/// # Ok::<(), solomonoff::Error>(())
/// ```
#[cfg(feature = "alloc")]
#[macro_export]
macro_rules! aligner {
    ($($grammar:tt)*) => {
        $crate::__private::compile! { $crate aligner $($grammar)* }
    };
}

/// Defines a function that splits its input into typed tokens.
///
/// The body is a grammar, each of whose alternatives is an *arm*. An arm's block gives the token's
/// value, and sees the arm's captures as slices of the input. An arm with no block is skipped.
///
/// ```
/// use solomonoff::Error;
///
/// #[derive(Debug, PartialEq)]
/// enum Token<'a> {
///     Let,
///     Name(&'a str),
/// }
///
/// solomonoff::lexer! {
///     fn tokens(input: &str) -> Token<'_> {
///         let letter = 'a'..='z';
///         | "let" 1        => { Token::Let }
///         | name @ letter+ => { Token::Name(name) }
///         | [' ' | '\n']+
///     }
/// }
///
/// let mut found = tokens("let ?letter");
/// assert_eq!(found.next(), Some(Ok((Token::Let, 0..3))));
/// assert_eq!(found.next(), Some(Err(Error::Rejected { at: 4 })));
/// assert_eq!(found.next(), Some(Ok((Token::Name("letter"), 5..11))));
/// assert_eq!(found.next(), None);
/// ```
///
/// The function returns `impl Iterator<Item = Result<(Token, Range<usize>), Error>> + Clone`, and
/// needs no heap. Under `#![bytes]` it takes `&[u8]`.
///
/// - The longest match wins, and weights break ties. A token is never empty.
/// - Contexts such as `before(…)` and `after(…)` see the whole input.
/// - Where no token starts, the item is [`Error::Rejected`] with that offset. The iterator then
///   goes on from the next character, so the caller decides whether an error is the end.
///
/// Two arms that tie do not compile, and nor does a capture that could be in two places:
///
/// ```compile_fail
/// solomonoff::lexer! {
///     fn is_keyword(input: &str) -> bool {
///         | "let"      => { true }
///         | 'a'..='z'+ => { false }
///     }
/// }
/// ```
#[macro_export]
macro_rules! lexer {
    ($($function:tt)*) => {
        $crate::__private::compile! { $crate lexer $($function)* }
    };
}

mod expansion;

#[doc(hidden)]
pub mod __private {
    pub use solomonoff_macros::compile;
    pub use solomonoff_runtime::private::*;
}

/// Runs the examples in the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/build-time.md")]
    mod build_time {}
    #[doc = include_str!("../docs/captures.md")]
    mod captures {}
    #[doc = include_str!("../docs/command.md")]
    mod command {}
    #[doc = include_str!("../docs/compiler.md")]
    mod compiler {}
    #[doc = include_str!("../docs/costs.md")]
    mod costs {}
    #[doc = include_str!("../docs/embedded.md")]
    mod embedded {}
    #[doc = include_str!("../docs/engines.md")]
    mod engines {}
    #[doc = include_str!("../docs/icu.md")]
    mod icu {}
    #[doc = include_str!("../docs/importing.md")]
    mod importing {}
    #[doc = include_str!("../docs/language.md")]
    mod language {}
    #[doc = include_str!("../docs/learning.md")]
    mod learning {}
    #[doc = include_str!("../docs/lexer.md")]
    mod lexer {}
    #[doc = include_str!("../docs/limits.md")]
    mod limits {}
    #[doc = include_str!("../docs/migrating.md")]
    mod migrating {}
    #[doc = include_str!("../docs/performance.md")]
    mod performance {}
    #[doc = include_str!("../docs/recipes.md")]
    mod recipes {}
    #[doc = include_str!("../docs/standard.md")]
    mod standard {}
    #[doc = include_str!("../docs/tables.md")]
    mod tables {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
}
