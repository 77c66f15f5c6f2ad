//! Parses expressions. It recurses only at parentheses, which are counted.

use super::ast::{Argument, Atom, Expression, Kind, Literal, Replacement, Suffix, Term, Value};
use super::cursor::{Parsed, Parser, with_help};
use super::lexer::TokenKind::{self, Mark};
use crate::diagnostic::limits;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};

const SET_HELP: &str = "a set is written `['a'..='z' | '_']`, or `regex(\"[a-z_]\")`";

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expression> {
        let mut stages = vec![self.union()?];
        while self.peek().kind == TokenKind::Then {
            self.advance();
            stages.push(self.union()?);
        }
        Ok(join(stages, Kind::Compose))
    }

    fn union(&mut self) -> Parsed<Expression> {
        self.eat(b'|');
        let mut alternatives = vec![self.templated()?];
        while self.eat(b'|') {
            alternatives.push(self.templated()?);
        }
        Ok(join(alternatives, Kind::Union))
    }

    fn templated(&mut self) -> Parsed<Expression> {
        let (body, mut templates) = (self.sequence()?, Vec::new());
        while self.peek().kind == TokenKind::Arrow {
            self.advance();
            templates.push(self.replacement()?);
        }
        if templates.is_empty() {
            return Ok(body);
        }
        if matches!(self.peek().kind, TokenKind::Number | TokenKind::Quoted) {
            let help = r#"a template ends its alternative; put a weight before the `=>`, as in `"a" 1 => "b"`"#;
            return Err(with_help(help)(self.expected("`|`, `>>` or the end")));
        }
        Ok(Expression {
            span: body.span.to(self.previous()),
            kind: Kind::Templates(body.into(), templates),
        })
    }

    /// After the `=>`.
    fn replacement(&mut self) -> Parsed<Replacement> {
        let open = self.peek().span;
        if !self.eat(b'{') {
            let help = r#"a template is in quotes, as in `=> "{name}"`, and Rust is in braces"#;
            let template = self.literal("a template or a block").map_err(with_help(help))?;
            return Ok(Replacement::Template(template));
        }
        let mut depth = 1usize;
        while depth > 0 {
            match self.advance().kind {
                Mark(b'{') => depth += 1,
                Mark(b'}') => depth -= 1,
                TokenKind::End => {
                    return Err(Some(Fault::new(
                        ErrorCode::Syntax,
                        open,
                        "this `{` is never closed",
                    )));
                }
                _ => {}
            }
        }
        Ok(Replacement::Block(open.to(self.previous())))
    }

    fn sequence(&mut self) -> Parsed<Expression> {
        let start = self.peek().span;
        let mut terms = Vec::new();
        loop {
            let mut captures = Vec::new();
            while self.peek().kind == TokenKind::Word && self.kind_ahead(1) == Mark(b'@') {
                captures.push(self.name()?);
                self.advance();
            }
            let (atom, span) = match self.atom()? {
                Some(atom) => atom,
                None if captures.is_empty() => break,
                None => return Err(self.expected("an expression to capture")),
            };
            let mut suffixes = Vec::new();
            while let Some(suffix) = self.suffix()? {
                suffixes.push(suffix);
            }
            terms.push(Term { captures, atom, span, suffixes });
        }
        if terms.is_empty() {
            let fault = self.expected("an expression");
            let left_empty = matches!(self.peek().kind, Mark(b'|' | b')' | b';'));
            return Err(if left_empty {
                with_help("the empty text is `\"\"`")(fault)
            } else {
                fault
            });
        }
        Ok(Expression { kind: Kind::Sequence(terms), span: start.to(self.previous()) })
    }

    fn atom(&mut self) -> Parsed<Option<(Atom, Span)>> {
        let start = self.peek().span;
        let atom = match self.peek().kind {
            TokenKind::Quoted => self.text_or_range()?,
            TokenKind::Number => self.number(1)?,
            TokenKind::Word if self.keyword().is_none() => {
                Atom::Name { name: self.path()?, negated: false }
            }
            Mark(b'(') => Atom::Parentheses(self.arguments()?),
            Mark(mark @ (b':' | b'-' | b'!' | b'[' | b'.' | b'^' | b'$')) => {
                self.advance();
                match mark {
                    b':' => Atom::Write(self.output()?),
                    b'-' => self.number(-1).map_err(with_help(
                        "`-` makes a weight negative; see also `'a'..='z'` and `except(e, L)`",
                    ))?,
                    b'!' => {
                        let name = self.name().map_err(with_help(
                            "calls take no `!`, as in `include(…)`; it only negates `after` and `before`",
                        ))?;
                        Atom::Name { name, negated: true }
                    }
                    b'[' => self.set()?,
                    b'.' => Atom::Set { ranges: Vec::new(), negated: true },
                    b'^' => Atom::Start,
                    _ => Atom::End,
                }
            }
            _ => return Ok(None),
        };
        Ok(Some((atom, start.to(self.previous()))))
    }

    /// A number, times `sign`.
    fn number(&mut self, sign: i8) -> Parsed<Atom> {
        let written = self.spelling(self.peek());
        if self.peek().kind == TokenKind::Number
            && written.contains(['.', 'e', 'E'])
            && let Ok(number) = written.replace('_', "").parse::<f64>()
        {
            self.advance();
            return Ok(Atom::Fraction(f64::from(sign) * number));
        }
        Ok(Atom::Integer(i64::from(sign) * self.integer()?))
    }

    fn suffix(&mut self) -> Parsed<Option<Suffix>> {
        let Mark(mark @ (b':' | b'*' | b'+' | b'?' | b'{')) = self.peek().kind else {
            return Ok(None);
        };
        let start = self.advance().span;
        let (min, max) = match mark {
            b':' => return self.write().map(Some),
            b'*' => (0, None),
            b'+' => (1, None),
            b'?' => (0, Some(1)),
            _ => self.counts(start)?,
        };
        Ok(Some(Suffix::Repeat { min, max, span: start.to(self.previous()) }))
    }

    /// After the `:` of a suffix.
    fn write(&mut self) -> Parsed<Suffix> {
        let first = self.output()?;
        if self.peek().kind != TokenKind::Through {
            return Ok(Suffix::Write(first));
        }
        self.advance();
        Ok(Suffix::WriteRange(first, self.literal("the last character of the range")?))
    }

    fn output(&mut self) -> Parsed<Literal> {
        if self.peek().kind != TokenKind::Quoted {
            let help = "only a literal follows `:`; `copy(e)` writes what `e` reads";
            return Err(with_help(help)(self.expected("the text to write")));
        }
        self.literal("the text to write")
    }

    /// After the `{`.
    fn counts(&mut self, open: Span) -> Parsed<(u32, Option<u32>)> {
        let min = self.count()?;
        let max = match self.eat(b',') {
            true if self.sees(b'}') => None,
            true => Some(self.count()?),
            false => Some(min),
        };
        self.expect(b'}').map_err(with_help("a repetition is `{3}`, `{2,5}` or `{2,}`"))?;
        match max {
            Some(max) if max < min => {
                let message = format!("nothing repeats at least {min} times and at most {max}");
                let fault = Fault::new(ErrorCode::Syntax, open.to(self.previous()), message);
                Err(Some(fault.help(format!("put the smaller count first: `{{{max},{min}}}`"))))
            }
            _ => Ok((min, max)),
        }
    }

    fn count(&mut self) -> Parsed<u32> {
        let count =
            self.integer().map_err(with_help("a repetition is `{3}`, `{2,5}` or `{2,}`"))?;
        u32::try_from(count).map_err(|_| {
            let message = format!("a repetition count is at most {}", u32::MAX);
            Some(Fault::new(ErrorCode::Limit, self.previous(), message).help("use `*` or `+`"))
        })
    }

    fn text_or_range(&mut self) -> Parsed<Atom> {
        let first = self.literal("text")?;
        Ok(match self.range_end(&first)? {
            Some(last) => Atom::Set { ranges: vec![(first, last)], negated: false },
            None => Atom::Read(first),
        })
    }

    /// The end of the range that `first` starts, if it starts one.
    fn range_end(&mut self, first: &Literal) -> Parsed<Option<Literal>> {
        if self.peek().kind == TokenKind::Through {
            self.advance();
            return self.literal("the last character of the range").map(Some);
        }
        let dots = self.peek().span;
        if self.sees(b'.')
            && matches!(first.value, Value::Char(_) | Value::Byte(_))
            && (self.kind_ahead(1), self.kind_ahead(2)) == (Mark(b'.'), TokenKind::Quoted)
            && self.touches_next()
        {
            let span = Span { end: dots.end + 1, ..dots };
            let fault = Fault::new(ErrorCode::Syntax, span, "a range includes its end");
            return Err(Some(fault.help("write `..=`; any two characters are `.{2}`")));
        }
        Ok(None)
    }

    /// After the `[`.
    fn set(&mut self) -> Parsed<Atom> {
        let negated = self.eat(b'^');
        let mut ranges = Vec::new();
        while !self.eat(b']') {
            if !self.eat(b'|') && !ranges.is_empty() {
                return Err(with_help(SET_HELP)(self.expected("`|` or `]`")));
            }
            if self.peek().kind != TokenKind::Quoted {
                return Err(with_help(SET_HELP)(self.expected("a character in single quotes")));
            }
            let first = self.literal("a character")?;
            let last = self.range_end(&first)?.unwrap_or_else(|| first.clone());
            ranges.push((first, last));
        }
        Ok(Atom::Set { ranges, negated })
    }

    /// A list in parentheses.
    pub fn arguments(&mut self) -> Parsed<Vec<Argument>> {
        let open = self.peek().span;
        self.expect(b'(')?;
        self.nesting += 1;
        if self.nesting > limits::NESTING {
            let message = format!("parentheses nest more than {} deep", limits::NESTING);
            let fault = Fault::new(ErrorCode::Limit, open, message);
            return Err(Some(fault.help("name the inner parts with `let`")));
        }
        let mut arguments = Vec::new();
        while !self.eat(b')') {
            let mut label = None;
            if self.peek().kind == TokenKind::Word && self.kind_ahead(1) == Mark(b'=') {
                label = Some(self.name()?);
                self.advance();
            }
            arguments.push(Argument { label, value: self.expression()? });
            if !self.eat(b',') && !self.sees(b')') {
                let ended = matches!(self.peek().kind, TokenKind::End | Mark(b';'));
                let unclosed = Fault::new(ErrorCode::Syntax, open, "this `(` is never closed");
                return Err(if ended { Some(unclosed) } else { self.expected("`)`") });
            }
        }
        self.nesting -= 1;
        Ok(arguments)
    }
}

/// One or more operands as one expression.
fn join(mut operands: Vec<Expression>, kind: fn(Vec<Expression>) -> Kind) -> Expression {
    if operands.len() == 1 {
        return operands.swap_remove(0);
    }
    Expression {
        span: operands[0].span.to(operands[operands.len() - 1].span),
        kind: kind(operands),
    }
}
