//! Random transducers with empty arcs, cycles and negative costs, read from files.

use super::{Outputs, check_relation, check_streams, note, texts};
use crate::harness::{Tally, scratch_folder, seeds};
use crate::machine::Machine;
use crate::openfst::{Arc, File};
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff_compiler::Grammar;

const ALPHABET: [char; 3] = ['a', 'é', '語'];

/// From, input, output, cost and to.
type Edge = (usize, Option<char>, Option<char>, i64, usize);

/// Over characters, with `None` for the empty label and costs in tenths. It starts in state 0.
#[derive(Clone)]
struct Graph {
    arcs: Vec<Edge>,
    finals: Vec<Option<i64>>,
}

impl Graph {
    fn random(random: &mut Random) -> Graph {
        let states = random.within(1..=4);
        let label = |random: &mut Random| (!random.one_in(4)).then(|| random.pick(&ALPHABET));
        let cost = |random: &mut Random| random.pick(&[-2, 0, 0, 1, 2, 3, 5, 13]);
        let arc = |_| {
            (random.below(states), label(random), label(random), cost(random), random.below(states))
        };
        let arcs = (0..4 * states).map(arc).collect();
        Graph {
            arcs,
            finals: (0..states).map(|_| (!random.one_in(3)).then(|| cost(random))).collect(),
        }
    }

    fn inverse(&self) -> Graph {
        let arcs = self
            .arcs
            .iter()
            .map(|&(from, input, output, cost, to)| (from, output, input, cost, to));
        Graph { arcs: arcs.collect(), ..self.clone() }
    }

    /// A state for each pair, in which either side may move alone.
    fn compose(&self, other: &Graph) -> Graph {
        let (width, mut arcs) = (other.finals.len(), Vec::new());
        for &(from, input, passed, cost, to) in &self.arcs {
            let (from, to) = (from * width, to * width);
            let meeting = other.arcs.iter().filter(|arc| passed.is_some() && arc.1 == passed);
            arcs.extend(meeting.map(|arc| (from + arc.0, input, arc.2, cost + arc.3, to + arc.4)));
            arcs.extend(
                (0..width)
                    .filter(|_| passed.is_none())
                    .map(|at| (from + at, input, None, cost, to + at)),
            );
        }
        for &(from, _, output, cost, to) in other.arcs.iter().filter(|arc| arc.1.is_none()) {
            arcs.extend(
                (0..self.finals.len())
                    .map(|at| (at * width + from, None, output, cost, at * width + to)),
            );
        }
        let finals =
            self.finals.iter().flat_map(|&a| other.finals.iter().map(move |&b| Some(a? + b?)));
        Graph { arcs, finals: finals.collect() }
    }

    /// The least cost of reading `input` and, if it is given, writing `output`.
    fn least(&self, input: &str, output: Option<&str>) -> Option<i64> {
        let mut least = std::collections::BTreeMap::from([((0, input, output.unwrap_or("")), 0)]);
        let mut waiting = Vec::from_iter(least.clone());
        while let Some(((state, unread, unwritten), so_far)) = waiting.pop() {
            for &(_, read, written, cost, to) in self.arcs.iter().filter(|arc| arc.0 == state) {
                let (Some(unread), Some(unwritten)) =
                    (after(unread, read), after(unwritten, output.and(written)))
                else {
                    continue;
                };
                if least.get(&(to, unread, unwritten)).is_none_or(|&known| so_far + cost < known) {
                    least.insert((to, unread, unwritten), so_far + cost);
                    waiting.insert(0, ((to, unread, unwritten), so_far + cost));
                }
            }
        }
        let end =
            |(state, &cost): (usize, &Option<i64>)| Some(least.get(&(state, "", ""))? + cost?);
        self.finals.iter().enumerate().filter_map(end).min()
    }

    /// Follows every path that passes no state twice between two symbols.
    fn walk(&self, passed: &[usize], input: &str, output: &str, cost: i64, found: &mut Outputs) {
        let state = passed[passed.len() - 1];
        if let (Some(last), "") = (self.finals[state], input) {
            note(found, output.to_owned(), cost + last);
        }
        for &(_, read, written, more, to) in self.arcs.iter().filter(|arc| arc.0 == state) {
            let Some(rest) = after(input, read).filter(|_| read.is_some() || !passed.contains(&to))
            else {
                continue;
            };
            let passed = if read.is_some() { vec![to] } else { [passed, &[to]].concat() };
            self.walk(
                &passed,
                rest,
                &(output.to_owned() + &String::from_iter(written)),
                cost + more,
                found,
            );
        }
    }

    /// Without the arcs that are on no whole path.
    fn trimmed(&self) -> Graph {
        let (mut reached, mut alive) = (
            vec![false; self.finals.len()],
            Vec::from_iter(self.finals.iter().map(Option::is_some)),
        );
        reached[0] = true;
        for &(from, .., to) in self.arcs.iter().cycle().take(self.arcs.len() * self.finals.len()) {
            (reached[to], alive[from]) = (reached[to] | reached[from], alive[from] | alive[to]);
        }
        Graph {
            arcs: self.arcs.iter().filter(|arc| reached[arc.0] && alive[arc.4]).copied().collect(),
            ..self.clone()
        }
    }

    /// Whether a loop reads nothing and is negative, when each arc has this cost.
    fn has_negative_loop(&self, cost: impl Fn(Option<char>, i64) -> i64) -> bool {
        let (mut least, arcs) = (vec![0; self.finals.len()], self.trimmed().arcs);
        (0..=least.len()).all(|_| {
            let before = least.clone();
            for &(from, _, written, own, to) in arcs.iter().filter(|arc| arc.1.is_none()) {
                least[to] = least[to].min(least[from] + cost(written, own));
            }
            least != before
        })
    }

    /// As Pynini would write it, in bytes, or as AT&T text. Gives the call that reads it.
    fn save(&self, name: &str, random: &mut Random) -> String {
        let (path, as_text) = (scratch_folder().join(name), random.one_in(4));
        std::fs::create_dir_all(scratch_folder()).unwrap();
        std::fs::write(&path, if as_text { self.text().into_bytes() } else { self.binary(random) })
            .unwrap();
        format!("{}({path:?})", if as_text { "att" } else { "fst" })
    }

    fn text(&self) -> String {
        let name = |label: Option<char>| label.map_or("<eps>".to_owned(), String::from);
        let arcs = self.arcs.iter().map(|&(from, input, output, cost, to)| {
            format!("{from} {to} {} {} {cost}e-1\n", name(input), name(output))
        });
        let finals = self
            .finals
            .iter()
            .zip(0..)
            .filter_map(|(cost, state)| Some(format!("{state} {}e-1\n", (*cost)?)));
        ["0 inf\n".to_owned()].into_iter().chain(arcs).chain(finals).collect()
    }

    fn binary(&self, random: &mut Random) -> Vec<u8> {
        let tenths = |cost: i64| cost as f32 / 10.0;
        let finals =
            self.finals.iter().map(|cost| (cost.map_or(f32::INFINITY, tenths), Vec::new()));
        let mut file =
            File { states: finals.collect(), is_const: random.one_in(2), ..File::default() };
        for &(mut from, input, output, mut cost, to) in &self.arcs {
            let [input, output] =
                [input, output].map(|label| String::from_iter(label).into_bytes());
            let length = input.len().max(output.len()).max(1);
            for at in 0..length {
                let next = if at + 1 == length { to } else { file.states.len() };
                file.states.extend((at + 1 < length).then_some((f32::INFINITY, Vec::new())));
                let [input, output] =
                    [&input, &output].map(|bytes| bytes.get(at).map_or(0, |&byte| byte.into()));
                file.states[from].1.push(Arc(
                    input,
                    output,
                    tenths(std::mem::take(&mut cost)),
                    next as u32,
                ));
                from = next;
            }
        }
        file.bytes()
    }
}

fn after(text: &str, label: Option<char>) -> Option<&str> {
    label.map_or(Some(text), |symbol| text.strip_prefix(symbol))
}

#[test]
fn the_output_has_the_least_cost_of_any_path() {
    let (mut tally, inputs) = (Tally::default(), texts(&ALPHABET, 3));
    for seed in seeds(400) {
        let random = &mut Random::new(seed);
        let parts = [Graph::random(random), Graph::random(random)];
        let [f, g] = [0, 1].map(|part| parts[part].save(&format!("costs-{part}"), random));
        let (body, graph, used) = match seed % 4 {
            0 => (format!("{f} >> {g}"), parts[0].compose(&parts[1]), 2),
            1 => (format!("inverse({f})"), parts[0].inverse(), 1),
            _ => (f, parts[0].clone(), 1),
        };
        let (grammar, graph) = (&format!("cheapest({body})"), graph.trimmed());
        let is_unbounded =
            parts[..used].iter().chain([&graph]).any(|part| part.has_negative_loop(|_, cost| cost));
        let machine = match Machine::chosen(grammar, Symbols::Chars) {
            Ok(machine) if !is_unbounded => machine,
            result => {
                let is_refused =
                    result.is_err_and(|errors| errors.to_string().contains("negative total"));
                assert!(is_unbounded && is_refused, "seed {seed}");
                tally.count("negative loop");
                continue;
            }
        };
        // The export is the same transducer, and so has the same least costs.
        let exported = scratch_folder().join("costs-exported.fst");
        std::fs::write(&exported, Grammar::from_text(grammar).export_fst().expect(grammar))
            .unwrap();
        let again = Grammar::from_file(exported).compile().expect(grammar);
        for input in &inputs {
            let least = graph.least(input, None);
            for output in [machine.apply(input.as_bytes()), again.apply_bytes(input.as_bytes())] {
                let output = output.ok().map(|bytes| String::from_utf8(bytes).unwrap());
                let cost = output.as_deref().map(|output| graph.least(input, Some(output)));
                assert_eq!(cost, least.map(Some), "seed {seed}: {output:?} for {input:?}");
            }
            tally.count(if least.is_some() { "accepted" } else { "rejected" });
        }
        check_streams(grammar, &machine, &random.text(&ALPHABET, 0..=100), random);
        if graph.has_negative_loop(|written, _| -i64::from(written.is_some())) {
            let errors = Grammar::from_text(grammar).compile_relation().unwrap_err();
            assert!(
                errors.to_string().contains("infinitely many outputs"),
                "seed {seed}: {errors}"
            );
            tally.count("writing loop");
        } else if used == 1 {
            let outputs = |input: &String| {
                let mut found = Outputs::new();
                graph.walk(&[0], input, "", 0, &mut found);
                (input.clone(), found)
            };
            check_relation(
                grammar,
                &Vec::from_iter(inputs[..13].iter().map(outputs)),
                &machine,
                &mut tally,
            );
        }
    }
    tally.expect_at_least(&[
        ("accepted", 3000),
        ("rejected", 1000),
        ("negative loop", 20),
        ("writing loop", 50),
        ("several outputs", 100),
    ]);
}
