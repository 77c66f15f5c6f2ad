//! The ways to turn an input into an output. Each is one function, `run`.

use crate::subject::Text;

cfg_select! {
    call = "apply_into" => {
        #[inline(never)]
        pub fn run<'b>(input: &Text, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
            crate::subject::GRAMMAR.apply_into(input, buffer).ok().map(AsRef::as_ref)
        }
    }
    call = "stream" => {
        use solomonoff::{Error, Sink};

        struct Filling<'b>(core::slice::IterMut<'b, u8>);

        impl Sink<Text> for Filling<'_> {
            fn append(&mut self, piece: &Text) -> Result<(), Error> {
                for byte in AsRef::<[u8]>::as_ref(piece).iter() {
                    *self.0.next().ok_or(Error::OutputFull)? = *byte;
                }
                Ok(())
            }
        }

        /// Pushes a byte at a time, as a serial port would.
        #[inline(never)]
        pub fn run<'b>(input: &Text, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
            let (hold_back, buffer) = buffer.split_at_mut_checked(128)?;
            let mut sink = Filling(buffer.iter_mut());
            let mut stream = crate::subject::GRAMMAR.stream(hold_back);
            for byte in AsRef::<[u8]>::as_ref(input) {
                stream.push(core::slice::from_ref(byte), &mut sink).ok()?;
            }
            stream.finish(&mut sink).ok()?;
            let free = sink.0.len();
            buffer.get(..buffer.len() - free)
        }
    }
    any(call = "load", call = "load_small") => {
        use solomonoff::TransducerRef;

        const FILE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/update.solt"));

        /// Runs a saved table in place of the probe's own grammar.
        #[inline(never)]
        pub fn run<'b>(input: &Text, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
            let load = cfg_select! {
                call = "load" => TransducerRef::<Text>::load,
                _ => TransducerRef::<Text>::load_small,
            };
            let rules = load(core::hint::black_box(FILE)).ok()?;
            rules.apply_into(input, buffer).ok().map(AsRef::as_ref)
        }
    }
    call = "by_hand" => {
        #[inline(never)]
        pub fn run<'b>(input: &Text, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
            let length = crate::by_hand::rewrite(input, buffer)?;
            buffer.get(..length)
        }
    }
    call = "from_utf8" => {
        /// What safe code must link to make a `&str` of bytes.
        #[inline(never)]
        pub fn run<'b>(input: &Text, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
            core::hint::black_box(input);
            str::from_utf8(buffer).ok()?.as_bytes().get(..0)
        }
    }
    _ => {
        #[inline(never)]
        pub fn run<'b>(input: &Text, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
            core::hint::black_box(input);
            buffer.get(..0)
        }
    }
}
