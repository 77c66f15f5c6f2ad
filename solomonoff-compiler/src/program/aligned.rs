//! The expressions that find a grammar's edits.
//!
//! A link that can be divided gets two, which put the same marks round each of its pieces: one
//! copies its input, and one writes its output. For `replace(rule)` they are
//!
//! ```text
//! replace(:START copy(rule) :END)     replace(:START rule :END)
//! ```
//!
//! They follow from how the grammar is written, so edits do not depend on its plan.

use super::parts::MOST_LINKS;
use super::{Expr, Function, Mark, NodeId, Output, Program, limits};
use crate::ordered::OrderedMap;

/// One link of the outermost cascade.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AlignedLink {
    pub plain: NodeId,
    /// The expressions for the input and for the output, unless it is one piece.
    pub marked: Option<[NodeId; 2]>,
    /// Whether `first` has had to settle where its pieces end. That would hide a conflict too.
    pub is_settled: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Input,
    Output,
}

impl Program {
    /// Fills [`Program::aligned`], which stays empty for a grammar that is past a limit or only copies.
    pub fn align(&mut self) {
        let Some(root) = self.root.filter(|&root| self.node(root).depth < limits::DEPTH / 2) else {
            return;
        };
        let mut links = Vec::new();
        if self.flatten(root, &mut links, &mut { MOST_LINKS }).is_none() {
            return;
        }
        let mut marker = Marker { program: self, divides: Vec::new(), marked: OrderedMap::new() };
        marker.survey();
        let aligned = links.into_iter().map(|link| marker.link(link)).collect();
        self.aligned = aligned;
    }

    /// Appends what `node` applies in turn. `None` if that is more than there is `room` for.
    fn flatten(&mut self, node: NodeId, links: &mut Vec<NodeId>, room: &mut usize) -> Option<()> {
        *room = room.checked_sub(1)?;
        let (span, start) = (self.node(node).span, links.len());
        match self.node(node).expr {
            _ if self.is_identity(node) => {}
            Expr::Compose(ref inner) => {
                inner.clone().into_iter().try_for_each(|link| self.flatten(link, links, room))?;
            }
            Expr::Call(case @ (Function::Upper | Function::Lower), body) => {
                self.flatten(body, links, room)?;
                let any = self.add(Expr::Set { ranges: Vec::new(), negated: true }, span);
                let copy = self.add(Expr::Call(Function::Copy, any), span);
                let body = self.add(Expr::Call(case, copy), span);
                links.push(self.add(Expr::Repeat { body, min: 0, max: None }, span));
            }
            Expr::Call(function @ (Function::IgnoreCase | Function::First), body) => {
                self.flatten(body, links, room)?;
                // `first` round several links changes nothing as long as each is a function.
                if function == Function::IgnoreCase || links.len() == start + 1 {
                    for link in &mut links[start..] {
                        *link = self.add(Expr::Call(function, *link), span);
                    }
                }
            }
            _ => links.push(node),
        }
        Some(())
    }
}

struct Marker<'p> {
    program: &'p mut Program,
    /// For each node of the grammar, whether it has several pieces.
    divides: Vec<bool>,
    marked: OrderedMap<(NodeId, Side), NodeId>,
}

impl Marker<'_> {
    /// The pieces are the matches of a `replace`, and the rounds of a repetition that writes.
    fn survey(&mut self) {
        for node in &self.program.nodes {
            let divides = |id: &NodeId| self.divides[id.0 as usize];
            // Marks written here make a template of all this, or a capture that one needs whole.
            let writes_marks = |id: &NodeId| {
                let item = self.program.node(*id);
                matches!(item.expr, Expr::Write(_)) && item.output.has_marks()
            };
            let result = match &node.expr {
                Expr::Call(Function::Replace, _) => true,
                Expr::Repeat { body, max: Some(1), .. }
                | Expr::Filter { body, .. }
                | Expr::Call(Function::IgnoreCase | Function::First, body) => divides(body),
                Expr::Repeat { .. } => node.output != Output::None,
                Expr::Union(items) => items.iter().any(divides),
                Expr::Sequence(items) => {
                    node.output != Output::InPlace
                        && items.iter().any(divides)
                        && !items.iter().any(writes_marks)
                }
                _ => false,
            };
            self.divides.push(result);
        }
    }

    fn link(&mut self, plain: NodeId) -> AlignedLink {
        let mut inner = plain;
        while let Expr::Call(Function::IgnoreCase | Function::First, body) =
            self.program.node(inner).expr
        {
            inner = body;
        }
        let is_settled = !matches!(self.program.node(inner).expr, Expr::Call(Function::Replace, _));
        let marked = self.divides[plain.0 as usize].then(|| {
            [Side::Input, Side::Output].map(|side| {
                let mut node = self.mark(plain, side);
                let around = [
                    (is_settled, Function::First),
                    (self.program.settings.bytes, Function::Escape),
                ];
                for (_, function) in around.into_iter().filter(|(is_needed, _)| *is_needed) {
                    node = self.add(Expr::Call(function, node), plain);
                }
                node
            })
        });
        AlignedLink { plain, marked, is_settled }
    }

    /// `node`, with marks round each of its pieces.
    fn mark(&mut self, node: NodeId, side: Side) -> NodeId {
        if let Some(&known) = self.marked.get(&(node, side)) {
            return known;
        }
        let expr = match self.program.node(node).expr {
            _ if !self.divides[node.0 as usize] => self.piece(node, side, false),
            Expr::Call(Function::Replace, rule) => {
                let piece = self.piece(rule, side, true);
                Expr::Call(Function::Replace, self.add(piece, rule))
            }
            Expr::Call(function, body) => Expr::Call(function, self.mark(body, side)),
            Expr::Repeat { body, min, max } => {
                Expr::Repeat { body: self.mark(body, side), min, max }
            }
            Expr::Filter { body, language, keep } => {
                Expr::Filter { body: self.mark(body, side), language, keep }
            }
            Expr::Union(ref items) => {
                Expr::Union(items.clone().into_iter().map(|item| self.mark(item, side)).collect())
            }
            ref sequence => Expr::Sequence(self.mark_items(&sequence.operands(), side)),
        };
        let marked = self.add(expr, node);
        self.marked.insert((node, side), marked);
        marked
    }

    /// Neighbours that do not divide make one piece, as a text and what is written for it do.
    fn mark_items(&mut self, items: &[NodeId], side: Side) -> Vec<NodeId> {
        let divides = |id: &NodeId| self.divides[id.0 as usize];
        let runs: Vec<&[NodeId]> = items.chunk_by(|a, b| !divides(a) && !divides(b)).collect();
        let each = |run: &[NodeId]| match *run {
            [only] => self.mark(only, side),
            _ => {
                let joined = self.add(Expr::Sequence(run.to_vec()), run[0]);
                let piece = self.piece(joined, side, false);
                self.add(piece, joined)
            }
        };
        runs.into_iter().map(each).collect()
    }

    fn piece(&mut self, node: NodeId, side: Side, certain: bool) -> Expr {
        let [start, end] = [Mark::EditStart { certain }, Mark::EditEnd]
            .map(|mark| self.add(Expr::Write(vec![mark.symbol()]), node));
        let body = match side {
            Side::Input => self.add(Expr::Call(Function::Copy, node), node),
            Side::Output => node,
        };
        Expr::Sequence(vec![start, body, end])
    }

    /// A node at the place of `origin` in the grammar.
    fn add(&mut self, expr: Expr, origin: NodeId) -> NodeId {
        self.program.add(expr, self.program.node(origin).span)
    }
}
