//! Deals the ways on from an anchor into eight buckets, so that a test of three bytes knows which go
//! together.
//!
//! ```text
//! "cat" | "dog"    a set for each offset passes "cot" and "dag" too
//!                  bucket 0 has c, a, t and bucket 1 has d, o, g, so neither passes
//! ```

use super::bytes::Bytes;
use super::graph::{Approach, Graph, MATCH, Step};
use crate::ordered::Sort;

/// Offsets among which the three are chosen. Six reach three letters of two bytes each.
const DEPTHS: [usize; 2] = [6, 3];
/// Ways beyond which every bucket would pass most text.
const MOST_WAYS: usize = 160;

/// For each of three offsets, the buckets of each low nibble and of each high nibble.
pub(super) type Tables = [(i32, [[u8; 16]; 2]); 3];

/// The low and the high nibbles of some bytes, a bit for each.
#[derive(Clone, Copy, Default, PartialEq)]
struct Nibbles(u16, u16);

impl Nibbles {
    fn of(bytes: Bytes) -> Nibbles {
        let mut nibbles = Nibbles(0, 0);
        for high in 0..16 {
            let row = (if high < 8 { bytes.low } else { bytes.high } >> (16 * (high % 8))) as u16;
            nibbles = Nibbles(nibbles.0 | row, nibbles.1 | u16::from(row != 0) << high);
        }
        nibbles
    }

    /// Of any byte that has one of each.
    fn odds(self) -> f32 {
        let half = |highs: u16| {
            (0..8)
                .filter(|high| highs >> high & 1 == 1)
                .fold(0, |all, high| all | u128::from(self.0) << (16 * high))
        };
        Bytes { low: half(self.1), high: half(self.1 >> 8) }.odds()
    }
}

/// The tables, and the share of places that they pass.
pub(super) fn choose(graph: &Graph<'_>, approach: &Approach) -> Option<(Tables, f32)> {
    let (depth, mut ways) = DEPTHS.into_iter().find_map(|depth| {
        let mut ways = Vec::new();
        extend(graph, &approach.at, &mut Vec::new(), depth, &mut ways).map(|()| (depth, ways))
    })?;
    ways.order_by(Ord::cmp);
    ways.dedup();
    if ways.len() < 2 {
        return None;
    }
    let odds =
        Vec::from_iter(ways.iter().map(|way| Vec::from_iter(way.iter().map(|set| set.odds()))));
    let triples = (0..depth).flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| [a, b, c])));
    let rated = triples
        .map(|[a, b, c]| (odds.iter().map(|way| way[a] * way[b] * way[c]).sum::<f32>(), [a, b, c]));
    let (_, offsets) = rated.min_by(|a, b| a.0.total_cmp(&b.0))?;

    // Each way goes where it adds the least. The likeliest go first, and so get buckets to themselves.
    let likelihood = |way: &[Nibbles; 3]| way.iter().map(|nibbles| nibbles.odds()).product::<f32>();
    let nibbles = ways.iter().map(|way| offsets.map(|at| Nibbles::of(way[at])));
    let mut ways = Vec::from_iter(nibbles.map(|way| (likelihood(&way), way)));
    ways.order_by(|a, b| b.0.total_cmp(&a.0));
    let mut buckets = [(0.0, [Nibbles::default(); 3]); 8];
    for (_, way) in ways {
        let joined = buckets.iter().enumerate().map(|(number, (before, bucket))| {
            let both =
                [0, 1, 2].map(|at| Nibbles(bucket[at].0 | way[at].0, bucket[at].1 | way[at].1));
            let after = if both == *bucket { *before } else { likelihood(&both) };
            (after - before, number, (after, both))
        });
        let (_, number, bucket) = joined.min_by(|a, b| a.0.total_cmp(&b.0))?;
        buckets[number] = bucket;
    }
    let table = |nibbles: &dyn Fn(usize) -> u16| {
        std::array::from_fn(|nibble| {
            (0..8).fold(0, |all, bucket| all | (nibbles(bucket) >> nibble & 1) << bucket) as u8
        })
    };
    let tables = [0, 1, 2].map(|at| {
        (
            offsets[at] as i32,
            [table(&|bucket| buckets[bucket].1[at].0), table(&|bucket| buckets[bucket].1[at].1)],
        )
    });
    Some((tables, buckets.iter().map(|bucket| bucket.0).sum()))
}

/// Adds each way on from `way` by one of `steps`, `depth` bytes long. Any byte may follow a look ahead.
/// `None` if there are too many.
fn extend(
    graph: &Graph<'_>,
    steps: &[Step],
    way: &mut Vec<Bytes>,
    depth: usize,
    ways: &mut Vec<Vec<Bytes>>,
) -> Option<()> {
    let length = way.len();
    for step in steps {
        let spellings = match step.to {
            MATCH => {
                vec![[vec![graph.first_bytes(step.classes)], vec![Bytes::ALL; depth]].concat()]
            }
            _ => graph.spell(step.classes),
        };
        for spelling in spellings {
            way.extend(spelling);
            match way.get(..depth) {
                Some(_) if ways.len() == MOST_WAYS => return None,
                Some(whole) => ways.push(whole.to_vec()),
                None => extend(graph, &graph.steps[step.to as usize], way, depth, ways)?,
            }
            way.truncate(length);
        }
    }
    Some(())
}
