//! The characters that `[:name:]` and `\p{name=value}` stand for.

use crate::diagnostic::ErrorCode;
use crate::program::transform::Ranges;
use crate::unicode;
use unicode_normalization::char::canonical_combining_class;

/// The names of combining classes, short and long, other than `CCC10` and the like.
const COMBINING_CLASSES: [(u8, &str, &str); 21] = [
    (0, "nr", "notreordered"),
    (1, "ov", "overlay"),
    (6, "hanr", "hanreading"),
    (7, "nk", "nukta"),
    (8, "kv", "kanavoicing"),
    (9, "vr", "virama"),
    (200, "atbl", "attachedbelowleft"),
    (202, "atb", "attachedbelow"),
    (214, "ata", "attachedabove"),
    (216, "atar", "attachedaboveright"),
    (218, "bl", "belowleft"),
    (220, "b", "below"),
    (222, "br", "belowright"),
    (224, "l", "left"),
    (226, "r", "right"),
    (228, "al", "aboveleft"),
    (230, "a", "above"),
    (232, "ar", "aboveright"),
    (233, "db", "doublebelow"),
    (234, "da", "doubleabove"),
    (240, "is", "iotasubscript"),
];

/// What ICU has beyond Unicode's own properties, after UTS #18.
const POSIX: [(&str, &[&str], &[&str]); 5] = [
    ("alnum", &["alphabetic", "nd"], &[]),
    ("blank", &["zs", "tab"], &[]),
    ("graph", &["assigned"], &["whitespace", "cc"]),
    ("print", &["graph", "zs"], &[]),
    ("xdigit", &["nd", "hexdigit"], &[]),
];

/// The keys of `key=value` that `regex-syntax` has the data of.
const ENUMERATED: &str = "gc generalcategory sc script scx scriptextensions age gcb \
    graphemeclusterbreak wb wordbreak sb sentencebreak";

const SUPPORTED: &str = "categories, scripts, blocks, ages, combining classes, the three kinds of \
    break and most binary properties are supported";

/// Why a property has no characters: the kind of error, its message and its help.
pub(super) type Refusal = (ErrorCode, String, &'static str);

pub(super) fn lookup(written: &str) -> Result<Ranges, Refusal> {
    let unknown = |what: String| (ErrorCode::Undefined, what, SUPPORTED);
    let Some((key, value)) = written.split_once('=') else {
        let found = bare(&loose(written));
        return found.ok_or_else(|| unknown(format!("there is no property `{}`", written.trim())));
    };
    let (name, wanted) = (loose(key), loose(value));
    let found = match &name[..] {
        "ccc" | "canonicalcombiningclass" => combining_class(&wanted),
        "blk" | "block" => block(&wanted),
        "gc" | "generalcategory" if ["cs", "surrogate", "l&"].contains(&&wanted[..]) => {
            bare(&wanted)
        }
        _ if ENUMERATED.split(' ').any(|known| known == name) => class(&format!("{name}={wanted}")),
        _ => match (bare(&name), &wanted[..]) {
            (Some(ranges), "y" | "yes" | "t" | "true") => Some(ranges),
            (Some(ranges), "n" | "no" | "f" | "false") => Some(ranges.complement()),
            _ => {
                let message = format!("the property `{}` is not supported", key.trim());
                return Err((ErrorCode::Unsupported, message, SUPPORTED));
            }
        },
    };
    found.ok_or_else(|| unknown(format!("`{}` has no value `{}`", key.trim(), value.trim())))
}

/// Names are compared without case, spaces, `_` and `-`.
fn loose(name: &str) -> String {
    name.replace(|c: char| c.is_whitespace() || c == '_' || c == '-', "").to_ascii_lowercase()
}

fn bare(name: &str) -> Option<Ranges> {
    let Some((_, with, without)) = POSIX.iter().find(|posix| posix.0 == name) else {
        return match name {
            "cs" | "surrogate" => Some(Ranges::default()),
            "l&" => class("lc"),
            _ => class(name),
        };
    };
    let union = |names: &[&str]| {
        let part = |&name| if name == "tab" { Some(Ranges::of(['\t'])) } else { bare(name) };
        names.iter().filter_map(part).fold(Ranges::default(), |all, part| all.union(&part))
    };
    Some(union(with).without(&union(without)))
}

fn class(query: &str) -> Option<Ranges> {
    let is_plain = query.chars().all(|c| c.is_ascii_alphanumeric() || c == '=' || c == '.');
    let parsed = regex_syntax::parse(&format!("\\p{{{query}}}")).ok().filter(|_| is_plain)?;
    Some(Ranges::new(unicode::ranges(&unicode::updated(unicode::characters(&parsed)))))
}

fn combining_class(value: &str) -> Option<Ranges> {
    let named = COMBINING_CLASSES.iter().find(|class| class.1 == value || class.2 == value);
    let wanted = named.map(|it| it.0).or_else(|| value.trim_start_matches("ccc").parse().ok())?;
    // Only a mark has a class other than 0.
    let marks = class("m")?;
    let having = |test: &dyn Fn(u8) -> bool| {
        Ranges::of(marks.characters().filter(|&mark| test(canonical_combining_class(mark))))
    };
    Some(match wanted {
        0 => having(&|class| class != 0).complement(),
        _ => having(&|class| class == wanted),
    })
}

/// Blocks start at multiples of 16. Their short names mostly drop what follows "and".
fn block(value: &str) -> Option<Ranges> {
    let value = match value {
        "ascii" => "basiclatin",
        "latin1" | "latin1sup" => "latin1supplement",
        "cjk" => "cjkunifiedideographs",
        "jamo" => "hanguljamo",
        "hangul" => "hangulsyllables",
        "diacriticals" => "combiningdiacriticalmarks",
        other => other,
    };
    let mut at = 0;
    while at <= char::MAX.into() {
        let Some(block) = char::from_u32(at).and_then(unicode_blocks::find_unicode_block) else {
            at += 16;
            continue;
        };
        let name = block.name();
        let short = name.split(" and ").next().unwrap_or(name).replace("Extended", "Ext");
        if loose(name) == value || loose(&short.replace("Extensions", "Ext")) == value {
            return Some(Ranges::new(vec![(block.start(), block.end())]));
        }
        at = block.end() + 1;
    }
    None
}
