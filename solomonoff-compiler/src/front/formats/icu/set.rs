//! Unicode sets: `[a-z {ch} [:L:] - [aeiou] & $known $]`.

use super::properties;
use super::scanner::is_space;
use super::statement::Parser;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::transform::{EDGE, Item, Ranges, Set};
use std::sync::Arc;

enum Token {
    /// Not escaped, so it may be syntax.
    Plain(char),
    Escaped(u32),
    Set(Arc<Set>),
}

/// The tokens that a variable has yet to give, from the last. As in ICU, they are read as if they
/// stood in its place.
type Pending = Vec<Token>;

/// What an operator would apply to.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Start,
    Character(u32),
    Set,
    Other,
}

impl Parser<'_, '_> {
    /// Reads the set that starts here.
    pub(super) fn set(&mut self) -> Result<Set, Fault> {
        if self.scanner.is_at_property() {
            return self.property();
        }
        let start = self.scanner.at;
        self.scanner.take();
        self.nested(start, |parser| parser.members(start))
    }

    fn members(&mut self, start: usize) -> Result<Set, Fault> {
        let is_negated = self.scanner.eat_next("^");
        let (mut ranges, mut strings) = (Vec::new(), Vec::new());
        let (mut last, mut operator, pending) = (Last::Start, None, &mut Pending::new());
        loop {
            let (token, at) = self.token(start, pending)?;
            let is_closing = pending.is_empty()
                && self.scanner.rest().trim_start_matches(is_space).starts_with(']');
            let symbol = match (token, operator) {
                (Token::Plain(']'), None) => break,
                (Token::Set(set), _) if operator.is_none() || last == Last::Set => {
                    self.library.expand(set.characters.as_slice().len(), self.scanner.span(at))?;
                    if let Some(operator) = operator.take() {
                        self.library.expand(ranges.len(), self.scanner.span(at))?;
                        let (so_far, keeps) = (Ranges::new(ranges), operator == '&');
                        let combine = if keeps { Ranges::intersection } else { Ranges::without };
                        ranges = combine(&so_far, &set.characters).as_slice().to_vec();
                        strings.retain(|string| set.strings.binary_search(string).is_ok() == keeps);
                    } else {
                        self.library.expand(
                            set.strings.iter().map(Vec::len).sum(),
                            self.scanner.span(at),
                        )?;
                        ranges.extend_from_slice(set.characters.as_slice());
                        strings.extend_from_slice(&set.strings);
                    }
                    last = Last::Set;
                    continue;
                }
                (Token::Plain('-'), None) if last == Last::Start || is_closing => '-'.into(),
                (Token::Plain(sign @ ('-' | '&')), None)
                    if last == Last::Set || sign == '-' && matches!(last, Last::Character(_)) =>
                {
                    operator = Some(sign);
                    continue;
                }
                (Token::Plain('{'), None) => {
                    match self.string(at, pending)?[..] {
                        [only] => ranges.push((only.into(), only.into())),
                        ref string => strings.push(string.to_vec()),
                    }
                    last = Last::Other;
                    continue;
                }
                (Token::Plain('$'), None) if is_closing => EDGE,
                (Token::Plain('$'), _) if self.in_filter => '$'.into(),
                (Token::Plain(special @ ('-' | '&' | '^' | '$' | '[')), _) => {
                    let fault =
                        self.scanner.error(at, format!("`{special}` cannot stand here in a set"));
                    return Err(
                        fault.help(format!("for the character itself, write `\\{special}`"))
                    );
                }
                (Token::Plain('{' | ']') | Token::Set(_), _) => return Err(self.mixed(at)),
                (Token::Plain(character), _) => character.into(),
                (Token::Escaped(symbol), _) => symbol,
            };
            let first = match (operator.take(), last) {
                (None, _) => None,
                (Some(_), Last::Character(first)) if first <= symbol => Some(first),
                (Some(_), Last::Character(_)) => {
                    return Err(self.scanner.error(at, "this range ends before it starts"));
                }
                (Some(_), _) => return Err(self.mixed(at)),
            };
            ranges.push((first.unwrap_or(symbol), symbol));
            last = if first.is_some() { Last::Other } else { Last::Character(symbol) };
        }
        let characters = Ranges::new(ranges);
        if is_negated {
            return Ok(Set { characters: characters.complement(), strings: Vec::new() });
        }
        strings.sort();
        strings.dedup();
        Ok(Set { characters, strings })
    }

    fn mixed(&self, at: usize) -> Fault {
        let message = "`-` stands between two characters or two sets, and `&` between two sets";
        self.scanner
            .error(at, message)
            .help("put brackets round both sides, as in `[[a-z]-[aeiou]]`")
    }

    /// The characters up to `}`.
    fn string(&mut self, start: usize, pending: &mut Pending) -> Result<Vec<char>, Fault> {
        let mut string = Vec::new();
        loop {
            match self.token(start, pending)? {
                (Token::Plain('}'), _) => return Ok(string),
                (Token::Plain(character), _) => string.push(character),
                (Token::Escaped(symbol), at) => string.push(self.scanner.character(symbol, at)?),
                (Token::Set(_), at) => {
                    return Err(self.scanner.error(at, "a set cannot stand between `{` and `}`"));
                }
            }
        }
    }

    /// The next token and its place, inside the bracket at `start`.
    fn token(&mut self, start: usize, pending: &mut Pending) -> Result<(Token, usize), Fault> {
        loop {
            match pending.pop() {
                Some(Token::Plain(space)) if is_space(space) => continue,
                Some(token) => return Ok((token, self.scanner.at - 1)),
                None => self.scanner.skip_spaces(),
            }
            let at = self.scanner.at;
            if self.scanner.is_at_set() {
                return Ok((Token::Set(Arc::new(self.set()?)), at));
            }
            let token = match self.scanner.take() {
                None => {
                    self.scanner.at = start + 1;
                    return Err(self.scanner.error(start, "this bracket is never closed"));
                }
                Some('\\') => Token::Escaped(self.scanner.escape()?),
                Some('$') if self.in_filter => {
                    if self.variables.contains_key(self.scanner.name()) {
                        let fault = self.scanner.error(at, "a filter cannot use a variable");
                        return Err(
                            fault.help("ICU would take the letters of its name; write the set out")
                        );
                    }
                    self.scanner.at = at + 1;
                    Token::Plain('$')
                }
                Some('$') if self.scanner.peek().is_some_and(unicode_ident::is_xid_start) => {
                    for item in self.variable(at)?.into_iter().rev() {
                        pending.push(match item {
                            Item::Character(character) => Token::Plain(character),
                            Item::Set(set) => Token::Set(set),
                            _ => {
                                let message = "in a set, a variable must be characters and sets";
                                return Err(self.scanner.error(at, message));
                            }
                        });
                    }
                    continue;
                }
                Some(character) => Token::Plain(character),
            };
            return Ok((token, at));
        }
    }

    fn property(&mut self) -> Result<Set, Fault> {
        let start = self.scanner.at;
        let opening = &self.scanner.rest()[..2];
        self.scanner.at += 2;
        let (closing, is_negated) = match opening {
            "[:" => (":]", self.scanner.eat_next("^")),
            _ if self.scanner.eat_next("{") => ("}", opening == "\\P"),
            _ => {
                return Err(self
                    .scanner
                    .error(start, format!("`{opening}` needs a name in braces")));
            }
        };
        let name = self.scanner.take_while(|c| c != '\n' && !closing.starts_with(c));
        if !self.scanner.eat(closing) {
            return Err(self.scanner.error(start, format!("this property has no `{closing}`")));
        }
        let span = self.scanner.span(start);
        if opening == "\\N" {
            let message = format!("`\\N{{{name}}}` needs ICU's dictionary of character names");
            let help = "write the character itself, or its number as in `\\u00E9`";
            return Err(Fault::new(ErrorCode::Unsupported, span, message).help(help));
        }
        if !self.library.properties.contains_key(name) {
            let found = properties::lookup(name)
                .map_err(|(code, message, help)| Fault::new(code, span, message).help(help))?;
            self.library.properties.insert(name.to_owned(), found);
        }
        let found = &self.library.properties[name];
        let characters = if is_negated { found.complement() } else { found.clone() };
        self.library.expand(characters.as_slice().len(), span)?;
        Ok(Set { characters, strings: Vec::new() })
    }
}
