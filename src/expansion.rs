//! The macro that generated code calls. Exported source is stored data, so no form is ever removed.

/// Pairs a table with the code that runs it. A table names its own layout and engines; a chain's
/// stages are counted out beside it, since each gets a function.
#[doc(hidden)]
#[macro_export]
macro_rules! __table {
    ($wrapper:ident, $text:tt, $table:literal) => {
        $crate::__private::$wrapper::<$crate::__table!(@text $text)>($crate::__table!(@machine $table))
    };
    // A small automaton comes as code too: the constants of the runtime's `code::Automaton`, and then
    // for some states an arm for some bytes and one for the end. An arm rejects, or has the factors
    // of its next state and of each byte that it writes, which `code::sum` explains.
    ($wrapper:ident, $text:tt, $remembers:literal $home:literal $outputs:literal {$(
        $states:pat => { $($bytes:pat => $arm:tt,)+ } $end:tt,
    )+}, $table:literal) => {{
        use $crate::__private as runtime;
        use ::core::primitive::{bool, u8, u32};
        use ::core::{ops::FnOnce, option::Option};
        struct Arms;
        impl runtime::code::Automaton for Arms {
            const REMEMBERS: bool = $remembers;
            const HOME: (u32, &[u8; 256]) = ($home, $outputs);
            #[inline(always)]
            fn byte<T>(__state: u32, __recent: u32, __go: impl FnOnce(u32, &[u8]) -> T) -> Option<T> {
                match __state {$(
                    $states => match __recent as u8 {
                        $($bytes => $crate::__table!(@arm __state, __recent, __go, $arm),)+
                    },
                )+}
            }
            #[inline(always)]
            fn end<T>(__state: u32, __recent: u32, __go: impl FnOnce(u32, &[u8]) -> T) -> Option<T> {
                match __state {
                    $($states => $crate::__table!(@arm __state, __recent, __go, $end),)+
                }
            }
        }
        const MACHINE: runtime::Machine<'static> =
            runtime::constant::with_code::<Arms>($crate::__table!(@machine $table));
        runtime::$wrapper::<$crate::__table!(@text $text)>(MACHINE)
    }};
    ($wrapper:ident, $text:tt, [$($stage:literal)+], $table:literal) => {
        $crate::__table!($wrapper, $text, [$($stage)+], $table, &[])
    };
    // The last argument has the grammar's Rust blocks.
    ($wrapper:ident, $text:tt, [$($stage:literal)+], $table:literal, $blocks:expr) => {{
        use $crate::__private as runtime;
        static BYTES: &[::core::primitive::u8] = $table;
        const STAGES: &[(runtime::Runner, runtime::Step)] = &[$({
            static TABLE: runtime::Table<'static> =
                runtime::constant::table(runtime::stage_table(BYTES, $stage));
            let __runner: runtime::Runner = match runtime::constant::calls_blocks(&TABLE, $blocks) {
                true => |_, __cursor, __window, __out| {
                    runtime::run_with_blocks(&TABLE, $blocks, __cursor, __window, __out)
                },
                false => $crate::__table!(@runner TABLE),
            };
            (__runner, runtime::constant::step(&TABLE))
        }),+];
        const RUNNERS: &[runtime::Runner] = &[$(STAGES[$stage].0),+];
        const STEPS: &[runtime::Step] = &[$(STAGES[$stage].1),+];
        static CHAIN: runtime::Chain = runtime::Chain::new(RUNNERS);
        const MACHINE: runtime::Machine<'static> = runtime::constant::machine(
            BYTES,
            &runtime::constant::table(BYTES),
            |__table, __cursor, __window, __out| {
                const STACK: ::core::primitive::usize = runtime::stack_bytes(BYTES);
                runtime::run_whole::<STACK>(__table, RUNNERS, __cursor, __window, __out)
            },
            ::core::option::Option::Some(&CHAIN),
        );
        const STEPPING: runtime::Machine<'static> =
            runtime::constant::with_steps(MACHINE, STEPS, $blocks);
        runtime::$wrapper::<$crate::__table!(@text $text)>(STEPPING)
    }};

    // Layout 1 names its engine and its layout here, and not in the table.
    (1, $wrapper:ident, $text:tt, $engine:ident $(($states:literal))?, $table:literal) => {
        $crate::__private::$wrapper::<$crate::__table!(@text $text)>($crate::__table!(@machine $table, |__bytes| {
            let __engine = $crate::__table!(@engine $engine);
            $crate::__private::constant::table_of_layout_1(__bytes, __engine.0, __engine.1)
        }))
    };
    (@engine one_pass_speed) => { ($crate::__private::tag::ONE_PASS, false) };
    (@engine one_pass_size) => { ($crate::__private::tag::ONE_PASS, true) };
    (@engine scanner_speed) => { ($crate::__private::tag::SCANNER, false) };
    (@engine scanner_size) => { ($crate::__private::tag::SCANNER, true) };
    (@engine two_pass_speed) => { ($crate::__private::tag::TWO_PASS, false) };
    (@engine two_pass_size) => { ($crate::__private::tag::TWO_PASS, true) };
    (@engine sparse) => { ($crate::__private::tag::SPARSE, true) };

    (@machine $table:literal) => {
        $crate::__table!(@machine $table, |__bytes| $crate::__private::constant::table(__bytes))
    };
    (@machine $table:literal, |$bytes:ident| $parse:expr) => {{
        use $crate::__private as runtime;
        // A static has one address, where a constant's bytes could be linked once for each use.
        static BYTES: &[::core::primitive::u8] = $table;
        static TABLE: runtime::Table<'static> = {
            let $bytes = BYTES;
            $parse
        };
        const MACHINE: runtime::Machine<'static> = runtime::constant::machine(
            BYTES,
            &TABLE,
            $crate::__table!(@runner TABLE),
            ::core::option::Option::None,
        )
        .with_kernel(&TABLE);
        MACHINE
    }};
    (@arm $state:ident, $recent:ident, $go:ident, ()) => { ::core::option::Option::None };
    (@arm $state:ident, $recent:ident, $go:ident, ([$($next:literal)*] $([$($byte:literal)*])*)) => {
        ::core::option::Option::Some($go(
            $crate::__private::code::sum(&[$($next),*], $state, $recent),
            &[$($crate::__private::code::sum(&[$($byte),*], $state, $recent) as ::core::primitive::u8),*],
        ))
    };
    (@runner $table:ident) => {{
        const ENGINE: $crate::__private::Engine =
            $crate::__private::constant::engine::<{ $crate::__private::stack_states(&$table) }>(&$table);
        |_, __cursor, __window, __out| ENGINE(&$table, __cursor, __window, __out)
    }};
    // The caller may have given these names another meaning.
    (@text str) => { ::core::primitive::str };
    (@text [u8]) => { [::core::primitive::u8] };
    ($($other:tt)*) => {
        ::core::compile_error!(
            "this table was written by another version of solomonoff; regenerate it with `solomonoff export --to rust`"
        )
    };
}
