//! Finds a rule that an earlier one keeps from ever applying, as `a → x` does `ab → y`.
//!
//! ICU refuses such a file. Like ICU, this compares patterns as they are written: two sets are the
//! same only if they come from one variable.

use crate::diagnostic::{ErrorCode, Fault};
use crate::program::transform::{Item, Rule};
use std::collections::HashMap;
use std::sync::Arc;

/// Longer patterns are not checked, since a rule takes a look-up for each part of its pattern.
const LONGEST: usize = 16;

pub(super) fn check(rules: &[Rule]) -> Result<(), Fault> {
    let identity = |item: &Item| match item {
        Item::Character(character) => (0, *character as usize),
        Item::Set(set) => (1, Arc::as_ptr(set).addr()),
        _ => (2, item.inner().as_ptr().addr()),
    };
    let pattern = |rule: &Rule| -> Vec<(u8, usize)> {
        rule.before.iter().chain(&rule.key).chain(&rule.after).map(identity).collect()
    };
    let patterns: Vec<_> = rules.iter().map(pattern).collect();
    // By their patterns, and how much of those is the context before.
    let mut earlier: HashMap<_, Vec<&Rule>> = HashMap::new();
    for (rule, pattern) in rules.iter().zip(&patterns).filter(|(_, it)| it.len() <= LONGEST) {
        let (cursor, length) = (rule.before.len(), pattern.len());
        for (start, end) in
            (0..=cursor).flat_map(|start| (cursor..=length).map(move |end| (start, end)))
        {
            let masks = |first: &&&Rule| {
                let is_same = (start, end) == (0, length) && first.anchors == rule.anchors;
                (is_same || first.anchors == [false; 2])
                    && (end < length || first.key.len() <= rule.key.len())
            };
            let found = earlier.get(&(&pattern[start..end], cursor - start));
            if let Some(first) = found.and_then(|rules| rules.iter().find(masks)) {
                return Err(Fault::new(ErrorCode::Syntax, rule.span, "this rule can never apply")
                    .related(first.span, "this one comes first, and matches wherever it does")
                    .help("put the longer pattern first"));
            }
        }
        earlier.entry((&pattern[..], cursor)).or_default().push(rule);
    }
    Ok(())
}
