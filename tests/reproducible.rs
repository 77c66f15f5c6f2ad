//! A table depends on the grammar alone: not on where it is, nor on the order of a hash map.

mod scratch;

use scratch::Folder;
use solomonoff_compiler::Grammar;
use std::fs;

const GRAMMARS: [&str; 8] = [
    r#"include("porter.solo")"#,
    r#"include("russian.solo")"#,
    r#"#![optimize(size)] include("numbers.solo")"#,
    r#"replace(word(ignore_case(first(dict("lemmas.tsv")))))"#,
    r#"first(dict("lemmas.tsv"))"#,
    r#"learn("samples.tsv")"#,
    r#"mealy("g.mealy") | first(att("g.att"))"#,
    r#"copy(.* 'a' .{29} 'b' .*)"#,
];

/// The exported source of each grammar, and of a relation, built in a new folder.
fn tables(subfolder: &str) -> Vec<String> {
    let folder = Folder::new();
    let write =
        |name: &str, contents: &[u8]| folder.write(&format!("{subfolder}/{name}"), contents);
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/grammars")).unwrap() {
        let entry = entry.unwrap();
        write(entry.file_name().to_str().unwrap(), &fs::read(entry.path()).unwrap());
    }
    write("samples.tsv", b"cat\tcats\ndog\tdogs\nfly\tflies\nfox\tfoxes\n");
    write("g.mealy", b"a = 'one':'1' b = 'two':'2' f = (a | b)+");
    write("g.att", b"0 1 @P.A.B@ @0@\n0 1 @P.C.D@ @0@\n1 2 ch x 1\n1 2 c y\n2 3 @R.A@ z\n2\n3\n");
    let grammar = |text: &str| Grammar::from_file(write("main.solo", text.as_bytes()));
    let mut tables = GRAMMARS.map(|text| grammar(text).compile().unwrap().to_rust()).to_vec();
    tables.push(grammar(r#"dict("lemmas.tsv")"#).compile_relation().unwrap().to_rust());
    tables
}

#[test]
fn two_folders_give_the_same_bytes() {
    for (index, (one, other)) in tables("a").iter().zip(tables("somewhere else/é")).enumerate() {
        assert!(*one == other, "{} differs", GRAMMARS.get(index).unwrap_or(&"the relation"));
    }
}
