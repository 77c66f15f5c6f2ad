//! What a label means. The tools disagree, and a file does not say which one wrote it.

use super::flags::Flag;
use super::lines::Line;
use super::numbering::{self, numeric_sides};
use super::{LabelKind, Options, SymbolTable, Tool};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::rows::symbols_of;
use crate::program::Symbol;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Label<'a> {
    /// One symbol of the tool's alphabet, however many characters it has. Empty for epsilon.
    Text(Vec<Symbol>),
    /// Any of these characters, as an input.
    Range(Symbol, Symbol),
    /// A character outside the alphabet, which is the same on both sides. Opposite a
    /// [`Range`](Label::Range), the character that was read.
    Identity,
    /// A character outside the alphabet.
    Unknown,
    Flag(Flag<'a>),
}

const XEROX_EPSILONS: [&str; 2] = ["@0@", "@_EPSILON_SYMBOL_@"];
const OPENFST_EPSILONS: [&str; 2] = ["<eps>", "<epsilon>"];
const OPENFST_SPACES: [&str; 2] = ["<space>", "<SPACE>"];
/// HFST's, which may be part of a longer symbol.
const ESCAPES: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];

/// How the tool cuts its input into symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cutting {
    /// OpenFst is given its input already cut, so every way counts.
    Any,
    /// The longest input symbol at each place.
    Longest,
    /// The longest symbol of either side. With combining marks after it, it is an unknown one.
    Foma,
}

pub(super) struct Reader<'a> {
    options: &'a Options,
    /// These three are for the input and the output side.
    tables: [Option<&'a SymbolTable>; 2],
    is_numeric: [bool; 2],
    epsilons: [Vec<&'a str>; 2],
    is_openfst: bool,
    /// Whether labels are read as bytes, be it only to put characters together later.
    as_bytes: bool,
}

impl<'a> Reader<'a> {
    /// The reader for these lines. It adds a warning where it had to guess.
    pub fn new(
        lines: &[Line],
        options: &'a Options,
        as_bytes: bool,
        warnings: &mut Vec<Fault>,
    ) -> Result<Reader<'a>, Fault> {
        let find = |wanted: &dyn Fn(&str) -> bool| {
            numbering::find(lines, |_, label| wanted(label)).map(|(line, _)| line)
        };
        let (tables, is_numeric) = (options.tables(), numeric_sides(lines, options, warnings)?);
        let is_openfst = is_numeric[0]
            || tables[0].is_some()
            || find(&|label| OPENFST_EPSILONS.contains(&label)).is_some();
        let own_epsilons =
            tables.map(|table| table?.symbol(0).filter(|_| options.epsilon.is_none()));
        let mut epsilons = [XEROX_EPSILONS, OPENFST_EPSILONS].concat();
        let is_greek = |label: &str| label != "ε" && label.contains(|c| ('Ͱ'..='Ͽ').contains(&c));
        if let Some(epsilon) = &options.epsilon {
            epsilons = vec![epsilon];
        } else if own_epsilons == [None; 2]
            && options.tool.is_none()
            && let Some(line) = find(&|label| label == "ε")
        {
            // lttoolbox writes the empty label as this letter, and the other tools mean the letter.
            let from_other_tool =
                || is_openfst || find(&|label| label.len() > 2 && label.starts_with('@')).is_some();
            if line.ends_in_tab && find(&|label| epsilons.contains(&label)).is_none() {
                epsilons.push("ε");
            } else if !from_other_tool() && find(&is_greek).is_none() {
                epsilons.push("ε");
                let help = "in `att(…)`, `epsilon = \"ε\"` confirms it, and `epsilon = \"@0@\"` makes it a letter";
                warnings.push(
                    Fault::new(ErrorCode::File, line.span, "`ε` is read as the empty label")
                        .help(help),
                );
            }
        }
        let epsilons = own_epsilons.map(|own| epsilons.iter().copied().chain(own).collect());
        let as_bytes = as_bytes || options.has_byte_labels();
        Ok(Reader { options, tables, is_numeric, epsilons, is_openfst, as_bytes })
    }

    pub fn cutting(&self) -> Cutting {
        match self.options.tool {
            _ if self.options.has_byte_labels() => Cutting::Any,
            Some(Tool::Foma) => Cutting::Foma,
            None if self.is_openfst => Cutting::Any,
            Some(Tool::Hfst) | None => Cutting::Longest,
        }
    }

    /// `side` is 0 for the input and 1 for the output.
    pub fn label(&self, written: &'a str, side: usize, span: Span) -> Result<Label<'a>, Fault> {
        if !self.is_numeric[side] {
            return self.named(written, side, span);
        }
        let refuse =
            |problem| Fault::new(ErrorCode::File, span, format!("the label {written} {problem}"));
        match (written.parse::<u64>().map_err(|_| refuse("is not a number"))?, self.tables[side]) {
            (0, _) => Ok(Label::Text(Vec::new())),
            (number, Some(table)) => self.named(
                table.symbol(number).ok_or_else(|| refuse("is not in the symbol table"))?,
                side,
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

    fn named(&self, name: &'a str, side: usize, span: Span) -> Result<Label<'a>, Fault> {
        let text = |text: &str| Ok(Label::Text(symbols_of(text, self.as_bytes)));
        match name {
            _ if self.epsilons[side].contains(&name) => text(""),
            _ if self.options.labels == Some(LabelKind::Hex)
                && let Some(byte) = hex_byte(name) =>
            {
                Ok(Label::Text(vec![byte.into()]))
            }
            _ if self.is_openfst && OPENFST_SPACES.contains(&name) => text(" "),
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

/// What a symbol of an OpenFst symbol table stands for.
pub(super) fn openfst_text(symbol: &str) -> &str {
    match symbol {
        _ if OPENFST_EPSILONS.contains(&symbol) => "",
        _ if OPENFST_SPACES.contains(&symbol) => " ",
        _ => symbol,
    }
}

/// The byte that `D0`, `0xd0`, `\xd0` or `<0xd0>` spells.
pub(super) fn hex_byte(label: &str) -> Option<u8> {
    let (&[high, low] | &[b'0' | b'\\', b'x', high, low] | &[b'<', b'0', b'x', high, low, b'>']) =
        label.as_bytes()
    else {
        return None;
    };
    let digit = |byte| char::from(byte).to_digit(16);
    Some((digit(high)? << 4 | digit(low)?) as u8)
}
