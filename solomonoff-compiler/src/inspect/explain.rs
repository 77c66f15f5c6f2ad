//! Which piece of a grammar read and wrote each part of one input.

use crate::automaton::trace::{Path, Trace};
use crate::automaton::{Budget, COPY, END, Label, Role, Site, Store, Symbol, is_symbols};
use crate::diagnostic::quote::quote;
use crate::diagnostic::source::{Sources, Span};
use crate::diagnostic::{Fault, Location};
use crate::evaluate::{Evaluator, Operand};
use crate::inspect::export::notation::pattern;
use crate::ordered::OrderedMap;
use crate::program::NodeId;
use std::ops::ControlFlow;

/// Ranges of an expected set, and characters of a piece of the grammar, that are shown.
const MOST_RANGES: usize = 30;
const MOST_CHARACTERS: usize = 48;

/// The work that merging a cascade may take, to say what its input should have been.
const MERGE_SHARE: Budget = Budget { states: u64::MAX, steps: 20_000_000 };

/// Inputs and outputs are spelled as Rust literals.
#[derive(Debug)]
pub enum Explanation {
    /// The best path, and another if one writes something else.
    Accepted(Vec<Reading>),
    /// No path accepts the input.
    Rejected {
        /// In bytes.
        at: usize,
        /// The input that was read.
        before: String,
        /// `None` at the end of the input.
        found: Option<String>,
        /// A set of the symbols that could come next.
        expected: Option<String>,
        /// Whether the input could have ended there.
        may_end: bool,
    },
    /// A link of a cascade rejects what the links before it wrote.
    RejectedLater {
        /// Those links.
        before: Reading,
        /// Where the link is.
        place: String,
        /// What it found in their output.
        rejection: Box<Explanation>,
    },
    /// The grammar reads text, and this is the offset of a byte that is none.
    InvalidUtf8(usize),
}

/// One path through the grammar.
#[derive(Debug)]
pub struct Reading {
    /// Each reads what the one before it wrote.
    pub stages: Vec<Vec<Step>>,
    /// All that the last stage wrote.
    pub output: String,
}

/// A stretch of the input that the same pieces of the grammar read.
#[derive(Debug)]
pub struct Step {
    /// The stretch itself.
    pub reads: String,
    /// What was written for it.
    pub writes: String,
    /// Where each piece is, and how it starts.
    pub pieces: Vec<(String, String)>,
}

/// Follows one input through an expression, which need not be a function.
pub(crate) fn explain(
    evaluator: &Evaluator<'_>,
    sources: &Sources,
    root: NodeId,
    input: &[u8],
) -> Result<Explanation, Fault> {
    let input: Vec<Symbol> = match std::str::from_utf8(input) {
        _ if evaluator.store.bytes => input.iter().copied().map(Symbol::from).collect(),
        Ok(text) => text.chars().map(Symbol::from).collect(),
        Err(error) => return Ok(Explanation::InvalidUtf8(error.valid_up_to())),
    };
    let mut tracer = evaluator.tracer();
    tracer.trace_keys = true;
    let links = tracer.operands(Operand::new(root));
    let trace = match links.len() {
        1 => tracer.paths(root, &input)?,
        _ => match in_stages(&mut tracer, sources, (root, &links), &input)? {
            ControlFlow::Break(explanation) => return Ok(explanation),
            ControlFlow::Continue(trace) => trace,
        },
    };
    Ok(match trace {
        Trace::Rejected { at, expected } => rejection(&mut tracer.store, &input, at, &expected),
        Trace::Accepted(paths) => {
            let reading = |path: &Path| Reading {
                stages: vec![steps(&tracer.store, sources, &input, path)],
                output: quote(&path.output, tracer.store.bytes),
            };
            Explanation::Accepted(paths.iter().map(reading).collect())
        }
    })
}

/// A cascade is easier to follow a link at a time, which works as far as each gives one output.
/// Past that it takes the paths of the whole, which are left to the caller.
fn in_stages(
    tracer: &mut Evaluator<'_>,
    sources: &Sources,
    (root, links): (NodeId, &[Operand]),
    input: &[Symbol],
) -> Result<ControlFlow<Explanation, Trace>, Fault> {
    let passage = tracer.pass_through(links, input)?;
    let stages =
        passage.passed.iter().map(|(text, path)| steps(&tracer.store, sources, text, path));
    let before =
        Reading { stages: stages.collect(), output: quote(&passage.text, tracer.store.bytes) };
    let (link, at, expected) = match passage.stopped {
        None => return Ok(ControlFlow::Break(Explanation::Accepted(vec![before]))),
        Some((link, Trace::Rejected { at, expected })) => (link, at, expected),
        Some(_) => return tracer.paths(root, input).map(ControlFlow::Continue),
    };
    if let Some(whole) = tracer.attempt(MERGE_SHARE, |tracer| tracer.paths(root, input))? {
        return Ok(ControlFlow::Continue(whole));
    }
    let rejection = rejection(&mut tracer.store, &passage.text, at, &expected);
    let place = Location::new(sources, tracer.program.node(link.node).span).to_string();
    Ok(ControlFlow::Break(match passage.passed.len() {
        0 => rejection,
        _ => Explanation::RejectedLater { before, place, rejection: Box::new(rejection) },
    }))
}

fn rejection(store: &mut Store, input: &[Symbol], at: usize, expected: &[Label]) -> Explanation {
    let labels = expected.iter().filter(|&&label| is_symbols(label));
    let ranges = labels.flat_map(|&label| store.labels.ranges(label)).collect();
    Explanation::Rejected {
        at: input[..at].iter().map(|&symbol| store.width(symbol) as usize).sum(),
        before: quote(&input[..at], store.bytes),
        found: input.get(at).map(|&symbol| pattern(store, symbol, 1)),
        expected: store.labels.of_ranges(ranges).map(|label| pattern(store, label, MOST_RANGES)),
        may_end: expected.contains(&END),
    }
}

#[derive(Default)]
struct Stretch {
    reads: Vec<Symbol>,
    writes: Vec<Symbol>,
    sites: Vec<Site>,
}

impl Stretch {
    fn extend(&mut self, sites: &[Site], output: &[Symbol], symbol: Option<Symbol>) {
        self.reads.extend(symbol);
        let spell = |&token: &Symbol| if token == COPY { symbol } else { Some(token) };
        self.writes.extend(output.iter().filter_map(spell));
        for site in sites {
            if !self.sites.contains(site) {
                self.sites.push(*site);
            }
        }
    }
}

/// An edge does what comes before its symbol too, and that belongs with the symbols before it:
/// in `"a"*:"x" "b"`, the edge that reads `b` writes the `x`.
fn stretches(store: &Store, input: &[Symbol], path: &Path) -> Vec<Stretch> {
    // A native stage shows nothing of how it came to its output.
    if path.edges.is_empty() {
        return vec![Stretch {
            reads: input.to_vec(),
            writes: path.output.clone(),
            sites: Vec::new(),
        }];
    }
    let (mut stretches, mut current) = (Vec::new(), Stretch::default());
    for (at, edge) in path.edges.iter().enumerate() {
        let trail = store.trails.get(edge.trail).iter().map(|&id| store.sites[id as usize]);
        let sites: Vec<Site> = trail.filter(|site| site.role != Role::Alternative).collect();
        let (output, symbol) = (store.outputs.get(edge.output), input.get(at).copied());
        let is_reader = |site: &Site| site.role == Role::Read;
        let first_reader = sites.iter().position(is_reader).unwrap_or(sites.len());
        let earlier = match output.iter().position(|&token| token == COPY) {
            _ if first_reader == 0 => None,
            None if sites[first_reader..].iter().all(is_reader) => Some(output.len()),
            first_copy => first_copy,
        };
        let (earlier_sites, sites) = sites.split_at(earlier.map_or(0, |_| first_reader));
        let (earlier_output, output) = output.split_at(earlier.unwrap_or(0));
        current.extend(earlier_sites, earlier_output, None);
        if symbol.is_some() && !current.sites.is_empty() && !sites.starts_with(&current.sites) {
            stretches.push(std::mem::take(&mut current));
        }
        current.extend(sites, output, symbol);
    }
    stretches.push(current);
    stretches
}

fn steps(store: &Store, sources: &Sources, input: &[Symbol], path: &Path) -> Vec<Step> {
    // Finding a line takes time in proportion to the file.
    let mut known = OrderedMap::new();
    let step = |stretch: Stretch| Step {
        reads: quote(&stretch.reads, store.bytes),
        writes: quote(&stretch.writes, store.bytes),
        pieces: (pieces(sources, &stretch.sites).into_iter())
            .map(|span| known.entry(span).or_insert_with(|| describe(sources, span)).clone())
            .collect(),
    };
    stretches(store, input, path).into_iter().map(step).collect()
}

/// The sites' spans, where those with only a `:` between them are one.
fn pieces(sources: &Sources, sites: &[Site]) -> Vec<Span> {
    let mut pieces: Vec<Span> = Vec::new();
    for &Site { span, .. } in sites {
        let touches = |piece: &&mut Span| {
            let gap = sources.text(Span { start: piece.end, end: span.start, ..span });
            piece.file == span.file && piece.end <= span.start && matches!(gap.trim(), "" | ":")
        };
        match pieces.iter_mut().find(touches) {
            Some(piece) => piece.end = span.end,
            None => pieces.push(span),
        }
    }
    pieces
}

fn describe(sources: &Sources, span: Span) -> (String, String) {
    let text = sources.text(span);
    let line = text.lines().next().unwrap_or("").chars().take(MOST_CHARACTERS);
    let ellipsis = (line.clone().map(char::len_utf8).sum::<usize>() < text.len()).then_some('…');
    let shown = line.map(|c| if c.is_control() { ' ' } else { c }).chain(ellipsis).collect();
    (Location::new(sources, span).to_string(), shown)
}
