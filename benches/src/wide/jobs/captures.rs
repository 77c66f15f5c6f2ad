//! Templates that put the parts of a match in another order.

use crate::job::{Job, job};
use crate::kit::replace_all;
use solomonoff_benches::peers::each_match;

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    vec![
        job!("dates", "ledger.txt", {
            let digit = '0'..='9';
            replace(m @ digit{2} "/" d @ digit{2} "/" y @ digit{4} => "{y}-{m}-{d}")
        }, [
            replace_all("([0-9]{2})/([0-9]{2})/([0-9]{4})", "$3-$1-$2")?,
            each_match("[0-9]{2}/[0-9]{2}/[0-9]{4}", |date, out| {
                out.extend([&date[6..], "-", &date[..2], "-", &date[3..5]]);
            })?,
        ]),
        job!("last-first", "english.txt", {
            let name = 'A'..='Z' 'a'..='z'+;
            replace(last @ name ", " given @ name => "{given} {last}")
        }, [
            replace_all("([A-Z][a-z]+), ([A-Z][a-z]+)", "$2 $1")?,
            each_match("[A-Z][a-z]+, [A-Z][a-z]+", |name, out| {
                let (last, given) = name.split_once(',').expect("every match has one");
                out.extend([&given[1..], " ", last]);
            })?,
        ]),
    ]
}
