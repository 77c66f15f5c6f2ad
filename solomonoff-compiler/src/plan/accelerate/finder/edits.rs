//! A match's output as cuts in the input, whatever its length.
//!
//! ```text
//! '*':"<b>" copy([^'*']+) '*':"</b>"
//! cut at the start, write "<b>", resume 1 after the start
//! cut 1 before the end, write "</b>", resume at the end
//! ```

use crate::plan::draft::{Action, Actions, Edit, MatchOutput, Piece, Place, Splice};
use crate::plan::templates;

/// `None` if a place is too far from both ends.
pub(super) fn of(output: MatchOutput, actions: &Actions) -> Option<Edit> {
    let near = |symbols: u32| u8::try_from(symbols).ok().filter(|&symbols| symbols < 0x80);
    let from_start = |symbols| near(symbols).map(Place::Start);
    let from_end = |symbols| near(symbols).map(Place::End);
    let mut edit = Builder::new();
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
    Some(edit.finish())
}

/// Carries out the templates of an edit over text, if all their captures end near the match's ends.
/// The assembler then has nothing to do for it, and is left for the matches of the stage's engine.
pub(in crate::plan) fn fill_in(edit: &mut Edit) {
    let Edit::Splices(splices) = edit else { return };
    // Each run of the input is one piece, which has its index here.
    let (mut pieces, mut runs, mut from) = (Vec::new(), Vec::new(), Place::Start(0));
    let end = Splice { cut: Place::End(0), text: Vec::new(), resume: Place::End(0) };
    for splice in splices.iter().chain([&end]) {
        if from != splice.cut {
            pieces.push(Piece::Input(runs.len() as u32));
            runs.push((from, splice.cut));
        }
        pieces.extend(splice.text.iter().map(|&symbol| Piece::Symbol(symbol)));
        from = splice.resume;
    }
    let Some(filled) = templates::filled_in(&pieces, false) else { return };
    let mut builder = Builder::new();
    for piece in filled {
        match piece {
            Piece::Symbol(symbol) => builder.text.push(symbol),
            Piece::Input(run) => builder.copy(runs[run as usize].0, runs[run as usize].1),
        }
    }
    *edit = builder.finish();
}

struct Builder {
    splices: Vec<Splice>,
    /// Where the run of copied input ends, and the text that is to follow it.
    run_at: Place,
    text: Vec<u32>,
}

impl Builder {
    fn new() -> Builder {
        Builder { splices: Vec::new(), run_at: Place::Start(0), text: Vec::new() }
    }

    fn finish(mut self) -> Edit {
        self.copy(Place::End(0), Place::End(0));
        if self.splices.is_empty() {
            let start = Place::Start(0);
            self.splices.push(Splice { cut: start, text: Vec::new(), resume: start });
        }
        Edit::Splices(self.splices)
    }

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
