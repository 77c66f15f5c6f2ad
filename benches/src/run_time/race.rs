//! Checks that contenders agree, then times them.

use crate::contender::Contender;
use solomonoff_benches::Result;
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
            let theirs = (peer.respell)(theirs);
            if *ours != theirs {
                let same = ours.chars().zip(theirs.chars()).take_while(|(a, b)| a == b).count();
                let excerpt = |text: &str| -> String {
                    text.chars().skip(same.saturating_sub(20)).take(60).collect()
                };
                let (name, ours, theirs) = (peer.name, excerpt(ours), excerpt(&theirs));
                return Err(format!("input {call}: we wrote {ours:?}, {name} {theirs:?}").into());
            }
        }
    }
    Ok(())
}

/// A contender sits out the remaining rounds once it has used this much time.
const ALLOWANCE: Duration = Duration::from_secs(10);

/// Each contender's best time. They take turns, so that a noisy moment hits them all alike.
pub fn best_times(
    inputs: &[&str],
    contenders: &mut [Contender],
    rounds: usize,
) -> Result<Vec<Duration>> {
    let mut times = vec![Vec::new(); contenders.len()];
    for _ in 0..rounds {
        for (contender, times) in contenders.iter_mut().zip(&mut times) {
            if times.iter().sum::<Duration>() < ALLOWANCE {
                times.push(contender.runner.time(inputs)?);
            }
        }
    }
    Ok(times.into_iter().filter_map(|times| times.into_iter().min()).collect())
}
