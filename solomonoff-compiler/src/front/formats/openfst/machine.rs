//! One transducer: a header, its symbol tables, and its states in the `vector` or `const` form.

use super::Problem;
use super::reader::{Reader, word};
use crate::ordered::OrderedMap;

/// The first word of a transducer.
pub(crate) const MAGIC: u32 = 2_125_659_606;
pub(super) const SYMBOLS_MAGIC: u32 = 2_125_658_996;

/// In the header's flags. The two lowest bits say which symbol tables follow.
const IS_ALIGNED: u32 = 4;
/// For a start state or a number of states.
const NONE: i64 = -1;
const ARC_BYTES: usize = 16;

/// Every target is one of its states.
pub(crate) struct Fst<'a> {
    pub start: Option<usize>,
    pub states: Vec<State<'a>>,
    /// For the input and the output side.
    pub symbols: [Option<Symbols>; 2],
}

pub(crate) struct State<'a> {
    /// Infinite unless the state is final.
    pub cost: f32,
    arcs: &'a [u8],
}

pub(crate) struct Arc {
    /// The input and the output. 0 is the empty label.
    pub labels: [u32; 2],
    pub cost: f32,
    pub target: usize,
}

pub(crate) struct Symbols {
    pub name: String,
    pub symbols: OrderedMap<u64, Vec<u8>>,
}

impl State<'_> {
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = Arc> {
        self.arcs.chunks_exact(ARC_BYTES).map(|arc| Arc {
            labels: [word(arc, 0), word(arc, 1)],
            cost: f32::from_bits(word(arc, 2)),
            target: word(arc, 3) as usize,
        })
    }
}

/// Reads from the magic number to the last state.
pub(super) fn read<'a>(reader: &mut Reader<'a>) -> Result<Fst<'a>, Problem> {
    const HEADER: &str = "its header";
    let at = reader.at;
    if reader.word(HEADER)? != MAGIC {
        return Err(Problem::Damaged(at, "no transducer starts where one should".into()));
    }
    let (kind, arc_kind) = (reader.string(HEADER)?, reader.string(HEADER)?);
    if kind != b"vector" && kind != b"const" {
        return Err(Problem::FstType(super::shown(kind)));
    }
    if arc_kind != b"standard" {
        return Err(Problem::ArcType(super::shown(arc_kind)));
    }
    let (version, flags, _properties) =
        (reader.word(HEADER)?, reader.word(HEADER)?, reader.long(HEADER)?);
    if version != 2 && (version, kind) != (1, b"const") {
        return Err(Problem::Version(version));
    }
    let (start, states, arcs) = (reader.long(HEADER)?, reader.long(HEADER)?, reader.long(HEADER)?);
    let mut symbols = [None, None];
    for (side, table) in symbols.iter_mut().enumerate() {
        if flags >> side & 1 == 1 {
            *table = Some(symbol_table(reader)?);
        }
    }
    let body = reader.at;
    let states = match kind {
        b"vector" => vector_states(reader, states)?,
        _ => const_states(reader, states, arcs, version == 1 || flags & IS_ALIGNED != 0)?,
    };
    let (count, damaged) = (states.len(), |message| Err(Problem::Damaged(body, message)));
    if start != NONE && !(0..count as i64).contains(&start) {
        return damaged(format!("it starts in state {start}, and has {count} states"));
    }
    for (index, state) in states.iter().enumerate() {
        if let Some(Arc { target, .. }) = state.arcs().find(|arc| arc.target >= count) {
            return damaged(format!(
                "an arc of state {index} leads to state {target}, and it has {count} states"
            ));
        }
    }
    Ok(Fst { start: usize::try_from(start).ok(), states, symbols })
}

fn symbol_table(reader: &mut Reader<'_>) -> Result<Symbols, Problem> {
    const TABLE: &str = "a symbol table";
    if reader.word(TABLE)? != SYMBOLS_MAGIC {
        return Err(Problem::Damaged(
            reader.at - 4,
            "no symbol table starts where one should".into(),
        ));
    }
    let name = String::from_utf8_lossy(reader.string(TABLE)?).into_owned();
    let (_next_number, count) = (reader.long(TABLE)?, reader.long(TABLE)?);
    let mut symbols = OrderedMap::new();
    for _ in 0..reader.fitting(count, 12, "symbols")? {
        let symbol = reader.string(TABLE)?;
        symbols.insert(reader.long(TABLE)? as u64, symbol.to_vec());
    }
    Ok(Symbols { name, symbols })
}

/// Each state is its cost, its number of arcs, and the arcs. A writer that could not go back to
/// its header has left the count open, and then the states fill the file.
fn vector_states<'a>(reader: &mut Reader<'a>, count: i64) -> Result<Vec<State<'a>>, Problem> {
    let count = (count != NONE).then(|| reader.fitting(count, 12, "states")).transpose()?;
    let mut states = Vec::with_capacity(count.unwrap_or(0));
    while count.map_or(reader.left() > 0, |count| states.len() < count) {
        let (cost, arcs) = (f32::from_bits(reader.word("a state")?), reader.long("a state")?);
        let arcs = reader.take(reader.fitting(arcs, ARC_BYTES, "arcs")? * ARC_BYTES, "its arcs")?;
        states.push(State { cost, arcs });
    }
    Ok(states)
}

/// All the states, as five words each: cost, first arc, arcs, and two counts. Then all the arcs.
fn const_states<'a>(
    reader: &mut Reader<'a>,
    count: i64,
    arcs: i64,
    is_aligned: bool,
) -> Result<Vec<State<'a>>, Problem> {
    const STATE_BYTES: usize = 20;
    let mut array = |count, size, things| {
        if is_aligned {
            reader.align()?;
        }
        Ok((reader.at, reader.take(reader.fitting(count, size, things)? * size, things)?))
    };
    let ((at, states), (_, mut arcs)) =
        (array(count, STATE_BYTES, "states")?, array(arcs, ARC_BYTES, "arcs")?);
    // States that shared their arcs could make a small file stand for a huge automaton.
    let mut taken = 0;
    let state = |(index, state): (usize, &[u8])| {
        let count = u64::from(word(state, 2));
        let length = usize::try_from(count * ARC_BYTES as u64).unwrap_or(usize::MAX);
        let own = arcs.split_off(..length).filter(|_| u64::from(word(state, 1)) == taken);
        taken += count;
        let misplaced = || {
            Problem::Damaged(
                at + index * STATE_BYTES,
                format!("the arcs of state {index} are out of place"),
            )
        };
        Ok(State { cost: f32::from_bits(word(state, 0)), arcs: own.ok_or_else(misplaced)? })
    };
    states.chunks_exact(STATE_BYTES).enumerate().map(state).collect()
}
