//! Makes every call on a file that may be damaged. The loader's fuzz target uses this too.

use solomonoff::__private::seal;
use solomonoff::{AlignerRef, Error, LoadError, Sink, Text, TransducerRef};
use std::io;

/// A forged table, like a grammar, may write any amount, so every destination is this short.
const ROOM: usize = 1 << 14;

/// What the samples' grammars rewrite. Recorded results depend on it, so it never changes.
pub const TEXT: &str = "<b>She said: one of hers & ONE of his, 1234567 € or 12/25/2024!</b>\r\n\
    щи é e\u{301} ﬁ 𝄞x Ελληνικά 汉字 %C3%A9 &#233; isn't the end.";

/// Gives a file the length and the checksum that its bytes call for.
pub fn repair(file: &mut [u8]) {
    let length = u32::try_from(file.len()).unwrap().to_le_bytes();
    if let Some(field) = file.get_mut(16..20) {
        field.copy_from_slice(&length);
    }
    seal(file);
}

/// Whether the file loads. If so, every call must return.
pub fn exercise(file: &[u8], inputs: &[&str]) -> bool {
    match TransducerRef::<str>::load(file) {
        Ok(transducer) => inputs.iter().for_each(|input| {
            every_call(transducer, *input, ["one", "12"], input.as_bytes());
        }),
        Err(LoadError::Alphabet { .. }) => inputs.iter().for_each(|input| {
            let (transducer, input) =
                (TransducerRef::<[u8]>::load(file).unwrap(), input.as_bytes());
            every_call(transducer, input, [b"one", b"12"], input);
        }),
        Err(_) => return false,
    }
    // An aligner has no sink to stop it, and each link multiplies the text, so its inputs are short.
    for input in inputs.iter().filter(|input| input.len() <= TEXT.len()) {
        align(file, *input);
        align(file, input.as_bytes());
    }
    true
}

fn align<T: Text + ?Sized>(file: &[u8], input: &T) {
    if let Ok(Some(aligner)) = AlignerRef::<T>::load(file) {
        let _ = aligner.matches(input);
        let _ =
            aligner.align(input).map(|aligned| (aligned.to_input(1..9), aligned.to_output(1..9)));
    }
}

struct Counted(usize);

impl<T: AsRef<[u8]> + ?Sized> Sink<T> for Counted {
    fn append(&mut self, piece: &T) -> Result<(), Error> {
        self.0 += piece.as_ref().len();
        if self.0 > ROOM { Err(Error::OutputFull) } else { Ok(()) }
    }
}

fn every_call<T: Text + AsRef<[u8]> + ?Sized>(
    transducer: TransducerRef<'_, T>,
    input: &T,
    tapes: [&T; 2],
    bytes: &[u8],
) {
    let buffer = &mut [0; ROOM];
    if transducer.apply_to(input, &mut Counted(0)) != Err(Error::OutputFull) {
        let _ = transducer.accepts(input);
    }
    let _ = transducer.apply_into(input, buffer);
    let _ = transducer.apply_tapes(&tapes, &mut [Counted(0), Counted(0)]);
    let (first, second) = bytes.split_at(bytes.len() / 3);
    let _ = transducer.pipe(io::Read::chain(first, second), &mut buffer[..]);
    let (mut stream, mut sink) = (transducer.stream(buffer), Counted(0));
    let _ = bytes.chunks(1 + bytes.len() / 24).try_for_each(|chunk| stream.push(chunk, &mut sink));
    let _ = stream.finish(&mut sink);
}
