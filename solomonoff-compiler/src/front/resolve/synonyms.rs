//! What other tools call the things that we have.

/// Ours, and the names that people try for it, in lower case and without underscores.
const SYNONYMS: &[(&str, &str)] = &[
    ("replace(…)", "replaceall replacen sub gsub subst substitute rewrite cdrewrite translate tr"),
    ("upper(…)", "uppercase toupper touppercase toasciiuppercase upcase uc"),
    ("lower(…)", "lowercase tolower tolowercase toasciilowercase downcase lc"),
    ("ignore_case(…)", "icase nocase caseless caseinsensitive insensitive casefold"),
    ("match_case(…)", "preservecase keepcase smartcase samecase"),
    ("delete(…)", "remove strip drop skip erase del"),
    ("copy(…)", "keep identity id same echo accep"),
    ("inverse(…)", "invert inv"),
    ("reverse(…)", "rev mirror"),
    ("regex(…)", "re regexp pattern rx"),
    ("dict(…)", "dictionary table lookup map csv tsv stringmap"),
    ("include(…)", "import load require"),
    ("before(…)", "lookahead followedby"),
    ("after(…)", "lookbehind precededby"),
    ("only(e, L)", "intersect intersection filter"),
    ("except(e, L)", "not difference minus without"),
    ("shortest(…)", "lazy nongreedy until"),
    ("word(…)", "wholeword words boundary"),
    ("f >> g", "compose chain pipe then"),
    ("a | b", "union or alt either"),
    ("e?", "optional opt maybe"),
    ("e*", "closure star many"),
    (r#""a":"b""#, "cross"),
    (r#":"text""#, "insert emit write"),
    (r#"regex(r"\d")"#, "digit"),
    (r#"regex(r"\s")"#, "space whitespace"),
    (r#"regex(r"\p{L}")"#, "letter alpha"),
    (".", "any anychar sigma"),
    (r#""""#, "epsilon eps empty"),
];

/// How we write what `name` means elsewhere.
pub(super) fn ours(name: &str) -> Option<&'static str> {
    let name = name.replace('_', "").to_lowercase();
    let row = SYNONYMS.iter().find(|(_, theirs)| theirs.split(' ').any(|theirs| theirs == name));
    row.map(|&(ours, _)| ours)
}
