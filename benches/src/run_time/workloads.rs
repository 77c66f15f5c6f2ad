//! What is measured: each grammar with its input, its peers and its targets.

use crate::grammars::*;
use crate::peers::{self, toolkits};
use solomonoff::Transducer;
use solomonoff_benches::contender::Contender;
use solomonoff_benches::report::Target;
use solomonoff_benches::{Result, inputs};

pub struct Workload {
    pub name: &'static str,
    pub grammar: Transducer,
    pub file: &'static str,
    pub calls: Calls,
    pub peers: Peers,
    pub toolkits: Peers,
    pub target: Option<Target>,
}

type Peers = fn() -> Result<Vec<Contender>>;

/// How the file is cut into inputs.
#[derive(Clone, Copy, PartialEq)]
pub enum Calls {
    Whole,
    Lines,
    /// The lines on which the peers, which follow other rules, give our output.
    AgreedLines,
    /// Pieces of 10 to 50 bytes.
    Snippets,
}

pub fn all() -> Vec<Workload> {
    use Calls::*;
    let new = Workload::new;
    vec![
        new("escape-html", ESCAPE, "page.html", Whole, peers::escape).aim(1.2, 2.0),
        new("escape-prose", ESCAPE, "english.txt", Whole, peers::escape).aim(1.0, 1.5),
        new("translit", TRANSLIT, "russian.txt", Whole, peers::translit).aim(1.5, 3.0),
        new("substrings", SUBSTRINGS, "misspelt.txt", Whole, peers::substrings).aim(1.2, 3.0),
        new("words", WORDS, "misspelt.txt", Whole, peers::words)
            .aim(1.0, 2.0)
            .beside(toolkits::words),
        new("dates", DATES, "ledger.txt", Whole, peers::dates).aim(2.0, 4.0),
        new("reorder-dates", REORDER_DATES, "ledger.txt", Whole, peers::reorder_dates)
            .aim(3.0, 6.0)
            .not_against("regex find_iter"),
        new("thousands", THOUSANDS, "ledger.txt", Whole, peers::thousands).aim(2.0, 4.0),
        new("lookup", LOOKUP, "cmu-words.txt", Lines, peers::lookup)
            .aim(1.0, 2.0)
            .beside(toolkits::lookup),
        new("escape-weights", ESCAPE_WEIGHTS, "page.html", Whole, peers::escape),
        new("translit-weights", TRANSLIT_WEIGHTS, "russian.txt", Whole, peers::translit),
        new("thousands-plain", THOUSANDS_PLAIN, "ledger.txt", Whole, peers::thousands),
        new("numbers", NUMBERS, "english.txt", Whole, peers::none),
        new("porter", PORTER, "cmu-words.txt", AgreedLines, peers::porter),
        new("short-escape-html", ESCAPE, "page.html", Snippets, peers::escape),
        new("short-escape-prose", ESCAPE, "english.txt", Snippets, peers::escape),
        new("short-translit", TRANSLIT, "russian.txt", Snippets, peers::translit),
        new("short-substrings", SUBSTRINGS, "misspelt.txt", Snippets, peers::substrings),
        new("short-words", WORDS, "misspelt.txt", Snippets, peers::words),
        new("short-dates", DATES, "ledger.txt", Snippets, peers::dates),
        new("short-thousands", THOUSANDS, "ledger.txt", Snippets, peers::thousands),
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
        Workload { name, grammar, file, calls, peers, toolkits: peers::none, target: None }
    }

    fn aim(self, must_reach: f64, goal: f64) -> Self {
        Workload { target: Some(Target { must_reach, goal, not_against: None }), ..self }
    }

    fn not_against(self, peer: &'static str) -> Self {
        Workload {
            target: self.target.map(|target| Target { not_against: Some(peer), ..target }),
            ..self
        }
    }

    fn beside(self, toolkits: Peers) -> Self {
        Workload { toolkits, ..self }
    }

    pub fn inputs(&self) -> Result<Vec<&'static str>> {
        let text = inputs::read(self.file)?;
        Ok(match self.calls {
            Calls::Whole => vec![text],
            Calls::Lines => text.lines().collect(),
            Calls::AgreedLines => self.agreed(text.lines().collect())?,
            Calls::Snippets => inputs::pieces(text, 10..=50).collect(),
        })
    }

    fn agreed(&self, mut lines: Vec<&'static str>) -> Result<Vec<&'static str>> {
        let all = lines.len();
        for mut peer in (self.peers)()? {
            let mut outputs = peer.runner.outputs(&lines)?.into_iter();
            lines.retain(|line| self.grammar.apply(line).ok() == outputs.next());
        }
        if lines.len() < all / 2 {
            return Err(format!("the peers agree on only {} of {all} lines", lines.len()).into());
        }
        Ok(lines)
    }
}
