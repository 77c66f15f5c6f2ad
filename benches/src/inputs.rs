//! The files that `prepare.py` writes.

use crate::Result;
use std::ops::RangeInclusive;
use std::path::PathBuf;

pub fn path(name: &str) -> Result<PathBuf> {
    let folder = std::env::var_os("WORKLOADS")
        .ok_or("set WORKLOADS to the folder that `prepare.py` wrote")?;
    Ok(std::path::absolute(folder)?.join(name))
}

/// Leaks the text, since inputs and peers borrow from it until the command ends.
pub fn read(name: &str) -> Result<&'static str> {
    let path = path(name)?;
    let text = std::fs::read_to_string(&path);
    Ok(text.map_err(|error| format!("{}: {error}", path.display()))?.leak())
}

pub type Pairs = [(&'static str, &'static str)];

/// The keys and values of a tab-separated file.
pub fn pairs(name: &str) -> Result<&'static Pairs> {
    let pairs: Option<Vec<_>> = read(name)?.lines().map(|line| line.split_once('\t')).collect();
    Ok(pairs.ok_or_else(|| format!("{name}: a line has no tab"))?.leak())
}

/// Cuts `text` into pieces of so many bytes.
///
/// The lengths are random, so that no branch predictor learns them, but the same in every run.
pub fn pieces(mut text: &str, lengths: RangeInclusive<usize>) -> impl Iterator<Item = &str> {
    let shortest = *lengths.start();
    let mut random = fastrand::Rng::with_seed(1);
    std::iter::from_fn(move || {
        let length = text.floor_char_boundary(random.usize(lengths.clone()));
        let piece;
        (piece, text) = text.split_at(length);
        (length > 0).then_some(piece)
    })
    .filter(move |piece| piece.len() >= shortest)
}
