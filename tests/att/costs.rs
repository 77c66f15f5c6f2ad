//! OpenFst's binary files, and the costs of other files inside `cheapest`.

use crate::openfst::{Arc, File, archive};
use crate::scratch::{Folder, place};
use solomonoff_compiler::{ErrorCode, Grammar};

const F: &str = r#"cheapest(fst("f.fst"))"#;

/// Writes `x` or, at a higher cost, `y` for each `a`.
fn looped() -> File {
    let arcs = vec![Arc(97, 121, 2.0, 0), Arc(97, 120, -0.5, 0), Arc(98, 98, f32::INFINITY, 0)];
    File { states: vec![(0.1, arcs)], ..File::default() }
}

#[test]
fn vector_and_const_files_run_with_their_costs() {
    for is_const in [false, true] {
        let folder = Folder::with("f.fst", File { is_const, ..looped() }.bytes());
        assert_eq!(folder.run(F, &["aa", "", "b"]), ["xx", "", "-"]);
        let relation = Grammar::from_file(folder.path().join("f.fst")).compile_relation().unwrap();
        assert_eq!(
            Vec::from_iter(relation.outputs_with_costs("a")),
            [("x".into(), -0.4), ("y".into(), 2.1)]
        );
        assert_eq!(relation.files(), [folder.path().join("f.fst")]);
        assert_eq!(folder.run(r#"cheapest((fst("f.fst") | copy(.) cost(9))*)"#, &["aéa"]), ["xéx"]);
    }
}

#[test]
fn only_a_file_with_costs_needs_cheapest() {
    let folder = Folder::with("f.fst", looped().bytes());
    assert!(folder.error(r#"fst("f.fst")"#).to_string().contains("`cheapest(fst(…))`"));
    assert_eq!(folder.error(r#"fst("f.fst", weights = false)"#).code(), ErrorCode::Conflict);
    assert_eq!(folder.run(r#"only(copy(.*), fst("f.fst"))"#, &["aa", "c"]), ["aa", "-"]);
    folder.write("plain.fst", File::chain(&[(0xC3, 101, 0.0), (0xA9, 0, 0.0)]).bytes());
    assert_eq!(folder.run(r#"replace(fst("plain.fst"))"#, &["été"]), ["ete"]);
}

#[test]
fn labels_are_bytes_unless_a_table_or_an_option_says_otherwise() {
    let folder = Folder::with("f.fst", File::chain(&[(0xE9, 0x8A9E, 1.0)]).bytes());
    assert!(folder.error(F).to_string().contains("labels = code_points"));
    assert_eq!(folder.run(r#"cheapest(fst("f.fst", labels = code_points))"#, &["é"]), ["語"]);

    folder.write("f.fst", File::chain(&[(0xE9, 120, 1.0)]).bytes());
    assert!(folder.warnings(F)[0].message().contains("no path that is UTF-8"));
    let over_bytes = folder.grammar(&format!("#![bytes] {F}")).compile().unwrap();
    assert_eq!(over_bytes.apply_bytes(b"\xE9").unwrap(), b"x");

    let words = Some(("words", &["<eps>", "café", "<space>"][..]));
    let both = File { symbols: [words; 2], ..File::chain(&[(1, 2, 0.0), (2, 1, 1.0)]) };
    folder.write("f.fst", both.bytes());
    assert_eq!(folder.run(F, &["café "]), [" café"]);
    assert_eq!(
        folder.run(r#"cheapest(fst("f.fst", labels = utf8))"#, &["\u{1}\u{2}"]),
        ["\u{2}\u{1}"]
    );
    folder.write("f.syms", "- 0\none 1\ntwo 2\n");
    assert_eq!(
        folder.run(r#"cheapest(fst("f.fst", symbols = "f.syms"))"#, &["onetwo"]),
        ["twoone"]
    );

    for input in [None, Some(("**Byte symbols", &["<epsilon>"][..]))] {
        let file =
            File { symbols: [input, words], ..File::chain(&[(0xC3, 1, 0.0), (0xA9, 0, 1.0)]) };
        folder.write("f.fst", file.bytes());
        assert_eq!(folder.run(F, &["é"]), ["café"]);
    }
    folder.write("f.fst", File { symbols: [words; 2], ..File::chain(&[(7, 0, 0.0)]) }.bytes());
    assert!(folder.error(F).message().contains("state 0 of f.fst has the label 7"));
}

#[test]
fn an_archive_needs_a_name_if_it_has_several_entries() {
    let other = File { is_const: true, ..File::chain(&[(97, 122, 1.0)]) };
    let folder = Folder::with("f.far", archive(&[("LOOP", &looped()), ("OTHER", &other)]));
    assert_eq!(
        folder.run(r#"cheapest(fst("f.far", "OTHER") fst("f.far", "LOOP"))"#, &["aa"]),
        ["zx"]
    );
    for call in [r#"fst("f.far")"#, r#"fst("f.far", "loop")"#] {
        assert!(folder.error(call).to_string().contains("LOOP, OTHER"), "{call}");
    }
    folder.write("f.far", archive(&[("OTHER", &other)]));
    assert_eq!(folder.run(r#"cheapest(fst("f.far"))"#, &["a"]), ["z"]);
    folder.write("f.fst", other.bytes());
    assert!(folder.error(r#"fst("f.fst", "OTHER")"#).message().contains("not an archive"));
}

#[test]
fn other_types_and_files_are_refused_by_name() {
    let renamed = |old: &str, new: &str| {
        let bytes = looped().bytes();
        let at = bytes.windows(old.len()).position(|window| window == old.as_bytes()).unwrap();
        [
            &bytes[..at - 4],
            &(new.len() as u32).to_le_bytes(),
            new.as_bytes(),
            &bytes[at + old.len()..],
        ]
        .concat()
    };
    let edited = |at: usize, bytes: &[u8]| {
        let mut file = looped().bytes();
        file[at..at + bytes.len()].copy_from_slice(bytes);
        file
    };
    for (file, words) in [
        (renamed("vector", "compact_acceptor"), "the type `compact_acceptor`"),
        (renamed("standard", "log64"), "the type `log64`"),
        (edited(26, &[9]), "version 9"),
        (edited(42, &[5]), "starts in state 5"),
        (edited(50, &(1u64 << 60).to_le_bytes()), "promises 1152921504606846976 states"),
        (edited(70, &[0xFF; 8]), "promises -1 arcs"),
        (edited(86, &f32::NAN.to_le_bytes()), "the cost NaN"),
        (edited(90, &[3]), "leads to state 3"),
        ([looped().bytes(), vec![0; 3]].concat(), "3 bytes follow"),
        (b"0 1 97 98\n1\n".to_vec(), "is text"),
        (b"version https://git-lfs.github.com/spec/v1".to_vec(), "Git LFS"),
        (Vec::new(), "is empty"),
    ] {
        let error = Folder::with("f.fst", file).error(F);
        assert!(error.message().contains(words) && error.message().contains("f.fst"), "{error}");
    }
}

#[test]
fn a_file_that_is_cut_short_or_changed_is_read_or_refused() {
    let symbols = [Some(("t", &["<eps>", "a"][..])), None];
    let named = File { symbols, is_const: true, ..File::chain(&[(1, 120, 1.0)]) };
    let (whole, folder) = (archive(&[("A", &looped()), ("B", &named)]), Folder::new());
    let (grammar, mut refused) = (folder.grammar(r#"cheapest(fst("f.far", "B"))"#), 0);
    for at in 0..whole.len() {
        folder.write("f.far", &whole[..at]);
        assert_eq!(grammar.compile().unwrap_err().diagnostics()[0].code(), ErrorCode::File, "{at}");
        folder.write("f.far", [&whole[..at], &[whole[at] ^ 0xC1], &whole[at + 1..]].concat());
        refused += usize::from(grammar.compile().is_err());
    }
    assert!((100..whole.len()).contains(&refused), "{refused} of {}", whole.len());
}

#[test]
fn the_costs_of_text_files_add_up_only_inside_cheapest() {
    let folder = Folder::with("f.att", "0 0 a x 2\n0 1 a y 1\n1 0 a <eps> 2.5\n0\n");
    assert_eq!(folder.run(r#"let f = att("f.att"); cheapest(f)"#, &["aa"]), ["y"]);
    assert!(folder.error(r#"att("f.att")"#).to_string().contains("cheapest(att("));
    // Alone these costs decide nothing, but beside another alternative they do.
    folder.write("even.att", "0 0 a x 1\n0\n");
    let beside = r#"cheapest(att("even.att") | 'a'* :'y' cost(2.5))"#;
    assert_eq!(folder.run(beside, &["aa", "aaa"]), ["xx", "y"]);

    folder.write("f.tsv", "ab\tlong\t1.5\na\tA\t1.0\nb\tB\t-1\n");
    for table in [r#"string_file("f.tsv")"#, r#"dict("f.tsv", costs = 3)"#] {
        assert_eq!(folder.run(&format!("cheapest({table}*)"), &["ab"]), ["AB"]);
        assert_eq!(folder.warnings(&format!("cheapest(ignore_case({table})*)")), []);
        let whole = format!("cheapest({table} | 'b':'!' cost(-1.5) | 'a':'!' cost(1.5))");
        assert_eq!(folder.run(&whole, &["a", "b"]), ["A", "!"]);
    }
}

#[test]
fn a_dict_reads_costs_from_any_column() {
    let folder = Folder::with("f.csv", "word,cost\nno,2\nnow,1\nhere, 1\nwhere,1e1\nnowhere,inf\n");
    let split = |options| format!(r#"cheapest((copy(dict("f.csv", {options})):" ")*)"#);
    assert_eq!(folder.run(&split("costs = 2, skip = 1"), &["nowhere"]), ["now here "]);
    let header = folder.error(&split("costs = 2"));
    assert!(
        place(&header) == "file f.csv:1" && header.to_string().contains("`skip = 1`"),
        "{header}"
    );
    assert!(folder.errors(&split("costs = 3")).to_string().contains("no column 3"));
    folder.write("g.tsv", "2\tx\ta\n1\ty\ta\n");
    assert_eq!(folder.run(r#"dict("g.tsv", costs = 1, columns = (3, 2))"#, &["a"]), ["y"]);
}
