//! A match's output as cuts in the input, whatever its length.
//!
//! ```text
//! '*':"<b>" copy([^'*']+) '*':"</b>"
//! cut at the start, write "<b>", resume 1 after the start
//! cut 1 before the end, write "</b>", resume at the end
//! ```

use crate::plan::draft::{Action, Actions, Edit, MatchOutput, Piece, Place, Splice};

/// `None` if a place is too far from both ends.
pub(super) fn of(output: MatchOutput, actions: &Actions) -> Option<Edit> {
    let near = |symbols: u32| u8::try_from(symbols).ok().filter(|&symbols| symbols < 0x80);
    let from_start = |symbols| near(symbols).map(Place::Start);
    let from_end = |symbols| near(symbols).map(Place::End);
    let mut edit = Builder { splices: Vec::new(), run_at: Place::Start(0), text: Vec::new() };
    match output {
        MatchOutput::Traced { .. } => return Some(Edit::Traced),
        MatchOutput::Fixed(action) => {
            let action = actions.get(action);
            // From the nearer end, so that `a+ b` has one edit for its short and its long matches.
            edit.add(action, |back| match action.open - back {
                passed if passed <= back => from_start(passed),
                _ => from_end(back),
            })?;
        }
        MatchOutput::Ends { head, copies_middle, tail } => {
            edit.add(actions.get(head.1), |back| from_start(head.0 - back))?;
            if copies_middle {
                edit.copy(from_start(head.0)?, from_end(tail.0)?);
            }
            edit.add(actions.get(tail.1), from_end)?;
        }
    }
    edit.copy(Place::End(0), Place::End(0));
    if edit.splices.is_empty() {
        edit.splices.push(Splice {
            cut: Place::Start(0),
            text: Vec::new(),
            resume: Place::Start(0),
        });
    }
    Some(Edit::Splices(edit.splices))
}

struct Builder {
    splices: Vec<Splice>,
    /// Where the run of copied input ends, and the text that is to follow it.
    run_at: Place,
    text: Vec<u32>,
}

impl Builder {
    /// `place` gives the place so many symbols before the action's end.
    fn add(&mut self, action: Action<'_>, place: impl Fn(u32) -> Option<Place>) -> Option<()> {
        for piece in action.pieces {
            match *piece {
                Piece::Symbol(symbol) => self.text.push(symbol),
                Piece::Input(back) => self.copy(place(back)?, place(back - 1)?),
            }
        }
        Some(())
    }

    fn copy(&mut self, from: Place, to: Place) {
        if from != self.run_at || !self.text.is_empty() {
            let text = std::mem::take(&mut self.text);
            self.splices.push(Splice { cut: self.run_at, text, resume: from });
        }
        self.run_at = to;
    }
}
