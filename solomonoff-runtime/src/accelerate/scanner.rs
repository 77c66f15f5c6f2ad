//! The scanner, tried only where the first bytes of a match are.

use super::batch::{Batch, Walker};
use super::candidates::{BLOCK, Candidates};
use super::haystack::Haystack;
use super::kernel::first_try;
use super::output_buffer::{Behind, OutputBuffer, buffered};
use super::reader::Reader;
use super::{short_scanner, vector};
use crate::Error;
use crate::engine::Cursor;
use crate::engine::output::Output;
use crate::engine::scanner::Attempt;
use crate::format::Table;
use crate::format::accelerator::Accelerator;
use crate::trace::Taken;

pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    /// A batch is cleared first, so it should not be much larger than the input.
    #[inline(never)]
    fn batched<const PLACES: usize>(
        table: &Table<'_>,
        cursor: &mut Cursor,
        input: &[u8],
        output: &mut OutputBuffer<'_>,
    ) -> Result<(), Error> {
        Taken::Batch.note();
        scan(table, cursor, input, Some(Batch(&mut [Walker::IDLE; PLACES])), output)
    }
    if let Some(result) = first_try(short_scanner::kernel, table, cursor, input, out) {
        return result;
    }
    Taken::Candidates.note();
    let is_batched = matches!(table.accelerator, Accelerator::Candidates { batched: true, .. });
    buffered(input, out, |output| match input.len() {
        32..=512 if is_batched => batched::<512>(table, cursor, input, output),
        513.. if is_batched => batched::<BLOCK>(table, cursor, input, output),
        _ => scan(table, cursor, input, None, output),
    })
}

#[inline(never)]
fn scan(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    mut batch: Option<Batch<'_>>,
    output: &mut OutputBuffer<'_>,
) -> Result<(), Error> {
    let text = Haystack { reader: Reader::new(table), input, start: (cursor.mark, cursor.state) };
    let (mut done, mut undecided) = (cursor.mark, false);
    while done < input.len() && !undecided {
        let mut candidates = Candidates::all(table, input, done);
        candidates.keep_starts(table, input);
        if let Some(batch) = &mut batch {
            vector::widest(
                #[inline(always)]
                || batch.narrow(&text, &mut candidates),
            );
        }
        (done, undecided) = rewrite(&text, &candidates, cursor, output)?;
    }
    output.copy_run(cursor.mark, done)?;
    (cursor.state, cursor.at, cursor.mark) = (text.class_before(done), input.len(), done);
    Ok(())
}

/// Tries each mark. Returns the place up to which all is decided, and whether the next try is not.
#[inline(never)]
fn rewrite(
    text: &Haystack<'_>,
    candidates: &Candidates,
    cursor: &mut Cursor,
    output: &mut OutputBuffer<'_>,
) -> Result<(usize, bool), Error> {
    let mut done = candidates.start;
    for (index, &word) in
        candidates.words.iter().enumerate().take((candidates.end - candidates.start).div_ceil(64))
    {
        let mut word = word;
        while word != 0 {
            let at = candidates.start + 64 * index + word.trailing_zeros() as usize;
            word &= word - 1;
            match if at < done { Attempt::Failed } else { text.attempt(cursor.then, at) } {
                Attempt::Failed => {}
                Attempt::Undecided => return Ok((at, true)),
                Attempt::Matched { end, action, narrow, .. } => {
                    done = end;
                    match (action, narrow) {
                        (0, _) => {}
                        (_, true) => output.act(
                            text.reader.table,
                            action,
                            &mut cursor.mark,
                            Behind { at: end, width: 1, narrow_from: at },
                        )?,
                        (_, false) => {
                            output.act_anywhere(text.reader.table, action, &mut cursor.mark, end)?
                        }
                    }
                }
            }
        }
    }
    Ok((done.max(candidates.end), false))
}
