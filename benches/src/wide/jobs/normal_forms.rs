//! The four normal forms, on text that is normal already and on text that is not.

use crate::job::{Job, job};
use icu_normalizer::{
    ComposingNormalizerBorrowed as Composing, DecomposingNormalizerBorrowed as Decomposing,
};
use solomonoff_benches::contender::Contender;
use unicode_normalization::{
    IsNormalized, UnicodeNormalization, is_nfc_quick, is_nfd_quick, is_nfkc_quick, is_nfkd_quick,
};

/// A job for each file. `unicode-normalization` makes its quick check first, as its manual advises.
macro_rules! form {
    ($form:ident, $quick:ident, $icu:expr, $files:expr) => {
        $files.map(|file: &'static str| {
            let name = format!("{}-{}", stringify!($form), file.trim_end_matches(".txt"));
            job!(&name, file, { $form(copy(.*)) }, [
                Contender::new("unicode-normalization", |input, out| match $quick(input.chars()) {
                    IsNormalized::Yes => out.push_str(input),
                    _ => out.extend(input.$form()),
                }),
                Contender::new("icu_normalizer", |input, out| {
                    const { $icu }.normalize_to(input, out).expect("a String");
                }),
            ])
        })
    };
}

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    let mut jobs = Vec::new();
    jobs.extend(form!(nfc, is_nfc_quick, Composing::new_nfc(),
        ["english.txt", "russian.txt", "hindi.txt", "korean.txt", "vietnamese-nfd.txt", "korean-nfd.txt"]));
    jobs.extend(form!(nfd, is_nfd_quick, Decomposing::new_nfd(),
        ["russian.txt", "vietnamese.txt", "korean.txt", "vietnamese-nfd.txt"]));
    jobs.extend(form!(nfkc, is_nfkc_quick, Composing::new_nfkc(), ["chinese.txt", "vietnamese.txt"]));
    jobs.extend(form!(nfkd, is_nfkd_quick, Decomposing::new_nfkd(), ["chinese.txt", "hindi.txt"]));
    jobs
}
