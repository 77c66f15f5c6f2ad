//! Turns a file's bytes into text. Only an encoding that the file marks is decoded: a guess
//! between code pages would silently change a table.

/// Why bytes are not text.
#[derive(Debug)]
pub(super) struct Undecodable {
    /// The text as far as it can be read, to show in the error.
    pub text: String,
    /// The offset in `text` of the first problem.
    pub at: usize,
    /// Completes "the file …".
    pub cause: String,
}

/// The text, with no byte order mark at its start.
pub(super) fn decode(bytes: Vec<u8>) -> Result<String, Undecodable> {
    let whole = |cause: &str| Undecodable { text: String::new(), at: 0, cause: cause.into() };
    let mut text = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(whole("is UTF-32")),
        [0xFF, 0xFE, ..] => utf16(&bytes[2..], u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] => utf16(&bytes[2..], u16::from_be_bytes)?,
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err(whole("is a workbook or an archive, not text"));
        }
        [0x89, b'S', b'O', b'L', b'T', ..] => {
            return Err(whole("is a saved table, which is opened by a name that ends in .solt"));
        }
        [0x1F, 0x8B, ..] => return Err(whole("is compressed with gzip")),
        _ if looks_wide(&bytes) => {
            return Err(whole("is full of NUL bytes, as UTF-16 or UTF-32 with no byte order mark is"));
        }
        _ => String::from_utf8(bytes).map_err(|error| {
            let (bytes, valid) = (error.as_bytes(), error.utf8_error().valid_up_to());
            let mark = if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
            let cause = format!(
                "is not UTF-8: it has the byte 0x{:02X}, as a legacy code page such as Windows-1252 would",
                bytes[valid]
            );
            let text = String::from_utf8_lossy(&bytes[mark..]).into_owned();
            Undecodable { text, at: valid - mark, cause }
        })?,
    };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let broken = |text: String| Undecodable {
        at: text.len(),
        text,
        cause: "is marked as UTF-16 but has half a character".into(),
    };
    for decoded in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        match decoded {
            Ok('\u{fffe}') if text.ends_with(['\n', '\r']) => {
                let cause = "changes its byte order, as two kinds of UTF-16 do when joined".into();
                return Err(Undecodable { at: text.len(), text, cause });
            }
            Ok(c) => text.push(c),
            Err(_) => return Err(broken(text)),
        }
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(broken(text)) }
}

/// Unmarked UTF-16 is often valid UTF-8 too. What gives it away is a NUL beside every tab and
/// line break or, if there is none, in nearly every character. Text that merely mentions NUL has
/// neither.
fn looks_wide(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(4096)];
    let nuls = sample.iter().filter(|&&byte| byte == 0).count();
    if nuls < 2 {
        return false;
    }
    let beside_nul = |at: usize| bytes.get(at + 1) == Some(&0) || at > 0 && bytes[at - 1] == 0;
    let mut separators = (0..sample.len()).filter(|&at| b"\t\n\r".contains(&sample[at])).peekable();
    let has_pattern = match separators.peek() {
        Some(_) => separators.all(beside_nul),
        None => 5 * nuls >= 2 * sample.len(),
    };
    has_pattern || str::from_utf8(bytes).is_err()
}

/// The text with `\n` for every line ending.
pub(super) fn unify_line_endings(text: String) -> String {
    if !text.as_bytes().contains(&b'\r') {
        return text;
    }
    let mut pieces = text.split('\r');
    let mut unified = String::with_capacity(text.len());
    unified.extend(pieces.next());
    for piece in pieces {
        if !matches!(piece.as_bytes(), [b'\n', ..]) {
            unified.push('\n');
        }
        unified.push_str(piece);
    }
    unified
}
