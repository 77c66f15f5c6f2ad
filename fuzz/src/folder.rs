//! The temporary folder that holds every file a fuzzed grammar can name.

use solomonoff_compiler::Grammar;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{fs, process};

/// A second `limit` is an error and has no effect, so fuzzed text cannot raise this one.
const LIMIT: &[u8] = b"#![limit(states = 2000)] ";

/// Something for each built-in that takes a path to find.
const NEIGHBOURS: [(&str, &str); 6] = [
    ("f.tsv", "a\tx\nab\txy\né\t\n"),
    ("f.csv", "key,value\n\"a,b\",x\n"),
    ("f.solo", "let twice(e) = e e; let vowel = ['a' | 'e']; twice(vowel):'!'"),
    ("f.mealy", "g = 'a':'x'  f = (g | 'b')*"),
    ("f.att", "0 1 1 2 0.5\n1 2 2 0\n2\n"),
    ("f.syms", "<eps> 0\na 1\nbc 2\n"),
];

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(process::id().to_string());
    fs::create_dir_all(&folder).unwrap();
    for (name, text) in NEIGHBOURS {
        fs::write(folder.join(name), text).unwrap();
    }
    folder
});

/// Writes a file beside the grammar.
pub fn write(name: &str, contents: &[u8]) -> PathBuf {
    let path = FOLDER.join(name);
    // Some file systems flush a file that is truncated and written again.
    let _ = fs::remove_file(&path);
    fs::write(&path, contents).unwrap();
    path
}

/// A grammar in the folder, with a small budget.
pub fn grammar(text: &[u8]) -> Grammar {
    Grammar::from_file(write("main.solo", &[LIMIT, text].concat()))
}

/// Whether `.solo` or `.mealy` text mentions a way to read a file, and also has a separator, a
/// variable, or an escape that could spell either.
pub fn could_leave_folder(text: &[u8]) -> bool {
    const READERS: [&str; 9] =
        ["att", "dict", "fst", "include", "learn", "mealy", "string_file", "stringFile", "use"];
    // Without its NULs, a name in UTF-16 is the same as in UTF-8.
    let text = String::from_utf8_lossy(text).replace('\0', "");
    READERS.iter().any(|name| text.contains(name)) && text.contains(['/', '\\', '$', '<'])
}

#[test]
fn only_plain_file_names_are_let_through() {
    let utf16: Vec<u8> = "stringFile!('path':'../f')".bytes().flat_map(|byte| [byte, 0]).collect();
    assert!(could_leave_folder(&utf16));
    for text in
        [r#"use "../f";"#, r#"dict("..\x2ff")"#, r#"att("$DIR")"#, "stringFile!('path':<46 46 47>)"]
    {
        assert!(could_leave_folder(text.as_bytes()), "{text}");
    }
    assert!(!could_leave_folder(br#"dict("f.tsv")"#) && !could_leave_folder(br"'\n' $ // end"));
}
