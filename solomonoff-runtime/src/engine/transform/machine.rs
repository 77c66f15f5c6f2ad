//! Takes a text through a transform's steps.

use super::program::{Program, ROOT, STICKY, step};
use super::text::{Stop, Text};

/// Steps and patterns nest no deeper than this, which bounds the stack.
pub const DEEPEST: u32 = 48;

/// Work allowed for each character of a chunk. Only rules that never finish, or a damaged table,
/// come near it.
const FUEL: u64 = 1 << 18;

/// The question that every character answers with yes.
pub const ALWAYS: u32 = 1;

pub(crate) struct Machine<'t> {
    pub(super) program: Program<'t>,
    /// A *slot* is some bits of this. Its word has their place in the low byte, and then their mask.
    state: u128,
    /// The state that has seen only the text before the cut.
    pub state_at_cut: u128,
    /// With `Some`, what follows the text is taken to continue no match. This gathers the
    /// *questions* that are thereby answered with no: each bit stands for some characters.
    pub questions: Option<u32>,
    fuel: u64,
    pub(super) depth: u32,
    /// The place of the rule that was applied last, for the compiler's errors.
    pub last_rule: u32,
}

impl<'t> Machine<'t> {
    /// For a text of `length` characters.
    pub fn new(program: Program<'t>, state: u128, length: usize) -> Self {
        let fuel = (length as u64).saturating_add(1).saturating_mul(FUEL);
        Machine {
            program,
            state,
            state_at_cut: state,
            questions: None,
            fuel,
            depth: 0,
            last_rule: 0,
        }
    }

    pub fn run(&mut self, text: &mut Text<'_>) -> Result<(), Stop> {
        self.step(self.program.words.get(ROOT), text)
    }

    /// Runs `step` on a text of its own, which has nothing before it.
    pub(super) fn call(&mut self, step: u32, text: &mut Text<'_>) -> Result<(), Stop> {
        let outer = (core::mem::take(&mut self.state), self.state_at_cut);
        self.step(step, text)?;
        (self.state, self.state_at_cut) = outer;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(work as u64).ok_or(Stop::Endless)?;
        Ok(())
    }

    /// Does `work` one level further down.
    #[inline(always)]
    pub(super) fn nested<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        self.spend(if self.depth < DEEPEST { 1 } else { usize::MAX })?;
        self.depth += 1;
        let result = work(self)?;
        self.depth -= 1;
        Ok(result)
    }

    /// Rewrites the rest of the run.
    fn step(&mut self, place: u32, text: &mut Text<'_>) -> Result<(), Stop> {
        self.spend(text.in_run())?;
        self.nested(|machine| match machine.program.words.get(place) {
            step::SEQUENCE => machine.sequence(place, text),
            step::FILTER => machine.filter(place, text),
            step::PASS => machine.pass(place, text),
            step::REORDER => machine.reorder(place, text),
            step::COMPOSE => machine.compose(place, text),
            _ => Err(Stop::Endless),
        })?;
        if text.is_at_cut() { self.check_cut(text) } else { Ok(()) }
    }

    fn sequence(&mut self, place: u32, text: &mut Text<'_>) -> Result<(), Stop> {
        let start = text.done;
        for [step] in self.program.words.list(place.wrapping_add(1)) {
            text.rewind(start);
            self.step(step, text)?;
        }
        // A sequence with no steps has yet to move.
        while self.has_input(text)? {
            text.keep()?;
        }
        Ok(())
    }

    /// A *tracker* follows the filter's output with the automaton of one pass's contexts before,
    /// and starts that pass from there at each run.
    fn filter(&mut self, place: u32, text: &mut Text<'_>) -> Result<(), Stop> {
        let (program, words) = (self.program, self.program.words);
        let ([_, members, inner], trackers) = (words.take(place), place.wrapping_add(3));
        while self.has_input(text)? {
            let cells = text.unread_cells().iter().take(text.in_run());
            let length = cells.take_while(|cell| program.map(members, cell.class) != 0).count();
            if length == 0 {
                let class = text.peek(0).unwrap_or_default().class;
                for [pass, slot, inner_slots] in words.list(trackers) {
                    let context = self.next_context(pass, self.get(slot), class);
                    self.set(slot, context, text);
                    for [slot] in words.list(inner_slots) {
                        self.spend(1)?;
                        self.set(slot, context, text);
                    }
                    self.spend(1)?;
                }
                text.keep()?;
                continue;
            }
            let (start, beyond, truncations) = (text.done, text.beyond, text.truncations);
            text.beyond = text.remaining() - length;
            self.step(inner, text)?;
            // A tracker needs no slot if any character outside the filter resets its automaton.
            for [pass, slot, _] in words.list(trackers).filter(|&[_, slot, _]| slot != 0) {
                self.spend(1 + text.done.saturating_sub(start))?;
                text.rewind(start);
                while self.has_input(text)? {
                    let class = text.peek(0).unwrap_or_default().class;
                    self.set(slot, self.next_context(pass, self.get(slot), class), text);
                    text.keep()?;
                }
            }
            text.beyond = if text.truncations == truncations { beyond } else { 0 };
        }
        Ok(())
    }

    /// Whether the run has more. If the cut comes first, this passes it.
    #[inline(always)]
    pub(super) fn has_input(&self, text: &mut Text<'_>) -> Result<bool, Stop> {
        if text.in_run() == 0 {
            return Ok(false);
        }
        if text.is_at_cut() {
            self.check_cut(text)?;
            text.pass_cut();
        }
        Ok(true)
    }

    /// A rule that copies its context before, or moves back into it, needs that in its own chunk.
    #[inline(always)]
    fn check_cut(&self, text: &Text<'_>) -> Result<(), Stop> {
        let sticky = self.program.words.get(STICKY);
        let is_spanned = sticky != 0
            && !(text.ends && text.remaining() == 0)
            && text.written().last().is_some_and(|cell| self.program.map(sticky, cell.class) != 0);
        if is_spanned { Err(Stop::Spanned) } else { Ok(()) }
    }

    /// Whether to go on as if nothing of interest followed the text. Otherwise its rest is dropped.
    pub(super) fn assume(&mut self, question: u32, text: &mut Text<'_>) -> Result<bool, Stop> {
        match &mut self.questions {
            Some(questions) => *questions |= question,
            None => text.truncate()?,
        }
        Ok(self.questions.is_some())
    }

    #[inline(always)]
    pub(super) fn get(&self, slot: u32) -> u32 {
        (self.state >> (slot & 0x7F)) as u32 & slot >> 8
    }

    #[inline(always)]
    pub(super) fn set(&mut self, slot: u32, value: u32, text: &Text<'_>) {
        let (mask, bits) =
            (u128::from(slot >> 8) << (slot & 0x7F), u128::from(value) << (slot & 0x7F));
        self.state = self.state & !mask | bits & mask;
        if !text.is_past_cut() {
            self.state_at_cut = self.state_at_cut & !mask | bits & mask;
        }
    }
}
