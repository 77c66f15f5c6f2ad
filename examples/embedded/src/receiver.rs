//! Frames from a serial line.

use crate::SLIP;
use solomonoff::Error;

const END: u8 = 0xC0;

pub type Frame = heapless::Vec<u8, 64>;

/// Decodes a frame, taking a byte at a time from `line`. After an error the rest of the frame is
/// still taken, so that the next call starts at the next frame.
pub fn receive(line: &mut impl Iterator<Item = u8>) -> Result<Frame, Error> {
    let mut hold_back = [0; SLIP.max_delay().expect("the grammar is `streaming`")];
    let (mut stream, mut frame) = (SLIP.stream(&mut hold_back), Frame::new());
    for byte in line {
        // A stream remembers its first error, and `finish` returns it.
        let _ = stream.push(&[byte], &mut frame);
        if byte == END {
            break;
        }
    }
    stream.finish(&mut frame).map(|()| frame)
}
