//! Faster loops for the speed layout.

use crate::Error;
use crate::engine::{Cursor, NoSkip, one_pass, scanner, two_pass};
use crate::output::Output;
use crate::table::Table;
use crate::table::rows::Comb;
use crate::window::Window;

pub(crate) fn one_pass(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    one_pass::run::<Comb<'_>>(table, cursor, Window::whole(input), NoSkip, out)
}

pub(crate) fn scanner(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    scanner::run::<Comb<'_>>(table, cursor, Window::whole(input), out)
}

pub(crate) fn two_pass(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    two_pass::run::<Comb<'_>>(table, cursor, Window::whole(input), NoSkip, usize::MAX, out)
}
