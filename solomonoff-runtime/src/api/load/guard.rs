//! Runs the stages of a table that may be forged.
//!
//! An engine trusts that its input is whole symbols and that its cursor lies in its window. Both
//! come from engines, so both are checked here, once for all of them.

use crate::Error;
use crate::api::machine::{INTERPRETED_STACK, Machine};
use crate::api::stream::split_utf8;
use crate::api::text::sealed::Bytes;
use crate::chain::{self, Chain, INTERPRETED_STATES, Runner, Stage};
use crate::engine::kinds::{self, Engine, tag};
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::utf8::is_continuation;
use crate::format::{Header, Table, mark};

/// The engines that a loader links.
pub(super) trait Linked: Sized + 'static {
    const RUNNERS: &'static [Runner] = &[run::<Self>];
    const CHAIN: &'static Chain = &Chain::new(Self::RUNNERS);

    fn engine(table: &Table<'_>) -> Option<Engine>;
}

pub(super) struct Every;

impl Linked for Every {
    fn engine(table: &Table<'_>) -> Option<Engine> {
        chain::engine_for::<INTERPRETED_STATES>(table)
    }
}

pub(super) struct Small;

impl Linked for Small {
    fn engine(table: &Table<'_>) -> Option<Engine> {
        Some(match table.header.tag {
            _ if !table.header.size_layout => return None,
            tag::ONE_PASS => kinds::one_pass_size,
            tag::SCANNER => kinds::scanner_size,
            tag::TWO_PASS => kinds::two_pass_size,
            tag::SPARSE => crate::engine::sparse::run::<INTERPRETED_STATES>,
            tag::SEARCH => kinds::search_size,
            _ => return None,
        })
    }
}

pub(super) fn machine<L: Linked>(table: &[u8], header: Header) -> Machine<'_> {
    let (runner, chain): (Runner, _) = match header.tag {
        tag::CHAIN => (
            |table, cursor, window, out| {
                chain::run_whole::<INTERPRETED_STACK>(table, L::RUNNERS, cursor, window, out)
            },
            Some(L::CHAIN),
        ),
        _ => (run::<L>, None),
    };
    Machine::new(Stage { table, header, runner }, chain)
}

/// A stage that breaks a rule rejects its input.
const BROKEN: Error = Error::Rejected { at: 0 };

fn run<L: Linked>(
    table: &[u8],
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    let table = Table::parse(table).ok_or(BROKEN)?;
    let (engine, is_text) = (L::engine(&table).ok_or(BROKEN)?, !table.header.bytes);
    let (mut text, then) = (OnlyText(out), cursor.then);
    let result = engine(&table, cursor, window, if is_text { &mut text } else { text.0 });
    result.map_err(|error| match error {
        Error::Rejected { at } if at != usize::MAX => Error::Rejected { at: at.min(window.len()) },
        other => other,
    })?;
    let splits = |at| is_text && window.part_from(at).first().is_some_and(is_continuation);
    let is_lost = cursor.mark > cursor.at || cursor.at > window.len();
    // After the end nobody reads the cursor, so an engine need not leave it in order.
    if then != Then::End && (is_lost || splits(cursor.mark) || splits(cursor.at)) {
        return Err(BROKEN);
    }
    Ok(())
}

const SHORT_PIECE: usize = 64;

struct OnlyText<'o>(&'o mut dyn Output);

impl Output for OnlyText<'_> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        if is_whole_symbols(piece) { self.0.write(piece) } else { Err(BROKEN) }
    }
}

/// Whether `piece` is UTF-8, apart from the marks that stages leave for each other. One that reaches
/// a sink for text is refused there.
#[inline]
fn is_whole_symbols(mut piece: &[u8]) -> bool {
    // Most pieces are short and have no mark, and the general check takes a while to start.
    if piece.len() < SHORT_PIECE && str::from_raw(piece).is_some() {
        return true;
    }
    loop {
        piece = match split_utf8(piece).1 {
            [] => return true,
            [mark::LEAD, 0x80..0xC0, 0x80..0xC0, 0x80..0xC0, rest @ ..] => rest,
            _ => return false,
        }
    }
}
