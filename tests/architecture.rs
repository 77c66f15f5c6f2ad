//! Imports go one way: no module of the compiler or the runtime depends on one that depends on it.
//!
//! A folder counts as one module to its neighbours. A module and its own parts may use each other.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A path from the crate's root.
type Name = Vec<String>;
type Modules = BTreeMap<Name, Module>;

struct Module {
    /// Every path in its file.
    mentions: Vec<Name>,
    /// Those of its `use` items, which it may pass on.
    uses: Vec<Name>,
}

fn read_folder(folder: &Path, prefix: &[String], sources: &mut Vec<(Name, String)>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let is_own = ["mod", "lib", "main"].contains(&&*stem);
        let name = Name::from_iter(prefix.iter().cloned().chain((!is_own).then_some(stem)));
        if path.is_dir() {
            read_folder(&path, &name, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.push((name, fs::read_to_string(&path).unwrap()));
        }
    }
}

/// Every `a::b::c` among some tokens, with `a::{b, c}` as two.
fn paths(tokens: TokenStream, prefix: &[String], found: &mut Vec<Name>) {
    let (mut path, mut goes_on) = (prefix.to_vec(), true);
    for token in tokens {
        match token {
            TokenTree::Punct(mark) if mark.as_char() == ':' && !path.is_empty() => {
                goes_on |= mark.spacing() == Spacing::Joint;
            }
            TokenTree::Ident(word) if goes_on => {
                path.push(word.to_string());
                goes_on = false;
            }
            TokenTree::Group(group) if goes_on && group.delimiter() == Delimiter::Brace => {
                paths(group.stream(), &std::mem::replace(&mut path, prefix.to_vec()), found);
            }
            other => {
                found.push(std::mem::replace(&mut path, prefix.to_vec()));
                goes_on = !matches!(other, TokenTree::Ident(_));
                match other {
                    TokenTree::Ident(word) => path.push(word.to_string()),
                    TokenTree::Group(group) => paths(group.stream(), &[], found),
                    _ => {}
                }
            }
        }
    }
    found.push(path);
}

fn modules(sources: &[(Name, String)]) -> Modules {
    let absolute = |module: &Name, path: Name| {
        let ups = path.iter().take_while(|part| *part == "super").count();
        match path.first()?.as_str() {
            "crate" => Some(path[1..].to_vec()),
            _ if path.len() == 1 => None,
            _ => Some([&module[..module.len().checked_sub(ups)?], &path[ups..]].concat()),
        }
    };
    let mentioned = |(module, source): &(Name, String)| {
        // Unit tests may use anything.
        let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let tokens = Vec::from_iter(source.parse::<TokenStream>().unwrap());
        let items =
            tokens.split(|it| matches!(it, TokenTree::Punct(mark) if mark.as_char() == ';'));
        let is_use = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "use");
        let uses = items.flat_map(|item| item.iter().skip_while(|token| !is_use(token)));
        let [mentions, uses] = [tokens.clone(), uses.cloned().collect()].map(|tokens| {
            let mut found = Vec::new();
            paths(tokens.into_iter().collect(), &[], &mut found);
            found.into_iter().filter_map(|path| absolute(module, path)).collect()
        });
        (module.clone(), Module { mentions, uses })
    };
    let is_test = |module: &Name| module.last().is_some_and(|last| last == "tests");
    sources.iter().filter(|(module, _)| !is_test(module)).map(mentioned).collect()
}

/// The module that defines what `path` names, through any parent that passes it on.
fn home<'m>(modules: &'m Modules, path: &'m [String]) -> &'m [String] {
    let length = (0..=path.len()).rfind(|&length| modules.contains_key(&path[..length])).unwrap();
    let (module, item) = (&path[..length], path.get(length));
    let is_inside = |other: &Name| {
        other.starts_with(module) && other.get(..=length).is_some_and(|it| modules.contains_key(it))
    };
    let source = modules[module].uses.iter().find(|other| other.last() == item && is_inside(other));
    source.map_or(module, |source| home(modules, source))
}

/// The imports between neighbours that are part of a circle, or lead from one circle to another.
fn circles(modules: &Modules) -> Vec<String> {
    let mut imports = BTreeSet::new();
    for (from, module) in modules {
        for to in module.mentions.iter().map(|path| home(modules, path)) {
            if let Some(parting) = from.iter().zip(to).position(|(one, other)| one != other) {
                imports.insert((from[..=parting].join("/"), to[..=parting].join("/")));
            }
        }
    }
    loop {
        let (users, used): (BTreeSet<_>, BTreeSet<_>) = imports.iter().cloned().unzip();
        let before = imports.len();
        imports.retain(|(from, to)| used.contains(from) && users.contains(to));
        if imports.len() == before {
            return imports.iter().map(|(from, to)| format!("{from} -> {to}")).collect();
        }
    }
}

#[test]
fn there_is_no_import_circle() {
    let mut found = Vec::new();
    for folder in ["solomonoff-compiler/src", "solomonoff-runtime/src"] {
        let mut sources = Vec::new();
        read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &[], &mut sources);
        let steps = circles(&modules(&sources));
        found.extend(steps.iter().map(|step| format!("{folder}: {step}")));
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_circle_is_found_however_it_is_spelled() {
    for (back, is_circle) in [
        ("use crate::top::a::A;", true),
        ("use super::{c, a::{self, A}};", true),
        ("use super::A;", true),
        ("fn f(x: crate::A) {}", true),
        ("fn f() { super::a::g() }", true),
        ("use super::Own; // super::a", false),
    ] {
        let files = [
            ("", "pub use top::A;"),
            ("top", "pub use a::A; struct Own;"),
            ("top/a", "use super::b::B;"),
            ("top/b", back),
        ];
        let sources = files.map(|(name, text)| {
            (name.split_terminator('/').map(String::from).collect(), text.to_owned())
        });
        let expected = if is_circle { &["top/a -> top/b", "top/b -> top/a"][..] } else { &[] };
        assert_eq!(circles(&modules(&sources)), expected, "{back}");
    }
}
