//! Rules that need the separator of a grammar that is run a line at a time.

use super::{FUEL, shapes};
use crate::diagnostic::quote::quote;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Expr, Function, NodeId, Program, Symbol};

/// The warning for a `replace` that cannot match without `separator`. A grammar of general use may
/// well have one such rule among others, so unless `any` is set, all its rules must be such.
pub(crate) fn separator_in_rules(program: &Program, separator: Symbol, any: bool) -> Option<Fault> {
    let needs = needs(program, separator);
    let mut stages = vec![program.root?];
    let writes = |expr: &Expr| match expr {
        Expr::Write(text) => text.contains(&separator),
        Expr::Table(table) => table.rows.iter().any(|row| table.value(row).contains(&separator)),
        _ => false,
    };
    // A later stage sees the separators that an earlier one writes.
    let first_only = program.nodes.iter().any(|node| writes(&node.expr));
    let mut fuel = FUEL;
    while let Some(stage) = stages.pop() {
        fuel = fuel.checked_sub(1)?;
        let rule = match &program.node(stage).expr {
            Expr::Compose(parts) => {
                stages.extend(parts[..if first_only { 1 } else { parts.len() }].iter().rev());
                continue;
            }
            Expr::Call(Function::IgnoreCase | Function::Upper | Function::Lower, body) => {
                stages.push(*body);
                continue;
            }
            Expr::Call(Function::Replace, rule) => *rule,
            _ => stage,
        };
        let alternatives =
            if any { shapes::choices(program, rule, &mut fuel).alternatives } else { Vec::new() };
        if let Some(dead) = [rule].into_iter().chain(alternatives).find(|id| needs[id.0 as usize]) {
            let shown = quote(&[separator], false);
            let message = format!("this never matches: the input is split at each {shown}");
            let fault = Fault::new(ErrorCode::Suspicious, program.node(dead).span, message);
            return Some(fault.help("`--whole` takes each file as one input"));
        }
    }
    None
}

/// For each node, whether it is sure not to match in a text without the separator.
fn needs(program: &Program, separator: Symbol) -> Vec<bool> {
    let mut found: Vec<bool> = Vec::with_capacity(program.nodes.len());
    for node in &program.nodes {
        let needs = |id: &NodeId| found[id.0 as usize];
        found.push(match &node.expr {
            Expr::Text(text) => text.contains(&separator),
            Expr::Set { ranges, negated: false } => ranges[..] == [(separator, separator)],
            Expr::Sequence(items) => items.iter().any(needs),
            Expr::Union(items) => !items.is_empty() && items.iter().all(needs),
            Expr::Call(Function::Replace | Function::Inverse, _) => false,
            Expr::Repeat { body, min: 1.., .. }
            | Expr::Look { language: body, negated: false, .. }
            | Expr::Filter { body, .. }
            | Expr::Call(_, body) => needs(body),
            _ => false,
        });
    }
    found
}
