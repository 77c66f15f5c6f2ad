//! The starts and ends of lines.

use crate::job::{Job, job};
use crate::kit::{around, memchr, memmem, regex, run_end, run_start};
use memchr::memmem::Finder;
use solomonoff_benches::contender::Contender;
use solomonoff_benches::peers::splice;

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    vec![
        job!("crlf-to-lf", "windows.txt", { replace("\r\n":"\n") }, [
            memmem("\r\n", "\n"),
            around(b'\r', |text, at| (text.get(at + 1) == Some(&b'\n')).then_some((at..at + 1, ""))),
        ]),
        job!("lf-to-crlf", "server.log", { replace('\n':"\r\n") }, [memchr(b'\n', "\r\n")]),
        job!("quote", "russian.txt", { :"> " replace('\n':"\n> ") }, [quote()]),
        job!("trim-ends", "server.log", { replace([' ' | '\t']+ before('\n')) }, [
            regex("[ \t]+\n", "\n")?,
            around(b'\n', |text, at| {
                let start = run_start(text, at, is_blank);
                (start < at).then_some((start..at, ""))
            }),
        ]),
        job!("unindent", "source.py.txt", { replace(after('\n') [' ' | '\t']+) }, [
            regex("\n[ \t]+", "\n")?,
            around(b'\n', |text, at| Some((at + 1..run_end(text, at + 1, is_blank), ""))),
        ]),
        job!("blank-lines", "source.py.txt", { replace('\n'{3,}:"\n\n") }, [regex("\n{3,}", "\n\n")?]),
        job!("drop-comments", "source.py.txt", { replace(!after([^'\n']) [' ' | '\t']* '#' [^'\n']* '\n') },
            [regex("(?m)^[ \t]*#.*\n", "")?]),
        job!("drop-debug", "server.log", { replace(!after([^'\n']) [^'\n']* "DEBUG" [^'\n']* '\n'?) },
            [regex("(?m)^.*DEBUG.*\n?", "")?, drop_lines("DEBUG")]),
        job!("drop-imports", "source.py.txt", { replace(!after([^'\n']) ("import " | "from ") [^'\n']* '\n') },
            [regex("(?m)^(?:import |from ).*\n", "")?]),
    ]
}

#[inline]
fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

fn quote() -> Contender {
    Contender::new("memchr", |input, out| {
        out.push_str("> ");
        let ends = memchr::memchr_iter(b'\n', input.as_bytes());
        splice(input, ends.map(|at| (at + 1..at + 1, "> ")), out);
    })
}

/// Finds the literal first and its line afterwards, as `grep` does.
fn drop_lines(literal: &'static str) -> Contender {
    let finder = Finder::new(literal);
    Contender::new("memmem loop", move |input, out| {
        let (text, mut end) = (input.as_bytes(), 0);
        let lines = std::iter::from_fn(|| {
            let at = end + finder.find(&text[end..])?;
            let start = memchr::memrchr(b'\n', &text[..at]).map_or(0, |before| before + 1);
            end = memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |gap| at + gap + 1);
            Some((start..end, ""))
        });
        splice(input, lines, out);
    })
}
