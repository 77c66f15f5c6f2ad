//! OpenFst's binary files: one transducer, or an archive of named ones.
//!
//! Nothing is allocated for a count that the rest of the file has no room for.

mod machine;
mod reader;

pub(crate) use machine::{Fst, MAGIC, Symbols};

use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use reader::Reader;

/// The first word of an archive with an index at its end, and of one without.
const TABLE_MAGIC: u32 = 2_125_656_924;
const LIST_MAGIC: u32 = 5_656_924;

/// Names of an archive's entries that an error lists.
const LISTED_NAMES: usize = 12;

/// Why a file gives no transducer.
enum Problem {
    /// With the offset where that shows.
    Damaged(usize, String),
    FstType(String),
    ArcType(String),
    Version(u32),
    /// With what it seems to be, and what to do.
    Foreign(&'static str, &'static str),
    NoArchive,
    /// With the names that it has.
    NoEntry(Vec<String>),
}

/// The transducer in `bytes` or, in an archive, the one called `entry`. An archive of one needs no
/// name. Errors call the file `name`.
pub(crate) fn read<'a>(
    bytes: &'a [u8],
    entry: Option<&str>,
    name: &str,
    span: Span,
) -> Result<Fst<'a>, Fault> {
    find(bytes, entry).map_err(|problem| {
        let (code, message, help) = explain(problem, entry);
        Fault::new(code, span, format!("{name} {message}")).help(help)
    })
}

fn find<'a>(bytes: &'a [u8], entry: Option<&str>) -> Result<Fst<'a>, Problem> {
    let mut reader = Reader::new(bytes);
    let count = match bytes.first_chunk().copied().map(u32::from_le_bytes) {
        Some(MAGIC) if entry.is_some() => return Err(Problem::NoArchive),
        Some(MAGIC) => {
            let fst = machine::read(&mut reader)?;
            return match reader.left() {
                0 => Ok(fst),
                left => {
                    Err(Problem::Damaged(reader.at, format!("{left} bytes follow its last state")))
                }
            };
        }
        Some(TABLE_MAGIC) => Some(entry_count(bytes)?),
        Some(LIST_MAGIC) => None,
        _ => return Err(foreign(bytes)),
    };
    let (_magic, version) = (reader.word("its header")?, reader.word("its header")?);
    if version != 1 {
        return Err(Problem::Version(version));
    }
    // Entries have no length, so each is read to find the next. A list ends with an empty name.
    let (mut names, mut last) = (Vec::new(), None);
    while count.is_none_or(|count| names.len() < count) {
        let name = reader.string("the name of an entry")?;
        if name.is_empty() && count.is_none() {
            break;
        }
        let fst = machine::read(&mut reader)?;
        if entry.is_some_and(|entry| entry.as_bytes() == name) {
            return Ok(fst);
        }
        names.push(shown(name));
        last = Some(fst);
    }
    last.filter(|_| entry.is_none() && names.len() == 1).ok_or(Problem::NoEntry(names))
}

/// An index is its length, the offsets of the entries, and its length again.
fn entry_count(bytes: &[u8]) -> Result<usize, Problem> {
    const HEADER_BYTES: u64 = 8;
    let longs = bytes.as_rchunks::<8>().1;
    let number = |back: usize| Some(u64::from_le_bytes(*longs.iter().nth_back(back)?));
    // The zeros in an entry that is cut short must not pass for the index of an empty archive.
    let is_index = |&count: &usize| {
        count.checked_add(1).and_then(number) == number(0)
            && if count == 0 { longs.len() == 3 } else { number(count) == Some(HEADER_BYTES) }
    };
    number(0).and_then(|count| usize::try_from(count).ok()).filter(is_index).ok_or_else(|| {
        Problem::Damaged(bytes.len(), "it does not end in the index of an archive".into())
    })
}

fn foreign(bytes: &[u8]) -> Problem {
    const WRITE: &str = "write it with Pynini's `fst.write(…)`, or with `fstcompile`";
    let start = &bytes[..bytes.len().min(64)];
    match start {
        [] => Problem::Foreign("is empty", WRITE),
        [0x1F, 0x8B, ..] => Problem::Foreign(
            "is compressed with gzip",
            "unpack it; if it is foma's, export it as AT&T text",
        ),
        [b'H', b'F', b'S', b'T', ..] => Problem::Foreign(
            "is in HFST's format",
            "convert it with `hfst-fst2txt`, and read that with `att(…)`",
        ),
        _ if start.starts_with(b"version https://git-lfs") => {
            Problem::Foreign("is a pointer of Git LFS", "fetch the file with `git lfs pull`")
        }
        _ if start.starts_with(&MAGIC.to_be_bytes()) => Problem::Foreign(
            "was written by a big-endian machine",
            "there, turn it into text with `fstprint`, and read that with `att(…)`",
        ),
        _ if start.starts_with(&machine::SYMBOLS_MAGIC.to_le_bytes()) => {
            Problem::Foreign("is a symbol table", WRITE)
        }
        _ if start.iter().all(|&byte| byte >= b' ' || byte.is_ascii_whitespace()) => {
            Problem::Foreign(
                "is text, and not an OpenFst binary file",
                "`att(…)` reads what `fstprint` writes",
            )
        }
        _ => Problem::Foreign("is not an OpenFst binary file", WRITE),
    }
}

/// The code, the rest of a sentence about the file, and the help.
fn explain(problem: Problem, entry: Option<&str>) -> (ErrorCode, String, String) {
    use ErrorCode::{File, Unsupported};
    let (code, message, help) = match problem {
        Problem::Damaged(at, what) => (
            File,
            format!("is damaged at byte {at}: {what}"),
            "copy or write it again, as a binary file",
        ),
        Problem::FstType(kind) => (
            Unsupported,
            format!("has the type `{kind}`; only `vector` and `const` are supported"),
            "convert it with `fstconvert --fst_type=vector`",
        ),
        Problem::ArcType(kind) => (
            Unsupported,
            format!("has arcs of the type `{kind}`; only `standard` arcs are supported"),
            "if the cheapest path is what you want, convert it with `fstmap --map_type=to_std`",
        ),
        Problem::Version(version) => (
            Unsupported,
            format!("has version {version} of its format, which is not supported"),
            "write it again with OpenFst 1.x",
        ),
        Problem::Foreign(what, help) => (File, what.to_owned(), help),
        Problem::NoArchive => (
            File,
            "is one transducer, and not an archive of named ones".to_owned(),
            "leave out the name",
        ),
        Problem::NoEntry(names) if names.is_empty() => {
            (File, "is an empty archive".to_owned(), "close the archive after adding its entries")
        }
        Problem::NoEntry(names) => {
            let more = if names.len() > LISTED_NAMES { ", …" } else { "" };
            let listed = names[..names.len().min(LISTED_NAMES)].join(", ") + more;
            return match entry {
                Some(entry) => (
                    ErrorCode::Undefined,
                    format!("has no entry `{entry}`"),
                    format!("it has {listed}"),
                ),
                None => {
                    let help = format!(
                        "name one, as in `fst(\"f.far\", \"NAME\")` or `--name NAME`: {listed}"
                    );
                    (File, format!("is an archive of {} transducers", names.len()), help)
                }
            };
        }
    };
    (code, message, help.to_owned())
}

/// A name from the file, fit for a message.
fn shown(name: &[u8]) -> String {
    String::from_utf8_lossy(&name[..name.len().min(80)]).escape_debug().to_string()
}
