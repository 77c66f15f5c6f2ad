//! Recognises the notations of other tools at a syntax error, and names ours.

pub(super) const REWRITE: &str = r#"a rewrite is written `"a":"b"`"#;
const STAGES: &str = "apply them in turn with `>>`, or at once with one `replace(a | b)`";

/// Help for an error between these tokens. Each side has a few, as they are spelled.
pub(super) fn advice(before: &[&str], after: &[&str]) -> Option<String> {
    let help = match (before, after) {
        ([.., "use"], ["std", ..]) => {
            "the standard grammars need no `use`: write `std::html::escape`"
        }
        ([.., "html" | "json" | "url" | "case" | "text" | "english", ":"], [":", ..]) => {
            "a standard grammar's name starts with `std::`"
        }
        ([.., "s"], ["/" | "#" | "," | "@" | "%", ..]) => {
            r#"sed's `s/a/b/g` is written `replace("a":"b")`, or `replace(regex("a"):"b")`"#
        }
        ([.., "y" | "tr"], ["/", ..]) => {
            r#"characters are mapped by `replace("a":"b" | 'c'..='e':'C'..='E')`"#
        }
        ([.., "-"], [">" | ">>", ..]) | (_, ["<", "-", ..]) => REWRITE,
        (_, [">", ..]) => r#"a rewrite is written `"a":"b"`, and stages are joined by `>>`"#,
        ([.., "-"], ["-", ">", ..]) | ([.., ":"], [":", ..]) => REWRITE,
        ([.., ")"] | [.., ")", "|"], ["," | "&" | "|", rest @ ..]) if rest.contains(&"replace") => {
            STAGES
        }
        ([] | [.., "(" | "="], ["{", _, ":" | "=", ..]) => {
            r#"a table is written `"a":"b" | "c":"d"`"#
        }
        (_, ["=", ..]) => r#"a rewrite is written `"a":"b"`, and a definition `let name = …;`"#,
        (_, ["\\", class, ..]) if class.starts_with(|c: char| c.is_ascii_alphabetic()) => {
            return Some(match class.as_bytes()[0] {
                b'n' | b'r' | b't' | b'x' | b'u' => {
                    r#"an escape goes in quotes, as in `"\n"`"#.into()
                }
                b'p' | b'P' => {
                    r#"a Unicode class goes in a pattern, as in `regex(r"\p{Lu}")`"#.into()
                }
                b'b' => r#"write `word(…)`, or a pattern: `regex(r"\b")`"#.into(),
                letter => format!(r#"a class goes in a pattern: `regex(r"\{}")`"#, letter as char),
            });
        }
        (_, ["\\", ..]) => r#"text goes in quotes, as in `"."`, and a pattern in `regex(r"…")`"#,
        ([.., "("], ["?", "=" | "!", ..]) => "look ahead with `before(…)` or `!before(…)`",
        ([.., "("], ["?", "<", "=" | "!", ..]) => "look behind with `after(…)` or `!after(…)`",
        ([.., "("], ["?", "i", ..]) => r#"write `ignore_case(…)`, or a pattern: `regex(r"(?i)…")`"#,
        ([.., "("], ["?", ..]) => r#"a group is plain `(…)`; `(?…` belongs inside `regex(r"…")`"#,
        ([.., ":" | "-" | "!" | "["], _) => return None,
        ([] | [.., "(" | "=" | "|"], ["/", ..]) => r#"a pattern is written `regex(r"…")`"#,
        (_, ["/", ..]) => r#"a rewrite is `"a":"b"`, and its contexts `after(…)` and `before(…)`"#,
        (_, ["&", ..]) => "what both read is `only(e, L)`",
        (_, ["~", ..]) => "what `L` does not read is `except(.*, L)`",
        (_, ["@", ..]) => "stages are joined by `>>`, and a capture is `name @ e`",
        ([_, ..], [",", _, ..]) => r#"alternatives are joined by `|`, and a rewrite is `"a":"b"`"#,
        _ => return None,
    };
    Some(help.into())
}
