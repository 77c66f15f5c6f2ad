//! Inputs built to defeat prefilters. Ten times the input should take ten times as long.

use crate::{Options, jobs};
use solomonoff_benches::table::{Table, size};
use solomonoff_benches::{Result, race};

/// A job, what is hostile about the input, and its start, its repeated middle and its end.
const ATTACKS: &[(&str, &str, [&str; 3])] = &[
    ("literals/rare", "rare-byte-everywhere", ["", "Lx", ""]),
    ("literals/rare", "near-misses", ["", "Linu", ""]),
    ("literals/rare", "near-misses-inside", ["", "Lin_xL_nux", ""]),
    ("literals/absent", "near-misses", ["", "Copyright (c) Example Corporatio", ""]),
    ("literals/russian", "near-misses", ["", "челове", ""]),
    ("literals/few-rare", "near-misses", ["", "passworchargeERRO", ""]),
    ("literals/entities", "rare-byte-everywhere", ["", "&", ""]),
    ("literals/thousands", "near-misses", ["", "accommodatininternationa", ""]),
    ("any-case/few", "near-misses", ["", "DaMIdiOhELfOo", ""]),
    ("any-case/word", "inside-one-word", ["", "the", ""]),
    ("runs/email-prose", "rare-byte-everywhere", ["", "@", ""]),
    ("runs/email-prose", "run-without-the-literal", ["", "a", ""]),
    ("runs/email-prose", "run-then-the-literal", ["", "a.", "@"]),
    ("runs/email-prose", "run-after-the-literal", ["a@", "b", ""]),
    ("runs/email-prose", "near-misses", ["", "abcdefgh@", ""]),
    ("runs/percentages", "run-without-the-literal", ["", "7", ""]),
    ("runs/percentages", "rare-byte-everywhere", ["", "%", ""]),
    ("runs/durations", "run-then-a-near-miss", ["", "7", "m"]),
    ("runs/gerunds", "literal-all-through-a-run", ["", "ing", "s"]),
    ("runs/prices", "run-without-the-end", ["$", "7", ""]),
    ("runs/urls", "near-misses", ["", "https:/", ""]),
    ("runs/ipv4", "near-misses", ["", "1.2.3..", ""]),
    ("runs/uuids", "near-misses", ["", "0123abcd-0123-0123-0123-0123456789a-", ""]),
    ("runs/thousands", "one-number", ["", "7", ""]),
    ("spans/strip-tags", "opener-never-closes", ["<", "a", ""]),
    ("spans/strip-tags", "openers-everywhere", ["", "<", ""]),
    ("spans/strip-tags", "closers-everywhere", ["", ">", ""]),
    ("spans/strip-colours", "opener-never-closes", ["\x1b[", "1;", ""]),
    ("spans/strip-colours", "openers-everywhere", ["", "\x1b[", ""]),
    ("spans/scripts", "openers-everywhere", ["", "<script></scrip", ""]),
    ("spans/strings", "escapes-never-close", ["\"", "\\\"", ""]),
    ("spans/chinese-titles", "openers-everywhere", ["", "《书", ""]),
    ("lines/trim-ends", "run-without-the-literal", ["", " ", "x"]),
    ("lines/crlf-to-lf", "rare-byte-everywhere", ["", "\r", ""]),
    ("lines/drop-debug", "line-without-the-literal", ["", "DEBU", "\n"]),
    ("lines/drop-debug", "line-never-ends", ["", "DEBUG", ""]),
    ("captures/last-first", "near-misses", ["", "Aaaa, ", ""]),
    ("matches/urls", "near-misses", ["", "https:/", ""]),
    ("matches/dates", "near-misses", ["", "12/34/567/", ""]),
    ("literals/hundreds-chinese", "near-misses", ["", "數據", ""]),
    ("escapes/json-prose", "rare-byte-everywhere", ["", "\x01", ""]),
    ("lookups/correct-words", "one-word", ["", "abandonned", ""]),
];

const SIZES: [usize; 2] = [50_000, 500_000];
/// Outputs are compared on less, since some peers take quadratic time.
const CHECKED_SIZE: usize = 5_000;
/// Linear time gives 10 and quadratic 100. The margin is for the caches.
const MOST: f64 = 15.0;

pub fn run(options: &Options) -> Result<()> {
    let jobs = jobs::all();
    let [small, large] = SIZES.map(size);
    let mut table = Table::new(&["Input", &small, &large, "Time ratio", "At most", "Result"]);
    let mut found = false;
    for (job, what, [start, middle, end]) in ATTACKS {
        let name = format!("{job}/{what}");
        if !options.wants(&name) {
            continue;
        }
        found = true;
        let job = jobs.iter().find(|known| known.name == *job).ok_or(format!("no job {job}"))?;
        let input = |bytes| format!("{start}{}{end}", middle.repeat(bytes / middle.len()));
        let mut ours = [(job.ours)()];
        race::check(&[&input(CHECKED_SIZE)], &mut ours[0], &mut (job.peers)()?)
            .map_err(|error| format!("{name}: {error}"))?;
        if options.check {
            println!("{name}: the peers agree");
            continue;
        }

        let mut seconds = |bytes| -> Result<f64> {
            Ok(race::best_times(&[&input(bytes)], &mut ours, options.rounds())?[0].as_secs_f64())
        };
        let times = [seconds(SIZES[0])?, seconds(SIZES[1])?];
        let [small, large] =
            [0, 1].map(|i| format!("{:.0} MB/s", SIZES[i] as f64 / times[i] / 1e6));
        let ratio = times[1] / times[0];
        let verdict = if ratio <= MOST { "linear" } else { "missed" };
        table.push([
            name,
            small,
            large,
            format!("{ratio:.1}×"),
            format!("{MOST}×"),
            verdict.into(),
        ]);
    }
    if !found {
        return Err("no hostile input has such a name".into());
    }
    if !options.check {
        print!("{table}");
    }
    Ok(())
}
