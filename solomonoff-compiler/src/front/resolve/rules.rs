//! `rule`s. A body is resolved with a placeholder node for each mention of a rule. Where a rule is
//! used from outside the rules, it and the rules that it reaches become one [`Network`].

use super::Resolver;
use super::scope::{Meaning, RuleId, Scope};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::syntax::ast::{Expression, Name};
use crate::program::{Expr, Link, Network, NodeId};
use std::collections::HashMap;

#[derive(Default)]
pub(super) struct Rules {
    rules: Vec<Rule>,
    /// The nodes of rule bodies that are or contain a mention. Never iterated.
    open: HashMap<NodeId, Mention>,
}

struct Rule {
    name: Name,
    body: Body,
    network: Option<NodeId>,
    /// Whether it has been part of a network, or of an attempt at one.
    checked: bool,
}

#[derive(Clone, Copy)]
enum Body {
    Below,
    Broken,
    Resolved(NodeId),
}

/// The first mention of a rule in a node.
#[derive(Clone, Copy)]
struct Mention {
    rule: RuleId,
    placeholder: NodeId,
}

/// Where the mentions stand in their sequences.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Tail,
    Head,
}

/// Why rules make no network.
enum Obstacle {
    Misplaced(Mention),
    Below(RuleId),
    Broken,
}

/// A network as the right-linear reading gives it: each place stands for a node that is still to
/// be matched. Left-linear rules give the same graph with its links reversed.
#[derive(Default)]
struct Draft {
    nodes: Vec<NodeId>,
    places: HashMap<NodeId, u32>,
    /// From, to, and the sequence on the way.
    links: Vec<(u32, Option<u32>, Vec<NodeId>, Span)>,
    reached: Vec<RuleId>,
}

impl Resolver<'_> {
    pub(super) fn declare_rule(&mut self, name: &Name, scope: &mut Scope) {
        if scope.rules.contains_key(&name.text) {
            let message = format!("the rule `{}` is defined twice", name.text);
            let fault = Fault::new(ErrorCode::Syntax, name.span, message);
            self.fail::<()>(fault.help("join the two with `|`"));
            return;
        }
        let id = self.define(name, Meaning::Rule(RuleId(self.rules.rules.len())));
        self.rules.rules.push(Rule {
            name: name.clone(),
            body: Body::Below,
            network: None,
            checked: false,
        });
        scope.rules.insert(name.text.clone(), id);
    }

    pub(super) fn define_rule(
        &mut self,
        name: &Name,
        body: Option<&Expression>,
        scope: &mut Scope,
    ) {
        let id = scope.rules[&name.text];
        scope.names.insert(name.text.clone(), id);
        let first_node = self.program.nodes.len() as u32;
        scope.in_rule = true;
        let body = body.and_then(|body| self.expression(body, scope));
        scope.in_rule = false;
        for node in (first_node..self.program.nodes.len() as u32).map(NodeId) {
            let operands = self.program.node(node).expr.operands();
            if let Some(&mention) = operands.iter().find_map(|operand| self.rules.open.get(operand))
            {
                self.rules.open.insert(node, mention);
            }
        }
        if let Meaning::Rule(RuleId(index)) = *self.meaning(id) {
            let slot = &mut self.rules.rules[index].body;
            *slot = match (*slot, body) {
                (Body::Below, Some(body)) => Body::Resolved(body),
                _ => Body::Broken,
            };
        }
    }

    pub(super) fn refer_to_rule(
        &mut self,
        rule: RuleId,
        span: Span,
        scope: &Scope,
    ) -> Option<NodeId> {
        // A rule of another file is complete, so it may stand anywhere.
        if !scope.in_rule || self.rules.rules[rule.0].name.span.file != span.file {
            return self.network(rule, span);
        }
        let placeholder = self.add(Expr::Union(Vec::new()), span);
        self.rules.open.insert(placeholder, Mention { rule, placeholder });
        Some(placeholder)
    }

    /// Reports the rules that are not linear even if nothing uses them.
    pub(super) fn check_unused_rules(&mut self, scope: &Scope) {
        let mut rules: Vec<_> = scope.rules.values().map(|&id| (self.is_used(id), id)).collect();
        // Those that nothing mentions go first, and cover the others.
        rules.sort_unstable();
        for (_, id) in rules {
            if let Meaning::Rule(rule) = *self.meaning(id)
                && !self.rules.rules[rule.0].checked
            {
                self.network(rule, self.rules.rules[rule.0].name.span);
            }
        }
    }

    fn network(&mut self, start: RuleId, used_at: Span) -> Option<NodeId> {
        if let Some(network) = self.rules.rules[start.0].network {
            return Some(network);
        }
        self.count_copies(0, used_at)?;
        let (mut draft, mut position) = (Draft::default(), Position::Tail);
        let mut outcome = self.draft(start, position, &mut draft);
        if let Err(Obstacle::Misplaced(not_last)) = outcome {
            let tail_draft = std::mem::take(&mut draft);
            position = Position::Head;
            outcome = self.draft(start, position, &mut draft);
            if let Err(Obstacle::Misplaced(not_first)) = outcome {
                for rule in tail_draft.reached.iter().chain(&draft.reached) {
                    self.rules.rules[rule.0].body = Body::Broken;
                }
                return self.fail(self.not_linear(not_last, not_first));
            }
        }
        // The first network of each rule is no larger than its text.
        let is_repeat = draft.reached.iter().any(|rule| self.rules.rules[rule.0].checked);
        for rule in &draft.reached {
            self.rules.rules[rule.0].checked = true;
        }
        self.count_copies(if is_repeat { draft.links.len() } else { 0 }, used_at)?;
        if let Err(Obstacle::Below(rule)) = outcome {
            let (used, below) = (&self.rules.rules[start.0].name, &self.rules.rules[rule.0].name);
            let message =
                format!("`{}` needs the rule `{}`, which is defined below", used.text, below.text);
            let fault = Fault::new(ErrorCode::Undefined, used_at, message);
            return self.fail(fault.help("move this statement after the last of the rules"));
        }
        outcome.ok()?;
        let network = Expr::Network(self.finish(draft, position, used_at));
        let network = self.add(network, self.rules.rules[start.0].name.span);
        self.rules.rules[start.0].network = Some(network);
        Some(network)
    }

    /// Linear in the rules reached, and free of recursion.
    fn draft(&self, start: RuleId, position: Position, draft: &mut Draft) -> Result<(), Obstacle> {
        let open = &self.rules.open;
        self.rule_place(start, draft)?;
        let mut from = 0;
        while let Some(&node) = draft.nodes.get(from as usize) {
            let (alternatives, optional) = match &self.program.node(node).expr {
                Expr::Union(items) if !items.is_empty() => (&items[..], false),
                Expr::Repeat { body, min: 0, max: Some(1) } => (std::slice::from_ref(body), true),
                _ => (std::slice::from_ref(&node), false),
            };
            for &alternative in alternatives {
                let (expr, span) =
                    (&self.program.node(alternative).expr, self.program.node(alternative).span);
                let Some(&mention) = open.get(&alternative) else {
                    draft.links.push((from, None, vec![alternative], span));
                    continue;
                };
                let (next, way) = match (expr, position) {
                    (Expr::Sequence(items), Position::Tail) => {
                        (items[items.len() - 1], &items[..items.len() - 1])
                    }
                    (Expr::Sequence(items), Position::Head) => (items[0], &items[1..]),
                    (Expr::Union(_) | Expr::Repeat { min: 0, max: Some(1), .. }, _) => {
                        (alternative, &[][..])
                    }
                    _ => return Err(Obstacle::Misplaced(mention)),
                };
                if let Some(&misplaced) = way.iter().find_map(|item| open.get(item)) {
                    return Err(Obstacle::Misplaced(misplaced));
                }
                let to = match open.get(&next) {
                    Some(mention) if mention.placeholder == next => {
                        self.rule_place(mention.rule, draft)?
                    }
                    _ => draft.place(next),
                };
                draft.links.push((from, Some(to), way.to_vec(), span));
            }
            if optional {
                draft.links.push((from, None, Vec::new(), self.program.node(node).span));
            }
            from += 1;
        }
        Ok(())
    }

    fn rule_place(&self, rule: RuleId, draft: &mut Draft) -> Result<u32, Obstacle> {
        draft.reached.push(rule);
        match self.rules.rules[rule.0].body {
            Body::Resolved(body) => Ok(draft.place(body)),
            Body::Below => Err(Obstacle::Below(rule)),
            Body::Broken => Err(Obstacle::Broken),
        }
    }

    fn finish(&mut self, draft: Draft, position: Position, used_at: Span) -> Network {
        let mut network = Network { places: draft.nodes.len() as u32, links: Vec::new() };
        for (from, to, way, span) in draft.links {
            let body = match way[..] {
                [] => self.add(Expr::Text(Vec::new()), span),
                [only] => only,
                _ => self.add(Expr::Sequence(way), span),
            };
            network.links.push(match position {
                Position::Tail => Link { from, to, body },
                Position::Head => {
                    Link { from: to.map_or(0, |to| to + 1), to: Some(from + 1), body }
                }
            });
        }
        if position == Position::Head {
            network.places += 1;
            let body = self.add(Expr::Text(Vec::new()), used_at);
            network.links.push(Link { from: 1, to: None, body });
        }
        network
    }

    fn not_linear(&self, not_last: Mention, not_first: Mention) -> Fault {
        let describe = |Mention { rule, placeholder }| {
            (&self.rules.rules[rule.0].name.text, self.program.node(placeholder).span)
        };
        let ((name, span), (other, other_span)) = (describe(not_last), describe(not_first));
        let fault = if span == other_span {
            let message = format!("the rule `{name}` is in neither head nor tail position");
            Fault::new(ErrorCode::Syntax, span, message)
        } else {
            Fault::new(
                ErrorCode::Syntax,
                span,
                format!("the rule `{name}` is not in tail position"),
            )
            .related(other_span, format!("and `{other}` is not in head position"))
        };
        fault.help(format!(
            "rules mention each other all last, as in `\"a\" {name}`, or all first, and not inside \
             a call or a loop; a rule that does not lead back here can stand anywhere once it is \
             named with `let`"
        ))
    }
}

impl Draft {
    fn place(&mut self, node: NodeId) -> u32 {
        *self.places.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() as u32 - 1
        })
    }
}
