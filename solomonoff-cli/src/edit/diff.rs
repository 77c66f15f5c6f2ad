//! A unified diff that `patch -p0` applies, whatever the bytes and the line endings.

use similar::{Algorithm, DiffOp, DiffTag};
use std::ops::Range;
use std::time::{Duration, Instant};

const CONTEXT_LINES: usize = 3;
/// After this the diff is still right, but may be longer than it need be.
const PATIENCE: Duration = Duration::from_secs(1);

pub fn unified(name: &str, old: &[u8], new: &[u8]) -> Vec<u8> {
    let [old, new] =
        [old, new].map(|text| text.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let deadline = Some(Instant::now() + PATIENCE);
    let steps = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline);
    // Without the tab, `patch` takes a space for the end of the name.
    let tab = if name.contains(' ') { "\t" } else { "" };
    let mut diff = format!("--- {name}{tab}\n+++ {name}{tab}\n").into_bytes();
    // Counted here, since a step that only inserts or deletes may name any place on its other side.
    let mut lead = 0isize;
    for hunk in similar::group_diff_ops(steps, CONTEXT_LINES) {
        let length =
            |side: fn(&DiffOp) -> Range<usize>| hunk.iter().map(|step| side(step).len()).sum();
        let (old_length, new_length) = (length(DiffOp::old_range), length(DiffOp::new_range));
        let start = hunk.iter().map(DiffOp::old_range).find(|lines| !lines.is_empty());
        let start = start.map_or(0, |lines| lines.start);
        let (from, to) =
            (span(start, old_length), span(start.saturating_add_signed(lead), new_length));
        diff.extend(format!("@@ -{from} +{to} @@\n").bytes());
        lead += new_length as isize - old_length as isize;
        for (tag, old_lines, new_lines) in hunk.iter().map(DiffOp::as_tag_tuple) {
            if tag == DiffTag::Equal {
                push_lines(b' ', &old[old_lines], &mut diff);
            } else {
                push_lines(b'-', old.get(old_lines).unwrap_or_default(), &mut diff);
                push_lines(b'+', new.get(new_lines).unwrap_or_default(), &mut diff);
            }
        }
    }
    diff
}

/// Lines count from 1, and an empty span is named by the line before it.
fn span(start: usize, length: usize) -> String {
    format!("{},{length}", start + usize::from(length > 0))
}

fn push_lines(sign: u8, lines: &[&[u8]], diff: &mut Vec<u8>) {
    for line in lines {
        diff.push(sign);
        diff.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            diff.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}
