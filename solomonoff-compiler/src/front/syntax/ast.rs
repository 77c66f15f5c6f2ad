//! The syntax tree. It nests only where brackets do, so walking it recurses a bounded depth.

use crate::diagnostic::Fault;
use crate::diagnostic::source::Span;

#[derive(Debug, Default)]
pub(crate) struct File {
    pub attributes: Vec<Attribute>,
    pub statements: Vec<Statement>,
    pub result: Option<Expression>,
    /// The last token, where a missing final expression is reported.
    pub end: Span,
    /// Whether a syntax error was reported, which may have swallowed the final expression.
    pub damaged: bool,
    pub warnings: Vec<Fault>,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub name: Name,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

/// A definition with a syntax error has no `body`. It is kept so that its uses are not errors too.
#[derive(Debug)]
pub(crate) enum Statement {
    Let { name: Name, parameters: Vec<Name>, body: Option<Expression> },
    Rule { name: Name, body: Option<Expression> },
    Use(Option<Literal>),
    Assert { claim: Name, arguments: Vec<Argument>, span: Span },
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Compose(Vec<Expression>),
    Union(Vec<Expression>),
    /// Only the names in scope tell a call from a name and a group, so a call is two terms here.
    Sequence(Vec<Term>),
    /// An expression, and what follows each `=>`.
    Templates(Box<Expression>, Vec<Replacement>),
}

#[derive(Debug)]
pub(crate) enum Replacement {
    Template(Literal),
    /// Rust, from one brace to the other.
    Block(Span),
}

#[derive(Debug)]
pub(crate) struct Term {
    /// Each `name @` before it.
    pub captures: Vec<Name>,
    pub atom: Atom,
    /// The atom's, without the suffixes.
    pub span: Span,
    pub suffixes: Vec<Suffix>,
}

#[derive(Debug)]
pub(crate) enum Atom {
    Read(Literal),
    Write(Literal),
    Set {
        ranges: Vec<(Literal, Literal)>,
        negated: bool,
    },
    Integer(i64),
    /// A number with a point or an exponent, which only a cost may be.
    Fraction(f64),
    Start,
    End,
    Name {
        name: Name,
        negated: bool,
    },
    Parentheses(Vec<Argument>),
}

#[derive(Debug)]
pub(crate) enum Suffix {
    Write(Literal),
    /// `:'A'..='Z'`
    WriteRange(Literal, Literal),
    Repeat {
        min: u32,
        max: Option<u32>,
        span: Span,
    },
}

/// `value` or `label = value`.
#[derive(Debug)]
pub(crate) struct Argument {
    pub label: Option<Name>,
    pub value: Expression,
}

#[derive(Clone, Debug)]
pub(crate) struct Literal {
    pub value: Value,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Str(String),
    Char(char),
    ByteStr(Vec<u8>),
    Byte(u8),
}

impl Expression {
    /// The atom, if the expression is nothing more. Parentheses round it are ignored, since a
    /// `macro_rules!` fragment may arrive in them.
    pub fn atom(&self) -> Option<&Atom> {
        let Kind::Sequence(terms) = &self.kind else { return None };
        let [Term { captures, atom, suffixes, .. }] = &terms[..] else { return None };
        match atom {
            _ if !suffixes.is_empty() || !captures.is_empty() => None,
            Atom::Parentheses(inner) if inner.len() == 1 && inner[0].label.is_none() => {
                inner[0].value.atom()
            }
            _ => Some(atom),
        }
    }

    pub fn word(&self) -> Option<&str> {
        match self.atom()? {
            Atom::Name { name, negated: false } => Some(&name.text),
            _ => None,
        }
    }

    pub fn integer(&self) -> Option<i64> {
        match self.atom()? {
            Atom::Integer(value) => Some(*value),
            _ => None,
        }
    }
}
