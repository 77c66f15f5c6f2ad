//! CLDR's own transforms and their test data, from Debian's `unicode-cldr-core` or the `common`
//! folder that `CLDR` names.

use solomonoff_compiler::Grammar;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::{env, fs};

/// These test files spell their transform's name in another way than its aliases do.
const RENAMED: [(&str, &str); 4] = [
    ("byn-latn-t-byn-ethi-m0-tekie-alibekit", "byn-latn-t-byn-ethi-m0-tekieali"),
    ("d0-morse-t-am-ethi", "am-ethi-t-d0-morse"),
    ("und-latn-t-und-ethi-m0-beta-metsehaf", "und-latn-t-und-ethi-m0-betamets"),
    ("und-latn-t-und-ethi-m0-ies-jes-1964", "und-latn-t-und-ethi-m0-iesjes-1964"),
];

fn files(folder: &str) -> BTreeSet<PathBuf> {
    let common = env::var("CLDR").unwrap_or("/usr/share/unicode/cldr/common".into());
    fs::read_dir(PathBuf::from(common).join(folder)).unwrap().map(|it| it.unwrap().path()).collect()
}

/// The grammar for each alias, in lower case.
fn grammars() -> BTreeMap<String, String> {
    let mut grammars = BTreeMap::new();
    for path in files("transforms") {
        let text = fs::read_to_string(&path).unwrap();
        for (attribute, backward) in [(" alias=\"", false), (" backwardAlias=\"", true)] {
            let aliases = text.split(attribute).nth(1).and_then(|rest| rest.split('"').next());
            for alias in aliases.unwrap_or_default().split_whitespace() {
                grammars
                    .insert(alias.to_lowercase(), format!("icu({path:?}, backward = {backward})"));
            }
        }
    }
    grammars
}

/// The first pair that goes wrong: whole, without a heap, or in a stream with a small buffer.
fn run(grammar: &str, pairs: &str) -> Result<(), String> {
    let compiled = Grammar::from_text(grammar).compile().map_err(|errors| errors.to_string())?;
    let (transducer, buffer) = (compiled.as_text().unwrap(), &mut vec![0; 1 << 16]);
    let (mut inputs, mut count) = (String::new(), 0);
    for line in pairs.trim_start_matches('\u{FEFF}').lines().filter(|line| !line.starts_with('#')) {
        let Some((input, expected)) = line.split_once('\t') else { continue };
        let output = transducer.apply_into(input, buffer);
        if output != Ok(expected) {
            return Err(format!("{input:?} became {output:?} and not {expected:?}"));
        }
        inputs.extend([input, "\n"].into_iter().filter(|_| count < 200));
        count += 1;
    }
    let (mut stream, mut streamed) = (transducer.stream(&mut buffer[..8192]), String::new());
    let pushed =
        inputs.as_bytes().chunks(61).try_for_each(|piece| stream.push(piece, &mut streamed));
    let streamed = pushed.and_then(|()| stream.finish(&mut streamed)).map(|()| streamed);
    assert!(count > 0 && streamed.is_ok() && streamed == compiled.apply(&inputs), "{grammar}");
    Ok(())
}

#[test]
#[ignore = "needs CLDR"]
fn every_test_file_passes_but_those_that_the_manual_lists() {
    let (grammars, mut passed, mut failed) = (grammars(), 0, BTreeSet::new());
    for path in files("testData/transforms") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name.starts_with('_') {
            continue;
        }
        let alias = name.to_lowercase();
        let alias = RENAMED.iter().find(|it| it.0 == alias).map_or(&alias[..], |it| it.1);
        match run(&grammars[alias], &fs::read_to_string(&path).unwrap()) {
            Ok(()) => passed += 1,
            Err(reason) => {
                println!("{name}: {reason}");
                failed.insert(name.to_owned());
            }
        }
    }
    println!("{passed} files pass");
    let manual = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/icu.md")).unwrap();
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split_once(".txt` |"));
    assert_eq!(failed, rows.map(|(name, _)| name.to_owned()).collect());
    assert!(passed >= 275 && failed.len() <= 5);
}
