//! Spans from an opener to a closer.

use crate::job::{Job, job};
use crate::kit::{around, regex, run_end};
use memchr::memmem::Finder;
use solomonoff_benches::contender::Contender;
use solomonoff_benches::peers::splice;

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    vec![
        job!("strip-tags", "page.html", { replace('<' [^'>']* '>') },
            [regex("<[^>]*>", "")?, between(b'<', b'>')]),
        job!("strip-colours", "server.log", { replace("\x1b[" ['0'..='9' | ';']* 'm') }, [
            regex(r"\x1b\[[0-9;]*m", "")?,
            around(0x1b, |text, at| Some((at..colour_end(text, at)?, ""))),
            Contender::new("match_indices loop", |input, out| {
                let starts = input.match_indices('\x1b').map(|(at, _)| at);
                let edits = starts.filter_map(|at| Some((at..colour_end(input.as_bytes(), at)?, "")));
                splice(input, edits, out);
            }),
        ]),
        job!("scripts", "page.html", {
            replace("<script" except(.*, .* "</script>" .*) "</script>")
        }, [regex("(?s)<script.*?</script>", "")?, between_literals("<script", "</script>", "")]),
        job!("comments", "source.py.txt", { replace('#' [^'\n']*) }, [
            regex("#[^\n]*", "")?,
            around(b'#', |text, at| {
                let end = memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |gap| at + gap);
                Some((at..end, ""))
            }),
        ]),
        job!("strings", "source.py.txt", { replace(regex(r#""([^"\\\n]|\\.)*""#):"S") },
            [regex(r#""(?:[^"\\\n]|\\.)*""#, "S")?]),
        job!("classes", "page.html", { replace(" class=\"" [^'"']* '"') },
            [regex(r#" class="[^"]*""#, "")?, between_literals(" class=\"", "\"", "")]),
        job!("docstrings", "source.py.txt", { replace(shortest("\"\"\"" .* "\"\"\""):"D") },
            [regex(r#"(?s)""".*?""""#, "D")?, between_literals("\"\"\"", "\"\"\"", "D")]),
        job!("russian-asides", "russian.txt", { replace('(' [^')']* ')') },
            [regex(r"\([^)]*\)", "")?, between(b'(', b')')]),
        job!("chinese-titles", "chinese.txt", { replace('《' [^'》']* '》':"<title>") },
            [regex("《[^》]*》", "<title>")?, between_literals("《", "》", "<title>")]),
        job!("templates", "source.py.txt", { replace('{' regex("[a-z_]+") '}':"?") }, [
            regex(r"\{[a-z_]+\}", "?")?,
            around(b'{', |text, at| {
                let end = run_end(text, at + 1, |byte| byte.is_ascii_lowercase() || *byte == b'_');
                (end > at + 1 && text.get(end) == Some(&b'}')).then_some((at..end + 1, "?"))
            }),
        ]),
        job!("code-spans", "page.html", { replace(shortest("<code" .* "</code>"):"C") },
            [regex("(?s)<code.*?</code>", "C")?, between_literals("<code", "</code>", "C")]),
    ]
}

#[inline]
fn colour_end(text: &[u8], escape: usize) -> Option<usize> {
    text.get(escape + 1).filter(|&&byte| byte == b'[')?;
    let last = run_end(text, escape + 2, |byte| byte.is_ascii_digit() || *byte == b';');
    (text.get(last) == Some(&b'm')).then_some(last + 1)
}

fn between(opener: u8, closer: u8) -> Contender {
    around(opener, move |text, at| Some((at..at + memchr::memchr(closer, &text[at..])? + 1, "")))
}

fn between_literals(opener: &'static str, closer: &'static str, with: &'static str) -> Contender {
    let (openers, closers) = (Finder::new(opener), Finder::new(closer));
    Contender::new("memmem loop", move |input, out| {
        let (text, mut end) = (input.as_bytes(), 0);
        let spans = std::iter::from_fn(|| {
            let start = end + openers.find(&text[end..])?;
            let inside = start + opener.len();
            end = inside + closers.find(&text[inside..])? + closer.len();
            Some((start..end, with))
        });
        splice(input, spans, out);
    })
}
