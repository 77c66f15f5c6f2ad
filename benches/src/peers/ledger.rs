//! `replace_all` is the usual way, but it allocates its result, and its captures cost a second
//! search. `find_iter` into the shared buffer is the fast way.

use super::splice::each_match;
use crate::Result;
use crate::contender::Contender;
use regex::Regex;

pub fn dates() -> Result<Vec<Contender>> {
    let captures = Regex::new("([0-9]{2})/([0-9]{2})/([0-9]{4})")?;
    Ok(vec![
        Contender::new("regex replace_all", move |input, out| {
            out.push_str(&captures.replace_all(input, "$1.$2.$3"));
        }),
        each_match("[0-9]{2}/[0-9]{2}/[0-9]{4}", |date, out| {
            out.push_str(&date[..2]);
            out.push('.');
            out.push_str(&date[3..5]);
            out.push('.');
            out.push_str(&date[6..]);
        })?,
    ])
}

pub fn reorder_dates() -> Result<Vec<Contender>> {
    let captures = Regex::new("([0-9]{2})/([0-9]{2})/([0-9]{4})")?;
    Ok(vec![
        Contender::new("regex replace_all", move |input, out| {
            out.push_str(&captures.replace_all(input, "$3-$1-$2"));
        }),
        each_match("[0-9]{2}/[0-9]{2}/[0-9]{4}", |date, out| {
            out.extend([&date[6..], "-", &date[..2], "-", &date[3..5]]);
        })?,
    ])
}

pub fn thousands() -> Result<Vec<Contender>> {
    Ok(vec![each_match("[0-9]{4,}", |digits, out| {
        let lead = (digits.len() - 1) % 3 + 1;
        out.push_str(&digits[..lead]);
        for group in (lead..digits.len()).step_by(3) {
            out.push(',');
            out.push_str(&digits[group..group + 3]);
        }
    })?])
}
