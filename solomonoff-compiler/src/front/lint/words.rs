//! `word` around text that does not stand between spaces.

use super::{Linter, shapes};
use crate::program::{Expr, NodeId, Symbol};
use crate::unicode;
use regex_syntax::hir::ClassUnicode;
use std::sync::LazyLock;

/// No script that is written without spaces starts below Thai.
const FIRST_UNSPACED: char = '\u{E00}';

static UNSPACED: LazyLock<ClassUnicode> = LazyLock::new(|| {
    let mut class = ClassUnicode::empty();
    for script in ["Han", "Hiragana", "Katakana", "Thai", "Lao", "Khmer", "Myanmar"] {
        class.union(&unicode::class(&format!(r"\p{{{script}}}")));
    }
    class
});

impl Linter<'_> {
    /// `word("東京")` and `word("<hr>")`. `word("e.g.")` and `word("&")` are taken as meant.
    pub(super) fn word_without_letters(&mut self, id: NodeId) {
        let Expr::Sequence(items) = self.expr(id) else { return };
        let &[start, body, _] = &items[..] else { return };
        let Expr::Look { language, .. } = *self.expr(start) else { return };
        if !self.word_classes.contains(&Some(language))
            || self.program.settings.bytes
            || self.pattern_spans.contains(&self.span(id))
        {
            return;
        }
        let alternatives = shapes::choices(self.program, body, &mut self.fuel).alternatives;
        if let Some(text) = alternatives.into_iter().find_map(|id| self.misfit(id)) {
            let message =
                format!("`word` does not match {text:?} where a letter or digit touches it");
            let help = "`unicode_word(…)` finds the boundaries in text without spaces and around punctuation";
            self.warn(self.span(id), message, help);
        }
    }

    /// A literal that this reads, if it is no word. Of a table, most keys must be such.
    fn misfit(&mut self, id: NodeId) -> Option<String> {
        self.fuel = self.fuel.checked_sub(1)?;
        let text = match self.expr(id) {
            Expr::Text(text) => Some(&text[..]).filter(|text| is_misfit(text)),
            Expr::Table(table) => {
                let sample = table.rows.iter().step_by(table.rows.len() / 64 + 1);
                let misfits = sample.clone().map(|row| table.key(row)).filter(|key| is_misfit(key));
                misfits.clone().next().filter(|_| 2 * misfits.count() > sample.count())
            }
            Expr::Sequence(items) => match items[..] {
                [read, write] if matches!(self.expr(write), Expr::Write(_) | Expr::Weight(_)) => {
                    return self.misfit(read);
                }
                _ => None,
            },
            Expr::Union(items) => return items.iter().find_map(|&item| self.misfit(item)),
            _ => None,
        };
        text.map(crate::diagnostic::quote::plain)
    }
}

fn is_misfit(text: &[Symbol]) -> bool {
    let character = |symbol: Option<&Symbol>| char::from_u32(*symbol?);
    let Some((first, last)) = character(text.first()).zip(character(text.last())) else {
        return false;
    };
    let is_unspaced = |c: char| {
        c >= FIRST_UNSPACED
            && UNSPACED.iter().any(|range| (range.start()..=range.end()).contains(&c))
    };
    let is_mark = |c: char| !c.is_alphanumeric() && !regex_syntax::is_word_character(c);
    is_unspaced(first) || is_unspaced(last) || text.len() > 1 && is_mark(first) && is_mark(last)
}
