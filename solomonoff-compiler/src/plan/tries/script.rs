//! What one path has done with the symbols of a match so far, in a form that does not grow with a
//! loop that only copies or only drops.
//!
//! A script is text and runs. After `<b>`, the path of `'<':"[" copy([^'>']*) '>':"]"` has `[`,
//! drop 1, copy any, `]`, drop 1. Text goes before a drop that it touches, so equal outputs are
//! equal scripts.

use crate::automaton::{COPY, END, Interner};
use crate::plan::builders::{ActionPool, BACK};
use crate::plan::draft::{ActionId, MatchOutput};

/// Tokens from [`END`] up. A run has its length in the bits below these.
const AGAIN: u32 = 1 << 28;
const COPY_RUN: u32 = 1 << 29;
const DROP_RUN: u32 = 1 << 30;
/// The length of a run that went round a loop. A script has at most one.
const ANY: u32 = AGAIN - 1;

/// The last drops stand apart from the tokens, since most steps only add to them.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Script {
    pub tokens: u32,
    pub drops: u32,
}

/// For a path whose output only its links can tell.
pub(super) const UNKNOWN: Script = Script { tokens: u32::MAX, drops: 0 };

pub(super) struct Scripts {
    tokens: Interner,
    scratch: Vec<u32>,
}

fn is_open_run(token: u32) -> bool {
    token > AGAIN && token & ANY == ANY
}

fn longer(length: u32, on_cycle: bool) -> u32 {
    if on_cycle || length == ANY { ANY } else { length + 1 }
}

impl Scripts {
    pub fn new() -> Scripts {
        Scripts { tokens: Interner::new(), scratch: Vec::new() }
    }

    pub fn length(&self, script: Script) -> usize {
        self.tokens.get(script.tokens).len()
    }

    /// After an edge that reads a symbol and writes `output`.
    pub fn read(&mut self, script: Script, output: &[u32], on_cycle: bool) -> Script {
        if script.tokens == UNKNOWN.tokens || on_cycle && !matches!(output, [] | [COPY]) {
            return UNKNOWN;
        }
        if output.is_empty() && !on_cycle {
            return Script { drops: longer(script.drops, false), ..script };
        }
        self.load(script);
        let (tokens, mut drops, mut copied) = (&mut self.scratch, script.drops, false);
        for &token in output {
            if token != COPY {
                tokens.push(token);
            } else if std::mem::replace(&mut copied, true) {
                tokens.push(AGAIN);
            } else {
                tokens.extend((drops > 0).then_some(DROP_RUN | std::mem::take(&mut drops)));
                let before = tokens.pop_if(|last| *last & !ANY == COPY_RUN).unwrap_or(0);
                tokens.push(COPY_RUN | longer(before & ANY, on_cycle));
            }
        }
        let drops = if copied { 0 } else { longer(drops, on_cycle) };
        let open_runs = tokens.iter().filter(|&&token| is_open_run(token)).count();
        // A second copy of an open run's last symbol would reach back from the tail into the middle.
        if open_runs + usize::from(drops == ANY) > 1 || open_runs > 0 && tokens.contains(&AGAIN) {
            return UNKNOWN;
        }
        Script { tokens: self.tokens.intern(&self.scratch), drops }
    }

    /// After an edge that ends the match, where there is nothing to copy.
    pub fn finish(&mut self, script: Script, output: &[u32]) -> Script {
        if script.tokens == UNKNOWN.tokens || output.is_empty() {
            return script;
        }
        self.load(script);
        self.scratch.extend(output.iter().filter(|&&token| token != COPY));
        Script { tokens: self.tokens.intern(&self.scratch), ..script }
    }

    fn load(&mut self, script: Script) {
        self.scratch.clear();
        self.scratch.extend_from_slice(self.tokens.get(script.tokens));
    }

    /// If the scripts differ only in the text at their ends, takes away what they share, and
    /// returns the action that writes it.
    pub fn commit(&mut self, scripts: &mut [Script], actions: &mut ActionPool) -> Option<ActionId> {
        let first = self.tokens.get(scripts[0].tokens).to_vec();
        let tokens = |script: &Script| self.tokens.get(script.tokens);
        let shared = |script| tokens(script).iter().zip(&first).take_while(|(a, b)| a == b).count();
        let shared = scripts.iter().map(shared).min()?;
        if scripts.iter().any(|script| tokens(script)[shared..].iter().any(|&token| token >= END)) {
            return None;
        }
        let (_, action) = action(&first[..shared], scripts[0].drops, actions);
        for script in scripts {
            self.load(*script);
            *script = Script { tokens: self.tokens.intern(&self.scratch[shared..]), drops: 0 };
        }
        Some(action)
    }

    /// How to write a finished script, which must not be [`UNKNOWN`].
    pub fn output(&self, script: Script, actions: &mut ActionPool) -> MatchOutput {
        let tokens = self.tokens.get(script.tokens);
        let (head, middle, tail, drops) = match tokens.iter().position(|&token| is_open_run(token))
        {
            Some(at) => (&tokens[..at], tokens[at], &tokens[at + 1..], script.drops),
            None if script.drops == ANY => (tokens, DROP_RUN, &[][..], 0),
            None => return MatchOutput::Fixed(action(tokens, script.drops, actions).1),
        };
        let copies_middle = middle & COPY_RUN != 0;
        MatchOutput::Ends {
            head: action(head, 0, actions),
            copies_middle,
            tail: action(tail, drops, actions),
        }
    }
}

/// The symbols that some tokens of known length and then `drops` cover, and their action.
fn action(tokens: &[u32], drops: u32, actions: &mut ActionPool) -> (u32, ActionId) {
    let (mut open, mut is_text) = (drops, true);
    for &token in tokens {
        if token >= AGAIN {
            (open, is_text) = (open + (token & ANY), false);
        }
    }
    if is_text {
        return (open, actions.add(open, tokens, 0));
    }
    // `ahead` symbols are yet to be passed, so the one just passed starts one further back.
    let (mut spelled, mut ahead) = (Vec::new(), open);
    for &token in tokens {
        match token & !ANY {
            0 => spelled.push(token),
            AGAIN => spelled.push(BACK + ahead + 1),
            run => {
                let passed = ahead - (token & ANY);
                spelled.extend(
                    (passed + 1..=ahead).rev().filter(|_| run == COPY_RUN).map(|back| BACK + back),
                );
                ahead = passed;
            }
        }
    }
    (open, actions.add(open, &spelled, 0))
}
