//! CLDR's wrapping: a `<transform>` with its names, and the rules in its `<tRule>`s.

use super::scanner::RuleText;
use crate::diagnostic::source::{FileId, Span};
use crate::diagnostic::{ErrorCode, Fault};
use std::collections::HashMap;
use xmlparser::{ElementEnd, Reference, StrSpan, Stream, Token, Tokenizer};

/// The attributes of a `<transform>`.
#[derive(Default)]
pub(super) struct Header {
    attributes: HashMap<String, String>,
    span: Span,
}

impl Header {
    pub fn get(&self, attribute: &str) -> &str {
        self.attributes.get(attribute).map_or("", String::as_str)
    }

    pub fn goes(&self, backward: bool) -> bool {
        self.get("direction") != if backward { "forward" } else { "backward" }
    }

    pub fn check_direction(&self, backward: bool) -> Result<(), Fault> {
        if self.goes(backward) {
            return Ok(());
        }
        let message = format!("this transform goes only {}", self.get("direction"));
        let help = if backward { "remove `backward = true`" } else { "add `backward = true`" };
        Err(Fault::new(ErrorCode::Unsupported, self.span, message).help(help))
    }
}

/// No rule starts like this: a rule that starts with `<` has a pattern after it.
pub(super) fn looks_like(text: &str) -> bool {
    ["<?xml", "<!--", "<!DOCTYPE", "<supplementalData"]
        .iter()
        .any(|it| text.trim_start().starts_with(it))
}

/// Reads no further than the first `<transform …>`.
pub(super) fn header(text: &str) -> Option<Header> {
    let mut header: Option<Header> = None;
    for token in Tokenizer::from(text) {
        match (token.ok()?, &mut header) {
            (Token::ElementStart { local, .. }, None) if local == "transform" => {
                header = Some(Header::default());
            }
            (Token::Attribute { local, value, .. }, Some(header)) => {
                header.attributes.insert(local.to_string(), value.to_string());
            }
            (_, Some(_)) => break,
            (_, None) => {}
        }
    }
    header
}

pub(super) fn read(text: &str, file: FileId) -> Result<(Header, RuleText), Fault> {
    let place = |part: StrSpan<'_>| Span::new(file, part.start(), part.end());
    let broken = |span, what: String| {
        Fault::new(ErrorCode::Syntax, span, format!("this is not well-formed XML: {what}"))
    };
    let (mut rules, mut open, mut transform) = (RuleText::new(file), Vec::new(), None);
    let mut has_rules = false;
    for token in Tokenizer::from(text) {
        let in_rules = open.last().is_some_and(|name: &StrSpan<'_>| *name == "tRule");
        match token.map_err(|error| misread(text, file, error, in_rules))? {
            Token::ElementStart { span, .. } if in_rules => {
                return Err(broken(place(span), "a tag stands among the rules".into()).help(ESCAPE));
            }
            Token::ElementStart { local, span, .. } => {
                if local == "transform" && transform.replace(place(span)).is_some() {
                    let fault =
                        Fault::new(ErrorCode::Unsupported, place(span), "a second `<transform>`");
                    return Err(fault.help("give each transform a file of its own"));
                }
                has_rules |= local == "tRule";
                open.push(local);
            }
            Token::ElementEnd { end: ElementEnd::Empty, .. } => drop(open.pop()),
            Token::ElementEnd { end: ElementEnd::Close(_, name), span } => {
                if let Some(start) = open.pop().filter(|start| start.as_str() != name.as_str()) {
                    return Err(broken(place(span), format!("expected `</{start}>`")));
                }
                if in_rules {
                    rules.push("\n", span.start());
                }
            }
            Token::Cdata { text, .. } if in_rules => rules.push(&text, text.start()),
            Token::Text { text } if in_rules => unescape(text, &mut rules).map_err(|at| {
                broken(Span::new(file, at, at + 1), "this `&` starts no entity".into()).help(ESCAPE)
            })?,
            _ => {}
        }
    }
    if let Some(&name) = open.last() {
        return Err(broken(place(name), format!("`<{name}>` is never closed")));
    }
    match (transform, header(text), has_rules) {
        (Some(span), Some(header), true) => Ok((Header { span, ..header }, rules)),
        _ => {
            let message = "this file has no `<transform>` with a `<tRule>`";
            let span = transform.unwrap_or(Span::new(file, 0, 0));
            Err(Fault::new(ErrorCode::File, span, message)
                .help("CLDR keeps its transforms in common/transforms; plain rules need another extension"))
        }
    }
}

const ESCAPE: &str = "write `&lt;` and `&amp;`, or put the rules between `<![CDATA[` and `]]>`";

fn misread(text: &str, file: FileId, error: xmlparser::Error, in_rules: bool) -> Fault {
    let (row, column) = (error.pos().row as usize, error.pos().col as usize);
    let line: usize = text.split_inclusive('\n').take(row - 1).map(str::len).sum();
    let at = line + text[line..].chars().take(column - 1).map(char::len_utf8).sum::<usize>();
    let message = format!("this is not well-formed XML: {error}");
    let fault = Fault::new(ErrorCode::Syntax, Span::new(file, at, at + 1), message);
    if in_rules { fault.help(ESCAPE) } else { fault }
}

/// Appends text with its entities replaced, or returns the place of a broken one.
fn unescape(text: StrSpan<'_>, rules: &mut RuleText) -> Result<(), usize> {
    let mut stream = Stream::from(text.as_str());
    while !stream.at_end() {
        let plain = stream.consume_bytes(|_, byte| byte != b'&');
        rules.push(&plain, text.start() + plain.start());
        if !stream.at_end() {
            let at = text.start() + stream.pos();
            let Ok(Reference::Char(character)) = stream.consume_reference() else { return Err(at) };
            rules.push(character.encode_utf8(&mut [0; 4]), at);
        }
    }
    Ok(())
}
