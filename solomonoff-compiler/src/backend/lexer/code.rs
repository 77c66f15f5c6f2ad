//! A small lexer's automaton as safe Rust, in which the state is the place in the code.
//!
//! `__at` is the next byte. `__found` is the last token that was passed on the way to a longer one,
//! as its arm and its end, and a state that fails falls back on it by leaving `'fail`.

use super::branches::{self, Branches, Groups, Otherwise, Outcome};
use super::order::{self, Order};
use super::statics;
use crate::ordered::Sort;
use crate::plan::draft::Gaze;
use crate::plan::lexer::LexerPlan;

/// Beyond this, code takes rustc too long, and gains little on a table.
const MOST_STATES: usize = 1000;
/// Branches from which every byte is listed, so that they compile to one indexed jump.
const MANY_BRANCHES: usize = 5;
/// Ranges up to which a run is skipped with vectors.
const MOST_RANGES: usize = 4;

pub(super) struct Code {
    pub scan: String,
    /// The look-up tables that it names.
    pub statics: String,
    /// Whether it looks up classes in the table.
    pub asks_classes: bool,
}

struct Writer<'w> {
    plan: &'w LexerPlan,
    states: &'w [Branches],
    order: &'w Order,
    text: String,
    sets: Vec<&'w [u32]>,
    /// The label that the code being written is under.
    home: (usize, usize),
}

/// `None` if the automaton is too large.
pub(super) fn write(plan: &LexerPlan) -> Option<Code> {
    if plan.draft.tokens.gazes.len() > MOST_STATES {
        return None;
    }
    let states = &branches::of_states(&plan.draft);
    let order = &order::lay_out(states)?;
    let (text, sets) = (String::new(), Vec::new());
    let mut writer = Writer { plan, states, order, text, sets, home: (0, 0) };
    writer.scan();
    let asks_wide = states.iter().any(|state| state.wide.len() > 1);
    let asks_behind = states.iter().any(|state| state.gaze == Gaze::Behind);
    let mut statics = statics::sets(&writer.sets);
    statics.extend(asks_wide.then(|| statics::plane(&plan.draft.alphabet)));
    Some(Code { statics, scan: writer.text, asks_classes: asks_wide || asks_behind })
}

/// Sorted numbers as inclusive ranges.
fn ranges(members: &[u32]) -> Vec<(u32, u32)> {
    members.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
}

fn pattern(ranges: impl IntoIterator<Item = (u32, u32)>) -> String {
    let range = |(first, last)| {
        if first == last { format!("{first}") } else { format!("{first}..={last}") }
    };
    ranges.into_iter().map(range).collect::<Vec<_>>().join("|")
}

impl<'w> Writer<'w> {
    fn scan(&mut self) {
        self.text += "'scan: {";
        if self.plan.runs > 0 {
            self.text += "if __scanner.is_wary(__start) { break 'scan __scanner.token(__start); }";
        }
        self.text += "let mut __at = __start; let mut __found = (0, __start);";
        if self.order.units.iter().any(|unit| unit.heads.len() > 1) {
            self.text += "let mut __head = 0;";
        }
        self.text += "'fail: {";
        (1..self.order.units.len()).rev().for_each(|unit| self.text += &format!("'unit{unit}: {{"));
        for unit in 0..self.order.units.len() {
            self.unit(unit);
            self.text += "}";
        }
        if self.plan.runs > 0 {
            self.text += "if __lexer::is_long(__found.1, __at) { __scanner.failed_at(__at); }";
        }
        self.text += "__found }";
    }

    fn unit(&mut self, index: usize) {
        let unit = &self.order.units[index];
        if unit.loops {
            self.text += "'again: loop {";
        }
        let first_label = usize::from(unit.heads.len() == 1);
        for place in (first_label..unit.states.len()).rev() {
            self.text += &format!("'state{place}: {{");
        }
        if let [_, others @ ..] = &unit.heads[..]
            && !others.is_empty()
        {
            self.text += "match __head {";
            others
                .iter()
                .for_each(|place| self.text += &format!("{place} => break 'state{place},"));
            self.text += "_ => break 'state0 }";
        }
        for (place, &state) in unit.states.iter().enumerate() {
            if place >= first_label {
                self.text += "}";
            }
            self.home = (index, place);
            self.state(state);
        }
        if unit.loops {
            self.text += "}";
        }
    }

    fn jump(&mut self, state: u32) {
        let Some((index, place)) = self.order.labels[state as usize] else {
            return self.state(state);
        };
        if index == self.home.0 && place > self.home.1 {
            return self.text += &format!("break 'state{place}");
        }
        if self.order.units[index].heads.len() > 1 {
            self.text += &format!("__head = {place};");
        }
        self.text += &if index == self.home.0 {
            "continue 'again".into()
        } else {
            format!("break 'unit{index}")
        };
    }

    fn stop(&mut self, accepted: u32) {
        self.text += &if accepted == 0 {
            "break 'fail".into()
        } else {
            format!("break 'scan ({accepted}, __at)")
        };
    }

    /// `step` is the length of the symbol.
    fn outcome(&mut self, Outcome { next, accepted }: Outcome, step: &str) {
        self.text += "{";
        if let Some(next) = next {
            if accepted != 0 && !matches!(self.states[next as usize].gaze, Gaze::Read(1..)) {
                self.text += &format!("__found = ({accepted}, __at);");
            }
            if !step.is_empty() {
                self.text += &format!("__at += {step};");
            }
            self.jump(next);
        } else {
            self.stop(accepted);
        }
        self.text += "}";
    }

    fn state(&mut self, state: u32) {
        let branches = &self.states[state as usize];
        match branches.gaze {
            Gaze::Verdict => self.choose("__scanner.verdict(__start, __at)", &branches.narrow, ""),
            Gaze::Behind => {
                let at_start = self.plan.draft.classes;
                let class =
                    format!("__lexer::class_before(&__TABLE, __bytes, __at).unwrap_or({at_start})");
                self.choose(&class, &branches.narrow, "");
            }
            Gaze::Read(_) | Gaze::Peek => self.read(branches),
        }
    }

    /// Branches on a number that is sure to be in one of the groups.
    fn choose(&mut self, number: &str, groups: &Groups, step: &str) {
        if let (1, Some(&only)) = (groups.len(), groups.keys().next()) {
            return self.outcome(only, step);
        }
        self.text += &format!("match {number} {{");
        for (index, &(outcome, ref members)) in groups.iter().enumerate() {
            self.text +=
                &if index + 1 < groups.len() { pattern(ranges(members)) } else { "_".into() };
            self.text += "=>";
            self.outcome(outcome, step);
        }
        self.text += "}";
    }

    /// The table and the bit of a set of bytes.
    fn set(&mut self, bytes: &'w [u32]) -> String {
        let index = self.sets.iter().take_while(|&&known| known != bytes).count();
        if index == self.sets.len() {
            self.sets.push(bytes);
        }
        format!("&__SETS[{}], {}", index / 8, 1 << (index % 8))
    }

    fn skip(&mut self, stays: &'w [u32]) {
        let (set, mut ranges) = (self.set(stays), ranges(stays));
        if let [(0, low), .., (high, 255)] = ranges[..] {
            ranges.pop();
            ranges[0] = (high, low);
        }
        self.text += &match ranges.len() {
            ..=MOST_RANGES => {
                format!("__at = __lexer::skip_ranges(__bytes, __at, {set}, {ranges:?});")
            }
            _ => format!("__at = __lexer::skip(__bytes, __at, {set});"),
        };
    }

    fn read(&mut self, branches: &'w Branches) {
        if !branches.stays.is_empty() {
            self.skip(&branches.stays);
        }
        let branches_at_all = !branches.narrow.is_empty() || !branches.wide.is_empty();
        if branches_at_all {
            self.text += "match __lexer::byte(__bytes, __at) {";
        }
        // Single bytes go first, where rustc gathers them into one switch.
        let is_listed = |bytes: &[u32]| branches.narrow.len() >= MANY_BRANCHES || bytes.len() <= 2;
        let mut groups: Vec<_> = branches.narrow.iter().collect();
        groups.order_by_key(|(_, bytes)| !is_listed(bytes));
        for &(outcome, ref bytes) in groups {
            let test = match ranges(bytes) {
                _ if is_listed(bytes) => format!("({})", pattern(bytes.iter().map(|&it| (it, it)))),
                only if only.len() == 1 => format!("({})", pattern(only)),
                _ => format!("(__byte) if __lexer::has(__byte, {})", self.set(bytes)),
            };
            self.text += &format!("__lexer::Some{test} =>");
            self.outcome(outcome, "1");
        }
        if !branches.wide.is_empty() {
            self.text += "__lexer::Some(128..) => {";
            let class = "__lexer::wide_class(&__TABLE, __PLANE, __bytes, __at)";
            self.choose(class, &branches.wide, "__lexer::width(__bytes, __at)");
            self.text += "}";
        }
        self.text += if branches_at_all { "_ => {" } else { "{" };
        match branches.otherwise {
            Otherwise::Stop(accepted) => self.stop(accepted),
            Otherwise::Like(state) => self.jump(state),
        }
        self.text += if branches_at_all { "}}" } else { "}" };
    }
}
