//! Builds every step of a stage over one set of classes, and shares out the bits of the state.

use super::builtins::{HANGUL_JAMO, HANGUL_SYLLABLES, LATER_JAMO};
use super::classes::Classes;
use super::lower::Lowered;
use super::op::Op;
use super::patterns::Patterns;
use super::picker::{Picker, cell};
use super::{pass, rules};
use crate::automaton::{Blame, Budget};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::OrderedMap;
use crate::plan::draft::transform::{
    ClassMap, Memo, Pass, Row, STATE_BITS, Slot, Step, Tracker, Transform,
};
use crate::program::transform::{Item, Ranges, any};

pub(super) struct Built {
    pub classes: Classes,
    /// A step for each op, and no memo.
    pub body: Transform,
    /// For each step that is a pass.
    pub pickers: Vec<Option<Picker>>,
}

pub(super) fn build(lowered: &Lowered, span: Span, budget: &mut Budget) -> Result<Built, Fault> {
    let of_op =
        |op: &Op| if let Op::Pass(rules) = op { Patterns::new(rules) } else { Patterns::default() };
    let patterns: Vec<Patterns> = lowered.ops.iter().map(of_op).collect();
    let others = other_sets(lowered);
    let sets = patterns.iter().flat_map(|it| &it.sets).map(|set| &set.0).chain(&others);
    let classes = Classes::new(&sets.collect::<Vec<_>>(), budget).blame(span)?;

    let mut is_filtered = vec![false; lowered.ops.len()];
    for (index, op) in lowered.ops.iter().enumerate().rev() {
        match op {
            Op::Sequence(steps) => {
                steps.iter().for_each(|&it| is_filtered[it] = is_filtered[index])
            }
            Op::Filter(_, inner) => is_filtered[*inner] = true,
            _ => {}
        }
    }
    let (mut steps, mut pickers) = (Vec::new(), Vec::new());
    for ((op, patterns), is_filtered) in lowered.ops.iter().zip(&patterns).zip(is_filtered) {
        let mut picker = None;
        steps.push(match op {
            Op::Sequence(steps) => Step::Sequence(steps.clone()),
            Op::Filter(set, inner) => {
                Step::Filter { members: classes.map(set), inner: *inner, trackers: Vec::new() }
            }
            Op::Pass(rules) => {
                let built = pass::build(lowered, rules, patterns, &classes, is_filtered, budget);
                let (pass, own) = built.blame(rules[0].span.to(rules[rules.len() - 1].span))?;
                picker = Some(own);
                Step::Pass(pass)
            }
            Op::Reorder(marks) => Step::Reorder { orders: orders(marks, &classes), question: 0 },
            Op::Compose(marks, pairs) => {
                let (orders, starters) = (orders(marks, &classes), starters(pairs, &classes));
                Step::Compose { orders, question: 0, starters }
            }
        });
        pickers.push(picker);
    }
    for root in lowered.roots() {
        let mut bits = 0;
        assign_slots(&mut steps, root, &mut bits);
        if bits > STATE_BITS {
            let message = format!(
                "the contexts before of the passes under one filter need {bits} bits of state, and there are {STATE_BITS}"
            );
            return Err(
                Fault::new(ErrorCode::Limit, span, message).help("filter fewer passes at once")
            );
        }
    }
    let sticky: Vec<Ranges> = lowered.rules().filter_map(rules::sticky).collect();
    let sticky = Ranges::new(sticky.iter().flat_map(Ranges::as_slice).copied().collect());
    let sticky = (!sticky.as_slice().is_empty()).then(|| classes.map(&sticky));
    Ok(Built { classes, body: Transform { steps, sticky, memo: Memo::default() }, pickers })
}

/// The sets that the classes must respect, other than those of patterns.
fn other_sets(lowered: &Lowered) -> Vec<Ranges> {
    // The memo is fastest for a character that is a class by itself.
    let (mut sets, mut alone) = (Vec::new(), Vec::from_iter('\0'..='\x7F'));
    let hangul = [HANGUL_JAMO, LATER_JAMO, HANGUL_SYLLABLES];
    for op in &lowered.ops {
        match op {
            Op::Filter(set, _) => sets.push(set.clone()),
            Op::Reorder(marks) => {
                let mut by_order: OrderedMap<u8, Vec<char>> = OrderedMap::new();
                marks
                    .iter()
                    .for_each(|&(mark, order)| by_order.entry(order).or_default().push(mark));
                sets.extend(by_order.into_values().map(Ranges::of));
                sets.extend(hangul.map(|range| Ranges::new(vec![range])));
            }
            Op::Compose(_, pairs) => alone.extend(pairs.iter().flat_map(|pair| &pair[..2])),
            Op::Sequence(_) | Op::Pass(_) => {}
        }
    }
    // Syllables are worth their eleven thousand classes where rules rewrite their jamo.
    let jamo = Ranges::new(vec![HANGUL_JAMO]);
    let is_jamo = |item: &Item| matches!(*item, Item::Character(it) if jamo.contains(it.into()));
    if lowered.opaque().contains(HANGUL_JAMO.0) && lowered.rules().any(|it| any(&it.key, is_jamo)) {
        alone.extend(Ranges::new(hangul.to_vec()).characters());
    }
    sets.extend(Ranges::of(alone).characters().map(|only| Ranges::of([only])));
    sets
}

fn orders(marks: &[(char, u8)], classes: &Classes) -> ClassMap {
    let mut orders = vec![0; classes.count()];
    marks.iter().for_each(|&(mark, order)| orders[classes.of(mark) as usize] = order.into());
    orders
}

fn starters(pairs: &[[char; 3]], classes: &Classes) -> Vec<(u32, Row<u32>)> {
    let mut rows: OrderedMap<u32, OrderedMap<u32, u32>> = OrderedMap::new();
    for &[first, second, whole] in pairs {
        rows.entry(classes.of(first)).or_default().insert(classes.of(second), whole.into());
    }
    let row = |cells: OrderedMap<_, _>| Row { usual: 0, cells: cells.into_iter().collect() };
    rows.into_iter().map(|(class, cells)| (class, row(cells))).collect()
}

/// Returns each pass inside `step` that has a state, with all the slots that follow it.
fn assign_slots(steps: &mut [Step], step: usize, bits: &mut u32) -> Vec<(usize, Vec<Slot>)> {
    let take = |bits: &mut u32, width| {
        *bits += width;
        Slot { shift: *bits - width, width }
    };
    match &mut steps[step] {
        Step::Pass(pass) if pass.contexts.len() > 1 => {
            pass.slot = take(bits, pass.contexts.len().next_power_of_two().ilog2());
            vec![(step, vec![pass.slot])]
        }
        Step::Sequence(inner) => {
            inner.clone().into_iter().flat_map(|it| assign_slots(steps, it, bits)).collect()
        }
        Step::Filter { members, inner, .. } => {
            let (members, inner) = (members.clone(), *inner);
            let (mut passes, mut own) = (assign_slots(steps, inner, bits), Vec::new());
            for (index, slots) in &mut passes {
                let Step::Pass(pass) = &steps[*index] else { continue };
                let slot = take(bits, if sees_past(pass, &members) { pass.slot.width } else { 0 });
                own.push(Tracker { pass: *index, slot, inner_slots: slots.clone() });
                slots.extend((slot.width > 0).then_some(slot));
            }
            if let Step::Filter { trackers, .. } = &mut steps[step] {
                *trackers = own;
            }
            passes
        }
        _ => Vec::new(),
    }
}

/// Whether the state after some character outside a filter depends on the state before it.
fn sees_past(pass: &Pass, members: &ClassMap) -> bool {
    let outside = members.iter().zip(&pass.classes).filter(|(member, _)| **member == 0);
    let mut outside: Vec<u32> = outside.map(|(_, &class)| class.into()).collect();
    outside.sort();
    outside.dedup();
    let first = &pass.contexts[0].1;
    let differs = |row: &Row<u32>| outside.iter().any(|&it| cell(row, it) != cell(first, it));
    pass.contexts.iter().any(|(_, row)| differs(row))
}
