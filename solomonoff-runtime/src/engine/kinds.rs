//! The kinds of stage, and the plain engine of each.

use super::native::{normalise, title};
use super::output::Output;
use super::window::Window;
use super::{Cursor, one_pass, scanner, search, sparse, transform, two_pass};
use crate::Error;
use crate::format::Table;
use crate::format::rows::{Overlay, Ranges};

/// Reads a window from where the cursor stands, and writes what that settles.
pub type Engine = fn(&Table<'_>, &mut Cursor, Window<'_>, &mut dyn Output) -> Result<(), Error>;

/// The tags in tables' headers. They are stored data: a number is never given another meaning.
pub mod tag {
    /// Several stages, which `chain` runs.
    pub const CHAIN: u8 = 0;
    /// One step for each symbol.
    pub const ONE_PASS: u8 = 1;
    /// A rule of bounded matches, tried at each place.
    pub const SCANNER: u8 = 2;
    /// A forward and a backward pass.
    pub const TWO_PASS: u8 = 3;
    /// A nondeterministic automaton.
    pub const SPARSE: u8 = 4;
    /// A rule of any matches and contexts, tried at each place.
    pub const SEARCH: u8 = 5;
    /// The table of a `lexer!`, which no engine runs.
    pub const LEXER: u8 = 31;
    /// A search that writes each output in the case of its match.
    pub const RECASING_SEARCH: u8 = 6;
    /// Carries out the marks of the stage before.
    pub const ASSEMBLE: u8 = 7;
    /// NFD or NFKD.
    pub const DECOMPOSE: u8 = 8;
    /// NFC or NFKC.
    pub const COMPOSE: u8 = 9;
    /// Title case.
    pub const TITLE: u8 = 10;
    /// ICU's passes of rules, with their filters.
    pub const TRANSFORM: u8 = 16;
    /// An automaton with costs, whose cheapest path is taken.
    pub const CHEAPEST: u8 = 24;
}

/// Gives each engine's form for each layout a name, for profiles and size reports.
macro_rules! named {
    ($($name:ident = $module:ident :: $run:ident on $rows:ident;)*) => {$(
        pub(crate) fn $name(
            table: &Table<'_>,
            cursor: &mut Cursor,
            window: Window<'_>,
            out: &mut dyn Output,
        ) -> Result<(), Error> {
            $module::$run::<$rows<'_>>(table, cursor, window, out)
        }
    )*};
}

named! {
    one_pass_speed = one_pass::run on Overlay;
    one_pass_size = one_pass::run on Ranges;
    scanner_speed = scanner::run on Overlay;
    scanner_size = scanner::run on Ranges;
    two_pass_speed = two_pass::run_all on Overlay;
    two_pass_size = two_pass::run_all on Ranges;
    search_speed = search::run_all on Overlay;
    search_size = search::run_all on Ranges;
    recasing_speed = search::run_recasing on Overlay;
    recasing_size = search::run_recasing on Ranges;
}

/// The engine that reads a table, with stack for `STATES` states. In a constant, this links no
/// other engine.
pub(crate) const fn plain<const STATES: usize>(table: &Table<'_>) -> Option<Engine> {
    Some(match (table.header.tag, table.header.size_layout) {
        (tag::ONE_PASS, false) => one_pass_speed,
        (tag::ONE_PASS, true) => one_pass_size,
        (tag::SCANNER, false) => scanner_speed,
        (tag::SCANNER, true) => scanner_size,
        (tag::TWO_PASS, false) => two_pass_speed,
        (tag::TWO_PASS, true) => two_pass_size,
        (tag::SPARSE, _) => sparse::run::<STATES>,
        (tag::SEARCH, false) => search_speed,
        (tag::SEARCH, true) => search_size,
        (tag::RECASING_SEARCH, false) => recasing_speed,
        (tag::RECASING_SEARCH, true) => recasing_size,
        (tag::ASSEMBLE, _) => super::assemble::run,
        (tag::DECOMPOSE, _) => normalise::run::<false>,
        (tag::COMPOSE, _) => normalise::run::<true>,
        (tag::TITLE, _) => title::run,
        #[cfg(feature = "alloc")]
        (tag::CHEAPEST, _) => super::cheapest::run,
        (tag::TRANSFORM, _) => transform::run,
        _ => return None,
    })
}

/// The `STATES` that a table's engine needs. A very large automaton uses the heap where there is
/// one, as its working memory could overflow a thread's stack.
pub const fn stack_states(table: &Table<'_>) -> usize {
    let states = if table.header.tag == tag::SPARSE { sparse::states(table) } else { 0 };
    if cfg!(feature = "alloc") && states > 4096 { 0 } else { states }
}
