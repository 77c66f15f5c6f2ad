//! Lets a test see which short cuts a call took. Without the `trace` feature it costs nothing.

macro_rules! short_cuts {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// A faster path that a run may take.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Taken {
            $($(#[$doc])* $name,)*
        }

        #[cfg(feature = "trace")]
        impl Taken {
            /// Every one.
            pub const ALL: &[Taken] = &[$(Taken::$name),*];
        }
    };
}

short_cuts! {
    /// The finder compared one byte.
    Byte,
    /// The finder compared two bytes.
    Equal,
    /// The finder tested two bytes against ranges.
    Pair,
    /// The finder tested one byte against a set.
    Set,
    /// The finder tested three bytes against buckets.
    Buckets,
    /// Another pass joined the finder's filter.
    Tightened,
    /// The finder went back from an anchor.
    ScanBack,
    /// A try of the finder took a leg of its route.
    Leg,
    /// It took the one that a byte picked.
    Fork,
    /// The finder jumped over a run inside a match.
    Run,
    /// It did so up to a pair of bytes.
    RunToPair,
    /// The finder wrote a match.
    Edit,
    /// The finder left a match to the stage's engine.
    Traced,
    /// The finder's tries read too much again, so it left a stretch to the stage's engine.
    BackOff,
    /// The finder took over from the stage's engine, or went on in a later window.
    Resumed,
    /// An input of one vector went to a kernel.
    Short,
    /// One of several did.
    Medium,
    /// A kernel wrote into the memory of the sink.
    #[cfg(feature = "alloc")]
    InPlace,
    /// A large rule was tried on an input of one vector, with no engine.
    ShortScanner,
    /// A stage of a constant chain ran on all of its input at once.
    Step,
    /// The finder listed matches, with no output.
    #[cfg(feature = "alloc")]
    Listed,
    /// A region of plain numbers was assembled by itself.
    Numbers,
    /// A whole input was looked up by its hash.
    HashedInput,
    /// A word was rewritten by its hash.
    HashedWord,
    /// A byte map looked up every byte.
    EveryByte,
    /// A byte map looked up only the marked symbols.
    MarkedSymbols,
    /// A byte map added to whole vectors.
    Shifts,
    /// A byte map wrote a byte for each nibble.
    Nibbles,
    /// An automaton jumped over the bytes that keep it at home.
    Skip,
    /// An automaton of a few states took its steps from packed words.
    Packed,
    /// An automaton that never copies stored whole words.
    WritesOnly,
    /// Both passes ran over several stretches at once.
    Interleaved,
    /// A large rule was tried only where its first bytes are.
    Candidates,
    /// It was tried only where the hash of four bytes allows.
    Heads,
    /// It was tried only on the words whose hashes it has.
    WordFilter,
    /// A large rule's tries advanced together.
    Batch,
}

#[cfg(feature = "trace")]
std::thread_local!(static TAKEN: core::cell::Cell<u64> = const { core::cell::Cell::new(0) });

impl Taken {
    #[cfg(feature = "simd")]
    #[inline(always)]
    pub(crate) fn note(self) {
        #[cfg(feature = "trace")]
        TAKEN.set(TAKEN.get() | 1 << self as u32);
    }

    /// The short cuts that this thread has taken since it last asked.
    #[cfg(feature = "trace")]
    pub fn drain() -> impl Iterator<Item = Taken> {
        let bits = TAKEN.take();
        Taken::ALL.iter().copied().filter(move |&taken| bits >> taken as u32 & 1 == 1)
    }
}
