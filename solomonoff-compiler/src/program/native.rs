//! The kinds of stage that are not automata.

use super::NodeId;
use crate::unicode;

/// A function of the whole text that runs only as a stage of its own. It can be the grammar or a
/// link of its cascade, and nothing else can be built round it.
#[derive(Clone, Debug)]
pub(crate) enum Native {
    /// Carries out the marks that this link, the one before it, has written.
    Assemble(NodeId),
    /// `cheapest(e)`.
    Cheapest(NodeId),
    /// A normal form, or title case. `nfc(e)` is a cascade of just `e` and this.
    Unicode(unicode::Native),
    /// ICU's rules.
    #[cfg(feature = "icu")]
    Transform(std::sync::Arc<super::transform::Transform>),
}

impl Native {
    /// What messages call it.
    pub fn name(&self) -> &'static str {
        match self {
            Native::Assemble(_) => "a template",
            Native::Cheapest(_) => "`cheapest`",
            Native::Unicode(function) => function.name(),
            #[cfg(feature = "icu")]
            Native::Transform(_) => "`icu`",
        }
    }

    /// The expressions that it is made of.
    pub fn operands(&self) -> Vec<NodeId> {
        match self {
            Native::Assemble(_) | Native::Unicode(_) => Vec::new(),
            #[cfg(feature = "icu")]
            Native::Transform(_) => Vec::new(),
            Native::Cheapest(body) => vec![*body],
        }
    }

    /// The same with its operands replaced.
    pub fn with_operands(&self, mut new: impl FnMut(NodeId) -> NodeId) -> Native {
        match *self {
            Native::Cheapest(body) => Native::Cheapest(new(body)),
            _ => self.clone(),
        }
    }

    /// Whether it accepts every input.
    pub fn is_total(&self) -> bool {
        match self {
            Native::Assemble(_) | Native::Unicode(_) => true,
            #[cfg(feature = "icu")]
            Native::Transform(_) => false,
            Native::Cheapest(_) => false,
        }
    }
}
