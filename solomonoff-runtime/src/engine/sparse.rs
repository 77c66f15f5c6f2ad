//! Runs the nondeterministic automaton itself, for grammars that explode when determinised.
//!
//! Back-pointers for every symbol would take memory in proportion to the input. They are kept
//! only at a few checkpoints, and each piece between two is then solved in the same way: the
//! best path's part between two of its states is the best path between them.

use super::action::Writer;
use super::frontier::{Edge, Frontier, Graph, Thread};
use super::{Cursor, Then};
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::{END_CLASS, Table, index};

/// Checkpoints to a stretch without a heap, as a power of two.
const STACK_SPLIT: u32 = 2;
/// The same with a heap, where any input that fits in memory is then read at most five times.
#[cfg(feature = "alloc")]
const HEAP_SPLIT: u32 = 12;
/// Back-pointers that a run with a heap allocates, unless a checkpoint alone needs more.
#[cfg(feature = "alloc")]
const HEAP_POINTERS: usize = 1 << 22;

/// Threads that a run with a heap first has room for. A lexicon has many states but few alive at
/// once, and clearing memory for them all would take longer than reading a word.
#[cfg(feature = "alloc")]
const FEW_THREADS: usize = 32;

/// A state at a checkpoint, and the index of the pointer at the checkpoint before.
type Pointer = (u32, u32);

struct Solver<'a, 'm> {
    graph: Graph<'a>,
    writer: Writer<'a, dyn Output + 'a>,
    frontier: Frontier<'m>,
    /// Room for every state at `1 << split` checkpoints.
    pointers: &'m mut [Pointer],
    split: u32,
}

impl Solver<'_, '_> {
    fn read(&self, at: usize) -> Option<(u32, usize)> {
        self.writer.window.read(self.writer.table, at)
    }

    fn best_edge(&self, from: u32, class: u32, to: Option<u32>) -> Option<Edge> {
        let edges =
            self.graph.edges(from, class).filter(|edge| to.is_none_or(|to| edge.next == to));
        edges.reduce(|best, edge| if edge.weight > best.weight { edge } else { best })
    }

    /// Writes the best path that reads `count` symbols at `at` between two states, and returns
    /// where they end. The recursion is log(count) / `split` deep; `stops` has room for the
    /// checkpoints of all its levels.
    fn write(
        &mut self,
        mut at: usize,
        count: usize,
        (mut from, to): (u32, u32),
        stops: &mut [u32],
    ) -> Result<usize, Error> {
        if count <= 1 {
            let class = self.read(at).filter(|_| count == 1).map(|(class, _)| class);
            let edge = class.and_then(|class| self.best_edge(from, class, Some(to)));
            return edge.map_or(Ok(at), |edge| self.writer.act_on_symbol(edge.action, at));
        }
        let stride = ((count - 1) >> self.split) + 1;
        let (pieces, mut pointer) = self.checkpoint(at, count, stride, (from, to));
        let (stops, deeper) = stops.split_at_mut_checked(pieces).unwrap_or_default();
        for stop in stops.iter_mut().rev() {
            (*stop, pointer) = self.pointers.get(index(pointer)).copied().unwrap_or_default();
        }
        let mut left = count;
        for &stop in stops.iter() {
            at = self.write(at, left.min(stride), (from, stop), deeper)?;
            (from, left) = (stop, left.saturating_sub(stride));
        }
        Ok(at)
    }

    /// Reads a stretch, leaving pointers after every `stride` symbols and after the last.
    /// Returns the number of checkpoints, and the last pointer of the path that ends in `to`.
    fn checkpoint(
        &mut self,
        mut at: usize,
        mut left: usize,
        stride: usize,
        (from, to): (u32, u32),
    ) -> (usize, u32) {
        self.frontier.restart(from);
        let (mut pieces, mut used) = (0, 0);
        while left > 0 {
            for _ in 0..left.min(stride) {
                let (class, length) = self.read(at).unwrap_or_default();
                self.frontier.step(&self.graph, class);
                at += length;
            }
            let free = self.pointers.get_mut(used..).unwrap_or_default();
            for (thread, pointer) in self.frontier.threads().iter_mut().zip(free) {
                *pointer = (thread.state, thread.tag);
                (thread.tag, used) = (used as u32, used + 1);
            }
            (pieces, left) = (pieces + 1, left.saturating_sub(stride));
        }
        (
            pieces,
            self.frontier
                .threads()
                .iter()
                .find(|thread| thread.state == to)
                .map_or(0, |thread| thread.tag),
        )
    }

    /// Does nothing if the frontier overflows, which it can only do on the first reading.
    fn run(&mut self, cursor: &mut Cursor, stops: &mut [u32]) -> Result<(), Error> {
        self.frontier.restart(cursor.state_at_mark);
        let (mut at, mut count) = (cursor.mark, 0);
        // The last place where one path was left: the symbols before it, and its state.
        let mut settled = (0, cursor.state_at_mark);
        while let Some((class, length)) = self.read(at) {
            self.frontier.step(&self.graph, class);
            count += 1;
            if self.frontier.overflowed {
                return Ok(());
            }
            match self.frontier.threads() {
                [] => return Err(Error::Rejected { at }),
                [only] => settled = (count, only.state),
                _ => {}
            }
            at += length;
        }
        let mut last_action = 0;
        if cursor.then == Then::End {
            self.frontier.threads().iter_mut().for_each(|thread| thread.tag = thread.state);
            // Every edge that reads the end leads to state 0, so at most one thread is left.
            self.frontier.step(&self.graph, END_CLASS);
            let last_state = self.frontier.threads().first().ok_or(Error::Rejected { at })?.tag;
            last_action = self.best_edge(last_state, END_CLASS, None).map_or(0, |edge| edge.action);
            settled = (count, last_state);
        }
        if !cursor.silent {
            let end =
                self.write(cursor.mark, settled.0, (cursor.state_at_mark, settled.1), stops)?;
            self.writer.act(last_action, end)?;
            self.writer.copy_run(end)?;
            (cursor.state_at_mark, cursor.mark) = (settled.1, end);
        }
        cursor.at = at;
        Ok(())
    }
}

pub(crate) const fn states(table: &Table<'_>) -> usize {
    index(table.row_records.len().saturating_sub(1))
}

/// Runs an automaton of at most `STATES` states on the stack, and a larger one on the heap.
pub(crate) fn run<const STATES: usize>(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    // The frontier is not kept between windows.
    if cursor.may_wait(window.len()) {
        return Ok(());
    }
    let graph = Graph::of(table);
    let mut writer = Writer::new(table, window, cursor.mark, out as &mut dyn Output);
    if !table.header.bytes {
        writer.narrow_from = cursor.mark;
    }
    #[cfg(feature = "alloc")]
    if states(table) > STATES
        || cursor.may_allocate && (STATES > FEW_THREADS || window.len() > 1 << (2 * STACK_SPLIT))
    {
        return on_heap(graph, writer, cursor);
    }
    on_stack::<STATES>(graph, writer, cursor)
}

#[inline(never)]
fn on_stack<'a, const STATES: usize>(
    graph: Graph<'a>,
    writer: Writer<'a, dyn Output + 'a>,
    cursor: &mut Cursor,
) -> Result<(), Error> {
    let [threads, next] = &mut [[Thread::IDLE; STATES]; 2];
    let place = &mut [0; STATES];
    let pointers = &mut [[(0, 0); STATES]; 1 << STACK_SPLIT];
    let frontier = Frontier::new(threads, next, place);
    let mut solver = Solver {
        graph,
        writer,
        frontier,
        pointers: pointers.as_flattened_mut(),
        split: STACK_SPLIT,
    };
    solver.run(cursor, &mut [0; ((usize::BITS / STACK_SPLIT) << STACK_SPLIT) as usize])
}

#[cfg(feature = "alloc")]
fn on_heap<'a>(
    graph: Graph<'a>,
    mut writer: Writer<'a, dyn Output + 'a>,
    cursor: &mut Cursor,
) -> Result<(), Error> {
    use alloc::vec;
    let length_bits = usize::BITS - writer.window.len().leading_zeros();
    let (mut place, mut room) = (vec![0; states(writer.table)], FEW_THREADS);
    loop {
        let split = (HEAP_POINTERS / room).max(1).ilog2().min(HEAP_SPLIT).min(length_bits).max(1);
        let (mut threads, mut next) = (vec![Thread::IDLE; room], vec![Thread::IDLE; room]);
        let frontier = Frontier::new(&mut threads, &mut next, &mut place);
        let mut solver =
            Solver { graph, writer, frontier, pointers: &mut vec![(0, 0); room << split], split };
        solver.run(cursor, &mut vec![0; (length_bits.div_ceil(split) as usize) << split])?;
        if !solver.frontier.overflowed {
            return Ok(());
        }
        (writer, room) = (solver.writer, room * 8);
    }
}
