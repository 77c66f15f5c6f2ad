//! Lifts the native stages of a cascade to its top, so that no later pass has to look for them.

use super::{Claim, Expr, Function, Native, NodeId, Program};

/// More links than this are not taken apart. Definitions that each apply the one before twice
/// would otherwise make a list of any length.
pub(super) const MOST_LINKS: usize = 4096;

impl Program {
    /// Gives the final expression, its aligned links and the subject of each assertion the form that
    /// [`parts`](Self::parts) reads.
    pub fn separate_natives(&mut self) {
        let mut has_native: Vec<bool> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let inside = || node.expr.spine().iter().any(|link| has_native[link.0 as usize]);
            // Marks need an assembler after them.
            has_native
                .push(matches!(node.expr, Expr::Native(_)) || node.output.has_marks() || inside());
        }
        self.root = self.root.map(|root| self.separated(root, &has_native));
        for index in 0..self.aligned.len() {
            self.aligned[index].plain = self.separated(self.aligned[index].plain, &has_native);
        }
        for index in 0..self.assertions.len() {
            let subject = self.assertions[index].subject;
            self.assertions[index].subject = self.separated(subject, &has_native);
            if let Claim::Equal(other) = self.assertions[index].claim {
                self.assertions[index].claim = Claim::Equal(self.separated(other, &has_native));
            }
        }
    }

    /// What `whole` applies in turn: native stages, and between them expressions that have none.
    pub fn parts(&self, whole: NodeId) -> Vec<NodeId> {
        match &self.node(whole).expr {
            Expr::Compose(links) if links.iter().any(|&link| self.stands_alone(link)) => {
                links.clone()
            }
            _ => vec![whole],
        }
    }

    /// Whether a node is a native stage.
    pub fn stands_alone(&self, node: NodeId) -> bool {
        matches!(self.node(node).expr, Expr::Native(_))
    }

    fn separated(&mut self, whole: NodeId, has_native: &[bool]) -> NodeId {
        if !has_native[whole.0 as usize] {
            return whole;
        }
        let links = self.links(whole, has_native, &mut { MOST_LINKS });
        match links[..] {
            [only] => only,
            _ => self.add(Expr::Compose(links), self.node(whole).span),
        }
    }

    /// The parts of a node. What stands round a cascade is moved onto its parts.
    fn links(&mut self, node: NodeId, has_native: &[bool], room: &mut usize) -> Vec<NodeId> {
        let (span, depth) = (self.node(node).span, self.node(node).depth);
        if !has_native[node.0 as usize] || depth > super::limits::DEPTH {
            return vec![node];
        }
        *room = room.saturating_sub(1);
        let links = match self.node(node).expr {
            // With no room left it is one link, which has too many stages in it to be planned.
            _ if *room == 0 && !self.node(node).output.has_marks() => vec![node],
            _ if *room == 0 => self.with_assembler(node),
            Expr::Compose(ref links) => {
                let links = links.clone().into_iter();
                links.flat_map(|link| self.links(link, has_native, room)).collect()
            }
            Expr::Call(function @ (Function::Upper | Function::Lower), body) => {
                let mut links = self.links(body, has_native, room);
                let identity = self.identity(span);
                links.push(self.add(Expr::Call(function, identity), span));
                links
            }
            Expr::Call(function @ (Function::First | Function::IgnoreCase), body) => {
                let mut links = self.links(body, has_native, room);
                for link in &mut links {
                    if let Expr::Native(Native::Cheapest(body)) = self.node(*link).expr
                        && function == Function::IgnoreCase
                    {
                        let folded = self.add(Expr::Call(function, body), span);
                        *link = self.add(Expr::Native(Native::Cheapest(folded)), span);
                    } else if !self.stands_alone(*link) {
                        *link = self.add(Expr::Call(function, *link), span);
                    }
                }
                links
            }
            Expr::Native(_) => vec![node],
            _ => self.with_assembler(node),
        };
        self.joined(links)
    }

    /// A link that writes marks, and the stage that carries them out.
    fn with_assembler(&mut self, link: NodeId) -> Vec<NodeId> {
        let (span, bytes) = (self.node(link).span, self.settings.bytes);
        let escaped = if bytes { self.add(Expr::Call(Function::Escape, link), span) } else { link };
        vec![escaped, self.add(Expr::Native(Native::Assemble(link)), span)]
    }

    /// Makes each run of links between native stages one expression, and drops those that only copy.
    fn joined(&mut self, mut links: Vec<NodeId>) -> Vec<NodeId> {
        links.retain(|&link| !self.is_identity(link));
        let runs = links.chunk_by(|&a, &b| !self.stands_alone(a) && !self.stands_alone(b));
        let runs: Vec<Vec<NodeId>> = runs.map(<[NodeId]>::to_vec).collect();
        let join = |run: Vec<NodeId>| match run[..] {
            [only] => only,
            _ => {
                let span = self.node(run[0]).span;
                self.add(Expr::Compose(run), span)
            }
        };
        runs.into_iter().map(join).collect()
    }

    /// `copy(.*)`.
    pub fn identity(&mut self, span: super::Span) -> NodeId {
        let any = self.add(Expr::Set { ranges: Vec::new(), negated: true }, span);
        let text = self.add(Expr::Repeat { body: any, min: 0, max: None }, span);
        self.add(Expr::Call(Function::Copy, text), span)
    }

    /// Whether a node is spelled `copy(.*)`.
    pub(super) fn is_identity(&self, node: NodeId) -> bool {
        let Expr::Call(Function::Copy, text) = self.node(node).expr else { return false };
        let Expr::Repeat { body, min: 0, max: None } = self.node(text).expr else { return false };
        matches!(&self.node(body).expr, Expr::Set { ranges, negated: true } if ranges.is_empty())
    }
}

impl Expr {
    /// The operands that a cascade may run on through.
    pub fn spine(&self) -> &[NodeId] {
        match self {
            Expr::Compose(links) => links,
            Expr::Call(
                Function::First | Function::IgnoreCase | Function::Upper | Function::Lower,
                body,
            ) => std::slice::from_ref(body),
            _ => &[],
        }
    }
}
