//! The functions that a table is paired with. A program links only those that it names.

use super::{Cursor, NoSkip, one_pass, scanner, sparse, two_pass};
use crate::Error;
use crate::output::Output;
use crate::table::Table;
use crate::table::rows::{Comb, Ranges};
use crate::window::Window;

pub use super::Engine;

type Outcome = Result<(), Error>;

/// The one-pass engine on the speed layout.
pub fn one_pass_speed(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Outcome {
    #[cfg(feature = "simd")]
    if window.held.is_empty() {
        return crate::fast::one_pass::run(table, cursor, window.fresh, out);
    }
    one_pass::run::<Comb<'_>>(table, cursor, window, out)
}

/// The one-pass engine on the size layout.
pub fn one_pass_size(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Outcome {
    one_pass::run::<Ranges<'_>>(table, cursor, window, out)
}

/// The scanner on the speed layout.
pub fn scanner_speed(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Outcome {
    #[cfg(feature = "simd")]
    if window.held.is_empty() {
        return crate::fast::scanner::run(table, cursor, window.fresh, out);
    }
    scanner::run::<Comb<'_>>(table, cursor, window, out)
}

/// The scanner on the size layout.
pub fn scanner_size(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Outcome {
    scanner::run::<Ranges<'_>>(table, cursor, window, out)
}

/// The two-pass engine on the speed layout.
pub fn two_pass_speed(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Outcome {
    #[cfg(feature = "simd")]
    if window.held.is_empty() {
        return crate::fast::two_pass::run(table, cursor, window.fresh, out);
    }
    two_pass::run::<Comb<'_>>(table, cursor, window, NoSkip, usize::MAX, out)
}

/// The two-pass engine on the size layout.
pub fn two_pass_size(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Outcome {
    two_pass::run::<Ranges<'_>>(table, cursor, window, NoSkip, usize::MAX, out)
}

/// The sparse engine, with stack for `STATES` states.
pub fn sparse<const STATES: usize>(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Outcome {
    sparse::run::<STATES>(table, cursor, window, out)
}

/// The `STATES` to give [`sparse()`] for an automaton of this many states. A very large one uses
/// the heap where there is one, as its working memory could overflow a thread's stack.
pub const fn sparse_stack(states: usize) -> usize {
    if cfg!(feature = "alloc") && states > 4096 { 0 } else { states }
}
