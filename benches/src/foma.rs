//! The `lookup` and `words` grammars, written for foma.

use crate::Result;
use crate::inputs::Pairs;
use crate::process::scratch;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// Stands for a space in outputs, since foma's table format has no way to write one.
pub const SPACE: &str = "\x1f";

/// A one-letter name for `Table` or `Letter` would be taken for that letter.
pub const LOOKUP: &str = "Table";
pub const WORDS: &str =
    r"[\Letter | [Table | [Letter+ - Table.u]] \Letter]* ([Table | [Letter+ - Table.u]])";

pub fn is_installed() -> bool {
    Command::new("foma").arg("-v").output().is_ok()
}

/// A command that compiles `expression`, and the file that it saves the result in.
pub fn compiler(name: &str, expression: &str, table: &Pairs) -> Result<(Command, PathBuf)> {
    let [pairs, script, network] = ["txt", "foma", "bin"].map(|kind| format!("{name}.{kind}"));
    let rows = table.iter().map(|(key, value)| format!("{}\n{}\n\n", spaced(key), spaced(value)));
    fs::write(scratch(&pairs)?, rows.collect::<String>())?;

    let letters: Vec<_> = ('a'..='z').chain('A'..='Z').map(String::from).collect();
    let letters = letters.join("|");
    let steps = format!(
        "read spaced-text {pairs}\ndefine Table\ndefine Letter [{letters}];\n\
         regex {expression};\nsave stack {network}\n"
    );
    fs::write(scratch(&script)?, steps)?;

    let mut command = Command::new("foma");
    command.current_dir(scratch("")?).args(["-q", "-f", &script]);
    Ok((command, scratch(&network)?))
}

fn spaced(text: &str) -> String {
    let symbol = |symbol| match symbol {
        ' ' => SPACE.to_owned(),
        '0' => "%0".to_owned(),
        other => other.to_string(),
    };
    text.chars().map(symbol).collect::<Vec<_>>().join(" ")
}
