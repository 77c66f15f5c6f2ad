//! The grammar that a probe runs, and its input.

use solomonoff::{Transducer, transducer};

macro_rules! subject {
    ($text:ty, $input:expr, $($grammar:tt)*) => {
        pub type Text = $text;
        pub const INPUT: &Text = $input;
        #[cfg(layout = "size")]
        pub const GRAMMAR: Transducer<Text> = transducer!(#![optimize(size)] $($grammar)*);
        #[cfg(not(layout = "size"))]
        pub const GRAMMAR: Transducer<Text> = transducer!($($grammar)*);
    };
}

/// `measure.py` sets `INPUT` to see how cost grows with the length of an undecided stretch.
const fn input_or(sample: &'static str) -> &'static str {
    match option_env!("INPUT") {
        Some(input) => input,
        None => sample,
    }
}

cfg_select! {
    grammar = "digits" => {
        subject!(
            str,
            input_or("four one five two six five three five eight nine seven nine three two zero"),
            include("grammars/digits.solo")
        );
    }
    grammar = "units" => {
        subject!(
            str,
            input_or("Sensor 4 reads 21 degrees and 40 percent; its battery gives 3 volts."),
            include("grammars/units.solo")
        );
    }
    grammar = "thousands" => {
        subject!(
            str,
            input_or("Meter 12 counted 1234567 pulses in 86400 seconds, 9876543210 in all."),
            include("grammars/thousands.solo")
        );
    }
    grammar = "marker" => {
        subject!(
            str,
            input_or("The log shows a fault in pump six, just now before the valve was shut."),
            include("grammars/marker.solo")
        );
    }
    grammar = "settings" => {
        subject!(
            str,
            input_or("Pump six is set to volts=230, then amps=16, and now it holds bars=12."),
            include("grammars/settings.solo")
        );
    }
    grammar = "newlines" => {
        subject!(
            [u8],
            b"AT+CSQ\r\r\n+CSQ: 21,99\r\n\r\nOK\r\n+CREG: 0,1\r\n+COPS: 0,2,\"26201\",7\r\nOK\r\n",
            #![bytes] include("grammars/newlines.solo")
        );
    }
    grammar = "ppp" => {
        subject!(
            [u8],
            b"\xFF\x03\xC0\x21 starts this packet, in which ~ and } have to be escaped too\r\n",
            #![bytes] include("grammars/ppp.solo")
        );
    }
    grammar = "telnet" => {
        subject!(
            [u8],
            b"\xFF\xFD\x18\xFF\xFA\x18\x01\xFF\xF0Welcome to pump six. Its flags are \xFF\xFF.\r\nlogin: \xFF\xF9",
            #![bytes] include("grammars/telnet.solo")
        );
    }
    grammar = "hex" => {
        subject!(
            [u8],
            b"20010000214601360121470136007EFE09D219012146017E17C20001FF5F1600214801",
            #![bytes] include("grammars/hex.solo")
        );
    }
    _ => {
        subject!(
            [u8],
            b"\xDB\xDC is one of the two escapes in this frame, and the other is \xDB\xDD\xC0",
            #![bytes] include("grammars/slip.solo")
        );
    }
}
