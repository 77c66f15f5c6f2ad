//! Finds the file that `::Name;` means, among those in the same folder.

use super::names::Name;
use super::xml::{self, Header};
use crate::diagnostic::source::Span;
use crate::diagnostic::spelling::closest;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::encoding::decode;
use crate::front::formats::files::FileName;
use std::fs;
use std::path::{Path, PathBuf};

/// A larger file is some other kind of XML, and is not opened just to see its names.
const LARGEST_INDEXED: u64 = 16 << 20;
/// Of a plain file of rules that is found by its name.
const PLAIN_EXTENSIONS: [&str; 2] = ["txt", "rules"];

/// A name, its file, and whether it goes backward through that.
type Entry = (Name, String, bool);

pub(super) struct Folder {
    path: PathBuf,
    /// As the user wrote it.
    written: PathBuf,
    /// That of the first file.
    extension: String,
    /// Made only when a name is not that of a file.
    index: Option<Vec<Entry>>,
}

impl Folder {
    pub fn of(file: &FileName) -> Folder {
        let written = Path::new(&file.written).parent().unwrap_or(Path::new("")).to_owned();
        Folder { path: file.folder().to_owned(), written, extension: file.extension(), index: None }
    }

    pub fn find(&mut self, name: &Name, span: Span) -> Result<(FileName, bool), Fault> {
        let (key, mut entries) = (name.key(), Vec::new());
        // ICU has no transform of this name either, and falls back on the Latin one.
        let key = if key == "any-ascii" { "latin-ascii".to_owned() } else { key };
        let search = |entries: &[Entry]| entries.iter().find(|entry| entry.0.key() == key).cloned();
        self.add_xml(&format!("{}-{}.xml", name.source, name.target), &mut entries);
        let Some((_, file, backward)) = search(&entries).or_else(|| search(self.index())) else {
            return Err(self.unknown(name, span));
        };
        let written = self.written.join(&file).display().to_string();
        Ok((FileName { written, path: self.path.join(file), literal: Some(span) }, backward))
    }

    fn index(&mut self) -> &[Entry] {
        if self.index.is_none() {
            let listing = fs::read_dir(&self.path).into_iter().flatten().flatten();
            let mut files: Vec<_> =
                listing.filter_map(|it| it.file_name().into_string().ok()).collect();
            files.sort();
            let (mut entries, mut by_file_name) = (Vec::new(), Vec::new());
            for file in files {
                let Some((stem, extension)) = file.rsplit_once('.') else { continue };
                let (name, extension) = (Name::new(stem), extension.to_ascii_lowercase());
                if extension == "xml" {
                    self.add_xml(&file, &mut entries);
                } else if extension == self.extension || PLAIN_EXTENSIONS.contains(&&extension[..])
                {
                    by_file_name.push((name.clone().opposite(), file.clone(), true));
                } else {
                    continue;
                }
                by_file_name.push((name, file, false));
            }
            // What a file says of itself comes first, and a file's own direction before the other.
            by_file_name.sort_by_key(|entry| entry.2);
            entries.extend(by_file_name);
            self.index = Some(entries);
        }
        self.index.as_deref().unwrap_or_default()
    }

    /// A file that cannot be read has no names.
    fn add_xml(&self, file: &str, entries: &mut Vec<Entry>) {
        let path = self.path.join(file);
        if fs::metadata(&path).is_ok_and(|it| it.is_file() && it.len() <= LARGEST_INDEXED)
            && let Some(text) = fs::read(path).ok().and_then(|bytes| decode(bytes).ok())
            && let Some(header) = xml::header(&text)
        {
            for backward in [false, true].into_iter().filter(|&backward| header.goes(backward)) {
                let names = names(&header, backward).into_iter();
                entries.extend(names.map(|name| (name, file.to_owned(), backward)));
            }
        }
    }

    fn unknown(&mut self, name: &Name, span: Span) -> Fault {
        let is_target = |entry: &Entry| entry.0.target.eq_ignore_ascii_case(&name.target);
        if name.is_from_any() && self.index().iter().any(is_target) {
            let message = format!("`{name}` picks a transform for each script at run time");
            let help =
                format!("name those that you need in turn, as in `::Greek-{};`", name.target);
            return Fault::new(ErrorCode::Unsupported, span, message).help(help);
        }
        let known: Vec<String> = self.index().iter().map(|entry| entry.0.to_string()).collect();
        let written = name.to_string();
        let first = |text: &str| text.chars().next().map(|first| first.to_ascii_lowercase());
        let alike = known.iter().map(String::as_str).filter(|it| first(it) == first(&written));
        let help = match closest(&written, alike) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => {
                format!("it is not built in, and no file in {} has that name", self.path.display())
            }
        };
        Fault::new(ErrorCode::Undefined, span, format!("there is no transform `{name}`")).help(help)
    }
}

/// A script has two names, so `Grek-Latn` with the alias `Greek-Latin` is also `Greek-Latn`.
fn names(header: &Header, backward: bool) -> Vec<Name> {
    let [source, target, variant] = ["source", "target", "variant"].map(|it| header.get(it).into());
    let own = Name { source, target, variant };
    let own = if backward { own.opposite() } else { own };
    let aliases = header.get(if backward { "backwardAlias" } else { "alias" });
    let mut names = vec![own.clone()];
    for alias in aliases.split_whitespace().map(Name::new) {
        if !alias.target.contains('-') {
            names.push(Name { source: own.source.clone(), ..alias.clone() });
            names.push(Name { target: own.target.clone(), ..alias.clone() });
        }
        names.push(alias);
    }
    names
}
