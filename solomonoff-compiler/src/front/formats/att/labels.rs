//! What a label means. The tools disagree, and a file does not say which one wrote it.

use super::flags::Flag;
use super::lines::Line;
use super::{LabelKind, Options, SymbolTable};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::rows::symbols_of;
use crate::program::Symbol;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Label<'a> {
    /// One symbol of the tool's alphabet, however many characters it has. Empty for epsilon.
    Text(Vec<Symbol>),
    /// A character outside the alphabet, which is the same on both sides.
    Identity,
    /// A character outside the alphabet.
    Unknown,
    Flag(Flag<'a>),
}

const XEROX_EPSILONS: [&str; 2] = ["@0@", "@_EPSILON_SYMBOL_@"];
const OPENFST_EPSILONS: [&str; 2] = ["<eps>", "<epsilon>"];
/// HFST's, which may be part of a longer symbol.
const ESCAPES: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];

pub(super) struct Reader<'a> {
    /// For the input and the output side.
    tables: [Option<&'a SymbolTable>; 2],
    is_numeric: bool,
    epsilons: Vec<&'a str>,
    is_openfst: bool,
    as_bytes: bool,
}

impl<'a> Reader<'a> {
    /// The reader for these lines, and a warning if it had to guess.
    pub fn new(
        lines: &[Line],
        options: &'a Options,
        as_bytes: bool,
    ) -> Result<(Reader<'a>, Option<Fault>), Fault> {
        let find = |wanted: &dyn Fn(&str) -> bool| {
            lines
                .iter()
                .find(|line| line.arc.is_some_and(|arc| wanted(arc.input) || wanted(arc.output)))
        };
        let (input, output) = (options.input_symbols.as_ref(), options.output_symbols.as_ref());
        let tables = [input.or(output), output.or(input)];
        let has_tables = tables[0].is_some();
        let all_numbers = find(&|label| label.parse::<u64>().is_err()).is_none();
        let mut warning = None;

        let is_numeric = match options.labels {
            Some(kind) => kind == LabelKind::CodePoints,
            None if has_tables || !all_numbers => all_numbers,
            None => {
                let help = "give `att(…)` their table as `symbols = \"f.syms\"`, or say `labels = code_points` \
                    or `labels = text`; the command takes `--input-symbols`";
                let fault = |line: &Line, message| {
                    Fault::new(ErrorCode::File, line.span, message).help(help)
                };
                if let Some(line) = find(&|label| label.len() > 1) {
                    return Err(fault(
                        line,
                        "the labels are numbers, and there is no symbol table",
                    ));
                }
                warning = find(&|_| true)
                    .map(|line| fault(line, "every label is a digit, and is read as that digit"));
                false
            }
        };

        let mut epsilons = [XEROX_EPSILONS, OPENFST_EPSILONS].concat();
        let is_openfst =
            is_numeric || has_tables || find(&|label| OPENFST_EPSILONS.contains(&label)).is_some();
        let is_greek = |label: &str| label != "ε" && label.contains(|c| ('Ͱ'..='Ͽ').contains(&c));
        if let Some(epsilon) = &options.epsilon {
            epsilons = vec![epsilon];
        } else if let Some(epsilon) = tables[0].and_then(|table| table.symbol(0)) {
            epsilons.push(epsilon);
        } else if let Some(line) = find(&|label| label == "ε") {
            // lttoolbox writes the empty label as this letter, and the other tools mean the letter.
            let from_other_tool =
                || is_openfst || find(&|label| label.len() > 2 && label.starts_with('@')).is_some();
            if line.ends_in_tab && find(&|label| epsilons.contains(&label)).is_none() {
                epsilons.push("ε");
            } else if !from_other_tool() && find(&is_greek).is_none() {
                epsilons.push("ε");
                let help = "in `att(…)`, `epsilon = \"ε\"` confirms it, and `epsilon = \"@0@\"` makes it a letter";
                warning = Some(
                    Fault::new(ErrorCode::File, line.span, "`ε` is read as the empty label")
                        .help(help),
                );
            }
        }
        Ok((Reader { tables, is_numeric, epsilons, is_openfst, as_bytes }, warning))
    }

    /// Whether the tool cuts its input into symbols by taking the longest at each place. OpenFst
    /// is given its input already cut.
    pub fn splits_longest_first(&self) -> bool {
        !self.is_openfst
    }

    /// `side` is 0 for the input and 1 for the output.
    pub fn label(&self, written: &'a str, side: usize, span: Span) -> Result<Label<'a>, Fault> {
        if !self.is_numeric {
            return self.named(written, span);
        }
        let refuse =
            |problem| Fault::new(ErrorCode::File, span, format!("the label {written} {problem}"));
        match (written.parse::<u64>().map_err(|_| refuse("is not a number"))?, self.tables[side]) {
            (0, _) => Ok(Label::Text(Vec::new())),
            (number, Some(table)) => self.named(
                table.symbol(number).ok_or_else(|| refuse("is not in the symbol table"))?,
                span,
            ),
            (number @ ..256, None) => Ok(Label::Text(vec![number as Symbol])),
            (_, None) if self.as_bytes => Err(refuse("is not a byte")),
            (number, None) => {
                let character = u32::try_from(number).ok().and_then(char::from_u32);
                Ok(Label::Text(vec![character.ok_or_else(|| refuse("is not a character"))?.into()]))
            }
        }
    }

    fn named(&self, name: &'a str, span: Span) -> Result<Label<'a>, Fault> {
        let text = |text: &str| Ok(Label::Text(symbols_of(text, self.as_bytes)));
        match name {
            _ if self.epsilons.contains(&name) => text(""),
            "<space>" | "<SPACE>" if self.is_openfst => text(" "),
            _ if name.len() < 3 || !name.contains('@') => text(name),
            "@_IDENTITY_SYMBOL_@" => Ok(Label::Identity),
            "@_UNKNOWN_SYMBOL_@" => Ok(Label::Unknown),
            _ => {
                if let Some(flag) = Flag::parse(name, span)? {
                    return Ok(Label::Flag(flag));
                }
                let plain = ESCAPES
                    .iter()
                    .fold(name.to_owned(), |name, (escape, meant)| name.replace(escape, meant));
                if plain.starts_with("@_") && plain.ends_with("_@") {
                    let message = format!("the special symbol `{name}` is not supported");
                    return Err(Fault::new(ErrorCode::Unsupported, span, message));
                }
                text(&plain)
            }
        }
    }
}
