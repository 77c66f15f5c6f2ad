//! What kind of output an expression has, known from its spelling.

use super::{Block, Expr, Function, Mark, NodeId, Program, Symbol};

/// Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Output {
    /// It only reads.
    None,
    /// It says what to write. `delete` and `:""` do.
    Text,
    /// It has a template, but one that writes its capture in place and so needs no marks.
    InPlace,
    /// It writes the marks of templates, for an assembler to carry out.
    Templates,
    /// And marks whose text is worked out only then, as digits are.
    Computed,
}

impl Output {
    pub fn has_marks(self) -> bool {
        self >= Output::Templates
    }
}

impl Program {
    /// False only if nothing that a node writes is the value of a Rust block.
    pub fn may_call(&self, node: NodeId) -> bool {
        !self.blocks.is_empty() && self.node(node).output == Output::Computed
    }

    /// The Rust blocks that an output calls, in turn.
    pub fn calls<'p>(&'p self, output: &'p [Symbol]) -> impl Iterator<Item = &'p Block> {
        output.iter().filter_map(|&symbol| match Mark::of_symbol(symbol)? {
            Mark::Call(block) => self.blocks.get(usize::from(block)),
            _ => None,
        })
    }

    /// That of a new node, whose operands have theirs.
    pub(super) fn output_of(&self, expr: &Expr) -> Output {
        let of = |id: &NodeId| self.node(*id).output;
        let of_symbol = |&symbol| match Mark::of_symbol(symbol) {
            Some(Mark::Each(_) | Mark::Parse { .. } | Mark::Call(_)) => Output::Computed,
            Some(_) => Output::Templates,
            None => Output::Text,
        };
        let most = match expr {
            Expr::Text(_) | Expr::Set { .. } => None,
            Expr::Weight(_) | Expr::Look { .. } => None,
            Expr::Write(symbols) => symbols.iter().map(of_symbol).max().or(Some(Output::Text)),
            Expr::Sequence(items) | Expr::Union(items) => items.iter().map(of).max(),
            Expr::Cased { exact, folded } => Some(of(exact).max(of(folded))),
            Expr::Network(network) => network.links.iter().map(|link| of(&link.body)).max(),
            Expr::Call(Function::Copy | Function::Delete | Function::Inverse, _) => {
                Some(Output::Text)
            }
            Expr::Call(Function::Replace, last) => Some(of(last).max(Output::Text)),
            Expr::Compose(links) => links.last().map(of).max(Some(Output::Text)),
            Expr::Repeat { body, .. } | Expr::Filter { body, .. } | Expr::Call(_, body) => {
                Some(of(body))
            }
            _ => Some(Output::Text),
        };
        most.unwrap_or(Output::None)
    }
}
