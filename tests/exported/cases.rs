//! A grammar for each engine and for each shape that the speed layout treats apart.

/// A grammar, an input and its output. Repeating the input repeats the output.
pub const FUNCTIONS: [(&str, &str, &str); 9] = [
    // Over 2,000 states, which is a large scanner.
    (
        r#"replace('a'{230}:'0' | 'b'{230}:'1' | 'c'{230}:'2' | 'd'{230}:'3' | 'e'{230}:'4'
            | 'f'{230}:'5' | 'g'{230}:'6' | 'h'{230}:'7' | 'i'{230}:'8' | "north":"N" | "south":"S")"#,
        "north by southwest ",
        "N by Swest ",
    ),
    (
        r#"replace('<':"&lt;" | '&':"&amp;")"#,
        "if a < b, then R&D wins; ",
        "if a &lt; b, then R&amp;D wins; ",
    ),
    (r#"replace("he":"1" | "hers":"2" | "she":"3" | "é":"")"#, "ushers hers her é ", "u3rs 2 1r  "),
    (
        r#"replace((!after('a'..='z') "one" !before('a'..='z')):"1")"#,
        "one bone ones ",
        "1 bone ones ",
    ),
    (r#"('a':'b' | 'b':'a' | copy([^'a' | 'b']))*"#, "abc é ", "bac é "),
    (r#"('щ':"shch" | 'и':"i" | ' ':"")*"#, "щи и", "shchii"),
    (
        r#"(copy('a'..='z' .) ('!':"a long exclamation" | copy('?')))*"#,
        "aé!b𝄞?",
        "aéa long exclamationb𝄞?",
    ),
    (r#"replace(copy('0'..='9'):"," before(('0'..='9'{3})+ ' '))"#, "1234567 12 ", "1,234,567 12 "),
    (
        r#"copy(.* 'a' .{29}) 'b':"b" copy(.*)"#,
        "a-----------------------------b",
        "a-----------------------------b",
    ),
];

pub const LAYOUTS: [&str; 2] = ["speed", "size"];

pub const BYTES: &str = r#"#![bytes] replace(b'\xC0':b"\xDB\xDC")"#;

pub const RELATION: &str = r#""axes":"axe" | "axes":"axis" 1"#;

pub const TAPES: &str = "#![tapes(input = (letter tone)*, output = (letter mark)*)]
    let letter = 'a'..='z'; let tone = '1'..='2'; let mark = ['-' | '/'];
    (copy(letter) ('1':'-' | '2':'/'))*";
