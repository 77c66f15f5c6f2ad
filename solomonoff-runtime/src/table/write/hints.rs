//! Works out the [hints](crate::table::hints).

use super::Draft;
use alloc::vec::Vec;

pub(super) fn derive(_: &Draft, _: &[u32]) -> Vec<u8> {
    Vec::new()
}
