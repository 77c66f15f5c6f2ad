//! Each protocol as one would write it without a transducer. `rewrite` returns the output's length.

struct Output<'b> {
    buffer: &'b mut [u8],
    length: usize,
}

impl Output<'_> {
    #[inline(always)]
    fn put(&mut self, byte: u8) -> Option<()> {
        *self.buffer.get_mut(self.length)? = byte;
        self.length += 1;
        Some(())
    }
}

#[inline(always)]
pub fn rewrite(input: &[u8], buffer: &mut [u8]) -> Option<usize> {
    let mut out = Output { buffer, length: 0 };
    protocol(input.iter().copied(), &mut out)?;
    Some(out.length)
}

cfg_select! {
    grammar = "ppp" => {
        fn protocol(bytes: impl Iterator<Item = u8>, out: &mut Output<'_>) -> Option<()> {
            out.put(0x7E)?;
            for mut byte in bytes {
                if let ..0x20 | 0x7D | 0x7E = byte {
                    out.put(0x7D)?;
                    byte ^= 0x20;
                }
                out.put(byte)?;
            }
            out.put(0x7E)
        }
    }
    grammar = "telnet" => {
        fn protocol(mut bytes: impl Iterator<Item = u8>, out: &mut Output<'_>) -> Option<()> {
            while let Some(byte) = bytes.next() {
                if byte != 0xFF {
                    out.put(byte)?;
                    continue;
                }
                match bytes.next()? {
                    0xFF => out.put(0xFF)?,
                    0xFB.. => _ = bytes.next()?,
                    0xFA => loop {
                        bytes.find(|&byte| byte == 0xFF)?;
                        match bytes.next()? {
                            0xFF => {}
                            0xF0 => break,
                            _ => return None,
                        }
                    },
                    0xF1.. => {}
                    _ => return None,
                }
            }
            Some(())
        }
    }
    grammar = "hex" => {
        fn protocol(mut bytes: impl Iterator<Item = u8>, out: &mut Output<'_>) -> Option<()> {
            let digit = |byte: u8| match byte {
                b'0'..=b'9' => Some(byte - b'0'),
                b'A'..=b'F' => Some(byte - b'A' + 10),
                _ => None,
            };
            while let Some(high) = bytes.next() {
                out.put(digit(high)? << 4 | digit(bytes.next()?)?)?;
            }
            Some(())
        }
    }
    grammar = "newlines" => {
        fn protocol(bytes: impl Iterator<Item = u8>, out: &mut Output<'_>) -> Option<()> {
            let mut previous = 0;
            for byte in bytes {
                match byte {
                    b'\r' => out.put(b'\n')?,
                    b'\n' if previous == b'\r' => {}
                    _ => out.put(byte)?,
                }
                previous = byte;
            }
            Some(())
        }
    }
    _ => {
        fn protocol(mut bytes: impl Iterator<Item = u8>, out: &mut Output<'_>) -> Option<()> {
            loop {
                out.put(match bytes.next()? {
                    0xC0 => return bytes.next().is_none().then_some(()),
                    0xDB => match bytes.next()? {
                        0xDC => 0xC0,
                        0xDD => 0xDB,
                        _ => return None,
                    },
                    byte => byte,
                })?;
            }
        }
    }
}
