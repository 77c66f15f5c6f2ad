//! Escapes and encodings, where single bytes grow.

use crate::job::{Job, job};
use crate::kit::{byte_table, memchr};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use solomonoff_benches::contender::Contender;
use solomonoff_benches::{Result, peers};

pub const RESERVED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

#[rustfmt::skip]
pub fn jobs() -> Vec<Job> {
    let json = |name, file| job!(name, file, { include("grammars/json.solo") },
        [Contender::bytes("json-escape-simd", |input, out| json_escape_simd::escape_into(input, out))]);
    let html = |name, file| job!(name, file, { include("grammars/escape.solo") }, html());
    let percent = |name, file| job!(name, file, {
        #![bytes]
        replace(:"%" except(include("grammars/hex-byte.solo"), regex("[A-Za-z0-9._~-]")))
    }, [
        Contender::new("percent-encoding", |input, out| out.extend(utf8_percent_encode(input, RESERVED))),
        percent_without_branches(),
    ]);
    vec![
        json("json-prose", "english.txt"),
        json("json-markup", "page.html"),
        json("json-russian", "russian.txt"),
        html("html-prose", "english.txt"),
        html("html-markup", "page.html"),
        percent("percent-prose", "english.txt"),
        percent("percent-chinese", "chinese.txt"),
        job!("percent-decode", "queries.txt", {
            #![bytes]
            replace("%" ignore_case(inverse(include("grammars/hex-byte.solo"))))
        }, [Contender::bytes("percent-encoding", |input, out| out.extend(percent_decode_str(input)))])
        .by_line(),
        job!("hex", "server.log", { #![bytes] include("grammars/hex-byte.solo")* }, [
            Contender::new("hex-simd", |input, out| {
                hex_simd::encode_append(input, out, hex_simd::AsciiCase::Upper);
            }),
        ]),
        job!("sql-quotes", "english.txt", { replace('\'':"''") }, [memchr(b'\'', "''")]),
        job!("csv-quotes", "page.html", { replace('"':"\"\"") }, [memchr(b'"', "\"\"")]),
        job!("regex", "source.py.txt", { replace(:'\\' copy(regex(r"[\\.+*?()|\[\]{}^$]"))) }, [
            byte_table(|byte| {
                br"\.+*?()|[]{}^$".contains(&byte).then(|| format!("\\{}", char::from(byte)))
            }),
        ]),
        job!("latex", "source.py.txt", { replace(:'\\' copy(['#' | '$' | '%' | '&' | '_' | '{' | '}'])) }, [
            byte_table(|byte| b"#$%&_{}".contains(&byte).then(|| format!("\\{}", char::from(byte)))),
        ]),
    ]
}

pub fn html() -> Result<Vec<Contender>> {
    let mut peers = peers::escape()?;
    peers.push(Contender::bytes("escape-simd", |input, out| {
        escape_simd::html::escape_html_into(input, out).expect("the input fits in memory");
    }));
    Ok(peers)
}

/// Writes four bytes for each one read, and moves on by as many as count.
fn percent_without_branches() -> Contender {
    let table: [_; 256] = std::array::from_fn(|byte| {
        let (byte, digits) = (byte as u8, b"0123456789ABCDEF");
        if byte.is_ascii_alphanumeric() || b"._~-".contains(&byte) {
            [byte, 0, 0, 1]
        } else {
            [b'%', digits[usize::from(byte >> 4)], digits[usize::from(byte & 15)], 3]
        }
    });
    Contender::bytes("branch-free loop", move |input, out| {
        let mut length = out.len();
        out.resize(length + 3 * input.len() + 1, 0);
        let room = out.as_mut_slice();
        for byte in input.bytes() {
            let entry = &table[usize::from(byte)];
            room[length..length + 4].copy_from_slice(entry);
            length += usize::from(entry[3]);
        }
        out.truncate(length);
    })
}
