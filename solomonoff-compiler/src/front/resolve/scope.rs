//! What names mean at a place in a file.

use super::{Resolver, standard};
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::syntax::ast::Name;
use crate::ordered::OrderedMap;
use crate::program::NodeId;
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

/// Index into [`Resolver::definitions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct DefinitionId(usize);

pub(super) struct Definition {
    name: Name,
    meaning: Meaning,
    used: bool,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Value(NodeId),
    Function(Rc<Template>),
    Rule(RuleId),
    /// A definition with an error. It passes for a value or a function, as its user pleases.
    Broken,
}

/// A definition with parameters, whose body is resolved over placeholders.
pub(super) struct Template {
    pub usage: String,
    pub arity: usize,
    /// The placeholders, then the nodes that depend on one, in ascending order.
    pub variable: Vec<NodeId>,
    pub body: NodeId,
    /// The result for each list of arguments seen, so that equal calls are one node.
    pub calls: RefCell<OrderedMap<Vec<NodeId>, NodeId>>,
}

/// Index into the resolver's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RuleId(pub usize);

#[derive(Default)]
pub(super) struct Scope {
    pub names: OrderedMap<String, DefinitionId>,
    /// What paths are relative to.
    pub folder: PathBuf,
    /// Whether a `use` failed, so that any unknown name may be one of its definitions.
    pub incomplete: bool,
    /// Every `let` and `rule` of the file, to explain a use that comes too early.
    pub declared: Vec<Name>,
    /// The file's rules, which the body of a rule sees wherever they stand.
    pub rules: OrderedMap<String, DefinitionId>,
    /// Whether the body of a rule is being resolved.
    pub in_rule: bool,
    /// While `#![tapes]` is being resolved: the classes that it has named.
    pub classes: Option<Vec<(String, NodeId)>>,
}

impl Resolver<'_> {
    pub(super) fn define(&mut self, name: &Name, meaning: Meaning) -> DefinitionId {
        let used = name.text.starts_with('_');
        self.definitions.push(Definition { name: name.clone(), meaning, used });
        DefinitionId(self.definitions.len() - 1)
    }

    /// The meaning of a definition, which now counts as used.
    pub(super) fn use_definition(&mut self, id: DefinitionId) -> Meaning {
        self.definitions[id.0].used = true;
        self.meaning(id).clone()
    }

    pub(super) fn is_used(&self, id: DefinitionId) -> bool {
        self.definitions[id.0].used
    }

    pub(super) fn meaning(&self, id: DefinitionId) -> &Meaning {
        &self.definitions[id.0].meaning
    }

    /// What the grammar has defined `name` as. Built-ins come after this.
    pub(super) fn look_up(&mut self, name: &Name, scope: &Scope) -> Option<Meaning> {
        if standard::is_path(name) {
            return Some(self.standard(name).map_or(Meaning::Broken, Meaning::Value));
        }
        let rule_below = || scope.rules.get(&name.text).filter(|_| scope.in_rule);
        let id = *scope.names.get(&name.text).or_else(rule_below)?;
        Some(self.use_definition(id))
    }

    /// A broken statement hides the uses in it, so a grammar with errors gets no warnings.
    pub(super) fn warn_of_unused(&mut self) {
        if !self.faults.is_empty() || self.program.settings.allow_unused {
            return self.program.warnings.clear();
        }
        for Definition { name, used, .. } in std::mem::take(&mut self.definitions) {
            if !used && !self.modules.allows_unused(name.span.file) {
                let message = format!("`{}` is never used", name.text);
                let help = format!(
                    "remove it, name it `_{}`, or start the grammar with `#![allow(unused)]`",
                    name.text
                );
                self.warn(Fault::new(ErrorCode::Unused, name.span, message).help(help));
            }
        }
    }
}
