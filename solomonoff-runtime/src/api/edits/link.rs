//! Runs one link, and finds its edits.

use super::edit::Edit;
use crate::Error;
use crate::api::machine::Machine;
use crate::engine::assemble::assemble_into;
use crate::engine::assemble::marked::find_lead;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::mark::{MARK_BYTES, Mark};
use crate::format::utf8::is_continuation;
use alloc::vec::Vec;
use core::ops::Range;

/// What only a forged table can cause.
pub(super) const BROKEN: Error = Error::Rejected { at: 0 };

/// A link's output and its edits.
pub(super) type Rewritten = (Vec<u8>, Vec<Edit>);

/// The stretches between [`Mark::EditStart`] and [`Mark::EditEnd`] on one side of a link.
#[derive(Default)]
pub(super) struct Stretches {
    pub ranges: Vec<Range<usize>>,
    /// The indices of those that count only if they change something, in order.
    pub uncertain: Vec<usize>,
}

impl Stretches {
    fn note(&mut self, mark: Mark, at: usize) {
        match (mark, self.ranges.last_mut()) {
            (Mark::EditStart { certain }, _) => {
                self.uncertain.extend((!certain).then_some(self.ranges.len()));
                self.ranges.push(at..at);
            }
            (_, Some(last)) => last.end = at,
            (_, None) => {}
        }
    }
}

/// Takes a marked copy of the input, and keeps only the places of the marks.
struct Locator<'i> {
    input: &'i [u8],
    is_text: bool,
    /// Bytes of the input that have gone by.
    at: usize,
    stretches: Stretches,
}

impl Output for Locator<'_> {
    fn write(&mut self, mut piece: &[u8]) -> Result<(), Error> {
        // Text has no marks of its own, so a piece that is still in the input need not be read.
        let is_plain = self.is_text && self.input.as_ptr_range().contains(&piece.as_ptr());
        while !is_plain && let Some(found) = find_lead(piece) {
            let (&bytes, rest) = piece[found..].split_first_chunk().ok_or(BROKEN)?;
            (self.at, piece) = (self.at + found, rest);
            match Mark::of_bytes(bytes).ok_or(BROKEN)? {
                Mark::Lead => self.at += 1,
                mark => self.stretches.note(mark, self.at),
            }
        }
        self.at += piece.len();
        Ok(())
    }
}

fn run(machine: &Machine<'_>, input: &[u8], out: &mut dyn Output) -> Result<(), Error> {
    let cursor = &mut Cursor { may_allocate: true, ..machine.whole.start() };
    machine.whole.advance(cursor, Window::whole(input), out)
}

fn output_of(machine: &Machine<'_>, input: &[u8]) -> Result<Vec<u8>, Error> {
    let mut output = Vec::with_capacity(input.len());
    run(machine, input, &mut output).map(|()| output)
}

/// What the first table of a marked link finds in `input`.
pub(super) fn locate(reader: &Machine<'_>, input: &[u8]) -> Result<Stretches, Error> {
    let is_text = !reader.header().bytes;
    let mut locator = Locator { input, is_text, at: 0, stretches: Stretches::default() };
    run(reader, input, &mut locator)?;
    if locator.at == input.len() { Ok(locator.stretches) } else { Err(BROKEN) }
}

/// Pairs the stretches that `reader` marks in the input with those that `writer` marks in the output.
pub(super) fn marked(
    [reader, writer]: &[Machine<'_>; 2],
    input: &[u8],
) -> Result<Rewritten, Error> {
    let (output, written) = unmark(&output_of(writer, input)?, writer.header().bytes)?;
    let read = locate(reader, input)?;
    let (mut edits, mut passed) = (Vec::with_capacity(read.ranges.len()), (0, 0));
    let (mut agree, mut uncertain) =
        (read.ranges.len() == written.ranges.len(), read.uncertain.into_iter().peekable());
    for (index, (from, to)) in read.ranges.into_iter().zip(written.ranges).enumerate() {
        agree &= input[passed.0..from.start] == output[passed.1..to.start];
        passed = (from.end, to.end);
        if uncertain.next_if_eq(&index).is_none() || input[from.clone()] != output[to.clone()] {
            edits.push(Edit { input: from, output: to });
        }
    }
    // Where rounds can be split in several ways, the two tables may have split them differently.
    if !agree || input[passed.0..] != output[passed.1..] {
        return Ok(as_one_edit(input, output, writer));
    }
    Ok((output, edits))
}

/// Takes out the marks of edits, and carries out the others. No edit starts or ends in a template.
fn unmark(text: &[u8], over_bytes: bool) -> Result<(Vec<u8>, Stretches), Error> {
    let (mut output, mut stretches) = (Vec::with_capacity(text.len()), Stretches::default());
    let (mut done, mut at) = (0, 0);
    while let Some(found) = find_lead(&text[at..]) {
        let start = at + found;
        let mark = Mark::of_bytes(*text[start..].first_chunk().ok_or(BROKEN)?);
        at = start + MARK_BYTES;
        if let Some(mark @ (Mark::EditStart { .. } | Mark::EditEnd)) = mark {
            assemble_into(&text[done..start], over_bytes, &mut output)?;
            stretches.note(mark, output.len());
            done = at;
        }
    }
    assemble_into(&text[done..], over_bytes, &mut output)?;
    Ok((output, stretches))
}

/// Gives a stage one symbol after another. Each stretch that it settles and changes is an edit.
pub(super) fn stepped(stage: &Machine<'_>, input: &[u8]) -> Result<Rewritten, Error> {
    let (mut output, mut edits) = (Vec::with_capacity(input.len()), Vec::new());
    let (is_text, mut passed) = (!stage.header().bytes, (0, 0));
    let mut cursor = Cursor { may_allocate: true, ..stage.whole.start() };
    let ends_symbol = |&end: &usize| !is_text || !input.get(end).is_some_and(is_continuation);
    for end in (1..=input.len()).filter(ends_symbol).map(Some).chain([None]) {
        // With room to wait, an engine reads a long open stretch again only once it has doubled.
        cursor.then = if end.is_some() { Then::More { room: usize::MAX } } else { Then::End };
        let window = Window::whole(&input[..end.unwrap_or(input.len())]);
        stage.whole.advance(&mut cursor, window, &mut output)?;
        let settled = end.map_or(input.len(), |end| cursor.mark.min(end));
        if settled > passed.0 || end.is_none() {
            let stretch = Edit { input: passed.0..settled, output: passed.1..output.len() };
            edits.extend(changed_part(input, &output, stretch, is_text));
            passed = (settled, output.len());
        }
    }
    Ok((output, edits))
}

pub(super) fn whole(machine: &Machine<'_>, input: &[u8]) -> Result<Rewritten, Error> {
    Ok(as_one_edit(input, output_of(machine, input)?, machine))
}

fn as_one_edit(input: &[u8], output: Vec<u8>, machine: &Machine<'_>) -> Rewritten {
    let all = Edit { input: 0..input.len(), output: 0..output.len() };
    let edit = changed_part(input, &output, all, !machine.header().bytes);
    (output, edit.into_iter().collect())
}

/// A stretch without the symbols that its two sides end with, and then start with, alike.
fn changed_part(input: &[u8], output: &[u8], stretch: Edit, is_text: bool) -> Option<Edit> {
    let (old, new) = (&input[stretch.input.clone()], &output[stretch.output.clone()]);
    if old == new {
        return None;
    }
    let splits = |at: usize| is_text && old.get(at).is_some_and(is_continuation);
    let mut tail = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    while tail > 0 && splits(old.len() - tail) {
        tail -= 1;
    }
    let rest = old.len().min(new.len()) - tail;
    let mut head = old.iter().zip(new).take(rest).take_while(|(a, b)| a == b).count();
    while head > 0 && splits(head) {
        head -= 1;
    }
    let trim = |range: Range<usize>| range.start + head..range.end - tail;
    Some(Edit { input: trim(stretch.input), output: trim(stretch.output) })
}
