//! Flag diacritics, such as `@U.CASE.GEN@`: arcs that read nothing, and set or test a feature.

use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::OrderedMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Flag<'a> {
    name: &'a str,
    feature: &'a str,
    operation: Operation<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operation<'a> {
    Set(Value<'a>),
    Clear,
    Unify(&'a str),
    Require(Option<&'a str>),
    Disallow(Option<&'a str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value<'a> {
    Is(&'a str),
    IsNot(&'a str),
}

/// The features that are set.
pub(super) type Features<'a> = OrderedMap<&'a str, Value<'a>>;

impl<'a> Flag<'a> {
    /// `None` if the symbol does not have the shape of a flag.
    pub fn parse(name: &'a str, span: Span) -> Result<Option<Flag<'a>>, Fault> {
        let [b'@', letter @ b'A'..=b'Z', b'.', _, .., b'@'] = *name.as_bytes() else {
            return Ok(None);
        };
        let operands = &name[3..name.len() - 1];
        let (feature, value) =
            operands.split_once('.').map_or((operands, None), |(f, v)| (f, Some(v)));
        let operation = match (letter, value) {
            (b'P', Some(value)) => Operation::Set(Value::Is(value)),
            (b'N', Some(value)) => Operation::Set(Value::IsNot(value)),
            (b'U', Some(value)) => Operation::Unify(value),
            (b'C', _) => Operation::Clear,
            (b'R', value) => Operation::Require(value),
            (b'D', value) => Operation::Disallow(value),
            _ => return Err(refusal(name, span, "is not supported")),
        };
        Ok(Some(Flag { name, feature, operation }))
    }

    /// The features after this flag, unless it blocks the path.
    pub fn apply(
        &self,
        features: &Features<'a>,
        span: Span,
    ) -> Result<Option<Features<'a>>, Fault> {
        let mut after = features.clone();
        let passes = match (self.operation, features.get(self.feature).copied()) {
            (Operation::Set(value), _) => {
                after.insert(self.feature, value);
                true
            }
            (Operation::Clear, _) => {
                after.remove(self.feature);
                true
            }
            (Operation::Unify(wanted), current) => {
                after.insert(self.feature, Value::Is(wanted));
                match current {
                    None => true,
                    Some(Value::Is(value)) => value == wanted,
                    Some(Value::IsNot(value)) => value != wanted,
                }
            }
            (Operation::Require(None), current) => current.is_some(),
            (Operation::Require(Some(wanted)), current) => current == Some(Value::Is(wanted)),
            (Operation::Disallow(None), current) => current.is_none(),
            (Operation::Disallow(Some(banned)), Some(Value::IsNot(value))) if value != banned => {
                let problem =
                    format!("follows `@N.{}.{value}@`, where foma and HFST disagree", self.feature);
                return Err(refusal(self.name, span, &problem));
            }
            (Operation::Disallow(Some(banned)), current) => current != Some(Value::Is(banned)),
        };
        Ok(passes.then_some(after))
    }
}

fn refusal(name: &str, span: Span, problem: &str) -> Fault {
    Fault::new(ErrorCode::Unsupported, span, format!("the flag diacritic `{name}` {problem}"))
        .help("remove the flags first, with foma's `eliminate flags` or `hfst-eliminate-flags`")
}
