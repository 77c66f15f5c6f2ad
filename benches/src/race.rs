//! Checks that contenders agree, then times them.

use crate::Result;
use crate::contender::Contender;
use crate::report::{Heading, Outcome, Score};
use std::time::Duration;

/// Fails unless every peer gives our output for every input.
pub fn check(inputs: &[&str], ours: &mut Contender, peers: &mut [Contender]) -> Result<()> {
    let expected = ours.runner.outputs(inputs)?;
    for peer in peers {
        let outputs = peer.runner.outputs(inputs)?;
        if outputs.len() != expected.len() {
            let (name, count) = (peer.name, outputs.len());
            return Err(format!("{name} gave {count} outputs for {} inputs", inputs.len()).into());
        }
        for (call, (ours, theirs)) in expected.iter().zip(outputs).enumerate() {
            same(ours, peer.name, &(peer.respell)(theirs))
                .map_err(|error| format!("input {call}: {error}"))?;
        }
    }
    Ok(())
}

/// Fails with the place where the two outputs part.
pub fn same(ours: &str, peer: &str, theirs: &str) -> Result<()> {
    if ours == theirs {
        return Ok(());
    }
    let shared = ours.chars().zip(theirs.chars()).take_while(|(a, b)| a == b).count();
    let excerpt =
        |text: &str| -> String { text.chars().skip(shared.saturating_sub(20)).take(60).collect() };
    Err(format!("we wrote {:?}, {peer} {:?}", excerpt(ours), excerpt(theirs)).into())
}

#[derive(Clone, Copy)]
pub struct Rounds {
    pub most: usize,
    /// A contender sits out the remaining rounds once it has used this much time.
    pub allowance: Duration,
}

impl Rounds {
    /// So many rounds, for all but the slowest contenders.
    pub fn new(most: usize) -> Rounds {
        Rounds { most, allowance: Duration::from_secs(10) }
    }
}

/// Times `contenders`, of which ours is the first.
pub fn run(
    heading: Heading,
    inputs: &[&str],
    contenders: &mut [Contender],
    rounds: Rounds,
) -> Result<Outcome> {
    let times = best_times(inputs, contenders, rounds)?;
    let mut peers: Vec<_> = std::iter::zip(&*contenders, times)
        .map(|(&Contender { name, table_bytes, .. }, time)| Score { name, time, table_bytes })
        .collect();
    let ours = peers.remove(0);
    let bytes = inputs.iter().map(|input| input.len()).sum();
    Ok(Outcome { heading, calls: inputs.len(), bytes, ours, peers })
}

/// Each contender's best time. They take turns, so that a noisy moment hits them all alike.
pub fn best_times(
    inputs: &[&str],
    contenders: &mut [Contender],
    rounds: Rounds,
) -> Result<Vec<Duration>> {
    // Each one's best time, and the time that it has used.
    let mut times = vec![(Duration::MAX, Duration::ZERO); contenders.len()];
    for _ in 0..rounds.most {
        for (contender, (best, used)) in contenders.iter_mut().zip(&mut times) {
            if *used < rounds.allowance {
                let time = contender.runner.time(inputs)?;
                (*best, *used) = (time.min(*best), *used + time);
            }
        }
    }
    Ok(times.into_iter().map(|(best, _)| best).collect())
}
