//! Finds the cheapest path through an automaton with costs, by Viterbi's method.
//!
//! Every arc reads a symbol, so costs may be negative, and a symbol takes at most one look at each
//! arc. Where all the paths under way have the same beginning, that is written and forgotten:
//! whichever wins, it goes through there. So memory follows the undecided stretch, and a stream
//! needs to remember only the state at the mark.

pub(crate) mod graph;
mod history;
mod paths;

use super::action::Writer;
use super::output::Output;
use super::window::Window;
use super::{Cursor, Then};
use crate::Error;
use crate::format::{END_CLASS, Table};
use alloc::vec::Vec;
use graph::{Graph, Total};
use paths::Paths;

/// The [`Engine`](super::kinds::Engine). It needs a heap, whatever the cursor says.
pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    // The paths are not kept between windows.
    if cursor.may_wait(window.len()) {
        return Ok(());
    }
    solve(table, cursor, window, out).map(drop)
}

/// Reads the window from the mark. At the end of the input, it gives the cost from there.
pub(crate) fn solve(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<Total, Error> {
    let graph = Graph::of(table);
    let end = (cursor.then == Then::End).then_some((END_CLASS, 0));
    let (mut paths, mut at) = (Paths::new(cursor.state_at_mark), cursor.mark);
    let mut settled =
        Settled { table, window, arcs: Vec::new(), out: Gathered { text: Vec::new(), out } };
    let mut symbol = window.read(table, at).or(end);
    while let Some((class, length)) = symbol {
        symbol = window.read(table, at + length).or(end).filter(|_| length > 0);
        if !paths.step(&graph, class, symbol.map(|(class, _)| class)) {
            return Err(Error::Rejected { at });
        }
        at = window.len().min(at + length);
        if paths.history.is_due() && length > 0 {
            paths.take_common(&mut settled.arcs);
            settled.write(&graph, cursor)?;
            if paths.history.is_full() {
                return Err(Error::BufferFull);
            }
        }
    }
    let mut total = 0;
    // Every arc that reads the end leads to state 0, so only the best path is left after it.
    if let Some(best) = paths.first().filter(|_| end.is_some()) {
        paths.history.arcs(best.step, &mut settled.arcs);
        total = best.cost;
    } else {
        paths.take_common(&mut settled.arcs);
    }
    settled.write(&graph, cursor)?;
    cursor.at = at;
    Ok(total)
}

/// Writes the part of the path that is certain.
struct Settled<'a> {
    table: &'a Table<'a>,
    window: Window<'a>,
    /// From the last to the first, which reads the symbol at the mark.
    arcs: Vec<u32>,
    out: Gathered<'a>,
}

impl Settled<'_> {
    /// Moves the mark past the arcs.
    fn write(&mut self, graph: &Graph<'_>, cursor: &mut Cursor) -> Result<(), Error> {
        let Some(&last) = self.arcs.first() else { return Ok(()) };
        let (mut at, end) = (cursor.mark, self.window.len());
        self.out.text.reserve(LONGEST_PIECE.min(4 * self.arcs.len()));
        let mut writer = Writer::new(self.table, self.window, at, &mut self.out);
        if !self.table.header.bytes {
            writer.narrow_from = at;
        }
        for &arc in self.arcs.iter().rev() {
            let action = if cursor.silent { 0 } else { graph.action(arc) };
            if at < end {
                at = writer.act_on_symbol(action, at)?.min(end);
            } else {
                writer.act(action, at)?;
            }
        }
        writer.copy_run(at)?;
        (cursor.state_at_mark, cursor.mark) = (graph.next(last), at);
        self.out.flush()
    }
}

/// Output is passed on when this many bytes have gathered, so a sink that is full ends the run.
const LONGEST_PIECE: usize = 1 << 14;

/// Joins short pieces, since each piece costs a sink a check and a later stage a start.
struct Gathered<'a> {
    text: Vec<u8>,
    out: &'a mut dyn Output,
}

impl Gathered<'_> {
    fn flush(&mut self) -> Result<(), Error> {
        let result = if self.text.is_empty() { Ok(()) } else { self.out.write(&self.text) };
        self.text.clear();
        result
    }
}

impl Output for Gathered<'_> {
    #[inline]
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        self.text.extend_from_slice(piece);
        if self.text.len() < LONGEST_PIECE { Ok(()) } else { self.flush() }
    }
}
