//! Makes a rule of the side that is read and the side that is written.

use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::transform::{Item, Rule, any, walk};

/// One side of a rule, as it is written.
#[derive(Default)]
pub(super) struct Side {
    pub items: Vec<Item>,
    /// The items before `{`, before `}` and before `|`.
    pub key_start: Option<usize>,
    pub key_end: Option<usize>,
    pub cursor: Option<usize>,
    /// The `@`s, which count up before the cursor and down after it.
    pub offset: isize,
    /// The items before the first `@`.
    pub offset_at: usize,
    pub anchors: [bool; 2],
    pub segments: u32,
    /// Whether anything has been read that `^` cannot follow.
    pub has_begun: bool,
}

/// In a rule that goes `both_ways`, each side ignores what is meant for its other role.
pub(super) fn assemble(
    mut input: Side,
    mut output: Side,
    both_ways: bool,
    span: Span,
) -> Result<Rule, Fault> {
    let flaw = |message: &str| Fault::new(ErrorCode::Syntax, span, message);
    if input.segments > 0 && output.segments > 0 {
        return Err(flaw("only one side can have segments; the other refers to them as `$1`"));
    }
    // `(a) ↔ $1` means the same from right to left.
    input.items = with_segments(&input.items, &output.items).map_err(flaw)?;
    let segments = input.segments.max(output.segments);
    if both_ways {
        let [start, end] = key_of(&output).ok_or_else(|| flaw(KEY))?;
        output.items = output.items[start..end].to_vec();
        (output.key_start, output.key_end, output.anchors) = (None, None, [false; 2]);
        (input.cursor, input.offset) = (None, 0);
    }
    if output.key_start.is_some() || output.key_end.is_some() || output.anchors != [false; 2] {
        return Err(flaw("contexts and anchors belong on the side that is read"));
    } else if input.cursor.is_some() {
        let help = "for a choice, use a set as in `[a {bc}]`, or two rules";
        return Err(flaw("the cursor `|` belongs on the side that is written").help(help));
    }
    let [start, end] = key_of(&input).ok_or_else(|| flaw(KEY))?;
    let length = output.items.len();
    if output.cursor.is_some_and(|cursor| cursor > length) {
        return Err(flaw("the cursor `|` lies outside what this rule writes"));
    }
    Ok(Rule {
        before: input.items[..start].to_vec(),
        key: input.items[start..end].to_vec(),
        after: input.items[end..].to_vec(),
        anchors: input.anchors,
        back: (length - output.cursor.unwrap_or(length)) as isize - output.offset,
        output: written(&output.items, segments).map_err(|message| flaw(&message))?,
        span,
    })
}

const KEY: &str = "`{` must come before `}`, and no repetition can reach over either";

fn key_of(side: &Side) -> Option<[usize; 2]> {
    let (start, end) = (side.key_start.unwrap_or(0), side.key_end.unwrap_or(side.items.len()));
    (start <= end && end <= side.items.len()).then_some([start, end])
}

/// The items of a pattern, with each `$1` replaced by that segment of the `other` side.
fn with_segments(items: &[Item], other: &[Item]) -> Result<Vec<Item>, &'static str> {
    let resolve = |item: &Item| match item {
        Item::Call(..) => Err("a function belongs on the side that is written"),
        Item::Repeat(body, least, most) if has_written_parts(body) => {
            Ok(Item::Repeat(with_segments(body, other)?.into(), *least, *most))
        }
        Item::Segment(number, body) if has_written_parts(body) => {
            Ok(Item::Segment(*number, with_segments(body, other)?.into()))
        }
        Item::Reference(wanted) => {
            let mut found = None;
            walk(other, &mut |item| {
                if matches!(item, Item::Segment(number, body) if number == wanted && !has_written_parts(body))
                {
                    found = Some(item.clone());
                }
            });
            found.ok_or("a reference such as `$1` belongs on the side that is written")
        }
        _ => Ok(item.clone()),
    };
    items.iter().map(resolve).collect()
}

fn has_written_parts(items: &[Item]) -> bool {
    any(items, |item| matches!(item, Item::Reference(_) | Item::Call(..)))
}

fn written(items: &[Item], segments: u32) -> Result<Vec<Item>, String> {
    let check = |item: &Item| match item {
        Item::Character(_) => Ok(item.clone()),
        &(Item::Reference(number) | Item::Segment(number @ 1.., _)) if number <= segments => {
            Ok(Item::Reference(number))
        }
        Item::Reference(number) => Err(format!("this rule has no segment `${number}`")),
        Item::Call(function, argument) => {
            Ok(Item::Call(function.clone(), written(argument, segments)?.into()))
        }
        _ => Err("a set, a `.` or a repetition cannot be written; quote the character".to_owned()),
    };
    items.iter().map(check).collect()
}

/// The value of a variable. Its parentheses only group.
pub(super) fn without_numbers(items: &[Item]) -> Vec<Item> {
    let has_number = |items: &[Item]| any(items, |item| matches!(item, Item::Segment(1.., _)));
    let renumber = |item: &Item| match item {
        Item::Segment(1.., body) => Item::Segment(0, without_numbers(body).into()),
        Item::Repeat(body, least, most) if has_number(body) => {
            Item::Repeat(without_numbers(body).into(), *least, *most)
        }
        _ => item.clone(),
    };
    items.iter().map(renumber).collect()
}
