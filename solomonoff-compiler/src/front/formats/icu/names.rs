//! The names of transforms: `Source-Target/Variant`, in any case.

use std::fmt;

#[derive(Clone, Debug)]
pub(super) struct Name {
    /// `Any` if it was left out.
    pub source: String,
    pub target: String,
    pub variant: String,
}

/// The built-in transforms whose opposite is not their name turned round.
const OPPOSITES: [(&str, &str); 11] = [
    ("Null", "Null"),
    ("Remove", "Null"),
    ("Lower", "Upper"),
    ("Upper", "Lower"),
    ("Title", "Lower"),
    ("NFC", "NFD"),
    ("NFD", "NFC"),
    ("NFKC", "NFKD"),
    ("NFKD", "NFKC"),
    ("FCC", "NFD"),
    ("FCD", "FCD"),
];

impl Name {
    pub fn new(written: &str) -> Name {
        let (pair, variant) = written.split_once('/').unwrap_or((written, ""));
        let (source, target, variant) = match (pair.split_once('-'), variant.split_once('-')) {
            (Some((source, target)), _) => (source, target, variant),
            (None, Some((variant, target))) => (pair, target, variant),
            (None, None) => ("", pair, variant),
        };
        let source = if source.is_empty() { "Any" } else { source };
        Name { source: source.into(), target: target.into(), variant: variant.into() }
    }

    pub fn is_from_any(&self) -> bool {
        self.source.eq_ignore_ascii_case("Any")
    }

    /// The name of the other direction.
    pub fn opposite(self) -> Name {
        match OPPOSITES.iter().find(|(name, _)| name.eq_ignore_ascii_case(&self.target)) {
            Some((_, opposite)) if self.is_from_any() => {
                Name { target: (*opposite).into(), ..self }
            }
            _ => Name { source: self.target, target: self.source, variant: self.variant },
        }
    }

    /// The same for every way of writing it.
    pub fn key(&self) -> String {
        self.to_string().to_lowercase()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let slash = if self.variant.is_empty() { "" } else { "/" };
        write!(f, "{}-{}{slash}{}", self.source, self.target, self.variant)
    }
}
