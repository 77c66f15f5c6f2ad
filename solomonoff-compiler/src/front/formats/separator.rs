//! Finds what stands between a table's columns.

use super::doubts::comment_mark;
use super::layout::Layout;
use super::records::Records;
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::Sort;

/// Rows that are looked at to tell which separator a `.csv` file uses.
const SAMPLE_ROWS: usize = 1000;

/// The separator, and the `sep=` line if there is one. An option comes first, and then that line.
/// Without either, a `.csv` file has the separator that fits its rows best, and any other a tab.
pub(super) fn find<'a>(
    text: &'a str,
    file: FileId,
    layout: &'a Layout,
) -> Result<(&'a str, &'a str), Fault> {
    let stated = layout.options.separator.as_deref().or((!layout.is_csv).then_some("\t"));
    match (stated, declaration(text)) {
        (Some(stated), Some((named, line))) if layout.is_csv || named == stated => {
            Ok((stated, line))
        }
        (Some(stated), _) => Ok((stated, "")),
        (None, Some(declared)) => Ok(declared),
        (None, None) => Ok((guess(text, file, layout)?, "")),
    }
}

/// The separator that a first line such as `sep=;` names, and that line. A spreadsheet that saves
/// the file again may quote the line, and pad it to the width of the table.
fn declaration(text: &str) -> Option<(&str, &str)> {
    let line = text.trim_start_matches(['\n', '\r']).split(['\n', '\r']).next()?;
    let unquoted = line.strip_prefix('"').unwrap_or(line);
    let (_, named) =
        unquoted.split_at_checked(4).filter(|(key, _)| key.eq_ignore_ascii_case("sep="))?;
    let (separator, padding) = match named.strip_prefix("\\t") {
        Some(padding) => ("\t", padding),
        None => named.split_at(named.chars().next().filter(|&c| c != '"')?.len_utf8()),
    };
    let is_padding = |c| matches!(c, '"' | ',' | ';' | '\t' | ' ') || separator.contains(c);
    padding.chars().all(is_padding).then_some((separator, line))
}

fn guess(text: &str, file: FileId, layout: &Layout) -> Result<&'static str, Fault> {
    let mut candidates = [",", ";", "\t"].map(|separator| {
        let mut records = Records::new(text, file, layout, separator, "");
        records.skip(layout.options.skip);
        (Fit::of(records), separator)
    });
    candidates.order_by_key(|(fit, _)| std::cmp::Reverse(fit.rank()));
    let [(best, one), (second, other), _] = candidates;
    // A title with a comma in it must not make the decimal commas below it separators.
    let is_close = 2 * second.split_rows > best.split_rows;
    if is_close && !best.is_structural && second.is_structural {
        return Ok(other);
    }
    let is_tie = best.rank() == second.rank() && best.is_structural == second.is_structural;
    match best.first_split {
        Some(span) if is_tie => {
            let help = format!(
                "say which with {}, or in a first line such as `sep={one}`",
                layout.spell("separator", format_args!("{one:?}"))
            );
            let message = format!("the separator could be {one:?} or {other:?}");
            Err(Fault::new(ErrorCode::File, span, message).help(help))
        }
        _ => Ok(one),
    }
}

/// How well a separator fits.
#[derive(Clone, Copy, Default)]
struct Fit {
    /// Well-formed rows of several fields.
    split_rows: usize,
    /// Those of them that are as wide as the first.
    even_rows: usize,
    /// Whether it stands anywhere that punctuation would not.
    is_structural: bool,
    first_split: Option<Span>,
}

impl Fit {
    fn of(mut records: Records) -> Fit {
        let (mut fit, mut first_width) = (Fit::default(), None);
        for _ in 0..SAMPLE_ROWS {
            let Some(row) = records.advance() else { break };
            let width = records.width();
            let Some(span) = row.ok().filter(|_| width > 1) else { continue };
            if comment_mark(records.line(span)).is_some_and(|(_, is_sure)| is_sure) {
                continue;
            }
            fit.first_split.get_or_insert(span);
            fit.split_rows += 1;
            fit.even_rows += usize::from(*first_width.get_or_insert(width) == width);
            fit.is_structural =
                fit.is_structural || !(1..width).all(|next| is_punctuation(&records, next));
        }
        fit
    }

    fn rank(self) -> (usize, usize) {
        (self.split_rows, self.even_rows)
    }
}

/// Whether the separator before the field `next` could be part of a number or a sentence, as in
/// `0,5` and `Doe, Jane`, or close an entity such as `&lt;`.
fn is_punctuation(records: &Records, next: usize) -> bool {
    let (before, after) = (records.field(next - 1), records.field(next));
    let is_digit = |c: char| c.is_ascii_digit();
    let is_entity = || {
        let name = before.rsplit_once('&').map_or("", |(_, name)| name.trim_start_matches('#'));
        !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric())
    };
    !records.is_quoted(next - 1)
        && !records.is_quoted(next)
        && match records.separator {
            "," => {
                after.starts_with(' ') || before.ends_with(is_digit) && after.starts_with(is_digit)
            }
            ";" => after.starts_with(' ') || is_entity(),
            _ => false,
        }
}
