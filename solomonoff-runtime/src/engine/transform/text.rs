//! The text that the passes rewrite in place: a chunk and a little of what follows it.
//!
//! ```text
//! | written …  |   free   | … the rest of the run | beyond the run |
//! 0          done        next                      `beyond` cells
//! ```

/// Why a chunk has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The cells have run out.
    Full,
    /// A rule reaches over the cut.
    Spanned,
    /// Text before the cut depends on text that is not here.
    Undecided,
    /// The rewriting goes on and on.
    Endless,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell {
    pub symbol: u32,
    pub class: u16,
    /// The state of the context before it, in the pass that wrote it.
    pub context: u16,
}

/// Where the chunk ends, in a form that rewriting on the other side leaves alone.
#[derive(Clone, Copy, PartialEq)]
enum Cut {
    /// This many cells follow it.
    Ahead(usize),
    /// This many cells come before it.
    Behind(usize),
}

pub(crate) struct Text<'c> {
    cells: &'c mut [Cell],
    pub done: usize,
    next: usize,
    /// Cells that contexts may see, and that keys may not take.
    pub beyond: usize,
    /// Whether the input ends with the last cell.
    pub ends: bool,
    /// How often the end has been dropped. That outdates any `beyond` that was put aside.
    pub truncations: usize,
    cut: Cut,
}

impl<'c> Text<'c> {
    /// The first `length` cells are the input, and the last `lookahead` of those follow the cut.
    #[inline]
    pub fn new(cells: &'c mut [Cell], length: usize, lookahead: usize, ends: bool) -> Self {
        let (done, next, cut) = (length.min(cells.len()), cells.len(), Cut::Ahead(lookahead));
        let mut text = Text { cells, done, next, beyond: 0, ends, truncations: 0, cut };
        text.unread(done);
        text
    }

    /// A text of its own, in the free cells, whose input is what was written from `start` on.
    /// What it writes starts there again, and counts once `done` has been moved past it.
    pub fn inner(&mut self, start: usize) -> Text<'_> {
        let written = self.done.saturating_sub(start);
        self.done -= written;
        Text::new(self.cells.get_mut(start..self.next).unwrap_or_default(), written, 0, true)
    }

    #[inline(always)]
    pub fn unread_cells(&self) -> &[Cell] {
        self.cells.get(self.next..).unwrap_or_default()
    }

    #[inline(always)]
    pub fn written(&self) -> &[Cell] {
        self.cells.get(..self.done).unwrap_or_default()
    }

    #[inline(always)]
    pub fn written_from(&mut self, start: usize) -> &mut [Cell] {
        self.cells.get_mut(start..self.done).unwrap_or_default()
    }

    /// What has been written for the chunk itself.
    pub fn before_cut(&self) -> &[Cell] {
        match self.cut {
            Cut::Behind(count) => self.cells.get(..count).unwrap_or_default(),
            Cut::Ahead(_) => self.written(),
        }
    }

    #[inline(always)]
    pub fn remaining(&self) -> usize {
        self.cells.len() - self.next
    }

    /// The cells left in the run.
    #[inline(always)]
    pub fn in_run(&self) -> usize {
        self.remaining().saturating_sub(self.beyond)
    }

    /// Whether the run may go on after the last cell.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.beyond == 0 && !self.ends
    }

    #[inline(always)]
    pub fn peek(&self, ahead: usize) -> Option<Cell> {
        self.cells.get(self.next + ahead).copied()
    }

    #[inline(always)]
    pub fn is_at_cut(&self) -> bool {
        self.cut == Cut::Ahead(self.remaining())
    }

    #[inline(always)]
    pub fn is_past_cut(&self) -> bool {
        matches!(self.cut, Cut::Behind(_))
    }

    #[inline(always)]
    pub fn pass_cut(&mut self) {
        self.cut = Cut::Behind(self.done);
    }

    #[inline(always)]
    pub fn push(&mut self, cell: Cell) -> Result<(), Stop> {
        let free = self.cells.get_mut(self.done).filter(|_| self.done < self.next);
        *free.ok_or(Stop::Full)? = cell;
        self.done += 1;
        Ok(())
    }

    /// Drops cells of the input, which must not lie on both sides of the cut.
    #[inline(always)]
    pub fn consume(&mut self, count: usize) -> Result<(), Stop> {
        self.next += count.min(self.remaining());
        match self.cut {
            Cut::Ahead(after) if self.remaining() < after => Err(Stop::Spanned),
            _ => Ok(()),
        }
    }

    /// Writes the next cell as it is.
    #[inline(always)]
    pub fn keep(&mut self) -> Result<(), Stop> {
        let Some(cell) = self.peek(0) else { return Ok(()) };
        self.consume(1)?;
        self.push(cell)
    }

    /// Makes input again of the cells that were written last.
    #[inline]
    pub fn unread(&mut self, count: usize) {
        for _ in 0..count.min(self.done) {
            (self.done, self.next) = (self.done - 1, self.next - 1);
            let cell = self.cells.get(self.done).copied().unwrap_or_default();
            self.cells.get_mut(self.next).into_iter().for_each(|place| *place = cell);
        }
    }

    /// Goes back to `start`, for the next pass.
    #[inline]
    pub fn rewind(&mut self, start: usize) {
        if let Cut::Behind(before) = self.cut
            && before >= start
        {
            self.cut = Cut::Ahead(self.remaining() + self.done.saturating_sub(before));
        }
        self.unread(self.done.saturating_sub(start));
    }

    /// Drops the rest, because what it becomes depends on text that is not here.
    pub fn truncate(&mut self) -> Result<(), Stop> {
        (self.next, self.beyond, self.ends) = (self.cells.len(), 0, false);
        self.truncations = self.truncations.wrapping_add(1);
        if self.is_past_cut() { Ok(()) } else { Err(Stop::Undecided) }
    }
}
