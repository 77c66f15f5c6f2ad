//! Works out which characters can disturb the chunk before them.
//!
//! A step that reaches the end of a chunk in the middle of a match has a *question*: does one of
//! these classes come next? What comes next at that step is whatever the steps before make of the
//! following input. So each class is traced through the transform, to find every class that a text
//! starting with it can start with at each step. Too many is safe, and only sends more to the machine.

use super::leads::{self, Lead};
use super::lower::Lowered;
use super::op::Op;
use super::picker::Picker;
use super::steps::Built;
use super::threads::Wants;
use crate::plan::draft::transform::{ALWAYS, Step};
use std::collections::HashMap;

/// More classes than this count as any.
const MOST_FIRSTS: usize = 64;

/// The classes that a text can start with. `None` is any class, or no text at all.
type Firsts = Option<Vec<u32>>;

/// For each class and then for the end of the input: the questions that it may answer with yes.
pub(super) type Answers = Vec<u32>;

/// One step's part in the tracing. Its classes are its own if it is a pass.
#[derive(Default)]
struct Traced {
    leads: Vec<Lead>,
    /// Its questions, and those that ask for each class.
    questions: Vec<usize>,
    askers: Vec<Vec<usize>>,
    /// The question of each of its states.
    of_states: Vec<usize>,
}

struct Tracer<'b> {
    steps: &'b [Step],
    traced: &'b [Traced],
    wants: &'b [Wants],
    /// The class that is being traced.
    follower: usize,
    /// For each question, a bit for each class that answers it with yes.
    ayes: Vec<Vec<u64>>,
}

/// Gives every question of `built` its bit.
pub(super) fn assign(lowered: &Lowered, built: &mut Built) -> Answers {
    let (classes, steps, mut wants) = (&built.classes, &built.body.steps, Vec::new());
    let prepare = |((op, step), picker): ((&Op, &Step), &Option<Picker>)| match (op, step, picker) {
        (Op::Pass(rules), Step::Pass(pass), Some(picker)) => {
            Traced::new(leads::of_pass(rules, pass, picker, classes), &picker.wants, &mut wants)
        }
        (Op::Reorder(marks), ..) => {
            let (leads, asked) = leads::of_reordering(marks, classes);
            Traced::new(leads, &[asked], &mut wants)
        }
        (Op::Compose(marks, pairs), ..) => {
            let (leads, asked) = leads::of_composition(marks, pairs, classes);
            Traced::new(leads, &[asked], &mut wants)
        }
        _ => Traced::default(),
    };
    let traced: Vec<_> = lowered.ops.iter().zip(steps).zip(&built.pickers).map(prepare).collect();
    let (count, words) = (classes.count(), classes.count() / 64 + 1);
    let ayes = vec![vec![0; words]; wants.len()];
    let mut tracer = Tracer { steps, traced: &traced, wants: &wants, follower: 0, ayes };
    for class in 0..count {
        tracer.follower = class;
        tracer.inside(steps.len() - 1, Some(vec![class as u32]));
    }
    tracer.follower = count;
    (0..wants.len()).filter(|&it| wants[it].end).for_each(|question| tracer.answer(question));

    let (bits, merged) = merge(&tracer.ayes);
    for (step, traced) in built.body.steps.iter_mut().zip(&traced) {
        let mut bits = traced.of_states.iter().map(|&question| bits[question]);
        match step {
            Step::Pass(pass) => {
                pass.states.iter_mut().zip(bits).for_each(|(it, bit)| it.question = bit)
            }
            Step::Reorder { question, .. } | Step::Compose { question, .. } => {
                *question = bits.next().unwrap_or(ALWAYS);
            }
            _ => {}
        }
    }
    let answers = |class: usize| {
        let has = |ayes: &Vec<u64>| (ayes[class / 64] >> (class % 64) & 1) as u32;
        (1..).zip(&merged).fold(ALWAYS, |answers, (bit, ayes)| answers | has(ayes) << bit)
    };
    (0..=count).map(answers).collect()
}

/// There are 31 bits, so each further question shares the one where that adds the fewest false
/// alarms. Returns each question's bit, and the classes of each bit from the second on.
fn merge(ayes: &[Vec<u64>]) -> (Vec<u32>, Vec<Vec<u64>>) {
    let extra = |a: &[u64], b: &[u64]| {
        a.iter().zip(b).map(|(a, b)| (a & !b).count_ones() as usize).sum::<usize>()
    };
    let mut order: Vec<usize> = (0..ayes.len()).collect();
    order.sort_by_cached_key(|&it| ayes[it].iter().map(|word| word.count_zeros()).sum::<u32>());
    let (mut bits, mut known) = (vec![0; ayes.len()], HashMap::new());
    let mut merged: Vec<(Vec<u64>, usize)> = Vec::new();
    for question in order.into_iter().filter(|&it| ayes[it].iter().any(|&word| word != 0)) {
        let own = &ayes[question];
        bits[question] = *known.entry(own).or_insert_with(|| {
            if merged.len() < 31 {
                merged.push((own.clone(), 1));
                return 1 << merged.len();
            }
            let cost =
                |(all, sharers): &(Vec<u64>, usize)| extra(all, own) + sharers * extra(own, all);
            let best = (0..merged.len()).min_by_key(|&bit| cost(&merged[bit])).unwrap_or(0);
            merged[best].0.iter_mut().zip(own).for_each(|(all, own)| *all |= own);
            merged[best].1 += 1;
            2 << best
        });
    }
    (bits, merged.into_iter().map(|(ayes, _)| ayes).collect())
}

impl Traced {
    /// Adds the different questions of its states to `all`.
    fn new(leads: Vec<Lead>, of_states: &[Wants], all: &mut Vec<Wants>) -> Traced {
        let mut traced =
            Traced { askers: vec![Vec::new(); leads.len()], leads, ..Traced::default() };
        let mut known = HashMap::new();
        for wants in of_states {
            traced.of_states.push(*known.entry(wants).or_insert_with(|| {
                wants.classes.iter().for_each(|&it| traced.askers[it as usize].push(all.len()));
                traced.questions.push(all.len());
                all.push(wants.clone());
                all.len() - 1
            }));
        }
        traced
    }
}

impl Tracer<'_> {
    fn answer(&mut self, question: usize) {
        self.ayes[question][self.follower / 64] |= 1 << (self.follower % 64);
    }

    fn own_class(&self, step: usize, class: u32) -> usize {
        match &self.steps[step] {
            Step::Pass(pass) => pass.classes[class as usize].into(),
            _ => class as usize,
        }
    }

    fn ask(&mut self, step: usize, firsts: Option<&[u32]>) {
        let traced = &self.traced[step];
        let Some(firsts) = firsts else {
            return traced.questions.iter().for_each(|&question| self.answer(question));
        };
        for &class in firsts {
            traced.askers[self.own_class(step, class)].iter().for_each(|&it| self.answer(it));
        }
    }

    /// The text that follows is a part of the run of `step`. Returns how its output starts.
    fn inside(&mut self, step: usize, firsts: Firsts) -> Firsts {
        let mut after = match &self.steps[step] {
            Step::Sequence(steps) => {
                steps.iter().fold(firsts, |firsts, &it| self.inside(it, firsts))?
            }
            Step::Filter { members, inner, .. } => {
                let Some(firsts) = firsts else { return self.inside(*inner, None) };
                let (inside, mut outside): (Vec<u32>, Vec<u32>) =
                    firsts.into_iter().partition(|&class| members[class as usize] != 0);
                if !outside.is_empty() {
                    self.outside(*inner, &outside);
                }
                if !inside.is_empty() {
                    outside.extend(self.inside(*inner, Some(inside))?);
                }
                outside
            }
            _ => {
                self.ask(step, firsts.as_deref());
                let (mut read, mut after, mut at) = (firsts?, Vec::new(), 0);
                while let Some(&class) = read.get(at) {
                    let lead = &self.traced[step].leads[self.own_class(step, class)];
                    if lead.is_any || read.len() > MOST_FIRSTS {
                        return None;
                    }
                    after.extend(lead.written.iter().copied().chain(lead.keeps.then_some(class)));
                    let new: Vec<_> = lead.reread.iter().filter(|it| !read.contains(it)).collect();
                    read.extend(new);
                    at += 1;
                }
                after
            }
        };
        after.sort();
        after.dedup();
        (after.len() <= MOST_FIRSTS).then_some(after)
    }

    /// The run of `step` ends, and only contexts see what follows.
    fn outside(&mut self, step: usize, firsts: &[u32]) {
        match &self.steps[step] {
            Step::Sequence(steps) => steps.iter().for_each(|&it| self.outside(it, firsts)),
            Step::Filter { inner, .. } => self.outside(*inner, firsts),
            Step::Pass(_) => {
                self.ask(step, Some(firsts));
                let (questions, wants) = (&self.traced[step].questions, self.wants);
                questions.iter().filter(|&&it| wants[it].limit).for_each(|&it| self.answer(it));
            }
            Step::Reorder { .. } | Step::Compose { .. } => {}
        }
    }
}
