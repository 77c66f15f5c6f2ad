//! The Rust block to the right of `=>`, and the arms of a lexer.
//!
//! A block is a template whose first part is a call, and whose other parts are its arguments.

use super::{Form, Part, Role};
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::resolve::{Resolver, all};
use crate::front::syntax::ast::Name;
use crate::ordered::OrderedMap;
use crate::program::{Block, Expr, Mark, NodeId, Symbol};
use std::rc::Rc;

/// The macro that a grammar is written in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Host {
    /// The names that each block mentions, by where it starts in the text.
    pub blocks: OrderedMap<usize, Vec<String>>,
    pub is_lexer: bool,
}

impl Resolver<'_> {
    /// `body => { … }`, where `code` is the braces.
    pub(in super::super) fn with_block(
        &mut self,
        body: Option<NodeId>,
        code: Span,
        span: Span,
    ) -> Option<NodeId> {
        let host = self.captures.host.as_ref().filter(|_| code.file == FileId::default());
        let Some(mentions) = host.and_then(|host| host.blocks.get(&(code.start as usize))) else {
            let message =
                "a Rust block can be written only in the text of `transducer!` or `lexer!`";
            let help = r#"move it into the macro, or write a template, as in `=> "{name}"`"#;
            return self.fail(Fault::new(ErrorCode::Unsupported, code, message).help(help));
        };
        self.captures.used.extend(mentions.iter().cloned());
        let form = Rc::new(Form::Block { code, mentions: mentions.clone() });
        self.region(body?, form, span)
    }

    /// The template that a block stands for, now that the captures before it are known.
    pub(super) fn as_template(
        &mut self,
        body: NodeId,
        form: Rc<Form>,
        rule: Span,
    ) -> Option<Rc<Form>> {
        let Form::Block { code, ref mentions } = *form else { return Some(form) };
        let survey = self.survey(body);
        let names = survey.names.into_iter().filter(|name| mentions.contains(name));
        let captures: Vec<_> = names.zip(survey.first_number as u32..).collect();
        let arguments = captures.iter().map(|(name, _)| Name { text: name.clone(), span: code });
        let arguments: Vec<Part> = arguments.map(Part::Use).collect();
        let call = Part::Call(self.call_marks(Block { rule, code: Some(code), captures })?);
        Some(Rc::new(Form::Template(std::iter::once(call).chain(arguments).collect())))
    }

    /// A mark has room for a byte. A lexer has no assembler, so it can spell its number in two.
    fn call_marks(&mut self, block: Block) -> Option<Vec<Symbol>> {
        let (blocks, span) = (&mut self.program.blocks, block.rule);
        let number = blocks.iter().take_while(|&known| *known != block).count();
        if number == blocks.len() {
            blocks.push(block);
        }
        let (bytes, what) = match self.captures.host.as_ref().is_some_and(|host| host.is_lexer) {
            true => (2, "arms"),
            false => (1, "Rust blocks"),
        };
        let most = 1usize << (8 * bytes);
        if number >= most {
            let message = format!("a grammar has at most {most} {what}");
            return self.fail(Fault::new(ErrorCode::Limit, span, message));
        }
        Some(
            (0..bytes)
                .rev()
                .map(|byte| Mark::Call((number >> (8 * byte)) as u8).symbol())
                .collect(),
        )
    }

    /// A lexer's final expression, in which each skipped alternative is an arm too, so that errors
    /// can name it.
    pub(in super::super) fn with_skipped_arms(&mut self, root: NodeId) -> Option<NodeId> {
        let arms = match &self.program.node(root).expr {
            Expr::Union(arms) => arms.clone(),
            _ => vec![root],
        };
        let arms = all(arms.into_iter().map(|arm| {
            let rule = self.program.node(arm).span;
            if let Some(Role::Region { form, .. }) = self.captures.roles.get(&arm)
                && matches!(&**form, Form::Template(parts) if !matches!(parts[..], [Part::Call(_), ..]))
            {
                let message = "a token's value is a Rust block, not a template";
                let help = r#"write `=> { "text" }`, or leave the `=>` out to skip what it matches"#;
                return self.fail(Fault::new(ErrorCode::Unsupported, rule, message).help(help));
            }
            if self.program.node(arm).output.has_marks() {
                return Some(arm);
            }
            let marks = self.call_marks(Block { rule, code: None, captures: Vec::new() })?;
            let end = self.add(Expr::Write(marks), rule);
            Some(self.add(Expr::Sequence(vec![arm, end]), rule))
        }))?;
        Some(self.add(Expr::Union(arms), self.program.node(root).span))
    }
}
