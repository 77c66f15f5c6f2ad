//! Captures, templates and numbers as text.
//!
//! All three become ordinary expressions that write [marks](crate::program::Mark), so every later pass treats them
//! as text: an ambiguous split is two outputs, and weights settle it. A capture alone is nothing but
//! its operand. It gets marks only inside a template that uses it.

mod block;
mod lower;
mod numbers;
mod survey;
mod template;

pub(crate) use block::Host;
pub(super) use numbers::NumberForm;

use super::Resolver;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::syntax::ast::Name;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{Expr, Function, NodeId, Symbol};
use std::ops::Range;
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Captures {
    /// What some nodes stand for, beyond their expression.
    roles: OrderedMap<NodeId, Role>,
    /// The first placeholder of the definition that is being resolved, and one past its last.
    pub parameters: Option<[NodeId; 2]>,
    /// Each capture, with whether a definition has its name; and the names that templates have used.
    bound: Vec<(Name, bool)>,
    used: OrderedSet<String>,
    host: Option<Host>,
}

impl Captures {
    pub fn new(host: Option<Host>) -> Captures {
        Captures { host, ..Captures::default() }
    }
}

#[derive(Clone)]
enum Role {
    Capture(Rc<str>),
    /// A second use of an operand, as a language. The captures in it are bound in the first.
    Echo,
    /// The node is `body` lowered for the form. Captures are numbered from the inside out, and these
    /// are its `numbers`. While a parameter in it is unknown, it is `delete(body)` and has none.
    Region {
        body: NodeId,
        form: Rc<Form>,
        numbers: Range<usize>,
    },
}

/// What is written in place of an expression's output.
enum Form {
    Template(Vec<Part>),
    /// Text that is made of all that the expression binds, as these symbols after the content say.
    Numbers(Vec<Symbol>),
    /// Rust, and the names in it. It becomes a template before it is lowered.
    Block {
        code: Span,
        mentions: Vec<String>,
    },
}

enum Part {
    Text(Vec<Symbol>),
    Use(Name),
    /// The marks that call a block.
    Call(Vec<Symbol>),
}

impl Resolver<'_> {
    /// `name @ body`. `shadows` says whether the name is also that of a definition.
    pub(super) fn capture(
        &mut self,
        name: &Name,
        shadows: bool,
        body: NodeId,
        span: Span,
    ) -> NodeId {
        self.captures.bound.push((name.clone(), shadows));
        // A node of its own that costs nothing, and that `rule`s do not take apart.
        let node = self.add(Expr::Repeat { body, min: 1, max: Some(1) }, span);
        self.captures.roles.insert(node, Role::Capture(name.text[..].into()));
        node
    }

    /// Keeps templates from looking for captures in `language`, which repeats an operand.
    pub(super) fn hide_captures(&mut self, language: NodeId) {
        self.captures.roles.insert(language, Role::Echo);
    }

    /// The node for a form round `body`.
    fn region(&mut self, body: NodeId, mut form: Rc<Form>, span: Span) -> Option<NodeId> {
        let (node, numbers) = match self.has_parameter(body) {
            true => (self.add(Expr::Call(Function::Delete, body), span), 0..0),
            false => {
                form = self.as_template(body, form, span)?;
                self.lower(body, &form, span)?
            }
        };
        self.captures.roles.insert(node, Role::Region { body, form, numbers });
        Some(node)
    }

    /// Adds `copy`, which is `original` with the arguments of a call in place of its parameters.
    pub(super) fn add_copy(&mut self, original: NodeId, copy: Expr) -> Option<NodeId> {
        let (span, role) =
            (self.program.node(original).span, self.captures.roles.get(&original).cloned());
        if let (Some(Role::Region { form, .. }), &Expr::Call(_, body)) = (&role, &copy) {
            return self.region(body, form.clone(), span);
        }
        let node = self.add(copy, span);
        self.captures.roles.extend(role.map(|role| (node, role)));
        Some(node)
    }

    fn has_parameter(&self, body: NodeId) -> bool {
        let Some([first, end]) = self.captures.parameters else { return false };
        // Operands come before their node, so nothing older than the parameters has one.
        let mut waiting = OrderedSet::from_iter([body]);
        while let Some(node) = waiting.pop_last().filter(|&node| node >= first) {
            if node < end {
                return true;
            }
            waiting.extend(self.program.node(node).expr.operands());
        }
        false
    }

    /// `a @ b` is composition in Pynini and Thrax, and `a @ b:"{a}"` has no template.
    pub(super) fn warn_of_unused_captures(&mut self) {
        for (name, shadows) in std::mem::take(&mut self.captures.bound) {
            let is_meant = name.text.starts_with('_') || self.modules.allows_unused(name.span.file);
            if !is_meant && !self.captures.used.contains(&name.text) {
                let message = format!("`{} @` names a capture, and no template uses it", name.text);
                let help = match shadows {
                    true => "stages are joined by `>>`".to_owned(),
                    false => format!("a template follows `=>`, as in `… => \"{{{}}}\"`", name.text),
                };
                self.warn(Fault::new(ErrorCode::Unused, name.span, message).help(help));
            }
        }
    }
}
