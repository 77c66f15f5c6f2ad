//! Edits agree with a text that remembers where each of its pieces came from.

use super::Case;
use crate::harness::{self, Tally, Verdict, any_case, ensure};
use crate::reference::inputs::{exhaustive, for_case};
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff::{AlignerRef, Edit, Error, Text};
use solomonoff_compiler::{Compiled, Grammar};
use std::ops::Range;

/// One symbol that no link has matched, or all that overlapping matches have made of some input.
struct Piece {
    read: String,
    written: String,
    is_edit: bool,
}

/// Writes `output` for `range` of the text, and joins the pieces that the range overlaps.
fn rewrite(pieces: &mut Vec<Piece>, range: Range<usize>, output: &str) {
    let start_of = |index: usize| pieces[..index].iter().map(|it| it.written.len()).sum::<usize>();
    let overlaps =
        |&index: &usize| start_of(index) < range.end && range.start < start_of(index + 1);
    let touched: Vec<usize> = (0..pieces.len()).filter(overlaps).collect();
    let (first, offset) = (touched[0], start_of(touched[0]));
    let old: Vec<Piece> = pieces.drain(first..first + touched.len()).collect();
    let mut written: String = old.iter().map(|it| &it.written[..]).collect();
    written.replace_range(range.start - offset..range.end - offset, output);
    let read = old.iter().map(|it| &it.read[..]).collect();
    pieces.insert(first, Piece { read, written, is_edit: true });
}

fn expected_edits(case: &Case, input: &str) -> Vec<Edit> {
    let kept = |symbol: char| Piece { read: symbol.into(), written: symbol.into(), is_edit: false };
    let mut pieces: Vec<Piece> = input.chars().map(kept).collect();
    for link in &case.links {
        let text: String = pieces.iter().map(|it| &it.written[..]).collect();
        // From the right, so that the other matches stay where they are.
        for (range, outputs) in link.matches(&text).into_iter().rev() {
            rewrite(&mut pieces, range, outputs.first().expect("a match has an output"));
        }
    }
    let (mut edits, mut at) = (Vec::new(), [0, 0]);
    for piece in pieces {
        let [read, written] = [&piece.read, &piece.written].map(|it| case.symbols.encode(it).len());
        let edit = Edit { input: at[0]..at[0] + read, output: at[1]..at[1] + written };
        at = [edit.input.end, edit.output.end];
        edits.extend(piece.is_edit.then_some(edit));
    }
    edits
}

/// The edits, once they are seen to turn the input into the function's output.
fn checked<T: Text + AsRef<[u8]> + ?Sized>(
    aligner: AlignerRef<'_, T>,
    input: &T,
    expected: Result<Vec<u8>, Error>,
) -> Result<Option<Vec<Edit>>, String> {
    let (aligned, expected) = match (aligner.align(input), expected) {
        (Ok(aligned), Ok(expected)) => (aligned, expected),
        (Err(Error::Rejected { at }), Err(_)) if at <= input.as_ref().len() => return Ok(None),
        (actual, expected) => return Err(format!("{:?}, and not {expected:?}", actual.err())),
    };
    let (read, written, edits) = (input.as_ref(), aligned.output().as_ref(), aligned.edits());
    ensure!(written == expected, "wrote {written:?}, and not {expected:?}");
    let mut passed = (0, 0);
    for edit in edits {
        let (from, to) = (passed.0..edit.input.start, passed.1..edit.output.start);
        let between = read.get(from.clone());
        ensure!(between.is_some() && between == written.get(to.clone()), "{edits:?} miss a change");
        for (from, to) in [(from, to), (edit.input.clone(), edit.output.clone())] {
            let maps = (from.is_empty() || to.is_empty())
                || (aligned.to_input(to.clone()) == from && aligned.to_output(from.clone()) == to);
            ensure!(maps, "{from:?} and {to:?} do not map to each other by {edits:?}");
        }
        passed = (edit.input.end, edit.output.end);
    }
    ensure!(read[passed.0..] == written[passed.1..], "{edits:?} miss a change at the end");
    let matches = aligner.matches(input).map_err(|error| error.to_string())?;
    ensure!(matches.iter().eq(edits.iter().map(|it| &it.input)), "{matches:?} and {edits:?}");
    Ok(Some(edits.to_vec()))
}

fn edits_of(
    compiled: &Compiled,
    symbols: Symbols,
    input: &str,
) -> Result<Option<Vec<Edit>>, String> {
    let bytes = symbols.encode(input);
    let expected = compiled.apply_bytes(&bytes);
    match compiled.aligner::<str>() {
        Some(aligner) => checked(aligner, input, expected),
        None => checked(compiled.aligner::<[u8]>().ok_or("no edits")?, &bytes[..], expected),
    }
    .map_err(|message| format!("{input:?}: {message}"))
}

/// In either layout, and half the time through a file. `None` if the grammar is no function.
fn compile(source: &str, random: &mut Random) -> Result<Option<Compiled>, String> {
    let layout = random.pick(&["speed", "size"]);
    let grammar = Grammar::from_text(format!("#![optimize({layout})] {source}"));
    match grammar.compile_with_edits() {
        Ok(compiled) if random.one_in(2) => Ok(Some(compiled)),
        Ok(compiled) => Compiled::load(compiled.save()).map(Some).map_err(|it| it.to_string()),
        Err(errors) if grammar.compile().is_ok() => Err(format!("only with edits: {errors}")),
        Err(_) => Ok(None),
    }
}

#[test]
fn the_edits_of_a_cascade_are_its_matches_merged() {
    let property = |case: &Case, random: &mut Random, tally: &mut Tally| -> Verdict {
        let Some(compiled) = compile(&case.source(), random)? else { return Ok(()) };
        let is_coarse = compiled.warnings().iter().any(|it| it.message().contains("one edit"));
        let mut inputs = exhaustive(case.alphabet, 3);
        inputs.extend((0..20).map(|_| random.text(case.alphabet, 4..=8)));
        for input in inputs {
            let actual = edits_of(&compiled, case.symbols, &input)?;
            if !case.is_anchored && !is_coarse {
                let expected = Some(expected_edits(case, &input));
                ensure!(actual == expected, "{input:?}: {actual:?}, and not {expected:?}");
                tally.count(&format!("{} edits", actual.map_or(0, |it| it.len())));
            }
        }
        Ok(())
    };
    for (count, links) in [(100, 1), (60, 3)] {
        super::for_all(count, links, property).expect_at_least(&[("1 edits", 99), ("2 edits", 50)]);
    }
}

#[test]
fn the_edits_of_any_grammar_turn_its_input_into_its_output() {
    let tally = harness::for_all(400, any_case, |case, random, tally| {
        let Some(compiled) = compile(&harness::source(case), random)? else { return Ok(()) };
        for input in for_case(case, random) {
            let edits = edits_of(&compiled, case.symbols, &input)?;
            tally.count(&edits.map_or("rejected".into(), |it| format!("{} edits", it.len())));
        }
        Ok(())
    });
    tally.expect_at_least(&[("rejected", 100), ("1 edits", 100), ("2 edits", 100)]);
}
