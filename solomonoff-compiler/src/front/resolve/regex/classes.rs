//! The classes of a pattern, as they read on their own and as they read inside `ignore_case`.
//!
//! `ignore_case(regex(p))` is `(?i)p`, which folds each item before it is negated or subtracted,
//! and obeys the flags `i` and `u` within `p`. The HIR forgets all of that. So each class, and
//! each letter under such a flag, is worked out here from the syntax tree, and is wrapped in a
//! group whose index says where to find the answer.

use crate::unicode;
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem, Flag, GroupKind};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, ClassUnicode, Hir};

/// The index of the first group that is added. A pattern cannot have this many of its own.
const FIRST_MARK: u32 = 1 << 31;

pub(super) enum Reading {
    /// Folding this gives what `(?i)` does.
    Plain(Hir),
    /// The same, for the complement of these characters.
    Outside(ClassUnicode),
    Cased {
        exact: Hir,
        folded: Hir,
    },
}

#[derive(Clone, Copy)]
struct Flags {
    /// `None` where the pattern leaves it to `ignore_case`.
    ignore_case: Option<bool>,
    unicode: bool,
}

pub(super) struct Classes<'a> {
    pattern: &'a str,
    over_text: bool,
    readings: Vec<Reading>,
    /// The names of the groups that the pattern has of its own.
    pub groups: Vec<Option<String>>,
}

impl<'a> Classes<'a> {
    /// Wraps the classes of `tree`. One with an error is left for the translator to report.
    pub fn mark(tree: &mut Ast, pattern: &'a str, over_text: bool) -> Classes<'a> {
        let mut classes = Classes { pattern, over_text, readings: Vec::new(), groups: Vec::new() };
        classes.visit(tree, &mut Flags { ignore_case: None, unicode: over_text });
        classes
    }

    /// What the group with this index stands for, unless it is the pattern's own.
    pub fn reading(&self, index: u32) -> Option<&Reading> {
        self.readings.get(index.checked_sub(FIRST_MARK)? as usize)
    }

    /// Flags that are set last to the end of their group, across `|` too.
    fn visit(&mut self, tree: &mut Ast, flags: &mut Flags) {
        let has_flags = flags.ignore_case.is_some() || flags.unicode != self.over_text;
        match tree {
            Ast::Flags(set) => flags.apply(&set.flags),
            Ast::Group(group) => {
                let mut inner = *flags;
                match &group.kind {
                    GroupKind::NonCapturing(set) => inner.apply(set),
                    GroupKind::CaptureIndex(_) => self.groups.push(None),
                    GroupKind::CaptureName { name, .. } => {
                        self.groups.push(Some(name.name.clone()))
                    }
                }
                self.visit(&mut group.ast, &mut inner);
            }
            Ast::Repetition(repetition) => self.visit(&mut repetition.ast, flags),
            Ast::Concat(items) => items.asts.iter_mut().for_each(|item| self.visit(item, flags)),
            Ast::Alternation(items) => {
                items.asts.iter_mut().for_each(|item| self.visit(item, flags))
            }
            Ast::Empty(_) | Ast::Dot(_) | Ast::Assertion(_) => {}
            Ast::Literal(literal) if !has_flags || !has_case(literal.c) => {}
            _ => {
                let Some(reading) = self.read(tree, *flags, has_flags) else { return };
                let kind = GroupKind::CaptureIndex(FIRST_MARK + self.readings.len() as u32);
                self.readings.push(reading);
                // The translator need not fold it again, which is slow for a large class.
                let inside = if flags.unicode { Ast::dot(*tree.span()) } else { tree.clone() };
                *tree = Ast::group(ast::Group { span: *tree.span(), kind, ast: Box::new(inside) });
            }
        }
    }

    fn read(&self, leaf: &Ast, flags: Flags, has_flags: bool) -> Option<Reading> {
        let with = |fold: bool| match flags.unicode {
            true => self.characters(leaf, fold).map(|class| Hir::class(Class::Unicode(class))),
            false => self.translate(leaf, false, fold),
        };
        let (negated, is_flat) = match leaf {
            Ast::ClassBracketed(class) => (class.negated, is_flat(&class.kind)),
            Ast::ClassUnicode(class) => (class.is_negated(), true),
            _ => (false, true),
        };
        let exact = with(flags.ignore_case == Some(true))?;
        Some(if flags.ignore_case.is_some() {
            Reading::Cased { folded: exact.clone(), exact }
        } else if has_flags || !is_flat || negated && !flags.unicode {
            Reading::Cased { exact, folded: with(true)? }
        } else if negated {
            let mut written = unicode::characters(&exact);
            written.negate();
            Reading::Outside(written)
        } else {
            Reading::Plain(exact)
        })
    }

    fn translate(&self, leaf: &Ast, unicode: bool, fold: bool) -> Option<Hir> {
        let mut builder = TranslatorBuilder::new();
        builder.unicode(unicode).utf8(self.over_text).case_insensitive(fold);
        builder.build().translate(self.pattern, leaf).ok()
    }

    fn characters(&self, leaf: &Ast, fold: bool) -> Option<ClassUnicode> {
        let item = match leaf {
            Ast::Literal(literal) => ClassSetItem::Literal((**literal).clone()),
            Ast::ClassUnicode(class) => ClassSetItem::Unicode((**class).clone()),
            Ast::ClassPerl(class) => ClassSetItem::Perl((**class).clone()),
            Ast::ClassBracketed(class) => ClassSetItem::Bracketed(class.clone()),
            _ => return None,
        };
        self.item(&item, fold)
    }

    fn set(&self, set: &ClassSet, fold: bool) -> Option<ClassUnicode> {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item, fold),
            ClassSet::BinaryOp(operation) => operation,
        };
        let (mut left, right) = (self.set(&operation.lhs, fold)?, self.set(&operation.rhs, fold)?);
        match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersect(&right),
            ClassSetBinaryOpKind::Difference => left.difference(&right),
            ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
        }
        Some(left)
    }

    /// Only the smallest items are folded, since set operations keep a folded set folded.
    fn item(&self, item: &ClassSetItem, fold: bool) -> Option<ClassUnicode> {
        let negated = is_negated(item);
        let mut class = match item {
            ClassSetItem::Bracketed(class) => self.set(&class.kind, fold)?,
            ClassSetItem::Union(union) => {
                let mut ranges = Vec::new();
                for item in &union.items {
                    ranges.extend_from_slice(self.item(item, fold)?.ranges());
                }
                ClassUnicode::new(ranges)
            }
            _ => {
                let (span, kind) = (*item.span(), ClassSet::Item(item.clone()));
                let positive = Ast::class_bracketed(ast::ClassBracketed { span, negated, kind });
                let class = unicode::characters(&self.translate(&positive, true, false)?);
                match item {
                    // Folding adds nothing to `\w`, `\d` or `\s`.
                    ClassSetItem::Perl(_) => unicode::updated(class),
                    ClassSetItem::Unicode(_) => folded(unicode::updated(class), fold),
                    _ => folded(class, fold),
                }
            }
        };
        if negated {
            class.negate();
        }
        Some(class)
    }
}

impl Flags {
    fn apply(&mut self, set: &ast::Flags) {
        self.ignore_case = set.flag_state(Flag::CaseInsensitive).or(self.ignore_case);
        self.unicode = set.flag_state(Flag::Unicode).unwrap_or(self.unicode);
    }
}

fn folded(class: ClassUnicode, fold: bool) -> ClassUnicode {
    if fold { unicode::fold(&unicode::ranges(&class)) } else { class }
}

fn has_case(character: char) -> bool {
    !character.to_lowercase().eq([character]) || !character.to_uppercase().eq([character])
}

fn is_negated(item: &ClassSetItem) -> bool {
    match item {
        ClassSetItem::Ascii(class) => class.negated,
        ClassSetItem::Unicode(class) => class.is_negated(),
        ClassSetItem::Perl(class) => class.negated,
        ClassSetItem::Bracketed(class) => class.negated,
        _ => false,
    }
}

/// Whether a set is a mere union, so that folding it whole is folding each item.
fn is_flat(set: &ClassSet) -> bool {
    fn flat(item: &ClassSetItem) -> bool {
        match item {
            ClassSetItem::Perl(_) => true,
            _ if is_negated(item) => false,
            ClassSetItem::Bracketed(class) => is_flat(&class.kind),
            ClassSetItem::Union(union) => union.items.iter().all(flat),
            _ => true,
        }
    }
    matches!(set, ClassSet::Item(item) if flat(item))
}
