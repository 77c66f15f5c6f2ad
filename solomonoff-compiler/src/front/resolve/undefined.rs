//! The error for a name that means nothing, with a guess at what was meant.

use super::scope::Scope;
use super::{Resolver, builtins, synonyms};
use crate::diagnostic::spelling::closest;
use crate::diagnostic::{ErrorCode, Fault, limits};
use crate::front::syntax::ast::Name;

impl Resolver<'_> {
    pub(super) fn undefined<T>(&mut self, name: &Name, scope: &Scope) -> Option<T> {
        // The searches below are linear, so they stop once errors are no longer kept.
        if scope.incomplete || self.faults.len() == limits::DIAGNOSTICS {
            return None;
        }
        let text = &name.text;
        let fault = Fault::new(ErrorCode::Undefined, name.span, format!("`{text}` is not defined"));
        let known = scope.names.keys().chain(scope.rules.keys()).map(String::as_str);
        let help = if scope.declared.iter().any(|declared| declared.text == *text) {
            "a definition is usable only below it; only `rule`s refer to themselves or ahead".into()
        } else if let Some(meant) = closest(text, known) {
            format!("did you mean `{meant}`?")
        } else if let Some(meant) = synonyms::ours(text).or(closest(text, builtins::names())) {
            format!("did you mean `{meant}`?")
        } else {
            format!("define it with `let {text} = …;`, or write \"{text}\" to read that text")
        };
        self.fail(fault.help(help))
    }
}
