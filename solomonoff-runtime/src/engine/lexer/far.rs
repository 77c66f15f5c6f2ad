//! Look-arounds that one symbol does not decide.

use super::direct::is_long;
use crate::engine::Cursor;
use crate::engine::search::contexts::Contexts;
use crate::engine::window::Window;
use crate::format::Table;

/// A verdict can cost its distance from the floor, which has to stay at the token's start. So a
/// long token gets a copy of the contexts, whose floor follows it.
#[derive(Clone)]
pub(super) struct Far<'i> {
    floor: usize,
    contexts: Contexts<'i>,
    /// The copy, and its floor.
    scout: Option<(Contexts<'i>, usize)>,
}

impl<'i> Far<'i> {
    #[inline]
    pub fn new(section: &'i [u8]) -> Self {
        Far { floor: 0, contexts: Contexts::new(section, &Cursor::start(0)), scout: None }
    }

    /// Promises that no verdict will be asked for before `at`.
    #[inline(always)]
    pub fn raise_floor(&mut self, at: usize) {
        self.floor = at;
        self.contexts.raise_floor(at);
    }

    pub fn verdict(&mut self, table: &'i Table<'i>, input: &'i [u8], at: usize) -> u32 {
        let window = Window::whole(input);
        if !is_long(self.floor, at) {
            return self.contexts.verdict(table, window, at).unwrap_or(0);
        }
        self.scout.take_if(|(_, floor)| *floor > at);
        let (scout, floor) = self.scout.get_or_insert_with(|| {
            // This brings the original up to its floor, so that no copy starts from further back.
            self.contexts.verdict(table, window, self.floor);
            (self.contexts.clone(), at)
        });
        *floor = at;
        scout.raise_floor(at);
        scout.verdict(table, window, at).unwrap_or(0)
    }
}
