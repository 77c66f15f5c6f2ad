//! The largest grammars, compiled by the macro under Cargo's default profile.

use solomonoff::{Transducer, transducer};
use solomonoff_benches::{Result, inputs};

#[test]
fn every_word_has_its_pronunciation() -> Result<()> {
    static PRONOUNCE: Transducer = transducer!(include("grammars/lookup.solo"));
    let entries = inputs::pairs("cmu.tsv")?;
    assert!(entries.len() > 125_000, "only {} entries were prepared", entries.len());
    for (word, pronunciation) in entries {
        assert_eq!(PRONOUNCE.apply(word)?, *pronunciation, "{word}");
    }
    Ok(())
}

#[test]
fn a_spelling_corrector_fits_in_three_megabytes() -> Result<()> {
    static CORRECT: Transducer =
        transducer!(replace(word(ignore_case(dict("$WORKLOADS/typos.tsv")))));
    assert!(CORRECT.table_bytes() <= 3_000_000, "{} bytes", CORRECT.table_bytes());
    let typos = inputs::pairs("typos.tsv")?;
    assert!(typos.len() > 33_000, "only {} entries were prepared", typos.len());
    for (typo, correction) in typos {
        let text = format!("{}, é{typo}", typo.to_uppercase());
        assert_eq!(CORRECT.apply(&text)?, format!("{correction}, é{typo}"));
    }
    Ok(())
}
