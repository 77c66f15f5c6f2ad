//! `match_case`: gives each output the case of the text that was read.
//!
//! Output may be written before the letter that decides its case is read. So a path guesses the
//! style at its start, and dies at the first letter that rules the guess out. One guess fits each
//! input, so weights and the order of edges keep their meaning.

use crate::automaton::{
    Automaton, COPY, Edge, Explorer, FIRST_CHOICE, Label, Pass, Store, Symbol, is_symbols,
};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::OrderedMap;
use crate::unicode::{self, LAST_CASED};
use solomonoff_runtime::private::Style;

/// The letters with case that have been read.
#[derive(Clone, Copy, PartialEq)]
enum Seen {
    Nothing,
    SmallFirst,
    OneCapital,
    Capitals,
    CapitalThenSmall,
}

const STYLES: [Style; 5] =
    [Style::AsWritten, Style::Lower, Style::Upper, Style::Capital, Style::AfterCapital];
const SEEN: [Seen; 5] =
    [Seen::Nothing, Seen::SmallFirst, Seen::OneCapital, Seen::Capitals, Seen::CapitalThenSmall];

impl Seen {
    /// What a capital, a small letter and any other symbol lead to.
    fn steps(self) -> [Seen; 3] {
        match self {
            Seen::Nothing => [Seen::OneCapital, Seen::SmallFirst, self],
            Seen::OneCapital | Seen::Capitals => [Seen::Capitals, Seen::CapitalThenSmall, self],
            Seen::SmallFirst | Seen::CapitalThenSmall => [self; 3],
        }
    }

    /// Whether an input that ends here asks for this style.
    fn asks_for(self, style: Style) -> bool {
        match self {
            Seen::Nothing => style == Style::AsWritten,
            Seen::SmallFirst => style == Style::Lower,
            Seen::Capitals => style == Style::Upper,
            Seen::OneCapital | Seen::CapitalThenSmall => style >= Style::Capital,
        }
    }

    /// Whether some longer input does.
    fn allows(self, style: Style) -> bool {
        match self {
            Seen::Nothing => true,
            Seen::OneCapital | Seen::Capitals => style >= Style::Upper,
            _ => self.asks_for(style),
        }
    }
}

/// An output that stands for a whole set of texts has no first letter to capitalise.
pub(crate) fn refuse_choices(
    store: &Store,
    automaton: &Automaton,
    span: Span,
) -> Result<(), Fault> {
    let chooses = |edge: &Edge| store.outputs.get(edge.output).iter().any(|&it| it >= FIRST_CHOICE);
    if store.choices.is_empty() || !automaton.edges.iter().any(chooses) {
        return Ok(());
    }
    let message = "`match_case` needs each output spelled out, and this has a set of them, as the `inverse` of a deletion has";
    Err(Fault::new(ErrorCode::Unsupported, span, message)
        .help("choose one with `match_case(first(…))`"))
}

/// `automaton` already reads in any case, and has no choices among its outputs.
pub(crate) fn match_case(store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
    let mut styler = Styler::new(store);
    // A key is a state, what has been seen, and a style. The start has none yet.
    let (mut explorer, mut key) = (Explorer::new(&[0, 0]), Vec::new());
    while explorer.advance(&mut store.budget, &mut key)? {
        let seen = SEEN[key[1] as usize];
        let styles = key.get(2).map_or(&STYLES[..4], |&at| &STYLES[at as usize..=at as usize]);
        for &style in styles {
            for &edge in automaton.row(key[0]) {
                if !is_symbols(edge.label) {
                    if seen.asks_for(style) {
                        let output = styler.output(store, edge.output, style)?.0;
                        explorer.push(Edge { output, ..edge });
                    }
                    continue;
                }
                let steps = seen.steps();
                let parts = match steps[0] == steps[1] {
                    true => [Some(edge.label), None, None],
                    false => styler.by_case(store, edge.label),
                };
                for (label, next) in parts.into_iter().zip(steps) {
                    let Some(label) = label.filter(|_| next.allows(style)) else { continue };
                    styler.edges(store, Edge { label, ..edge }, style, |edge, style| {
                        let to = explorer.state(&[edge.to, next as u32, style as u32]);
                        explorer.push(Edge { to, ..edge });
                    })?;
                }
            }
        }
    }
    Ok(explorer.finish().trim())
}

struct Styler {
    /// The capitals, the small letters, and all else.
    kinds: [Option<Label>; 3],
    parts: OrderedMap<Label, [Option<Label>; 3]>,
    /// By output and style: the output in that style, and the style after it.
    outputs: Vec<[Option<(u32, Style)>; 4]>,
    /// For a label that is copied, its parts that a style treats alike. One that it changes is a
    /// single symbol. Each comes with one of its symbols.
    copies: OrderedMap<(Label, Style), Vec<(Label, Symbol)>>,
}

impl Styler {
    fn new(store: &mut Store) -> Styler {
        let ranges = |pattern| unicode::ranges(&unicode::class(pattern));
        let (capitals, small) = match store.bytes {
            true => (ranges("[A-Z]"), ranges("[a-z]")),
            false => {
                ([ranges(r"\p{Uppercase}"), ranges(r"\p{Lt}")].concat(), ranges(r"\p{Lowercase}"))
            }
        };
        let labels = &mut store.labels;
        let cased = labels.of_ranges([&capitals[..], &small].concat());
        let kinds = [labels.of_ranges(capitals), labels.of_ranges(small), labels.complement(cased)];
        Styler { kinds, parts: OrderedMap::new(), outputs: Vec::new(), copies: OrderedMap::new() }
    }

    fn by_case(&mut self, store: &mut Store, label: Label) -> [Option<Label>; 3] {
        let split = || self.kinds.map(|kind| store.labels.intersect(label, kind?));
        *self.parts.entry(label).or_insert_with(split)
    }

    /// Gives `push` the edges that stand for this one in a style, each with the style after it.
    fn edges(
        &mut self,
        store: &mut Store,
        edge: Edge,
        style: Style,
        mut push: impl FnMut(Edge, Style),
    ) -> Pass<()> {
        if keeps_all(style) || edge.output == 0 || store.copies(edge.output) == 0 {
            let (output, after) = self.output(store, edge.output, style)?;
            push(Edge { output, ..edge }, after);
            return Ok(());
        }
        if !self.copies.contains_key(&(edge.label, style)) {
            self.copies.insert((edge.label, style), alike(store, edge.label, style)?);
        }
        let parts = &self.copies[&(edge.label, style)];
        let tokens = store.outputs.get(edge.output).to_vec();
        for &(label, copied) in parts {
            let (output, after) = restyle(store, &tokens, Some(copied), style)?;
            push(Edge { label, output, ..edge }, after);
        }
        Ok(())
    }

    fn output(&mut self, store: &mut Store, output: u32, style: Style) -> Pass<(u32, Style)> {
        if output == 0 || keeps_all(style) {
            return Ok((output, style));
        }
        if self.outputs.len() <= output as usize {
            self.outputs.resize(output as usize + 1, [None; 4]);
        }
        let known = &mut self.outputs[output as usize][style as usize];
        if known.is_none() {
            let tokens = store.outputs.get(output).to_vec();
            *known = Some(restyle(store, &tokens, None, style)?);
        }
        Ok(known.unwrap_or((output, style)))
    }
}

fn keeps_all(style: Style) -> bool {
    matches!(style, Style::AsWritten | Style::AfterCapital)
}

/// An output in a style, and the style after it. A copy of `copied` stays one unless it changes.
fn restyle(
    store: &mut Store,
    tokens: &[Symbol],
    copied: Option<Symbol>,
    mut style: Style,
) -> Pass<(u32, Style)> {
    store.budget.spend(2 + tokens.len())?;
    let mut styled = Vec::with_capacity(tokens.len());
    for &token in tokens {
        let (symbol, before) = (copied.filter(|_| token == COPY).unwrap_or(token), styled.len());
        style = write(symbol, style, store.bytes, &mut styled);
        if styled[before..] == [symbol] {
            styled[before] = token;
        }
    }
    Ok((store.outputs.intern(&styled), style))
}

/// Appends a symbol in a style, and gives the style after it.
fn write(symbol: Symbol, style: Style, bytes: bool, output: &mut Vec<Symbol>) -> Style {
    let Some(character) = char::from_u32(symbol) else {
        output.push(symbol);
        return style;
    };
    style.write(character, bytes, |written| output.push(written.into()))
}

/// Splits a label into the symbols that `style` changes, and the rest by the style after them.
fn alike(store: &mut Store, label: Label, style: Style) -> Pass<Vec<(Label, Symbol)>> {
    let cased: Vec<Symbol> =
        store.labels.symbols(label).take_while(|&it| it <= LAST_CASED).collect();
    store.budget.spend(cased.len() / 2)?;
    let mut written = Vec::new();
    let changes = |&symbol: &Symbol| {
        written.clear();
        write(symbol, style, store.bytes, &mut written);
        written != [symbol]
    };
    let mut parts: Vec<(Label, Symbol)> =
        cased.into_iter().filter(changes).map(|it| (it, it)).collect();
    let labels = &mut store.labels;
    let changed = labels.of_ranges(parts.clone());
    let rest = labels.complement(changed).and_then(|others| labels.intersect(label, others));
    let letters = match (style, store.bytes) {
        (Style::Capital, true) => vec![(0x30, 0x39), (0x41, 0x5A), (0x61, 0x7A), (0x80, 0xFF)],
        (Style::Capital, false) => {
            [r"\p{Alphabetic}", r"\pN"].map(|name| unicode::ranges(&unicode::class(name))).concat()
        }
        _ => Vec::new(),
    };
    let letters = labels.of_ranges(letters);
    for kind in [letters, labels.complement(letters)] {
        let part = rest.zip(kind).and_then(|(rest, kind)| labels.intersect(rest, kind));
        parts.extend(part.and_then(|part| Some((part, labels.symbols(part).next()?))));
    }
    Ok(parts)
}
