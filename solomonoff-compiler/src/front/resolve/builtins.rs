//! The built-in functions. A new one is a row of [`BUILTINS`] and an arm of `call_builtin`.

use super::Resolver;
use super::arguments::{Call, Signature};
use super::captures::NumberForm;
use super::scope::Scope;
use crate::program::{Expr, Function, NodeId};
use crate::program::{Side, Unit};
use crate::unicode::Native;

#[derive(Clone, Copy)]
enum Action {
    Apply(Function),
    Unicode(Native),
    Look(Side),
    Filter { keep: bool },
    Numbers(NumberForm),
    Word,
    UnicodeWord,
    Shortest,
    Regex,
    Include,
    Dict,
    StringFile,
    Learn,
    Mealy,
    Att,
    Icu,
    Fst,
    Cost,
    Cheapest,
}

pub(super) struct Builtin {
    action: Action,
    signature: Signature<'static>,
}

const fn plain(action: Action, usage: &'static str, operands: usize) -> Builtin {
    Builtin { action, signature: Signature { usage, operands: operands..=operands, options: &[] } }
}

const fn spelling(unit: Unit, usage: &'static str) -> Builtin {
    plain(Action::Numbers(NumberForm::Spell(unit)), usage, 2)
}

const fn parsing(unit: Unit, usage: &'static str) -> Builtin {
    let signature = Signature { usage, operands: 1..=1, options: &["base"] };
    Builtin { action: Action::Numbers(NumberForm::Parse(unit)), signature }
}

static BUILTINS: &[Builtin] = &[
    plain(Action::Apply(Function::Copy), "copy(e)", 1),
    plain(Action::Apply(Function::Delete), "delete(e)", 1),
    plain(Action::Apply(Function::Replace), "replace(rule)", 1),
    plain(Action::Apply(Function::IgnoreCase), "ignore_case(e)", 1),
    plain(Action::Apply(Function::MatchCase), "match_case(e)", 1),
    plain(Action::Apply(Function::Upper), "upper(e)", 1),
    plain(Action::Apply(Function::Lower), "lower(e)", 1),
    plain(Action::Unicode(Native::Title), "title(e)", 1),
    plain(Action::Unicode(Native::Nfc), "nfc(e)", 1),
    plain(Action::Unicode(Native::Nfd), "nfd(e)", 1),
    plain(Action::Unicode(Native::Nfkc), "nfkc(e)", 1),
    plain(Action::Unicode(Native::Nfkd), "nfkd(e)", 1),
    plain(Action::Apply(Function::Inverse), "inverse(e)", 1),
    plain(Action::Apply(Function::Reverse), "reverse(e)", 1),
    plain(Action::Apply(Function::First), "first(e)", 1),
    plain(Action::Cheapest, "cheapest(e)", 1),
    plain(Action::Cost, "cost(1.5)", 1),
    plain(Action::Look(Side::Behind), "after(L)", 1),
    plain(Action::Look(Side::Ahead), "before(L)", 1),
    plain(Action::Filter { keep: true }, "only(e, L)", 2),
    plain(Action::Filter { keep: false }, "except(e, L)", 2),
    plain(Action::Word, "word(e)", 1),
    plain(Action::UnicodeWord, "unicode_word(e)", 1),
    plain(Action::Shortest, "shortest(e)", 1),
    spelling(Unit::CodePoint, r#"code_points(e, "&#{};")"#),
    spelling(Unit::Utf8, r#"utf8_bytes(e, "%{:02X}")"#),
    spelling(Unit::Utf16, r#"utf16_units(e, r"\u{:04x}")"#),
    parsing(Unit::CodePoint, "from_code_points(e, base = 10)"),
    parsing(Unit::Utf8, "from_utf8(e, base = 16)"),
    parsing(Unit::Utf16, "from_utf16(e, base = 16)"),
    plain(Action::Regex, r#"regex(r"\w+")"#, 1),
    plain(Action::Include, r#"include("f.solo")"#, 1),
    plain(Action::StringFile, r#"string_file("f.tsv")"#, 1),
    Builtin {
        action: Action::Dict,
        signature: Signature {
            usage: r#"dict("f.tsv", skip = 1, columns = (2, 1))"#,
            operands: 1..=1,
            options: super::tables::DICT_OPTIONS,
        },
    },
    Builtin {
        action: Action::Learn,
        signature: Signature {
            usage: r#"learn("f.tsv", domain, skip = 1, columns = (2, 1))"#,
            operands: 1..=2,
            options: super::tables::OPTIONS,
        },
    },
    Builtin {
        action: Action::Mealy,
        signature: Signature {
            usage: r#"mealy("f.mealy", "name")"#,
            operands: 1..=2,
            options: &[],
        },
    },
    Builtin {
        action: Action::Icu,
        signature: Signature {
            usage: r#"icu("f.xml", backward = true)"#,
            operands: 1..=1,
            options: &["backward"],
        },
    },
    Builtin {
        action: Action::Att,
        signature: Signature {
            usage: r#"att("f.att", weights = false, symbols = "f.syms")"#,
            operands: 1..=1,
            options: super::imports::ATT_OPTIONS,
        },
    },
    Builtin {
        action: Action::Fst,
        signature: Signature {
            usage: r#"fst("f.far", "NAME", labels = code_points)"#,
            operands: 1..=2,
            options: super::costs::FST_OPTIONS,
        },
    },
];

impl Builtin {
    fn name(&self) -> &'static str {
        self.signature.usage.split_once('(').map_or("", |(name, _)| name)
    }

    pub fn is_look(&self) -> bool {
        matches!(self.action, Action::Look(_))
    }
}

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    BUILTINS.iter().map(|builtin| builtin.name())
}

pub(super) fn find(name: &str) -> Option<&'static Builtin> {
    BUILTINS
        .iter()
        .find(|builtin| builtin.signature.usage.starts_with(name) && builtin.name() == name)
}

impl Resolver<'_> {
    pub(super) fn call_builtin(
        &mut self,
        builtin: &Builtin,
        call: Call,
        scope: &mut Scope,
    ) -> Option<NodeId> {
        let arguments = self.check(builtin.signature.accept(call))?;
        let (first, span) = (arguments.operands[0], call.span);
        let expr = match builtin.action {
            Action::Apply(function @ (Function::Upper | Function::Lower)) => {
                let body = self.expression(first, scope)?;
                return Some(self.recased(function, body, span));
            }
            Action::Apply(function) => Expr::Call(function, self.expression(first, scope)?),
            Action::Unicode(function) => {
                let body = self.expression(first, scope)?;
                self.unicode_call(function, body, span)?
            }
            Action::Look(side) => {
                Expr::Look { side, negated: call.negated, language: self.expression(first, scope)? }
            }
            Action::Filter { keep } => {
                let body = self.expression(first, scope);
                let language = self.expression(arguments.operands[1], scope)?;
                Expr::Filter { body: body?, language, keep }
            }
            Action::Word => {
                let body = self.expression(first, scope)?;
                let language = self.word_class(!self.program.settings.bytes, span);
                let [start, end] = [Side::Behind, Side::Ahead]
                    .map(|side| self.add(Expr::Look { side, negated: true, language }, span));
                Expr::Sequence(vec![start, body, end])
            }
            Action::UnicodeWord => {
                let body = self.expression(first, scope)?;
                self.unicode_word(body, span)?
            }
            Action::Shortest => {
                let body = self.expression(first, scope)?;
                self.shortest(body, span)
            }
            Action::Dict => Expr::Table(self.dict(&arguments, scope)?),
            Action::StringFile => Expr::Table(self.string_file(first, scope)?),
            Action::Learn => return self.learn(&arguments, span, scope),
            Action::Mealy => return self.mealy(&arguments, span, scope),
            Action::Att => return self.att(&arguments, span, scope),
            Action::Numbers(form) => return self.numbers(form, &arguments, span, scope),
            Action::Icu => return self.icu(&arguments, span, scope),
            Action::Fst => return self.fst(&arguments, span, scope),
            Action::Cost => self.cost(first)?,
            Action::Cheapest => {
                Expr::Native(crate::program::Native::Cheapest(self.expression(first, scope)?))
            }
            Action::Regex => return self.regex(first),
            Action::Include => return self.include(first, scope),
        };
        Some(self.add(expr, span))
    }
}
