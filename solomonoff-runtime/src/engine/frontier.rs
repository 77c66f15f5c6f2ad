//! The states of a nondeterministic automaton that some path has reached, each with the best
//! path to it.

use crate::format::records::Records;
use crate::format::{Table, index, take_section};

/// A nondeterministic automaton. The table's rows say where each state's edges start. Its detail
/// has two subsections: the edges, as (letter, next state), and the letters, as (first class,
/// last class, weight, action). Weights are renumbered from 0, in order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Graph<'t> {
    starts: Records<'t>,
    edges: Records<'t>,
    letters: Records<'t>,
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub next: u32,
    pub weight: u32,
    pub action: u32,
}

impl<'t> Graph<'t> {
    pub fn of(table: &Table<'t>) -> Self {
        let mut detail = table.detail;
        let edges = Records::new(take_section(&mut detail));
        Graph { starts: table.row_records, edges, letters: Records::new(take_section(&mut detail)) }
    }

    /// Whether the counts are true and each state's edges are its own, so that no step takes longer
    /// than the table is long.
    pub fn is_well_formed(&self) -> bool {
        let starts = (0..self.starts.len()).map(|state| self.starts.field(state, 0));
        self.starts.is_whole()
            && self.edges.is_whole()
            && starts.chain([self.edges.len()]).is_sorted()
    }

    /// The edges that read `class`. A state's edges are sorted by their first class.
    #[inline]
    pub fn edges(&self, state: u32, class: u32) -> impl Iterator<Item = Edge> {
        let ([start], [end]) = (self.starts.get(state), self.starts.get(state.wrapping_add(1)));
        (start..end.min(self.edges.len()))
            .map(|edge| {
                let [letter, next] = self.edges.get(edge);
                (self.letters.get::<4>(letter), next)
            })
            .take_while(move |([first, ..], _)| *first <= class)
            .filter(move |([_, last, ..], _)| class <= *last)
            .map(|([_, _, weight, action], next)| Edge { next, weight, action })
    }
}

/// The best path found to a state.
#[derive(Clone, Copy, Default)]
pub(crate) struct Thread {
    pub state: u32,
    /// Paths compare by their last weight, and then by the rank that they had before it.
    weight: u32,
    rank: u32,
    /// The caller's; a thread inherits it from the thread that it extends.
    pub tag: u32,
}

impl Thread {
    pub const IDLE: Thread = Thread { state: 0, weight: 0, rank: 0, tag: 0 };

    fn merit(&self) -> u64 {
        u64::from(self.weight) << 32 | u64::from(self.rank)
    }
}

/// `place` has an entry for every state. The threads may have fewer, and then can overflow.
pub(crate) struct Frontier<'m> {
    threads: &'m mut [Thread],
    next: &'m mut [Thread],
    /// Where each state is in `next`, if the entry there names it; never cleared.
    place: &'m mut [u32],
    count: usize,
    /// Whether a thread has been lost for lack of room.
    pub overflowed: bool,
}

impl<'m> Frontier<'m> {
    pub fn new(threads: &'m mut [Thread], next: &'m mut [Thread], place: &'m mut [u32]) -> Self {
        Frontier { threads, next, place, count: 0, overflowed: false }
    }

    pub fn restart(&mut self, state: u32) {
        self.count = 1;
        if let Some(thread) = self.threads.first_mut() {
            *thread = Thread { state, ..Thread::IDLE };
        }
    }

    pub fn threads(&mut self) -> &mut [Thread] {
        self.threads.get_mut(..self.count).unwrap_or_default()
    }

    pub fn step(&mut self, graph: &Graph<'_>, class: u32) {
        let mut count = 0;
        for thread in self.threads.iter().take(self.count) {
            for edge in graph.edges(thread.state, class) {
                let extended = Thread { state: edge.next, weight: edge.weight, ..*thread };
                let Some(place) = self.place.get_mut(index(edge.next)) else { continue };
                match self.next.get_mut(index(*place)) {
                    Some(rival) if index(*place) < count && rival.state == edge.next => {
                        if extended.merit() > rival.merit() {
                            *rival = extended;
                        }
                    }
                    _ => match self.next.get_mut(count) {
                        Some(free) => (*free, *place, count) = (extended, count as u32, count + 1),
                        None => self.overflowed = true,
                    },
                }
            }
        }
        core::mem::swap(&mut self.threads, &mut self.next);
        self.count = count;
        rerank(self.threads());
    }
}

/// Folds each thread's last weight into its rank.
fn rerank(threads: &mut [Thread]) {
    let first_weight = threads.first().map_or(0, |thread| thread.weight);
    if threads.iter().all(|thread| thread.weight == first_weight) {
        return;
    }
    heap_sort(threads);
    let (mut rank, mut below) = (0, 0);
    for thread in threads {
        rank += u32::from(thread.merit() != below);
        below = thread.merit();
        thread.rank = rank;
    }
}

/// The standard sort would link kilobytes of code, and a panic.
fn heap_sort(threads: &mut [Thread]) {
    fn sift_down(heap: &mut [Thread], mut parent: usize) {
        let merit = |heap: &[Thread], at: usize| heap.get(at).map(Thread::merit);
        loop {
            let left = 2 * parent + 1;
            let child = left + usize::from(merit(heap, left + 1) > merit(heap, left));
            match heap.get_disjoint_mut([parent, child]) {
                Ok([upper, lower]) if upper.merit() < lower.merit() => {
                    core::mem::swap(upper, lower)
                }
                _ => return,
            }
            parent = child;
        }
    }
    for parent in (0..threads.len() / 2).rev() {
        sift_down(threads, parent);
    }
    let mut heap = threads;
    while let Some((last, rest)) = heap.split_last_mut() {
        if let Some(top) = rest.first_mut() {
            core::mem::swap(top, last);
        }
        sift_down(rest, 0);
        heap = rest;
    }
}
