//! Templates that put the parts of a match in another order.

use crate::job::{Job, job};
use crate::kit::replace_all;
use solomonoff_benches::peers::{each_match, reorder_dates};

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    vec![
        job!("dates", "ledger.txt", { include("grammars/reorder-dates.solo") }, reorder_dates()),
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
        job!("links", "server.log", { replace(url @ regex(r"https://[^ \n]+") => "[{url}]({url})") }, [
            replace_all(r"https://[^ \n]+", "[$0]($0)")?,
            each_match(r"https://[^ \n]+", |url, out| out.extend(["[", url, "](", url, ")"]))?,
        ]),
        job!("private-names", "source.py.txt", { replace("self._" name @ regex("[a-z_]+") => "this.#{name}") }, [
            replace_all(r"self\._([a-z_]+)", "this.#$1")?,
            each_match(r"self\._[a-z_]+", |name, out| out.extend(["this.#", &name[6..]]))?,
        ]),
    ]
}
