//! Tables as automata.

use super::fold::Folder;
use crate::automaton::{Automaton, COPY, END, Edge, Interner, Pass, Role, Store, Symbol};
use crate::program::{Row, Table};
use std::cmp::Ordering;

/// Marks a symbol of a key that is copied to the value.
const COPIED: u32 = 1 << 31;

/// A key and what to write for it.
#[derive(Clone, Copy)]
struct Entry<'t> {
    key: &'t [Symbol],
    value: &'t [Symbol],
    row: &'t Row,
    /// At most this much of the key shares its path with the entry before.
    shared: usize,
}

/// The minimal DAG, with each output as early as it is certain. With `first_only`, a key keeps
/// only the earliest of its best rows.
pub(crate) fn minimal(store: &mut Store, table: &Table, first_only: bool) -> Pass<Automaton> {
    let early = !store.tracing;
    build(store, &entries(table, first_only), early)
}

/// The same function in Huet's differential form, unless values seldom start as their keys do:
/// the common start is copied, so keys that lose and gain the same endings share their states.
pub(crate) fn differential(
    store: &mut Store,
    table: &Table,
    first_only: bool,
) -> Pass<Option<Automaton>> {
    let sample = table.rows.iter().step_by(table.rows.len() / 1024 + 1);
    let (shared, total) = sample.fold((0, 0), |(shared, total), row| {
        (shared + common_prefix(table.key(row), table.value(row)), total + table.value(row).len())
    });
    if 3 * shared <= total {
        return Ok(None);
    }
    let mut entries = entries(table, first_only);
    let mut marked = Vec::new();
    for entry in &mut entries {
        let copied = common_prefix(entry.key, entry.value);
        marked.extend(entry.key[..copied].iter().map(|symbol| symbol | COPIED));
        marked.extend_from_slice(&entry.key[copied..]);
        entry.value = &entry.value[copied..];
    }
    rekey(&mut entries, &marked);
    entries.sort_by(|a, b| compare(a.key, b.key));
    build(store, &entries, false).map(Some)
}

/// A DAG in which, of two rows that can read the same input, the earlier has the earlier edge where
/// they part. That is what `first` goes by. With `fold`, keys are read in any case.
///
/// Such rows have one key as a prefix of the other. So rows share a path as in a trie, except that
/// those before and after the end of a key leave its state by different edges.
pub(crate) fn in_file_order(store: &mut Store, table: &Table, fold: bool) -> Pass<Automaton> {
    if store.tracing {
        return row_by_row(store, table);
    }
    let (mut entries, mut labels) = (unsorted(table, 0), Vec::new());
    if fold {
        let mut folder = Folder::default();
        for entry in &entries {
            labels.extend(entry.key.iter().map(|&symbol| folder.label(store, symbol)));
        }
        rekey(&mut entries, &labels);
    }
    // Each range of entries shares a path of that depth.
    let mut waiting = vec![(0..entries.len(), 0)];
    while let Some((range, depth)) = waiting.pop() {
        let (first_shared, mut start) =
            (entries.get(range.start).map_or(0, |entry| entry.shared), range.start);
        let group = &mut entries[range];
        for between in group.split_mut(|entry| entry.key.len() == depth) {
            between.sort_by_key(|entry| entry.key[depth]);
        }
        group.iter_mut().for_each(|entry| entry.shared = depth);
        group.iter_mut().take(1).for_each(|entry| entry.shared = first_shared);
        for run in
            group.chunk_by(|a, b| a.key.len() > depth && a.key.get(depth) == b.key.get(depth))
        {
            if run.len() > 1 {
                waiting.push((start..start + run.len(), depth + 1));
            }
            start += run.len();
        }
    }
    build(store, &entries, true)
}

/// One path for each row, so that a trail can name the row from its first symbol on.
fn row_by_row(store: &mut Store, table: &Table) -> Pass<Automaton> {
    let (mut links, mut states) = (Vec::new(), 1);
    for row in &table.rows {
        store.budget.spend(2 * table.key(row).len() + 2)?;
        let (mut from, mut trail) = (0, store.trail(row.span, Role::Row));
        for &symbol in table.key(row) {
            links.push((
                from,
                Edge { trail: std::mem::take(&mut trail), ..Edge::new(symbol, states) },
            ));
            (from, states) = (states, states + 1);
        }
        let output = store.outputs.intern(table.value(row));
        links.push((from, Edge { output, weight: row.weight, trail, ..Edge::new(END, 0) }));
    }
    Ok(Automaton::from_links(states as usize, &links))
}

fn unsorted(table: &Table, shared: usize) -> Vec<Entry<'_>> {
    let entry = |row| Entry { key: table.key(row), value: table.value(row), row, shared };
    table.rows.iter().map(entry).collect()
}

/// Gives the entries other keys of the same lengths, which stand one after another in `keys`.
fn rekey<'t>(entries: &mut [Entry<'t>], mut keys: &'t [Symbol]) {
    for entry in entries {
        (entry.key, keys) = keys.split_at(entry.key.len());
    }
}

/// Sorted by key, and without rows that repeat the one before.
fn entries(table: &Table, first_only: bool) -> Vec<Entry<'_>> {
    let mut entries = unsorted(table, usize::MAX);
    entries.sort_by(|a, b| match compare(a.key, b.key) {
        Ordering::Equal => b.row.weight.cmp(&a.row.weight),
        unequal => unequal,
    });
    entries.dedup_by(|later, kept| {
        later.key == kept.key
            && (first_only || (later.value, later.row.weight) == (kept.value, kept.row.weight))
    });
    entries
}

fn common_prefix(a: &[Symbol], b: &[Symbol]) -> usize {
    let mut length = 0;
    while length < a.len() && length < b.len() && a[length] == b[length] {
        length += 1;
    }
    length
}

fn compare(a: &[Symbol], b: &[Symbol]) -> Ordering {
    let at = common_prefix(a, b);
    if at < a.len() && at < b.len() { a[at].cmp(&b[at]) } else { a.len().cmp(&b.len()) }
}

/// An edge of a state that may still gain edges.
#[derive(Clone, Copy)]
struct OpenEdge<'t> {
    edge: Edge,
    /// What every key through the edge has written by the time it has passed it.
    written: &'t [Symbol],
}

/// One pass over keys that are sorted, or grouped as well as that. The path of the last key is open; a state is frozen, and
/// shared with an equal one, when no later key can reach it.
struct Dag<'t> {
    open: Vec<OpenEdge<'t>>,
    /// Where the edges of each state on the open path start.
    path: Vec<usize>,
    /// Frozen states, as five numbers for each edge. The id is the state's number.
    frozen: Interner,
    signature: Vec<u32>,
    copy: u32,
    early: bool,
}

impl<'t> Dag<'t> {
    /// Closes the deepest open state. Returns the output that goes on the edge before it.
    fn close(&mut self, store: &mut Store, is_start: bool) -> &'t [Symbol] {
        let first = self.path.pop().unwrap_or(0);
        let edges = &self.open.as_slice()[first..];
        let mut shared: &[Symbol] = if self.early && !is_start { edges[0].written } else { &[] };
        let mut at = 1;
        while at < edges.len() {
            shared = &shared[..common_prefix(shared, edges[at].written)];
            at += 1;
        }
        self.signature.clear();
        for OpenEdge { edge, written } in edges {
            let output = if written.len() > shared.len() {
                store.outputs.intern(&written[shared.len()..])
            } else {
                edge.output
            };
            self.signature.extend_from_slice(&[
                edge.label,
                edge.to,
                output,
                edge.weight as u32,
                edge.trail,
            ]);
        }
        self.open.truncate(first);
        shared
    }

    fn freeze_down_to(&mut self, store: &mut Store, key: &[Symbol], depth: usize) {
        while self.path.len() > depth + 1 {
            let written = self.close(store, false);
            let symbol = key[self.path.len() - 1];
            let edge = Edge::new(symbol & !COPIED, self.frozen.intern(&self.signature));
            let output = if symbol & COPIED == 0 { 0 } else { self.copy };
            self.open.push(OpenEdge { edge: Edge { output, ..edge }, written });
        }
    }
}

fn build(store: &mut Store, entries: &[Entry<'_>], early: bool) -> Pass<Automaton> {
    let copy = store.outputs.intern(&[COPY]);
    let mut dag = Dag {
        open: Vec::new(),
        path: vec![0],
        frozen: Interner::new(),
        signature: Vec::new(),
        copy,
        early,
    };
    let mut previous: &[Symbol] = &[];
    for entry in entries {
        store.budget.spend(entry.key.len() + entry.value.len() / 4 + 1)?;
        dag.freeze_down_to(store, previous, common_prefix(previous, entry.key).min(entry.shared));
        dag.path.resize(entry.key.len() + 1, dag.open.len());
        let trail = store.trail(entry.row.span, Role::Row);
        dag.open.push(OpenEdge {
            edge: Edge { weight: entry.row.weight, trail, ..Edge::new(END, 0) },
            written: entry.value,
        });
        previous = entry.key;
    }
    dag.freeze_down_to(store, previous, 0);
    dag.close(store, true);
    let mut automaton = Automaton::new();
    for state in 0..dag.frozen.len() as u32 {
        let mut numbers = if state == 0 { dag.signature.as_slice() } else { dag.frozen.get(state) };
        while let &[label, to, output, weight, trail, ref rest @ ..] = numbers {
            automaton.edges.push(Edge {
                label,
                to,
                output,
                weight: weight as i32,
                guard: 0,
                trail,
            });
            numbers = rest;
        }
        automaton.end_state();
    }
    Ok(automaton)
}
