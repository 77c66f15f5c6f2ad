//! `edit`: what it changes, what it keeps, and what it survives.

use crate::{Folder, solomonoff};
use std::fs;

const PETS: &str = r#"replace("cat":"dog")"#;
/// Shows each input that the grammar gets, and how often it got it.
const BRACKETS: &str = r#":"[" copy(.*) :"]""#;

impl Folder {
    fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into_owned()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("")).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

#[test]
fn the_grammar_sees_only_text() {
    let cases: [(&[&str], &[u8], &[u8]); 9] = [
        (&[], b"", b""),
        (&[], b"a\r\n\nb\rc\n\r\nd", b"[a]\r\n[]\n[b\rc]\n[]\r\n[d]"),
        (&[], b"\xEF\xBB\xBFa\n\xEF\xBB\xBF\n", b"\xEF\xBB\xBF[a]\n[\xEF\xBB\xBF]\n"),
        (&[], b"\xEF\xBB\xBF", b"\xEF\xBB\xBF"),
        (&[], b"a\xFF\xFEb\n\n\xC3\r\nc\xE2\x82", b"[a]\xFF\xFE[b]\n[]\n\xC3\r\n[c]\xE2\x82"),
        (&["--whole"], b"", b"[]"),
        (&["--whole"], b"\xEF\xBB\xBFa\r\nb\n", b"\xEF\xBB\xBF[a\r\nb\n]"),
        (&["--whole"], b"a\n\xFFb", b"[a\n]\xFF[b]"),
        (&["#![bytes]"], b"a\xFFb\r\n", b"[a\xFFb]\r\n"),
    ];
    for (options, input, expected) in cases {
        let (attributes, flags): (Vec<&str>, _) = options.iter().partition(|o| o.starts_with('#'));
        let (grammar, folder) = (attributes.concat() + BRACKETS, Folder::with(&[]));
        let call = [&["edit", "-e", &grammar][..], &flags].concat();
        let filtered = folder.run(&call, input);
        assert_eq!((filtered.status, &filtered.err[..], &filtered.bytes[..]), (0, "", expected));
        folder.write("a", input);
        assert_eq!(folder.run(&[&call[..], &["a"]].concat(), "").status, 0);
        assert_eq!(fs::read(folder.path("a")).unwrap(), expected);
    }
}

#[test]
fn lines_are_given_together_only_where_that_changes_nothing() {
    let input = "a b\r\nb\n\nab a\ra\nb \nxa";
    for (grammar, is_known) in [
        (r#"replace("ab":"x" | "a":"1\n2")"#, true),
        (r#"replace(word("a":"x" | "b":""))"#, true),
        ("('a':'x' | copy([^'a' | 'x']))*", true),
        (r#"replace(^ "b":"x")"#, false),
        (r#"replace("b":"x" $)"#, false),
        (r#"replace(after(.) "b":"x")"#, false),
        (r#"replace(("b" .):"x")"#, false),
        (r#"replace("a\r":"x" | "b\r":"x")"#, false),
        (r#"replace("a":"x") >> replace("\n":"")"#, false),
        (r#"copy(.*) :"!""#, false),
        (r#"(.:"x")*"#, false),
    ] {
        let folder = Folder::with(&[("g.solo", grammar)]);
        let plan = folder.run(&["info", "--json", "g.solo"], "").json();
        assert_eq!(plan[0]["keeps_lines_apart"], is_known, "{grammar}");
        // A stripped file has no plan, so it gets a call for each line.
        folder.run(&["build", "g.solo", "-o", "g.solt", "--strip"], "");
        let [together, apart] = ["g.solo", "g.solt"].map(|file| folder.run(&["edit", file], input));
        assert_eq!((together.status, together.out), (apart.status, apart.out), "{grammar}");
    }
}

#[test]
fn a_change_or_a_nul_may_come_after_many_blocks() {
    let filler = "é, a line\r\n".repeat(30_000);
    let (text, binary) = (format!("{filler}cat\n{filler}cat"), format!("cat\n{filler}\0"));
    let folder = Folder::with(&[("text", &text), ("binary", &binary)]);
    let ran = folder.run(&["edit", "-e", PETS, "."], "");
    assert_eq!(ran.err, "changed 1 file of 1, with 2 edits; skipped 1 binary file\n");
    assert!(folder.read("text") == text.replace("cat", "dog") && folder.read("binary") == binary);
    assert_eq!(folder.names(), ["binary", "text"]);
}

#[test]
fn edits_are_counted_on_each_line_that_changes() {
    let folder = Folder::with(&[("a", "cat cat\r\nbird\ncat\ncat"), ("pets.solo", PETS)]);
    folder.run(&["build", "pets.solo", "--strip", "-o", "pets.solt"], "").ok();
    // A stripped table knows only which lines change.
    for (grammar, edits) in [("pets.solo", 4), ("pets.solt", 3)] {
        let ran = folder.run(&["edit", grammar, "--check", "a"], "");
        assert!(ran.err.ends_with(&format!(", with {edits} edits\n")), "{ran:?}");
    }
}

#[test]
fn a_large_dictionary_is_not_tripled_to_find_its_edits_in_any_case() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut word = || String::from_iter((0..8).map(|_| random.lowercase()));
    let rows: String = (0..1000).map(|_| format!("{}\t{}\n", word(), word())).collect();
    let folder = Folder::with(&[("words.tsv", &format!("{rows}teh\tthe\nelan\télan\n"))]);
    let size = |function| {
        let grammar = format!(r#"replace(word({function}(dict("words.tsv"))))"#);
        folder.run(&["build", "-e", &grammar, "-o", "words.solt"], "").ok();
        fs::metadata(folder.path("words.solt")).unwrap().len()
    };
    let (plain, recased) = (size("ignore_case"), size("match_case"));
    assert!(2 * recased < 3 * plain, "{recased} bytes against {plain}");

    let found = folder.run(&["run", "words.solt", "--json", "--edits"], "TEH Elan, teh").json();
    let edits = serde_json::json!([
        { "input": [0, 3], "output": [0, 3] },
        { "input": [4, 8], "output": [4, 9] },
        { "input": [10, 13], "output": [11, 14] },
    ]);
    assert_eq!((&found[0]["output"], &found[0]["edits"]), (&"THE Élan, the".into(), &edits));
}

#[test]
fn a_rejected_line_stays_and_is_reported() {
    let folder = Folder::with(&[]);
    folder.write("a", b"ab\nab\xFFa7\nba");
    let ran = folder.run(&["edit", "-e", "('a':'x' | copy('b'))*", "a"], "");
    assert!(ran.status == 1 && ran.err.starts_with("a:2: input rejected at byte 4"), "{ran:?}");
    assert_eq!(fs::read(folder.path("a")).unwrap(), b"xb\nab\xFFa7\nbx");
}

#[test]
fn folders_are_searched_as_ripgrep_does() {
    let names = ["a", "sub/b", ".hidden", "sub/built", ".git/config"];
    for (flags, expected) in [
        (&[][..], "dog dog cat cat cat"),
        (&["--hidden"], "dog dog dog cat cat"),
        (&["--no-ignore"], "dog dog cat dog cat"),
        (&["sub/built"], "dog dog cat dog cat"),
    ] {
        let folder = Folder::with(&[(".gitignore", "built\n"), ("pets.solo", PETS)]);
        ["sub", ".git"].iter().for_each(|name| fs::create_dir(folder.path(name)).unwrap());
        names.iter().for_each(|name| folder.write(name, "cat"));
        assert_eq!(folder.run(&[&["edit", "pets.solo", "."], flags].concat(), "").status, 0);
        assert_eq!(names.map(|name| folder.read(name)).join(" "), expected, "{flags:?}");
        assert_eq!(folder.read("pets.solo"), PETS);
    }
}

#[test]
fn check_and_diff_write_nothing() {
    let old = "cat\r\n1\n2\n3\n4\n5\n6\n7\na cat";
    let folder = Folder::with(&[("a", old), ("b", "bird\n")]);
    let ran = folder.run(&["edit", "-e", PETS, "--check", "a", "b"], "");
    let expected = "a would change\nwould change 1 file of 2, with 2 edits\n";
    assert_eq!((ran.status, &ran.err[..]), (1, expected));
    assert_eq!(folder.run(&["edit", "-e", PETS, "--check", "b"], "").status, 0);
    let ran = folder.run(&["edit", "-e", r#"replace("cat":"d\ng")"#, "--diff", "a", "b"], "");
    let expected = "--- a\n+++ a\n@@ -1,4 +1,5 @@\n-cat\r\n+d\n+g\r\n 1\n 2\n 3\n\
        @@ -6,4 +7,5 @@\n 5\n 6\n 7\n-a cat\n\\ No newline at end of file\n\
        +a d\n+g\n\\ No newline at end of file\n";
    assert_eq!((ran.status, &ran.out[..]), (0, expected));
    assert_eq!(folder.read("a"), old);
    let ran = solomonoff(&["edit", "-e", PETS, "--check", "--diff"], "cat\n");
    assert!(ran.status == 1 && ran.out.ends_with("-cat\n+dog\n"), "{ran:?}");
}

#[test]
fn an_unreadable_path_does_not_stop_the_rest() {
    let folder = Folder::with(&[("a", "cat"), ("z", "cat")]);
    folder.run(&["edit", "-e", PETS, "a", "missing", "z"], "").fails_with("cannot read missing");
    assert_eq!([folder.read("a"), folder.read("z")], ["dog", "dog"]);
}

#[cfg(unix)]
mod on_unix {
    use super::*;
    use crate::finish;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    #[test]
    fn links_and_permissions_stay_and_no_file_is_edited_twice() {
        let folder = Folder::with(&[("script", "a"), ("empty", "")]);
        fs::set_permissions(folder.path("script"), fs::Permissions::from_mode(0o751)).unwrap();
        symlink("script", folder.path("link")).unwrap();
        let about = |name| folder.path(name).metadata().unwrap();
        let stamp = || (about("empty").ino(), about("empty").modified().unwrap());
        let before = stamp();
        assert_eq!(folder.run(&["edit", "-e", BRACKETS, "link", ".", "script"], "").status, 0);
        assert_eq!((&folder.read("script")[..], about("script").mode() & 0o777), ("[a]", 0o751));
        assert!(folder.path("link").is_symlink() && stamp() == before);
    }

    /// The limit on a file's size fails a write halfway, as a full disk does, or kills the writer.
    #[test]
    fn a_failed_write_or_a_kill_leaves_the_old_file() {
        let large = "cat\n".repeat(20_000);
        for (on_signal, status) in [("trap '' XFSZ", Some(2)), (":", None)] {
            let folder = Folder::with(&[("large", &large), ("small", "cat")]);
            let script = format!("{on_signal}; ulimit -c 0; ulimit -f 16; \"$0\" \"$@\"; exit $?");
            let call = ["-c", &script, env!("CARGO_BIN_EXE_solomonoff"), "edit", "-e", PETS, "."];
            let ran = finish(&mut folder.program("sh", &call), b"");
            assert_eq!(Some(ran.status).filter(|&status| status < 128), status, "{ran:?}");
            assert!(folder.read("large") == large);
            if status.is_some() {
                ran.fails_with("cannot write ./large");
                assert_eq!(folder.names(), ["large", "small"]);
                assert_eq!(folder.read("small"), "dog");
            }
        }
    }
}
