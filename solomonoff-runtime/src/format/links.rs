//! What finds edits: a subsection for each link of a cascade.
//!
//! A link is a byte for its [`LinkKind`], and then its tables as subsections. An empty table stands
//! for the function's own.

use super::take_whole_section;

/// How a link's edits are found. The numbers are stored data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkKind {
    /// Two tables that write marks round each edit: one in a copy of the input, one in the output.
    Marked = 1,
    /// One table. Each of its stages is watched as it settles its input, stretch by stretch.
    Stepped = 2,
    /// One table, and all that it changes is one edit.
    Whole = 3,
}

/// A link and its tables. Only a marked one has the second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link<'t> {
    pub kind: LinkKind,
    pub tables: [&'t [u8]; 2],
}

/// Each link in turn, or `None` for one that is broken. `own` is the function's table.
pub(crate) fn links<'t>(
    mut section: &'t [u8],
    own: &'t [u8],
) -> impl Iterator<Item = Option<Link<'t>>> {
    let read = move |link: &'t [u8]| {
        let (&kind, mut rest) = link.split_first()?;
        let kinds = [LinkKind::Marked, LinkKind::Stepped, LinkKind::Whole];
        let kind = kinds.into_iter().find(|&known| known as u8 == kind)?;
        let mut table = || take_whole_section(&mut rest).filter(|it| !it.is_empty()).unwrap_or(own);
        Some(Link { kind, tables: [table(), table()] })
    };
    core::iter::from_fn(move || {
        if section.is_empty() {
            return None;
        }
        let link = take_whole_section(&mut section);
        if link.is_none() {
            section = &[];
        }
        Some(link.and_then(read))
    })
}

/// The first table of a marked link that is the only link, or else an empty one.
#[cfg(feature = "simd")]
pub(crate) const fn only_reader(mut section: &[u8]) -> &[u8] {
    match take_whole_section(&mut section) {
        Some([kind, tables @ ..])
            if section.is_empty()
                && *kind == LinkKind::Marked as u8
                && let Some(reader) = take_whole_section(&mut { tables }) =>
        {
            reader
        }
        _ => &[],
    }
}

/// The section that has these links.
#[cfg(feature = "write")]
pub fn write_links(
    links: &[(LinkKind, alloc::vec::Vec<alloc::vec::Vec<u8>>)],
) -> alloc::vec::Vec<u8> {
    use super::write::numbers::sections;
    let mut section = alloc::vec::Vec::new();
    for (kind, tables) in links {
        let mut link = alloc::vec![*kind as u8];
        tables.iter().for_each(|table| link.extend(sections(&[table])));
        section.extend(sections(&[&link]));
    }
    section
}
