//! What is checked once, when a table is loaded.

use super::guard::Linked;
use crate::api::tapes::Tapes;
use crate::chain::{INTERPRETED_STATES, MOST_STAGES};
use crate::engine::frontier::Graph;
use crate::engine::kinds::tag;
use crate::engine::sparse;
use crate::error::LoadError;
use crate::format::{Header, Table, take_whole_section};

fn require(holds: bool) -> Result<(), LoadError> {
    if holds { Ok(()) } else { Err(LoadError::Damaged) }
}

fn parse(table: &[u8]) -> Result<Table<'_>, LoadError> {
    Table::parse(table).ok_or(LoadError::Damaged)
}

/// Checks a table of one stage or of several, and gives its header.
pub(super) fn plan<L: Linked>(bytes: &[u8]) -> Result<Header, LoadError> {
    let table = parse(bytes)?;
    if table.header.tag != tag::CHAIN {
        return stage::<L>(&table).and_then(|()| tapes(&table)).map(|()| table.header);
    }
    let (mut rest, mut count) = (table.detail, 0);
    while !rest.is_empty() {
        let inner = parse(take_whole_section(&mut rest).ok_or(LoadError::Damaged)?)?;
        // A stage over bytes could hand broken characters to one over text.
        require(inner.header.tag != tag::CHAIN && inner.header.bytes == table.header.bytes)?;
        stage::<L>(&inner)?;
        count += 1;
    }
    require((2..=MOST_STAGES).contains(&count) && table.tapes.is_empty()).map(|()| table.header)
}

/// Checks the tables that find a file's edits.
#[cfg(feature = "alloc")]
pub(super) fn edits<L: Linked>(
    file: &crate::format::saved::SavedFile<'_>,
    over_bytes: bool,
) -> Result<(), LoadError> {
    for link in crate::format::links::links(file.edits, file.table) {
        // The function's own table has been checked, and many links could name it.
        let is_other = |table: &&[u8]| !core::ptr::eq(*table, file.table);
        for table in link.ok_or(LoadError::Damaged)?.tables.into_iter().filter(is_other) {
            require(plan::<L>(table)?.bytes == over_bytes)?;
        }
    }
    Ok(())
}

/// An engine that is safe on any bytes needs no case here.
fn stage<L: Linked>(table: &Table<'_>) -> Result<(), LoadError> {
    let missing = LoadError::Engine { tag: table.header.tag };
    L::engine(table).ok_or(missing)?;
    match table.header.tag {
        tag::SPARSE if !cfg!(feature = "alloc") && sparse::states(table) > INTERPRETED_STATES => {
            Err(missing)
        }
        tag::SPARSE => require(Graph::of(table).is_well_formed()),
        _ => Ok(()),
    }
}

fn tapes(table: &Table<'_>) -> Result<(), LoadError> {
    match Tapes::of(table).guide {
        [] => Ok(()),
        _ if !cfg!(feature = "alloc") => Err(LoadError::Engine { tag: tag::SPARSE }),
        guide => {
            let guide = parse(guide)?;
            require(guide.header.bytes == table.header.bytes && Graph::of(&guide).is_well_formed())
        }
    }
}
