//! Pairs the subsets of a rule with what each of their paths has written, so that the state in
//! which a match ends knows its output.

use super::looks::{Looks, Truths};
use super::script::{Script, Scripts, UNKNOWN};
use crate::automaton::algebra::subsets::{EXIT, Step as SubsetStep, Subsets};
use crate::automaton::{Automaton, Interner, Overrun, Pass, Store};
use crate::plan::builders::{ActionPool, DfaBuilder, LinkPool};
use crate::plan::draft::{
    ActionId, Actions, ClassFacts, Lists, Match, MatchOutput, Search, Step, Tries,
};

/// Tokens that a script may have where a commit was due. Past this the paths do not come to agree.
const LONGEST_UNCOMMITTED: usize = 64;

/// How much of its paths' output a state knows.
pub(super) enum Knowledge {
    /// All of it. The rule must have no cycle.
    Whole,
    /// All since the last commit, which is tried in the marked subsets.
    SinceCommit(Vec<bool>),
    /// What comes before and after one loop. The marked edges are those on cycles.
    Ends(Vec<bool>),
    /// None: every match is traced.
    Nothing,
}

pub(super) struct Determinised {
    /// Without its contexts.
    pub body: Search,
    pub actions: Actions,
}

/// A state's key is its subset, the look-behinds that hold, one more than its verdict once it has
/// probed, and then each path's script.
const SCRIPTS_AT: usize = 3;

struct Builder<'b> {
    rule: &'b Automaton,
    subsets: &'b Subsets,
    looks: &'b Looks,
    knowledge: Knowledge,
    keys: Interner,
    scripts: Scripts,
    actions: ActionPool,
    rows: DfaBuilder,
    /// The steps that transitions take, and the commit of each. An effect is one more than an index.
    taken: Vec<(SubsetStep, Option<ActionId>)>,
    matches: Lists<Match>,
    match_lists: Interner,
    is_traced: bool,
    paths: Vec<Script>,
    key: Vec<u32>,
}

pub(super) fn run(
    store: &mut Store,
    rule: &Automaton,
    subsets: &Subsets,
    looks: &Looks,
    knowledge: Knowledge,
) -> Pass<Determinised> {
    let first = if matches!(knowledge, Knowledge::Nothing) { UNKNOWN } else { Script::default() };
    let mut builder = Builder {
        rule,
        subsets,
        looks,
        knowledge,
        keys: Interner::new(),
        scripts: Scripts::new(),
        actions: ActionPool::new(),
        rows: DfaBuilder::default(),
        taken: Vec::new(),
        matches: Lists::default(),
        match_lists: Interner::new(),
        is_traced: false,
        paths: vec![first],
        key: Vec::new(),
    };
    let starts: Vec<u32> =
        (0..looks.behind.len() as u32).map(|behind| builder.state(0, behind)).collect();
    let (mut endings, mut probes, mut key) = (Vec::new(), Vec::new(), Vec::new());
    while endings.len() + 1 < builder.keys.len() {
        key.clear();
        key.extend_from_slice(builder.keys.get(endings.len() as u32 + 1));
        let must_probe = looks.asks.as_slice()[key[0] as usize].verdict && key[2] == 0;
        endings.push(if must_probe {
            builder.probe(store, &mut key)?
        } else {
            builder.visit(store, &key)?
        });
        probes.push(must_probe);
        builder.rows.end_state();
        store.budget.allow_states(builder.keys.len())?;
    }
    builder.finish(store, &starts, endings, probes)
}

impl Builder<'_> {
    /// The state of the current paths in a subset.
    fn state(&mut self, subset: u32, behind: u32) -> u32 {
        let behind = if self.looks.asks.as_slice()[subset as usize].behind { behind } else { 0 };
        self.key.clear();
        self.key.extend_from_slice(&[subset, behind, 0]);
        for script in &self.paths {
            self.key.extend_from_slice(&[script.tokens, script.drops]);
        }
        self.keys.intern(&self.key) - 1
    }

    /// Gives a state that has yet to probe a transition for each verdict that leaves it a way on.
    fn probe(&mut self, store: &mut Store, key: &mut [u32]) -> Pass<u32> {
        for verdict in 0..self.looks.verdicts.len() as u32 {
            let is_open = |step: &SubsetStep| {
                let holds = |ahead| {
                    self.looks.holds(store, step.guard, Truths { behind: key[1], ahead, verdict })
                };
                (0..self.looks.kinds.len() as u32).any(holds)
            };
            if self.subsets.steps(key[0]).iter().any(is_open) {
                key[2] = verdict + 1;
                let class = self.subsets.classes.count as u32 + verdict;
                self.rows.add(&mut store.budget, &[class], self.keys.intern(key) - 1, 0)?;
            }
        }
        Ok(0)
    }

    /// Adds a state's transitions, and returns its list of matches.
    fn visit(&mut self, store: &mut Store, key: &[u32]) -> Pass<u32> {
        let (subsets, looks) = (self.subsets, self.looks);
        let here = Truths { behind: key[1], ahead: 0, verdict: key[2].saturating_sub(1) };
        let mut matches = Vec::new();
        for step in subsets.steps(key[0]) {
            if step.to == EXIT {
                matches.extend(self.ending(store, key, step, here));
                continue;
            }
            // The effect, and the next state for the look-behinds that held after the last class.
            let mut known: Option<(u32, u32, u32)> = None;
            for &class in subsets.classes.lists.get(step.classes) {
                let [behind, ahead] = looks.of_class.as_slice()[class as usize];
                if step.guard != 0 && !looks.holds(store, step.guard, Truths { ahead, ..here }) {
                    continue;
                }
                let (effect, _, next) = *known.insert(match known {
                    Some(same) if same.1 == behind => same,
                    Some((effect, ..)) => (effect, behind, self.state(step.to, behind)),
                    None => (self.take(store, key, step)?, behind, self.state(step.to, behind)),
                });
                self.rows.add(&mut store.budget, &[class], next, effect)?;
            }
        }
        Ok(self.list(&matches))
    }

    fn script(key: &[u32], slot: u32) -> Script {
        let at = SCRIPTS_AT + 2 * slot as usize;
        Script { tokens: key[at], drops: key[at + 1] }
    }

    /// Works out the paths after a step, and returns its effect.
    fn take(&mut self, store: &mut Store, key: &[u32], step: &SubsetStep) -> Pass<u32> {
        self.paths.clear();
        let mut work = 0;
        for link in self.subsets.links(step) {
            let output = store.outputs.get(self.rule.edges.as_slice()[link.edge as usize].output);
            let on_cycle =
                matches!(&self.knowledge, Knowledge::Ends(cyclic) if cyclic[link.edge as usize]);
            let script = self.scripts.read(Builder::script(key, link.from), output, on_cycle);
            let is_copied = !output.is_empty() && script.tokens != UNKNOWN.tokens;
            work += 4 + if is_copied { self.scripts.length(script) / 4 } else { 0 };
            self.paths.push(script);
        }
        store.budget.spend(work)?;
        let commit = match &self.knowledge {
            Knowledge::Whole => return Ok(0),
            Knowledge::SinceCommit(due) if due[step.to as usize] => {
                let commit = self.scripts.commit(&mut self.paths, &mut self.actions);
                let length = |script: &Script| self.scripts.length(*script) + script.drops as usize;
                if self.paths.iter().any(|script| length(script) > LONGEST_UNCOMMITTED) {
                    return Err(Overrun::States);
                }
                commit
            }
            _ => None,
        };
        self.taken.push((*step, commit));
        Ok(self.taken.len() as u32)
    }

    /// The match that a step to the exit makes, if any kind of symbol may follow it.
    fn ending(
        &mut self,
        store: &Store,
        key: &[u32],
        step: &SubsetStep,
        here: Truths,
    ) -> Option<Match> {
        let (kinds, mut allowed) = (self.looks.kinds.len() as u32, 0u32);
        for ahead in 0..kinds {
            allowed |=
                u32::from(self.looks.holds(store, step.guard, Truths { ahead, ..here })) << ahead;
        }
        if allowed == 0 {
            return None;
        }
        let link = self.subsets.links(step)[0];
        let last = self.rule.edges.as_slice()[link.edge as usize].output;
        let output =
            match self.scripts.finish(Builder::script(key, link.from), store.outputs.get(last)) {
                UNKNOWN => {
                    self.is_traced = true;
                    MatchOutput::Traced {
                        slot: link.from,
                        last: self.actions.of_output(store, last, true),
                    }
                }
                script => self.scripts.output(script, &mut self.actions),
            };
        Some(Match { followed_by: (allowed.count_ones() < kinds).then_some(allowed), output })
    }

    /// The number of a list of matches. Those with one output are joined.
    fn list(&mut self, found: &[Match]) -> u32 {
        let mut matches: Vec<Match> = Vec::new();
        for next in found {
            match matches.iter_mut().find(|known| known.output == next.output) {
                Some(known) => {
                    let both = known.followed_by.zip(next.followed_by).map(|(a, b)| a | b);
                    known.followed_by =
                        both.filter(|set| (set.count_ones() as usize) < self.looks.kinds.len());
                }
                None => matches.push(*next),
            }
        }
        self.key.clear();
        for Match { followed_by, output } in &matches {
            self.key.push(followed_by.unwrap_or(0));
            self.key.extend_from_slice(&match *output {
                MatchOutput::Fixed(action) => [0, action, 0],
                MatchOutput::Traced { slot, last } => [1, slot, last],
                MatchOutput::Ends { head, copies_middle, tail } => {
                    [2 + u32::from(copies_middle), head.1, tail.1]
                }
            });
        }
        let (list, new) = self.match_lists.insert(&self.key);
        if new {
            self.matches.add(&matches);
        }
        list
    }

    /// Gives each transition its commit, and its links if any match is traced.
    fn finish(
        mut self,
        store: &mut Store,
        starts: &[u32],
        endings: Vec<u32>,
        probes: Vec<bool>,
    ) -> Pass<Determinised> {
        let (mut links, mut keys, mut steps) =
            (LinkPool::new(), Interner::new(), vec![Step::default()]);
        let (mut effects, mut pairs) = (vec![0], Vec::new());
        for (step, commit) in &self.taken {
            pairs.clear();
            for link in self.subsets.links(step).iter().filter(|_| self.is_traced) {
                let output = self.rule.edges[link.edge as usize].output;
                pairs.extend([link.from, self.actions.of_output(store, output, false)]);
            }
            store.budget.spend(1 + pairs.len())?;
            let links = links.add(&pairs);
            let key = [links, commit.map_or(0, |action| action + 1)];
            let (effect, new) = keys.insert(if key == [0, 0] { &[] } else { &key });
            steps.extend(new.then_some(Step { commit: *commit, links }));
            effects.push(effect);
        }
        let mut dfa = self.rows.finish();
        if effects.len() > 1 {
            dfa.transitions.iter_mut().for_each(|step| step.effect = effects[step.effect as usize]);
        }
        let facts = |&[behind, kind]: &[u32; 2]| {
            let start =
                Some(starts[behind as usize]).filter(|&start| !dfa.row(start as usize).is_empty());
            ClassFacts { kind, start }
        };
        let classes = self.looks.of_class.iter().map(facts).collect();
        let tries = Tries { dfa, classes, endings, matches: self.matches };
        let body =
            Search { tries, steps, links: links.lists, probes, contexts: None, recases: false };
        Ok(Determinised { body, actions: self.actions.finish() })
    }
}
