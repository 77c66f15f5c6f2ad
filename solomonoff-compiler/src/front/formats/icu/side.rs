//! Reads one side of a rule. Which side is read depends on the direction.

use super::rule::Side;
use super::statement::Parser;
use crate::diagnostic::spelling::closest;
use crate::diagnostic::{ErrorCode, Fault, limits};
use crate::program::transform::{EDGE, Function, Item, Ranges, literal, walk};
use std::ops::Range;

pub(super) const OPERATORS: [char; 6] = ['=', '>', '<', '→', '←', '↔'];

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Side,
    /// The parenthesis is at this place.
    Segment(usize),
    Function(usize),
}

impl Parser<'_, '_> {
    /// Reads up to an operator, a `;` or the end.
    pub(super) fn side(&mut self) -> Result<Side, Fault> {
        let (mut side, start) = (Side::default(), self.scanner.at);
        side.items = self.items(&mut side, Within::Side)?;
        if side.offset > 0 && side.cursor != Some(side.offset_at) {
            return Err(self.misplaced_offset(start));
        }
        Ok(side)
    }

    fn items(&mut self, side: &mut Side, within: Within) -> Result<Vec<Item>, Fault> {
        let mut items = Vec::new();
        // The last quoted text and the last variable. As in ICU, a repetition takes all of either if
        // it ends where the items do.
        let (mut quoted, mut variable): (Option<Range<usize>>, _) = (None, None);
        loop {
            self.scanner.skip_spaces();
            side.has_begun |= !items.is_empty();
            let at = self.scanner.at;
            let Some(next) = self.scanner.peek().filter(|c| *c != ';' && !OPERATORS.contains(c))
            else {
                let (Within::Segment(open) | Within::Function(open)) = within else {
                    return Ok(items);
                };
                return Err(self.scanner.error(open, "this `(` is never closed"));
            };
            if side.anchors[1] {
                let fault =
                    self.scanner.error(at, "nothing can follow the `$` that ends a pattern");
                return Err(fault.help("for a dollar sign, write `\\$`"));
            }
            if self.scanner.is_at_set() {
                items.push(Item::Set(self.set()?.into()));
                continue;
            }
            self.scanner.take();
            let misplaced = match within {
                Within::Side => ")",
                Within::Segment(_) => "{}|@",
                Within::Function(_) => "^(.*+?{}|@",
            };
            match next {
                _ if misplaced.contains(next) => return Err(self.special(next, at)),
                ')' => return Ok(items),
                '\\' => {
                    let symbol = self.scanner.escape()?;
                    items.push(Item::Character(self.scanner.character(symbol, at)?));
                }
                '\'' if self.scanner.eat("'") => items.push(Item::Character('\'')),
                '\'' => quoted = Some(append(&mut items, self.quoted(at)?)),
                '$' => match self.scanner.peek() {
                    Some('1'..='9') => {
                        let number = self.scanner.take_while(|digit| digit.is_ascii_digit());
                        items.push(Item::Reference(number.parse().unwrap_or(u32::MAX)));
                    }
                    Some(first) if unicode_ident::is_xid_start(first) => {
                        variable = Some(append(&mut items, self.variable(at)?));
                    }
                    _ => side.anchors[1] = true,
                },
                '^' if !side.has_begun && !side.anchors[0] => side.anchors[0] = true,
                '.' => {
                    let edge = char::from_u32(EDGE);
                    let ends =
                        Ranges::of(['\n', '\r', '\u{2028}', '\u{2029}'].into_iter().chain(edge));
                    items.push(Item::set(ends.complement()));
                }
                '(' => {
                    side.segments += 1;
                    let number = side.segments;
                    let inner =
                        self.nested(at, |parser| parser.items(side, Within::Segment(at)))?;
                    items.push(Item::Segment(number, inner.into()));
                }
                '&' | '∆' => items.push(self.call(side, at)?),
                '*' | '+' | '?' => {
                    let group =
                        [&quoted, &variable].into_iter().flatten().find(|it| it.end == items.len());
                    let Some(start) = group.map(|it| it.start).or(items.len().checked_sub(1))
                    else {
                        return Err(self.special(next, at));
                    };
                    let (least, most) =
                        (u32::from(next == '+'), if next == '?' { 1 } else { u32::MAX });
                    let body = items.split_off(start);
                    self.check_depth(&body, at)?;
                    items.push(Item::Repeat(body.into(), least, most));
                }
                '{' | '}' | '|' => {
                    let mark = match next {
                        '{' => &mut side.key_start,
                        '}' => &mut side.key_end,
                        _ => &mut side.cursor,
                    };
                    if mark.replace(items.len()).is_some() {
                        return Err(self
                            .scanner
                            .error(at, format!("this side has a second `{next}`")));
                    }
                }
                '@' if side.cursor == Some(0) && items.is_empty() && side.offset <= 0 => {
                    side.offset -= 1
                }
                '@' if side.cursor.is_none()
                    && (side.offset == 0 || side.offset_at == items.len()) =>
                {
                    (side.offset, side.offset_at) = (side.offset + 1, items.len());
                }
                '@' => return Err(self.misplaced_offset(at)),
                _ if next.is_ascii_punctuation() => return Err(self.special(next, at)),
                _ => items.push(Item::Character(next)),
            }
        }
    }

    fn special(&self, character: char, at: usize) -> Fault {
        let fault = self.scanner.error(at, format!("`{character}` cannot stand here"));
        fault.help(match character {
            '#' | ':' => {
                format!("is a `;` missing before it? For the character, write `\\{character}`")
            }
            _ => format!("for the character itself, write `\\{character}` or `'{character}'`"),
        })
    }

    fn misplaced_offset(&self, at: usize) -> Fault {
        let message = "`@` must stand between the cursor and the output";
        self.scanner.error(at, message).help("write `|@@ abc` or `abc @@|`")
    }

    /// The text after the quote at `start`. Inside it, `''` is a quote.
    fn quoted(&mut self, start: usize) -> Result<Vec<Item>, Fault> {
        let mut items = Vec::new();
        loop {
            items.extend(literal(self.scanner.take_while(|c| c != '\'').chars()));
            if !self.scanner.eat("'") {
                self.scanner.at = start + 1;
                let fault = self.scanner.error(start, "this quote is never closed");
                return Err(fault.help("for an apostrophe, write `''` or `\\'`"));
            } else if !self.scanner.eat("'") {
                return Ok(items);
            }
            items.push(Item::Character('\''));
        }
    }

    /// The value of the variable whose `$` is at `start` and has been taken.
    pub(super) fn variable(&mut self, start: usize) -> Result<Vec<Item>, Fault> {
        let name = self.scanner.name();
        let span = self.scanner.span(start);
        let Some((items, _)) = self.variables.get(name) else {
            let fault = Fault::new(ErrorCode::Undefined, span, format!("`${name}` is not defined"));
            return Err(match closest(name, self.variables.keys().copied()) {
                Some(meant) => fault.help(format!("did you mean `${meant}`?")),
                None => fault.help(format!("define it before this, as in `${name} = [a-z];`")),
            });
        };
        let mut size = 0;
        walk(items, &mut |_| size += 1);
        self.library.expand(size, span)?;
        Ok(items.clone())
    }

    /// `&Name(…)`, whose `&` is at `start` and has been taken.
    fn call(&mut self, side: &mut Side, start: usize) -> Result<Item, Fault> {
        let Some(named) = self.filtered_name()?.filter(|_| self.scanner.eat_next("(")) else {
            let fault = self.scanner.error(start, "a function is a transform's name and a `(`");
            return Err(fault.help("write it as `&Any-Upper($1)`, or `\\&` for the character"));
        };
        let (function, open) = (Function::Transform(self.resolve(named)?), self.scanner.at - 1);
        let argument = self.nested(start, |parser| parser.items(side, Within::Function(open)))?;
        Ok(Item::Call(function, argument.into()))
    }

    /// Repetitions and variables nest without brackets, so counting those is not enough.
    pub(super) fn check_depth(&self, items: &[Item], at: usize) -> Result<(), Fault> {
        fn depth(items: &[Item]) -> usize {
            items.iter().map(|item| 1 + depth(item.inner())).max().unwrap_or(0)
        }
        if depth(items) > limits::NESTING { Err(self.too_deep(at)) } else { Ok(()) }
    }
}

/// Returns where the new items are.
fn append(items: &mut Vec<Item>, more: Vec<Item>) -> Range<usize> {
    let start = items.len();
    items.extend(more);
    start..items.len()
}
