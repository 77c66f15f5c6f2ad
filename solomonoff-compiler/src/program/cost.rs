//! Costs, which add up along a path.

use super::{Expr, Native, NodeId, Program};

/// A cost in billionths, so that sums are exact and ties do not depend on their order.
pub(crate) type Cost = i128;

/// The decimal places of a [`Cost`].
pub(crate) const COST_DECIMALS: u32 = 9;

/// The nearest cost, unless the number is 1e18 or more in size, or no number at all.
pub(crate) fn cost_from(number: f64) -> Option<Cost> {
    // Scaled as a whole, a large round number would gain digits at its end.
    let billionths = || number as Cost * 1_000_000_000 + (number.fract() * 1e9).round() as Cost;
    (number.abs() < 1e18).then(billionths)
}

impl Program {
    /// Whether `cheapest` has a say in what `root` writes.
    pub fn has_cheapest(&self, root: NodeId) -> bool {
        let is_cheapest = |expr: &Expr| matches!(expr, Expr::Native(Native::Cheapest(_)));
        if !self.nodes.iter().any(|node| is_cheapest(&node.expr)) {
            return false;
        }
        let mut has: Vec<bool> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            has.push(match node.expr {
                Expr::Look { .. } | Expr::Learn(_) => false,
                Expr::Filter { body, .. } => has[body.0 as usize],
                ref expr => {
                    is_cheapest(expr) || expr.operands().iter().any(|id| has[id.0 as usize])
                }
            });
        }
        has[root.0 as usize]
    }
}
