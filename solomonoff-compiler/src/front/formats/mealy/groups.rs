//! Submatch groups.
//!
//! As in SolomonoffLib, `2{e}` writes a marker on each side of what `e` writes, and later stages
//! act on the text between markers. A marker here is a character of the last private use plane,
//! so all of this is ordinary composition. A definition that has groups is given no input with
//! such a character, and its output loses the markers that are left.

use super::functions::Argument;
use super::lexer::Kind;
use super::{Parsed, Translator, unsupported};
use crate::diagnostic::quote::plain;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::OrderedMap;
use crate::program::{Expr, Function, NodeId, Program, Symbol};

/// The markers of all groups, from the highest number to the lowest.
const MARKERS: (Symbol, Symbol) = (marker(u8::MAX), marker(0));

const fn marker(group: u8) -> Symbol {
    char::MAX as Symbol - group as Symbol
}

/// For each node so far, the highest group that it writes or handles. Empty in a file with none.
#[derive(Debug, Default)]
pub(super) struct Groups(Vec<Option<u8>>);

impl Groups {
    fn highest(&mut self, program: &Program, node: NodeId) -> Option<u8> {
        // Operands come before their node, so each node is looked at once.
        for next in self.0.len() as u32..=node.0 {
            let operands = program.node(NodeId(next)).expr.operands();
            self.0.push(operands.iter().filter_map(|operand| self.0[operand.0 as usize]).max());
        }
        self.0[node.0 as usize]
    }

    fn note(&mut self, program: &Program, node: NodeId, group: u8) -> NodeId {
        let inside = self.highest(program, node);
        self.0[node.0 as usize] = inside.max(Some(group));
        node
    }

    /// Looks at the nodes up to `last`, for [`Groups::closed`].
    pub fn finish(&mut self, program: &Program, last: NodeId) {
        if !self.0.is_empty() {
            self.highest(program, last);
        }
    }

    /// `node` as other grammars see it, with no marker on either side.
    pub fn closed(&self, node: NodeId, span: Span, program: &mut Program) -> NodeId {
        if self.0.get(node.0 as usize).is_none_or(Option::is_none) {
            return node;
        }
        let mut nodes = Nodes { program, span };
        let text = nodes.other_than(MARKERS);
        let links = vec![nodes.copy_all(text), node, nodes.without_markers()];
        nodes.add(Expr::Compose(links))
    }
}

impl Translator<'_> {
    /// Whether `2{` is next.
    pub(super) fn at_group(&self) -> bool {
        matches!(self.kind(0), Kind::Number(_)) && self.sees(1, "{")
    }

    /// `2{e}`
    pub(super) fn group(&mut self) -> Parsed<NodeId> {
        let (start, group) = (self.span(), self.group_number()?);
        self.expect("{")?;
        let body = self.bracketed(Self::union, "}")?;
        let span = self.since(start);
        if let Some(inner) =
            self.definitions.groups.highest(self.program, body).filter(|&it| it >= group)
        {
            let message = format!("group {group} has group {inner} inside it");
            let fault = Fault::new(ErrorCode::Syntax, span, message);
            return Err(Some(fault.help("give the outer group the higher number")));
        }
        let edge = self.program.add(Expr::Write(vec![marker(group)]), span);
        let node = self.program.add(Expr::Sequence(vec![edge, body, edge]), span);
        Ok(self.definitions.groups.note(self.program, node, group))
    }

    /// `{1 -> p, 2 -> q}`, after its brace. Inner groups have lower numbers, and are rewritten first.
    pub(super) fn handlers(&mut self) -> Parsed<NodeId> {
        let (start, mut handlers) = (self.span(), OrderedMap::new());
        while !self.sees(0, "}") {
            let (place, group) = (self.span(), self.group_number()?);
            self.expect("->")?;
            let handler = self.pipeline()?;
            if self.definitions.groups.highest(self.program, handler).is_some() {
                let feature = "a group's handler that has groups of its own";
                return Err(unsupported(self.since(place), feature, "write it without them"));
            }
            if handlers.insert(group, handler).is_some() {
                let message = format!("group {group} has two handlers");
                return Err(Some(Fault::new(ErrorCode::Syntax, place, message)));
            }
            if !self.eat(",") {
                break;
            }
        }
        let mut nodes = Nodes { span: self.since(start), program: self.program };
        let handled = |(group, handler)| {
            let (outside, plain) = (nodes.outside(group), nodes.without_markers());
            let inside = nodes.add(Expr::Compose(vec![plain, handler]));
            let copied = nodes.add(Expr::Call(Function::Copy, outside));
            nodes.by_group(group, copied, inside)
        };
        let mut links: Vec<NodeId> = handlers.into_iter().map(handled).collect();
        links.push(nodes.without_markers());
        let node = self.join(links, Expr::Compose, start);
        Ok(self.definitions.groups.note(self.program, node, 0))
    }

    /// `@extractGroup!('2')`: the text of every group 2. `![f]` after that is applied first.
    pub(super) fn extract_group(&mut self, start: Span) -> Parsed<NodeId> {
        let arguments = self.arguments()?;
        let span = self.since(start);
        let number = |text: &[Symbol]| plain(text).parse::<u8>().ok();
        let (group, source) = match &arguments[..] {
            [Argument::Pairs(pairs), rest @ ..]
                if let [pair] = &pairs[..]
                    && let Some(group) = number(&pair.input)
                    && let [] | [Argument::Expression(_)] = rest =>
            {
                (group, rest.first().and_then(Argument::expression))
            }
            _ => {
                let fault =
                    Fault::new(ErrorCode::Syntax, span, "`@extractGroup` has the wrong arguments");
                return Err(Some(
                    fault.help("it is written `@extractGroup!('1')`, with a number up to 255"),
                ));
            }
        };
        let mut nodes = Nodes { program: self.program, span };
        let (outside, inside) = (nodes.outside(group), nodes.without_markers());
        let links = source.into_iter().chain([nodes.by_group(group, outside, inside)]).collect();
        let node = self.join(links, Expr::Compose, start);
        Ok(self.definitions.groups.note(self.program, node, group))
    }

    fn group_number(&mut self) -> Parsed<u8> {
        let Kind::Number(number) = *self.kind(0) else {
            return Err(self.expected("the number of a group"));
        };
        let span = self.advance();
        let message = "a group's number is from 0 to 255";
        u8::try_from(number).map_err(|_| Some(Fault::new(ErrorCode::Limit, span, message)))
    }
}

/// Makes nodes that all have one place.
struct Nodes<'p> {
    program: &'p mut Program,
    span: Span,
}

impl Nodes<'_> {
    fn add(&mut self, expr: Expr) -> NodeId {
        self.program.add(expr, self.span)
    }

    fn repeated(&mut self, body: NodeId) -> NodeId {
        self.add(Expr::Repeat { body, min: 0, max: None })
    }

    fn other_than(&mut self, range: (Symbol, Symbol)) -> NodeId {
        self.add(Expr::Set { ranges: vec![range], negated: true })
    }

    /// Reads one symbol that neither opens nor closes `group`.
    fn outside(&mut self, group: u8) -> NodeId {
        self.other_than((marker(group), marker(group)))
    }

    fn copy_all(&mut self, symbol: NodeId) -> NodeId {
        let copied = self.add(Expr::Call(Function::Copy, symbol));
        self.repeated(copied)
    }

    fn without_markers(&mut self) -> NodeId {
        let markers = self.add(Expr::Set { ranges: vec![MARKERS], negated: false });
        let dropped = self.add(Expr::Call(Function::Delete, markers));
        self.add(Expr::Call(Function::Replace, dropped))
    }

    /// Gives the text of each such group to `inside`, and each other symbol to `outside`.
    fn by_group(&mut self, group: u8, outside: NodeId, inside: NodeId) -> NodeId {
        let (edge, symbol) = (self.add(Expr::Text(vec![marker(group)])), self.outside(group));
        let language = self.repeated(symbol);
        let body = self.add(Expr::Filter { body: inside, language, keep: true });
        let whole = self.add(Expr::Sequence(vec![edge, body, edge]));
        let either = self.add(Expr::Union(vec![outside, whole]));
        self.repeated(either)
    }
}
