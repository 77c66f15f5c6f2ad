use crate::Result;
use crate::contender::Contender;
use crate::inputs::{self, Pairs};
use rustc_hash::FxBuildHasher;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

pub fn lookup() -> Result<Vec<Contender>> {
    let entries = inputs::pairs("cmu.tsv")?;
    Ok(vec![
        fst_and_blob(entries)?,
        hash_map::<RandomState>("HashMap", entries),
        hash_map::<FxBuildHasher>("FxHashMap", entries),
    ])
}

pub fn hash_map<S: BuildHasher + Default + 'static>(
    name: &'static str,
    entries: &Pairs,
) -> Contender {
    let map: HashMap<_, _, S> = entries.iter().copied().collect();
    let text: usize = entries.iter().map(|(key, value)| key.len() + value.len()).sum();
    let bytes = text + map.capacity() * size_of::<(&str, &str)>();
    Contender::new(name, move |word, out| out.push_str(map[word])).with_table(bytes)
}

/// Each key maps to its value's offset in the blob, above a byte of length.
fn fst_and_blob(entries: &Pairs) -> Result<Contender> {
    let mut sorted = entries.to_vec();
    sorted.sort_unstable();
    let (mut builder, mut blob) = (fst::MapBuilder::memory(), String::new());
    for (key, value) in sorted {
        builder.insert(key, (blob.len() as u64) << 8 | u64::from(u8::try_from(value.len())?))?;
        blob.push_str(value);
    }
    let map = builder.into_map();
    let bytes = map.as_fst().size() + blob.len();
    let rewrite = move |word: &str, out: &mut String| {
        let place = map.get(word).expect("every word is a key") as usize;
        out.push_str(&blob[place >> 8..][..place & 0xFF]);
    };
    Ok(Contender::new("fst and a value blob", rewrite).with_table(bytes))
}
