//! One pass of rules. Two deterministic automata pick the first rule that matches, however many
//! there are: one follows the text that has been written, and its state starts the other, which
//! reads ahead.

use super::machine::{ALWAYS, Machine};
use super::program::DECIDED;
use super::text::{Stop, Text};

/// Rules applied for each character of a run before the pass is taken to be endless, as in ICU.
const ROUNDS_PER_CHARACTER: usize = 16;
/// More, since a chunk is too short for its characters to even out.
const SPARE_ROUNDS: usize = 1024;

/// How far a look ahead goes before it leaves a [`Landmark`].
const FAR: usize = 32;

/// A place that a long look ahead came by. A later one that is in the same state there has the same
/// end, so `a+ b` reads a run of `a` once and not from each of its characters.
#[derive(Clone, Copy, Default)]
struct Landmark {
    /// The cells that follow it.
    remaining: usize,
    code: u32,
    rule: u32,
}

impl Machine<'_> {
    pub(super) fn pass(&mut self, place: u32, text: &mut Text<'_>) -> Result<(), Stop> {
        let words = self.program.words;
        let [_, map, slot] = words.take(place);
        let mut context = self.get(slot);
        let mut rounds =
            text.in_run().saturating_mul(ROUNDS_PER_CHARACTER).saturating_add(SPARE_ROUNDS);
        let mut landmark = Landmark::default();
        loop {
            if slot != 0 && text.is_at_cut() {
                self.set(slot, context, text);
            }
            if !self.has_input(text)? {
                break;
            }
            let start = words.get(place.wrapping_add(3).wrapping_add(context.wrapping_mul(2)));
            let Some(rule) = self.pick(start, map, &mut landmark, text)? else { break };
            let from = text.done;
            if rule == 0 {
                text.keep()?;
            } else {
                self.last_rule = rule;
                rounds = rounds.checked_sub(1).ok_or(Stop::Endless)?;
                if self.replace(rule, map, text)? > 0 {
                    landmark = Landmark::default();
                }
            }
            if slot == 0 {
                continue;
            }
            if text.done < from {
                context = text.peek(0).unwrap_or_default().context.into();
            }
            for cell in text.written_from(from) {
                cell.context = context as u16;
                context = self.next_context(place, context, cell.class);
            }
        }
        if slot != 0 {
            self.set(slot, context, text);
        }
        Ok(())
    }

    /// A step of the automaton of the contexts before, of the pass at `place`.
    #[inline(always)]
    pub(super) fn next_context(&self, place: u32, context: u32, class: u16) -> u32 {
        let words = self.program.words;
        let row = words.get(place.wrapping_add(4).wrapping_add(context.wrapping_mul(2)));
        words.row(row, self.program.map(words.get(place.wrapping_add(1)), class))
    }

    /// The place of the rule that applies here, or 0. `None` if the rest has been dropped.
    #[inline(always)]
    fn pick(
        &mut self,
        mut code: u32,
        map: u32,
        landmark: &mut Landmark,
        text: &mut Text<'_>,
    ) -> Result<Option<u32>, Stop> {
        let (words, in_run) = (self.program.words, text.in_run());
        let (mut seen, mut passed, mut is_known) = (0, None, false);
        while code & DECIDED == 0 {
            let remaining = text.remaining() - seen;
            is_known |= (landmark.remaining, landmark.code) == (remaining, code);
            if seen == FAR {
                passed = Some((remaining, code));
                if is_known {
                    code = landmark.rule;
                    break;
                }
            }
            if seen == in_run && text.beyond > 0 {
                code = words.get(code.wrapping_add(1));
                if code & DECIDED != 0 {
                    break;
                }
            }
            let Some(cell) = text.peek(seen) else {
                let [question, _, at_end, otherwise] = words.take(code);
                // Questions are about the text as this pass would see it inside the run.
                let question = if text.beyond > 0 { ALWAYS } else { question };
                if !text.ends && !self.assume(question, text)? {
                    return Ok(None);
                }
                code = if text.ends { at_end } else { otherwise };
                break;
            };
            code = words.row(code.wrapping_add(3), self.program.map(map, cell.class));
            seen += 1;
        }
        let rule = code & !DECIDED;
        if let Some((remaining, code)) = passed {
            *landmark = Landmark { remaining, code, rule };
        }
        Ok(Some(rule))
    }
}
