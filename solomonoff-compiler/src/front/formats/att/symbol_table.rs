//! OpenFst's symbol tables: a symbol and its number on each line.

use crate::diagnostic::source::FileId;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::rows::lines;
use crate::ordered::{OrderedMap, OrderedSet};

#[derive(Clone, Debug)]
pub(crate) struct SymbolTable {
    symbols: OrderedMap<u64, String>,
    names: OrderedSet<String>,
}

impl SymbolTable {
    pub fn read(text: &str, file: FileId) -> Result<SymbolTable, Fault> {
        let mut symbols = OrderedMap::new();
        for (line, span) in lines(text, file).filter(|(line, _)| !line.trim_ascii().is_empty()) {
            let entry =
                line.trim_ascii_end().rsplit_once(['\t', ' ']).and_then(|(padded, number)| {
                    // Nothing but space before the number is the symbol for a space or a tab.
                    let symbol = Some(padded.trim_ascii()).filter(|symbol| !symbol.is_empty());
                    Some((number.parse().ok()?, symbol.or(padded.get(..1))?))
                });
            let message = match entry {
                None => "expected a symbol and its number".to_owned(),
                Some((number, symbol)) => {
                    match symbols.entry(number).or_insert_with(|| symbol.to_owned()) {
                        known if known == symbol => continue,
                        known => format!("{number} is already the number of {known:?}"),
                    }
                }
            };
            return Err(Fault::new(ErrorCode::File, span, message));
        }
        Ok(SymbolTable { names: symbols.values().cloned().collect(), symbols })
    }

    pub(super) fn has(&self, symbol: &str) -> bool {
        self.names.contains(symbol)
    }

    pub(super) fn symbol(&self, number: u64) -> Option<&str> {
        self.symbols.get(&number).map(String::as_str)
    }
}
