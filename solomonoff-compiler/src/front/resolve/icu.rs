//! `icu(…)`: a file of ICU's transform rules.

use super::Resolver;
use super::arguments::Arguments;
use super::scope::Scope;
use super::tables::switch;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::files::FileName;
use crate::program::NodeId;

impl Resolver<'_> {
    pub(super) fn icu(
        &mut self,
        arguments: &Arguments,
        span: Span,
        scope: &Scope,
    ) -> Option<NodeId> {
        if self.program.settings.bytes {
            let message = "an ICU transform is over text, and this grammar is over bytes";
            return self.fail(Fault::new(ErrorCode::Unsupported, span, message));
        }
        let backward = self.check(switch(arguments, "backward"))?;
        let name = self.path_argument(arguments.operands[0], scope)?;
        self.icu_file(&name, backward == Some(true), span)
    }

    #[cfg(feature = "icu")]
    pub(super) fn icu_file(
        &mut self,
        name: &FileName,
        backward: bool,
        span: Span,
    ) -> Option<NodeId> {
        use crate::program::{Expr, Native};
        let transform = crate::front::formats::icu::read(name, backward, self.sources);
        let native = Native::Transform(self.check(transform)?);
        Some(self.add(Expr::Native(native), span))
    }

    #[cfg(not(feature = "icu"))]
    pub(super) fn icu_file(&mut self, name: &FileName, _: bool, span: Span) -> Option<NodeId> {
        // The first file has to have been read for an error to have a place.
        if name.literal.is_none() {
            self.read(name)?;
        }
        let fault =
            Fault::new(ErrorCode::Unsupported, span, "ICU's transforms need the feature `icu`");
        self.fail(fault.help(
            "in Cargo.toml, add `features = [\"icu\"]` to `solomonoff` or `solomonoff-compiler`",
        ))
    }
}
