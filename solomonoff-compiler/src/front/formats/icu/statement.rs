//! The statements of a file: variables, rules, `::Name;` and the filter of the whole.

use super::names::Name;
use super::scanner::{Scanner, is_space};
use super::{Library, masking, rule};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault, limits};
use crate::ordered::OrderedMap;
use crate::program::transform::{Item, Ranges, Rule, Transform, any};
use std::sync::Arc;

/// ICU accepts these after `use`, and none changes what the rules do.
const PRAGMAS: [&str; 4] = ["variable range", "maximum backup", "nfd rules", "nfc rules"];

pub(super) struct Parser<'p, 's> {
    pub library: &'p mut Library<'s>,
    pub scanner: Scanner<'p>,
    /// Each one's value and its place.
    pub variables: OrderedMap<&'p str, (Vec<Item>, Span)>,
    /// ICU reads the set of a filter without its variables, and `$` is then a character.
    pub in_filter: bool,
    backward: bool,
    depth: usize,
}

/// `[filter] Name`, either of which may be missing.
pub(super) struct Named {
    filter: Option<Ranges>,
    name: Option<Name>,
    span: Span,
}

impl<'p, 's> Parser<'p, 's> {
    pub fn new(library: &'p mut Library<'s>, scanner: Scanner<'p>, backward: bool) -> Self {
        Parser {
            library,
            scanner,
            variables: OrderedMap::new(),
            in_filter: false,
            backward,
            depth: 0,
        }
    }

    pub fn file(mut self) -> Result<Arc<Transform>, Fault> {
        let (mut steps, mut rules, mut filter) = (Vec::new(), Vec::new(), None);
        let mut is_first = true;
        while self.is_at_statement() {
            let start = self.scanner.at;
            if !self.scanner.eat("::") {
                rules.extend(self.definition_or_rule()?);
            } else {
                end_pass(&mut rules, &mut steps)?;
                match self.step(start)? {
                    Some(Named { filter: Some(set), name: None, span }) => {
                        let is_in_place =
                            if self.backward { !self.is_at_statement() } else { is_first };
                        if !is_in_place {
                            let message = "the filter of the whole transform is out of place";
                            let help =
                                "`::[…];` must be the first statement, and `::([…]);` the last";
                            return Err(Fault::new(ErrorCode::Syntax, span, message).help(help));
                        }
                        filter = Some(set);
                    }
                    Some(named) => steps.push(self.resolve(named)?),
                    None => {}
                }
            }
            is_first = false;
        }
        end_pass(&mut rules, &mut steps)?;
        if self.backward {
            steps.reverse();
        }
        Ok(match filter {
            Some(filter) => Transform::Filter(filter, Transform::Sequence(steps).into()).into(),
            // A file that only names another transform is that transform, filter and all.
            None if steps.len() == 1 => steps.remove(0),
            None => Transform::Sequence(steps).into(),
        })
    }

    /// Passes over spaces, comments and empty statements.
    fn is_at_statement(&mut self) -> bool {
        loop {
            self.scanner.take_while(|c| is_space(c) || c == ';');
            if !self.scanner.eat("#") {
                return self.scanner.peek().is_some();
            }
            self.scanner.take_while(|c| c != '\n' && c != '\r');
        }
    }

    /// What follows `::`, as far as it is for this direction.
    fn step(&mut self, start: usize) -> Result<Option<Named>, Fault> {
        let (forward, mut backward) = (self.filtered_name()?, None);
        let has_parentheses = self.scanner.eat_next("(");
        if has_parentheses {
            backward = self.filtered_name()?;
        }
        let is_whole = if has_parentheses { self.scanner.eat_next(")") } else { forward.is_some() };
        if !is_whole || !self.scanner.eat_next(";") {
            let fault =
                self.scanner.error(start, "expected a transform's name or a set, and then `;`");
            return Err(
                fault.help("write `::NFD;`, `::[a-z] Upper;`, `::NFD (NFC);` or `::[a-z];`")
            );
        }
        Ok(match (self.backward, forward) {
            (false, forward) => forward,
            (true, Some(Named { filter, name: Some(name), span })) if !has_parentheses => {
                Some(Named { filter, name: Some(name.opposite()), span })
            }
            (true, _) => backward,
        })
    }

    pub(super) fn filtered_name(&mut self) -> Result<Option<Named>, Fault> {
        self.scanner.skip_spaces();
        let (start, mut filter, mut name) = (self.scanner.at, None, None);
        let mut span = self.scanner.span(start);
        loop {
            let at = self.scanner.at;
            if filter.is_none() && self.scanner.is_at_set() {
                self.in_filter = true;
                filter = Some(self.set()?.characters);
                self.in_filter = false;
                span = if name.is_none() { self.scanner.span(at) } else { span };
            } else if name.is_none() && self.scanner.peek().is_some_and(char::is_alphabetic) {
                let in_name = |c| unicode_ident::is_xid_continue(c) || c == '-' || c == '/';
                name = Some(Name::new(self.scanner.take_while(in_name)));
                span = self.scanner.span(at);
            } else {
                return Ok((at > start).then_some(Named { filter, name, span }));
            }
            self.scanner.skip_spaces();
        }
    }

    pub(super) fn resolve(&mut self, named: Named) -> Result<Arc<Transform>, Fault> {
        let Some(name) = &named.name else {
            return Err(Fault::new(
                ErrorCode::Syntax,
                named.span,
                "a name must follow this filter",
            ));
        };
        let transform = self.library.named(name, named.span)?;
        // As in ICU, a filter before a name takes the place of that transform's own.
        Ok(match (named.filter, &*transform) {
            (Some(filter), Transform::Filter(_, inner)) => {
                Transform::Filter(filter, inner.clone()).into()
            }
            (Some(filter), _) => Transform::Filter(filter, transform).into(),
            (None, _) => transform,
        })
    }

    /// `None` for anything but a rule in this direction.
    fn definition_or_rule(&mut self) -> Result<Option<Rule>, Fault> {
        let start = self.scanner.at;
        if self.scanner.eat("$") {
            let (name, span) = (self.scanner.name(), self.scanner.span(start));
            if !name.is_empty() && self.scanner.eat_next("=") {
                return self.definition(name, span, start).map(|()| None);
            }
        } else if self.scanner.rest().get(..4).is_some_and(|it| it.eq_ignore_ascii_case("use ")) {
            let words = self.scanner.take_while(|c| c != ';').to_ascii_lowercase();
            let words = words.split_whitespace().skip(1).take(2).collect::<Vec<_>>().join(" ");
            if PRAGMAS.contains(&&words[..]) {
                return Ok(None);
            }
        }
        self.scanner.at = start;
        let left = self.side()?;
        let (forward, backward) = match self.scanner.take() {
            Some('<') if self.scanner.eat(">") => (true, true),
            Some('↔') => (true, true),
            Some('>' | '→') => (true, false),
            Some('<' | '←') => (false, true),
            Some('=') => {
                let fault = self.scanner.error(start, "only a variable can stand before `=`");
                return Err(fault.help("write `$name = …;`, or for a rule `a → b;`"));
            }
            _ => return Err(self.scanner.error(start, "this rule has no `→`, `←` or `↔`")),
        };
        let right = self.side()?;
        let span = self.end_of_statement(start)?;
        match self.backward {
            false if forward => rule::assemble(left, right, backward, span).map(Some),
            true if backward => rule::assemble(right, left, forward, span).map(Some),
            _ => Ok(None),
        }
    }

    fn definition(&mut self, name: &'p str, span: Span, start: usize) -> Result<(), Fault> {
        let value = self.side()?;
        self.end_of_statement(start)?;
        self.check_depth(&value.items, start)?;
        if value.anchors != [false; 2] || any(&value.items, |it| matches!(it, Item::Reference(_))) {
            let fault = self.scanner.error(start, "a variable cannot hold an anchor or a `$1`");
            return Err(fault.help("the set `[$]` matches at either end of the text"));
        }
        match self.variables.insert(name, (rule::without_numbers(&value.items), span)) {
            Some((_, first)) => {
                let fault =
                    Fault::new(ErrorCode::Syntax, span, format!("`${name}` is defined twice"));
                Err(fault.related(first, "it was first defined here"))
            }
            None => Ok(()),
        }
    }

    /// The last statement needs no `;`.
    fn end_of_statement(&mut self, start: usize) -> Result<Span, Fault> {
        match self.scanner.take() {
            None | Some(';') => Ok(self.scanner.span(start)),
            Some(operator) => {
                let fault = self
                    .scanner
                    .error(start, format!("this statement runs into a second `{operator}`"));
                Err(fault
                    .help(format!("is a `;` missing? For the character, write `\\{operator}`")))
            }
        }
    }

    /// Does `work` inside the bracket at `at`.
    pub(super) fn nested<T>(
        &mut self,
        at: usize,
        work: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.depth >= limits::NESTING {
            return Err(self.too_deep(at));
        }
        self.depth += 1;
        let result = work(self)?;
        self.depth -= 1;
        Ok(result)
    }

    pub(super) fn too_deep(&self, at: usize) -> Fault {
        let message = format!("this nests more than {} deep", limits::NESTING);
        Fault::new(ErrorCode::Limit, self.scanner.span(at), message)
    }
}

fn end_pass(rules: &mut Vec<Rule>, steps: &mut Vec<Arc<Transform>>) -> Result<(), Fault> {
    masking::check(rules)?;
    if !rules.is_empty() {
        steps.push(Transform::Rules(std::mem::take(rules)).into());
    }
    Ok(())
}
