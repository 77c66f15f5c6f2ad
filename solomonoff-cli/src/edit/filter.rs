//! Edits standard input on its way to standard output.

use super::blocks::Blocks;
use super::diff;
use super::file::{Fate, Mode, starts_as_utf16};
use super::rewrite::{Rules, Tally};
use crate::outcome::{Failure, Outcome, Status, print};
use crate::report;
use std::io;

const NAME: &str = "<stdin>";

/// A slow source is answered a line at a time.
pub fn filter(rules: &Rules<'_>, mode: Mode) -> Outcome<Fate> {
    let (mut blocks, mut input, mut at_start) = (Blocks::default(), io::stdin().lock(), true);
    let (mut tally, mut output, mut diff) = (Tally::default(), Vec::new(), Vec::new());
    let whole = rules.whole || mode == Mode::Diff;
    let reading = |error| Failure::reading(NAME, &error);
    while let Some(block) = blocks.next(&mut input, whole).map_err(reading)? {
        let is_utf16 =
            std::mem::take(&mut at_start) && starts_as_utf16(block) && block.contains(&0);
        if is_utf16 && !rules.is_over_bytes() {
            return Err(reading(io::Error::other("it is UTF-16; save it as UTF-8")));
        }
        output.clear();
        rules.rewrite(block, NAME, &mut tally, &mut output);
        report::plain(&std::mem::take(&mut tally.log));
        let status = if tally.rejected { Status::Rejected } else { Status::Success };
        match mode {
            Mode::Write => print(&output).map_err(|failure| failure.after(status))?,
            Mode::Diff if tally.changed => diff = diff::unified(NAME, block, &output),
            _ => {}
        }
    }
    Ok(Fate::Read { tally, diff })
}
