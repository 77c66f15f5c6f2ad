//! A table with a fallback, such as `first(dict("f.tsv") | .*:"<unk>")`, as two stages.
//!
//! As one automaton, each state of the table needs a transition to the fallback for every symbol
//! that it lacks. Over an alphabet of thousands, that is far more than the table. So one stage
//! looks the input up and puts a flag before the result, and the next acts on the flag.

use super::{Expr, Function, NodeId, Program, Side, Symbol, Table};
use crate::diagnostic::source::Span;
use crate::ordered::OrderedSet;

/// The flags. One always comes first, so they cannot be taken for text.
const FOUND: Symbol = b'1' as Symbol;
const MISSING: Symbol = b'0' as Symbol;

/// The keys' symbols times their alphabet, up to which one automaton is affordable. It runs faster.
const AFFORDABLE: u64 = 10_000_000;
/// An alphabet up to this size costs a constant factor, however large the table.
const SMALL_ALPHABET: usize = 256;

impl Program {
    /// Records the two stages of each wide table with a fallback, in [`Program::as_cascade`].
    pub fn separate_fallbacks(&mut self) {
        for id in (0..self.nodes.len() as u32).map(NodeId) {
            let (choice, is_first) = match self.node(id).expr {
                Expr::Call(Function::First, body) => (body, true),
                _ => (id, false),
            };
            let Some((table, fallback)) = self.table_and_fallback(choice, is_first) else {
                continue;
            };
            let [table, fallback] = [table, fallback].map(|part| match is_first {
                true => self.add(Expr::Call(Function::First, part), self.node(part).span),
                false => part,
            });
            let span = self.node(id).span;
            let stages = [self.flagging(table, span), self.following_flag(fallback, span)];
            self.as_cascade.insert(id, stages);
        }
    }

    /// The two sides of a choice, if the table wins wherever it has the key.
    fn table_and_fallback(&self, choice: NodeId, is_first: bool) -> Option<(NodeId, NodeId)> {
        let Expr::Union(sides) = &self.node(choice).expr else { return None };
        let &[one, other] = &sides[..] else { return None };
        let weighted = |side: NodeId| match &self.node(side).expr {
            Expr::Sequence(items) => match items[..] {
                [table, weight] if matches!(self.node(weight).expr, Expr::Weight(1..)) => {
                    Some(table)
                }
                _ => None,
            },
            _ => None,
        };
        let (table, fallback) = match (weighted(one), weighted(other)) {
            (Some(table), _) => (table, other),
            (None, Some(table)) => (table, one),
            (None, None) => is_first.then_some((one, other))?,
        };
        (self.is_wide_table(table) && self.is_plain(fallback)).then_some((table, fallback))
    }

    fn is_wide_table(&self, id: NodeId) -> bool {
        match &self.node(id).expr {
            Expr::Call(Function::First, body) => {
                matches!(&self.node(*body).expr, Expr::Table(table) if is_wide(table))
            }
            Expr::Table(table) => is_wide(table),
            _ => false,
        }
    }

    /// Whether it has no weight that could beat the table, and no context that could see the flag.
    fn is_plain(&self, fallback: NodeId) -> bool {
        let (mut waiting, mut seen) = (vec![fallback], OrderedSet::new());
        while let Some(id) = waiting.pop() {
            match &self.node(id).expr {
                _ if !seen.insert(id) => {}
                Expr::Text(_) | Expr::Set { .. } | Expr::Write(_) => {}
                expr @ (Expr::Sequence(_)
                | Expr::Union(_)
                | Expr::Repeat { .. }
                | Expr::Cased { .. }
                | Expr::Call(..)) => waiting.extend(expr.operands()),
                _ => return false,
            }
        }
        true
    }

    /// `replace(^ (:FOUND table $ 1 | :MISSING copy(.)))`, which leaves the empty input empty.
    fn flagging(&mut self, table: NodeId, span: Span) -> NodeId {
        let mut add = |expr| self.add(expr, span);
        let any = add(Expr::Set { ranges: Vec::new(), negated: true });
        let [start, end] = [Side::Behind, Side::Ahead]
            .map(|side| add(Expr::Look { side, negated: true, language: any }));
        let found = vec![start, add(Expr::Write(vec![FOUND])), table, end, add(Expr::Weight(1))];
        let missing =
            vec![start, add(Expr::Write(vec![MISSING])), add(Expr::Call(Function::Copy, any))];
        let sides = [found, missing].map(|items| add(Expr::Sequence(items)));
        let rule = add(Expr::Union(sides.into()));
        add(Expr::Call(Function::Replace, rule))
    }

    /// `FOUND copy(.*) | [^FOUND] fallback | only(fallback, "")`.
    fn following_flag(&mut self, fallback: NodeId, span: Span) -> NodeId {
        let mut add = |expr| self.add(expr, span);
        let any = add(Expr::Set { ranges: Vec::new(), negated: true });
        let all = add(Expr::Repeat { body: any, min: 0, max: None });
        let found = vec![add(Expr::Text(vec![FOUND])), add(Expr::Call(Function::Copy, all))];
        let missing =
            vec![add(Expr::Set { ranges: vec![(FOUND, FOUND)], negated: true }), fallback];
        let language = add(Expr::Text(Vec::new()));
        let empty = Expr::Filter { body: fallback, language, keep: true };
        let sides = [Expr::Sequence(found), Expr::Sequence(missing), empty].map(&mut add);
        add(Expr::Union(sides.into()))
    }
}

/// An empty key or a weight would need a case of its own, so such a table stays as it is.
fn is_wide(table: &Table) -> bool {
    if table.rows.iter().any(|row| row.weight != 0 || table.key(row).is_empty()) {
        return false;
    }
    // Leaving ASCII out spares a large English table the work.
    let symbols = table.rows.iter().flat_map(|row| table.key(row)).filter(|&&symbol| symbol > 0x7F);
    let alphabet = symbols.collect::<OrderedSet<_>>().len();
    alphabet > SMALL_ALPHABET && table.key_symbols() * alphabet as u64 > AFFORDABLE
}
