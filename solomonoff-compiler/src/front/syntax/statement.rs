//! Parses a whole grammar, resuming at the next statement after an error.

use super::ast::{Attribute, Expression, File, Name, Statement};
use super::cursor::{Parsed, Parser, with_help};
use super::lexer::{TokenKind, tokenize};
use crate::diagnostic::source::FileId;
use crate::diagnostic::{ErrorCode, Fault};

/// The parts of `text` that are well formed. The errors in the rest go to `faults`.
pub(crate) fn parse(text: &str, id: FileId, faults: &mut Vec<Fault>) -> File {
    let mut found = Vec::new();
    let file = parse_lines(text, id, &['\n'], &mut found);
    // Rust ends a comment only at a line feed. Where that leaves no grammar, the file may have
    // been saved with carriage returns alone.
    let is_whole = found.is_empty() && file.result.is_some();
    if !is_whole && !file.warnings.is_empty() {
        return parse_lines(text, id, &['\n', '\r'], faults);
    }
    faults.append(&mut found);
    file
}

fn parse_lines(text: &str, id: FileId, line_ends: &[char], faults: &mut Vec<Fault>) -> File {
    let mut file = File::default();
    let mut parser = Parser::new(text, tokenize(text, id, line_ends, faults, &mut file.warnings));
    while parser.peek().kind != TokenKind::End {
        let in_attribute = parser.sees(b'#');
        if let Err(fault) = parser.item(&mut file) {
            faults.extend(fault);
            file.damaged = true;
            parser.recover(in_attribute);
        }
    }
    file.end = parser.peek().span;
    file
}

impl Parser<'_> {
    fn item(&mut self, file: &mut File) -> Parsed<()> {
        if self.sees(b'#') {
            let attribute = self.attribute()?;
            let span = attribute.span;
            file.attributes.push(attribute);
            if !file.statements.is_empty() {
                let fault = Fault::new(ErrorCode::Syntax, span, "an attribute follows a statement");
                return Err(Some(fault.help("move it to the top of the grammar")));
            }
            return Ok(());
        }
        let Some(keyword) = self.keyword() else { return self.result(file) };
        let start = self.advance().span;
        let (statement, outcome) = match keyword {
            "let" => {
                let name = self.name()?;
                let mut parameters = Vec::new();
                let (body, outcome) =
                    split(self.parameters(&mut parameters).and_then(|()| self.body()));
                (Statement::Let { name, parameters, body }, outcome)
            }
            "rule" => {
                let name = self.name()?;
                let (body, outcome) = split(self.body());
                (Statement::Rule { name, body }, outcome)
            }
            "use" => {
                let (path, outcome) = split(self.literal("a path in quotes"));
                (Statement::Use(path), outcome.and_then(|()| self.semicolon()))
            }
            _ => {
                let help = r#"an assertion is written `assert maps(f, "in", "out");`"#;
                let claim = self.name().map_err(with_help(help))?;
                let arguments = self.arguments()?;
                let span = start.to(self.previous());
                (Statement::Assert { claim, arguments, span }, self.semicolon())
            }
        };
        file.statements.push(statement);
        outcome
    }

    fn attribute(&mut self) -> Parsed<Attribute> {
        let start = self.advance().span;
        let help = "an attribute is written `#![bytes]`, and a comment starts with `//`";
        self.expect(b'!').and_then(|()| self.expect(b'[')).map_err(with_help(help))?;
        let name = self.name()?;
        let arguments = if self.sees(b'(') { self.arguments()? } else { Vec::new() };
        self.expect(b']')?;
        Ok(Attribute { name, arguments, span: start.to(self.previous()) })
    }

    fn parameters(&mut self, parameters: &mut Vec<Name>) -> Parsed<()> {
        if !self.eat(b'(') {
            return Ok(());
        }
        loop {
            parameters.push(self.name()?);
            if !self.eat(b',') || self.sees(b')') {
                return self.expect(b')');
            }
        }
    }

    /// `= expression ;`
    fn body(&mut self) -> Parsed<Expression> {
        self.expect(b'=')?;
        let body = self.expression()?;
        self.semicolon().map(|()| body)
    }

    fn semicolon(&mut self) -> Parsed<()> {
        if self.keyword().is_some() || self.peek().kind == TokenKind::End {
            let fault = Fault::new(ErrorCode::Syntax, self.previous(), "expected `;` after this");
            return Err(Some(fault.help("every statement ends with `;`")));
        }
        self.expect(b';')
    }

    fn result(&mut self, file: &mut File) -> Parsed<()> {
        if self.peek().kind == TokenKind::Word && self.kind_ahead(1) == TokenKind::Mark(b'=') {
            let name = self.name()?;
            let fault = Fault::new(ErrorCode::Syntax, name.span, "a definition starts with `let`")
                .help(format!("write `let {} = …;`", name.text));
            file.statements.push(Statement::Let { name, parameters: Vec::new(), body: None });
            return Err(Some(fault));
        }
        let result = self.expression()?;
        if self.kind_ahead(1) == TokenKind::End {
            self.eat(b',');
        }
        let (span, message, help) = match self.peek().kind {
            TokenKind::End => {
                file.result = Some(result);
                return Ok(());
            }
            TokenKind::Mark(b';') if self.kind_ahead(1) == TokenKind::End => {
                (self.peek().span, "the final expression takes no `;`", "remove it")
            }
            kind if kind == TokenKind::Mark(b';') || self.keyword().is_some() => (
                result.span,
                "this expression is not the last thing in the grammar",
                "name it with `let`, move it to the end, or join the two with `>>`",
            ),
            _ => return Err(self.expected("an operator or the end of the grammar")),
        };
        Err(Some(Fault::new(ErrorCode::Syntax, span, message).help(help)))
    }

    /// Skips the rest of a broken item. A failed item has taken a token unless it failed at one
    /// that is skipped here, so parsing always moves on.
    fn recover(&mut self, in_attribute: bool) {
        self.nesting = 0;
        while self.keyword().is_none() {
            match self.advance().kind {
                TokenKind::End | TokenKind::Mark(b';') => return,
                TokenKind::Mark(b']') if in_attribute => return,
                _ => {}
            }
        }
    }
}

fn split<T>(parsed: Parsed<T>) -> (Option<T>, Parsed<()>) {
    match parsed {
        Ok(value) => (Some(value), Ok(())),
        Err(fault) => (None, Err(fault)),
    }
}
