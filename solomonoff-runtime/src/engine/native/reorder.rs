//! The whole algorithm for one segment: decompose, sort the marks, compose.
//!
//! Marks are sorted without being stored: a run is read once for each combining class in it. So a
//! run of any length needs no memory, and Unicode has fewer than 60 classes, so time stays linear.

use super::Pieces;
use super::forms::{Form, flag};
use crate::Error;
use crate::engine::window::Window;

/// Parts that are kept on the stack, so that a short segment is decomposed only once.
const FEW: usize = 16;

/// A character that decomposes no further.
#[derive(Clone, Copy, Default)]
struct Part {
    code: u32,
    class: u8,
    joins: bool,
}

/// The full decomposition of a segment.
#[derive(Clone)]
struct Parts<'a> {
    form: &'a Form<'a>,
    segment: &'a Window<'a>,
    at: usize,
    /// What is left of the decomposition of the character before `at`.
    pending: &'a [u8],
}

impl Iterator for Parts<'_> {
    type Item = Part;

    #[inline]
    fn next(&mut self) -> Option<Part> {
        let mut part = None;
        if self.pending.is_empty() {
            let character = self.form.read(self.segment.part_from(self.at))?;
            self.at += character.width;
            let length = character.expansion.into();
            self.pending = self.form.decomposition(&character).get(..length).unwrap_or_default();
            part = Some(character);
        }
        if let Some(first) = self.form.read(self.pending) {
            (part, self.pending) = (Some(first), self.pending.get(first.width..)?);
        }
        part.map(|part| Part { code: part.code, class: part.class, joins: part.has(flag::JOINS) })
    }
}

#[inline(never)]
pub(super) fn rewrite<const COMPOSES: bool>(
    form: &Form<'_>,
    segment: Window<'_>,
    out: &mut (impl Pieces + ?Sized),
) -> Result<(), Error> {
    let parts = Parts { form, segment: &segment, at: 0, pending: &[] };
    if cfg!(feature = "simd") {
        let (mut few, mut count) = ([Part::default(); FEW], 0);
        for (slot, part) in few.iter_mut().zip(parts.clone()) {
            (*slot, count) = (part, count + 1);
        }
        if count < FEW {
            return write_parts::<COMPOSES>(form, few.iter().take(count).copied(), out);
        }
    }
    write_parts::<COMPOSES>(form, parts, out)
}

#[inline(always)]
fn write_parts<const COMPOSES: bool>(
    form: &Form<'_>,
    mut parts: impl Iterator<Item = Part> + Clone,
    out: &mut (impl Pieces + ?Sized),
) -> Result<(), Error> {
    let compose = |starter: Option<u32>, part: Part| {
        form.compose(starter.filter(|_| COMPOSES && part.joins)?, part.code)
    };
    // The last starter, which waits until nothing more can compose with it.
    let mut starter = None;
    loop {
        let marks = parts.clone().take_while(|part| part.class != 0);
        let (mut composite, mut is_blocked) = (starter, !COMPOSES);
        if COMPOSES {
            composite = absorb(starter, marks.clone(), compose, |_| {
                is_blocked = true;
                Ok(())
            })?;
        }
        // The composite comes before the marks that are left, so those take a second reading.
        if is_blocked {
            composite.take().map_or(Ok(()), |code| out.character(code))?;
            absorb(starter, marks, compose, |code| out.character(code))?;
        }
        let next = parts.find(|part| part.class == 0);
        starter = next.and_then(|next| compose(composite, next));
        if starter.is_none() {
            composite.map_or(Ok(()), |code| out.character(code))?;
            let Some(next) = next else { return Ok(()) };
            starter = Some(next.code);
        }
    }
}

/// Composes a starter with its marks in their canonical order, and gives `keep` the others.
#[inline(always)]
fn absorb(
    mut starter: Option<u32>,
    marks: impl Iterator<Item = Part> + Clone,
    compose: impl Fn(Option<u32>, Part) -> Option<u32>,
    mut keep: impl FnMut(u32) -> Result<(), Error>,
) -> Result<Option<u32>, Error> {
    // No mark has class 0, so the first round only finds the lowest class.
    let mut wanted = Some(0);
    while let Some(class) = wanted.take() {
        // A mark that is kept blocks the later ones of its class.
        let mut is_blocked = false;
        for mark in marks.clone().filter(|mark| mark.class >= class) {
            if mark.class > class {
                wanted = Some(wanted.map_or(mark.class, |lowest: u8| lowest.min(mark.class)));
            } else if let Some(composite) = compose(starter.filter(|_| !is_blocked), mark) {
                starter = Some(composite);
            } else {
                is_blocked = true;
                keep(mark.code)?;
            }
        }
    }
    Ok(starter)
}
