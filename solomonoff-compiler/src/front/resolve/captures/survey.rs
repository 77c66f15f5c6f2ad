//! Finds the captures in an expression.

use super::{Part, Role};
use crate::diagnostic::spelling::closest;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::resolve::Resolver;
use crate::front::syntax::ast::Name;
use crate::ordered::OrderedSet;
use crate::program::{Expr, Function, NodeId};
use std::collections::HashMap;

/// Names that an error lists.
const MOST_LISTED: usize = 12;

#[derive(Default)]
pub(super) struct Survey {
    pub names: OrderedSet<String>,
    /// The numbers that groups of several patterns have.
    pub shared: OrderedSet<String>,
    /// The numbers below this belong to the templates inside.
    pub first_number: usize,
}

/// How often a path may pass some captures.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Passes {
    Never,
    Once,
    Often,
}

impl Passes {
    fn then(self, next: Passes) -> Passes {
        if self.min(next) == Passes::Never { self.max(next) } else { Passes::Often }
    }
}

/// The captures that are being given marks, each with its number if it needs one.
#[derive(Default)]
pub(super) struct Wanted {
    pub captures: Vec<(String, Option<u8>)>,
    passes: HashMap<NodeId, Passes>,
}

impl Wanted {
    pub fn new(captures: Vec<(String, Option<u8>)>) -> Wanted {
        Wanted { captures, passes: HashMap::new() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.captures.iter().any(|(wanted, _)| wanted == name)
    }
}

impl Resolver<'_> {
    /// The operands of a node as the grammar has them, before any lowering.
    fn written_operands(&self, node: NodeId) -> Vec<NodeId> {
        match self.captures.roles.get(&node) {
            Some(Role::Region { body, .. }) => vec![*body],
            Some(Role::Echo) => Vec::new(),
            _ if self.program.pattern(node).is_some() => Vec::new(),
            _ => self.program.node(node).expr.operands(),
        }
    }

    pub(super) fn survey(&self, body: NodeId) -> Survey {
        let (mut survey, mut waiting) = (Survey::default(), OrderedSet::from_iter([body]));
        let mut numbered = OrderedSet::new();
        // Operands come before their node, so going downwards meets each node once.
        while let Some(node) = waiting.pop_last() {
            match self.captures.roles.get(&node) {
                Some(Role::Capture(name)) => _ = survey.names.insert(name.to_string()),
                Some(Role::Region { numbers, .. }) => {
                    survey.first_number = survey.first_number.max(numbers.end)
                }
                Some(Role::Echo) | None => {}
            }
            let groups = self.program.pattern(node).into_iter().flat_map(|pattern| pattern.names());
            let groups = groups.inspect(|(number, name)| {
                if *name == number.to_string() && !numbered.insert(*number) {
                    survey.shared.insert(name.clone());
                }
            });
            survey.names.extend(groups.map(|(_, name)| name));
            waiting.extend(self.written_operands(node));
        }
        survey
    }

    /// In `regex("(a)") regex("(b)") => "{1}"`, each pattern has a group 1.
    pub(super) fn warn_of_shared_numbers(&mut self, body: NodeId, parts: &[Part], survey: &Survey) {
        for part in parts {
            if let Part::Use(name) = part
                && survey.shared.contains(&name.text)
                && self.passes(&mut Wanted::new(vec![(name.text.clone(), None)]), body)
                    == Passes::Often
            {
                let message =
                    format!("several patterns have a group {}, and the last counts", name.text);
                let help = "name the groups, as in `(?<year>…)`, or capture with `name @ e`";
                self.warn(Fault::new(ErrorCode::Suspicious, name.span, message).help(help));
            }
        }
    }

    pub(super) fn passes(&self, wanted: &mut Wanted, node: NodeId) -> Passes {
        if let Some(&known) = wanted.passes.get(&node) {
            return known;
        }
        let operands = self.written_operands(node).into_iter();
        let passes = match (self.captures.roles.get(&node), self.program.pattern(node)) {
            _ if wanted.captures.is_empty() => Passes::Never,
            (Some(Role::Capture(name)), _) if wanted.has(name) => Passes::Once,
            (_, Some(pattern)) => {
                let groups = pattern.names().filter(|(_, name)| wanted.has(name));
                let each = |(group, _)| {
                    if pattern.repeated.contains(&group) { Passes::Often } else { Passes::Once }
                };
                groups.map(each).fold(Passes::Never, Passes::then)
            }
            _ => {
                let each = operands.map(|operand| self.passes(wanted, operand));
                match self.program.node(node).expr {
                    Expr::Union(_) => each.fold(Passes::Never, Passes::max),
                    Expr::Repeat { max: None | Some(2..), .. }
                    | Expr::Network(_)
                    | Expr::Call(Function::Replace, _) => {
                        each.fold(Passes::Never, |so_far, next| so_far.then(next).then(next))
                    }
                    _ => each.fold(Passes::Never, Passes::then),
                }
            }
        };
        *wanted.passes.entry(node).or_insert(passes)
    }
}

impl Survey {
    /// The error for a name that it does not have.
    pub fn unknown(&self, name: &Name) -> Fault {
        let message = match &name.text[..] {
            "" => "these braces name no capture".to_owned(),
            text => format!("no capture before this `=>` is named `{}`", text.escape_debug()),
        };
        let listed: Vec<String> =
            self.names.iter().take(MOST_LISTED).map(|name| format!("`{name}`")).collect();
        let help = match closest(&name.text, self.names.iter().map(String::as_str)) {
            Some(near) => format!("did you mean `{{{near}}}`?"),
            None if listed.is_empty() => {
                "bind one with `name @ e`; a brace is written `{{` or `}}`".to_owned()
            }
            None => format!("there is {}; a brace is written `{{{{` or `}}}}`", listed.join(", ")),
        };
        Fault::new(ErrorCode::Undefined, name.span, message).help(help)
    }
}
