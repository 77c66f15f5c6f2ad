//! Faster loops for the speed layout. Each uses a property of the automaton that the table's
//! [`Accelerator`](crate::format::accelerator::Accelerator) records, and leaves the cursor as the
//! plain engine would.
//!
//! The innermost loops are small functions that are never inlined, so that all that they use
//! stays in registers.

mod assemble;
mod batch;
mod byte_map;
mod candidates;
mod dense_walk;
mod finder;
mod haystack;
mod hits;
mod interleaved;
pub(crate) mod kernel;
mod lookup;
mod native;
mod one_pass;
mod output_buffer;
mod reader;
pub(crate) mod room;
mod scanner;
mod search;
mod short_scanner;
mod staging;
mod two_pass;
mod unchanged;
mod vector;
mod written;

#[cfg(feature = "alloc")]
pub(crate) use finder::list::matches;
pub(crate) use vector::utf8::is_utf8;

use crate::engine::kinds::{self, Engine, tag};
use crate::engine::native::{normalise, title};
use crate::format::Table;
use crate::format::accelerator::Accelerator;

/// An engine that takes the short cuts on a window that is one slice, and is plain on the others.
macro_rules! unless_held {
    ($fast:path, $plain:path) => {
        |table, cursor, window, out| match window.held {
            [] => $fast(table, cursor, window.fresh, out),
            _ => $plain(table, cursor, window, out),
        }
    };
}

/// The finder, with the plain engine for what that leaves.
macro_rules! finder_before {
    ($plain:path) => {
        |table, cursor, window, out| finder::run(table, cursor, window, out, $plain)
    };
}

/// The engine for a table, if there is a faster one than the plain.
pub(crate) const fn engine_for(table: &Table<'_>) -> Option<Engine> {
    let finds = matches!(table.accelerator, Accelerator::Finder(_));
    Some(match table.header.tag {
        // It has no table to lay out.
        tag::ASSEMBLE if !table.header.bytes => assemble::run,
        _ if table.header.size_layout => return None,
        tag::ONE_PASS if finds => finder_before!(kinds::one_pass_speed),
        tag::SCANNER if finds => finder_before!(kinds::scanner_speed),
        tag::TWO_PASS if finds => finder_before!(kinds::two_pass_speed),
        tag::SEARCH if finds => finder_before!(kinds::search_speed),
        tag::ONE_PASS if matches!(table.accelerator, Accelerator::Inputs { .. }) => {
            unless_held!(lookup::inputs::run, kinds::one_pass_speed)
        }
        tag::SCANNER if matches!(table.accelerator, Accelerator::Words(_)) => {
            unless_held!(lookup::words::run, kinds::scanner_speed)
        }
        tag::ONE_PASS => unless_held!(one_pass::run, kinds::one_pass_speed),
        // Only its sets keep that engine from starting a try inside a character.
        tag::SCANNER if matches!(table.accelerator, Accelerator::Candidates { .. }) => {
            unless_held!(scanner::run, kinds::scanner_speed)
        }
        tag::TWO_PASS => unless_held!(two_pass::run, kinds::two_pass_speed),
        tag::SEARCH => unless_held!(search::run::<false>, kinds::search_speed),
        tag::RECASING_SEARCH => unless_held!(search::run::<true>, kinds::recasing_speed),
        tag::DECOMPOSE => unless_held!(native::normalise::<false>, normalise::run::<false>),
        tag::COMPOSE => unless_held!(native::normalise::<true>, normalise::run::<true>),
        tag::TITLE => unless_held!(native::title, title::run),
        _ => return None,
    })
}

/// The way for a whole input to pass by the table's engine, if it has one.
pub(crate) const fn kernel_for(table: &Table<'_>) -> Option<kernel::Kernel> {
    Some(match (table.header.tag, &table.accelerator) {
        (_, Accelerator::Finder(_)) => finder::kernel::kernel,
        (_, Accelerator::ByteMap(_)) => byte_map::kernel::kernel,
        (_, Accelerator::Inputs { .. }) => lookup::inputs::kernel,
        (tag::SCANNER, Accelerator::Candidates { .. }) => short_scanner::kernel,
        (_, Accelerator::Candidates { .. }) => search::kernel,
        (tag::ASSEMBLE, _) if !table.header.bytes => assemble::kernel,
        (tag::DECOMPOSE | tag::COMPOSE, _) if !table.header.size_layout => unchanged::normal,
        _ => return None,
    })
}

/// Whether that is the quickest way for a long input too, if the sink has the space.
#[cfg(feature = "alloc")]
pub(crate) const fn kernel_takes_any_length(table: &Table<'_>) -> bool {
    matches!(&table.accelerator, Accelerator::ByteMap(map) if byte_map::kernel::takes_any_length(map))
}
