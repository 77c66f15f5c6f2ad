//! The standard grammars, such as `std::html::escape`.
//!
//! Each is an ordinary file in this crate's `std` folder, read only when a grammar names it. Their
//! assertions are proved by the project's tests, and not in every user's build. A name that starts
//! with `_` is a part of other standard grammars, and may change.

use super::Resolver;
use crate::diagnostic::source::{SourceFile, Span};
use crate::diagnostic::spelling::closest;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::formats::rows::symbols_of;
use crate::front::syntax::ast::Name;
use crate::program::{Expr, NodeId, Table};

struct Standard {
    name: &'static str,
    text: &'static str,
    alphabets: Alphabets,
}

#[derive(PartialEq)]
enum Alphabets {
    TextOnly,
    TextOrBytes,
}

macro_rules! grammars {
    ($($module:ident :: $name:ident $alphabets:ident,)*) => {&[$(Standard {
        name: concat!("std::", stringify!($module), "::", stringify!($name)),
        text: include_str!(concat!("../../../std/", stringify!($module), "/", stringify!($name), ".solo")),
        alphabets: Alphabets::$alphabets,
    }),*]};
}

static GRAMMARS: &[Standard] = grammars! {
    html::escape TextOrBytes,
    html::unescape TextOrBytes,
    json::escape TextOrBytes,
    json::unescape TextOrBytes,
    url::encode TextOrBytes,
    url::decode TextOrBytes,
    case::lower TextOnly,
    case::upper TextOnly,
    case::fold TextOnly,
    case::_words TextOnly,
    case::snake TextOnly,
    case::kebab TextOnly,
    case::camel TextOnly,
    case::pascal TextOnly,
    text::strip_ansi TextOrBytes,
    text::strip_accents TextOnly,
    text::squeeze_spaces TextOrBytes,
    text::slug TextOnly,
    english::numbers TextOrBytes,
    english::porter TextOrBytes,
};

/// The named character references of HTML, without their `&`. It is a table, and has no file.
const ENTITIES: &str = "std::html::_entities";

fn names() -> impl Iterator<Item = &'static str> {
    GRAMMARS.iter().map(|grammar| grammar.name).filter(|name| !name.contains("::_"))
}

/// Whether a name is a path, which only the standard grammars have.
pub(super) fn is_path(name: &Name) -> bool {
    name.text.starts_with("std::")
}

impl Resolver<'_> {
    pub(super) fn standard(&mut self, name: &Name) -> Option<NodeId> {
        if name.text == ENTITIES {
            return Some(self.entities(name.span));
        }
        let Some(grammar) = GRAMMARS.iter().find(|grammar| grammar.name == name.text) else {
            return self.fail(unknown(name));
        };
        if self.program.settings.bytes && grammar.alphabets == Alphabets::TextOnly {
            let message = format!("`{}` is over text, and this grammar has `#![bytes]`", name.text);
            let fault = Fault::new(ErrorCode::Unsupported, name.span, message);
            return self.fail(fault.help("drop `#![bytes]`"));
        }
        self.standard_module(grammar.name, || SourceFile {
            name: grammar.name.into(),
            path: None,
            text: grammar.text.into(),
            loaded_at: Some(name.span),
        })
    }

    fn entities(&mut self, span: Span) -> NodeId {
        let (mut table, bytes) = (Table::default(), self.program.settings.bytes);
        for entity in &entities::ENTITIES {
            table.symbols().extend(symbols_of(&entity.entity[1..], bytes));
            let value_at = table.symbols().len();
            table.symbols().extend(symbols_of(entity.characters, bytes));
            table.end_row(value_at, 0, span);
        }
        self.add(Expr::Table(table), span)
    }
}

fn unknown(name: &Name) -> Fault {
    fn last(path: &str) -> &str {
        path.rsplit("::").next().unwrap_or_default()
    }
    let (text, module) = (&name.text[..], name.text.split("::").nth(1));
    let mut near: Vec<&str> = names().filter(|name| name.split("::").nth(1) == module).collect();
    let meant = match closest(last(text), near.iter().map(|name| last(name))) {
        Some(meant) => near.iter().copied().find(|name| last(name) == meant),
        None => names().find(|name| last(name) == last(text)),
    };
    if near.is_empty() {
        near.extend(names());
    }
    let help = match meant {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("there are `{}`", near.join("`, `")),
    };
    let message = format!("`{text}` is no standard grammar");
    Fault::new(ErrorCode::Undefined, name.span, message).help(help)
}
