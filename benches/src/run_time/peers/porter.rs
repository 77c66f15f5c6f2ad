use rust_stemmers::{Algorithm, Stemmer};
use solomonoff_benches::Result;
use solomonoff_benches::contender::Contender;

/// This is Porter's later algorithm, so it is a peer only on the words where the two agree.
pub fn porter() -> Result<Vec<Contender>> {
    let stemmer = Stemmer::create(Algorithm::English);
    Ok(vec![Contender::new("rust-stemmers", move |word, out| out.push_str(&stemmer.stem(word)))])
}
