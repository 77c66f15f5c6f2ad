//! Literals in any case. No word has a `k` or an `s`, whose Unicode cases ASCII peers would miss.

use crate::job::{Job, job};
use crate::kit::regex;
use solomonoff_benches::peers::aho_corasick;

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    vec![
        job!("one", "server.log", { replace(ignore_case("error"):"FAULT") },
            [regex("(?i)error", "FAULT")?, aho_corasick(&[("error", "FAULT")], true)?]),
        job!("few", "english.txt", { replace(ignore_case("damn" | "hell" | "idiot" | "fool"):"*") }, [
            regex("(?i)damn|hell|idiot|fool", "*")?,
            aho_corasick(&[("damn", "*"), ("hell", "*"), ("idiot", "*"), ("fool", "*")], true)?,
        ]),
        job!("word", "english.txt", { replace(word(ignore_case("the")):"a") },
            [regex(r"(?i)\bthe\b", "a")?]),
        job!("russian", "russian.txt", { replace(ignore_case("дурак" | "черт" | "идиот"):"*") },
            [regex("(?i)дурак|черт|идиот", "*")?]),
        job!("tags", "page.html", { replace(ignore_case("<br>" | "<hr>" | "</p>"):"\n") }, [
            regex("(?i)<br>|<hr>|</p>", "\n")?,
            aho_corasick(&[("<br>", "\n"), ("<hr>", "\n"), ("</p>", "\n")], true)?,
        ]),
    ]
}
