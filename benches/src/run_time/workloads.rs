//! What is measured: each grammar with its input, its peers and its targets.

use crate::contender::Contender;
use crate::grammars::*;
use crate::peers;
use solomonoff::Transducer;
use solomonoff_benches::{Result, inputs};

pub struct Workload {
    pub name: &'static str,
    pub grammar: Transducer,
    pub file: &'static str,
    pub calls: Calls,
    pub peers: Peers,
    pub target: Option<Target>,
}

type Peers = fn() -> Result<Vec<Contender>>;

/// How the file is cut into inputs.
#[derive(Clone, Copy, PartialEq)]
pub enum Calls {
    Whole,
    Lines,
}

/// Our speed over the fastest peer's.
#[derive(Clone, Copy)]
pub struct Target {
    pub must_reach: f64,
    pub goal: f64,
}

pub fn all() -> Vec<Workload> {
    use Calls::*;
    let new = Workload::new;
    vec![
        new("escape-html", ESCAPE, "page.html", Whole, peers::escape).aim(1.2, 2.0),
        new("escape-prose", ESCAPE, "english.txt", Whole, peers::escape).aim(1.0, 1.5),
        new("translit", TRANSLIT, "russian.txt", Whole, peers::translit).aim(1.5, 3.0),
        new("substrings", SUBSTRINGS, "misspelt.txt", Whole, peers::substrings).aim(1.2, 3.0),
        new("words", WORDS, "misspelt.txt", Whole, peers::words).aim(1.0, 2.0),
        new("dates", DATES, "ledger.txt", Whole, peers::dates).aim(3.0, 8.0),
        new("thousands", THOUSANDS, "ledger.txt", Whole, peers::thousands).aim(2.0, 4.0),
        new("lookup", LOOKUP, "cmu-words.txt", Lines, peers::lookup).aim(1.0, 2.0),
    ]
}

impl Workload {
    fn new(
        name: &'static str,
        grammar: Transducer,
        file: &'static str,
        calls: Calls,
        peers: Peers,
    ) -> Self {
        Workload { name, grammar, file, calls, peers, target: None }
    }

    fn aim(self, must_reach: f64, goal: f64) -> Self {
        Workload { target: Some(Target { must_reach, goal }), ..self }
    }

    pub fn inputs(&self) -> Result<Vec<&'static str>> {
        let text = inputs::read(self.file)?;
        Ok(match self.calls {
            Calls::Whole => vec![text],
            Calls::Lines => text.lines().collect(),
        })
    }
}
