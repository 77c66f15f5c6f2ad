use super::splice::splice;
use crate::Result;
use crate::contender::Contender;

pub fn escape() -> Result<Vec<Contender>> {
    let html_escape = Contender::new("html-escape", |input, out| {
        html_escape::encode_safe_to_string(input, out);
    });
    Ok(vec![
        Contender::new("v_htmlescape", v_htmlescape::escape_string),
        Contender { respell: |output| output.replace("&#x2F;", "&#x2f;"), ..html_escape },
        Contender::new("hand-written match", by_match),
    ])
}

fn by_match(input: &str, out: &mut String) {
    let edits = input.bytes().enumerate().filter_map(|(at, byte)| {
        let entity = match byte {
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'&' => "&amp;",
            b'"' => "&quot;",
            b'\'' => "&#x27;",
            b'/' => "&#x2f;",
            _ => return None,
        };
        Some((at..at + 1, entity))
    });
    splice(input, edits, out);
}
