//! The macro that generated code calls. Exported source is stored data, so no form is ever removed.

/// Pairs a table with the code that runs it. A table names its own layout and engines; a chain's
/// stages are counted out beside it, since each gets a function.
#[doc(hidden)]
#[macro_export]
macro_rules! __table {
    ($wrapper:ident, $text:tt, $table:literal) => {
        $crate::__private::$wrapper::<$crate::__table!(@text $text)>($crate::__table!(@machine $table))
    };
    // A small automaton comes as code too. For some states: a move for some bytes, and one for the
    // end. A move is two lists of factors, which the runtime's `code` module explains.
    ($wrapper:ident, $text:tt, {$(
        $states:pat => { $($bytes:pat => $next:tt $output:tt,)+ } $end_next:tt $end_output:tt,
    )+}, $table:literal) => {{
        use $crate::__private::{self as runtime, code};
        use ::core::primitive::{u8, u32};
        #[inline(always)]
        fn step(__state: u32, __recent: u32) -> code::Move {
            match __state {$(
                $states => match __recent as u8 {
                    $($bytes => $crate::__table!(@move __state, __recent, $next $output),)+
                },
            )+}
        }
        #[inline(always)]
        fn end(__state: u32, __recent: u32) -> code::Move {
            match __state {
                $($states => $crate::__table!(@move __state, __recent, $end_next $end_output),)+
            }
        }
        const MACHINE: runtime::Machine<'static> = runtime::constant::with_code(
            $crate::__table!(@machine $table),
            &code::Code {
                step,
                into_buffer: |__input, __buffer| code::into_buffer(step, end, __input, __buffer),
            },
            |_, __cursor, __window, __out| code::run(step, end, __cursor, __window, __out),
        );
        runtime::$wrapper::<$crate::__table!(@text $text)>(MACHINE)
    }};
    ($wrapper:ident, $text:tt, [$($stage:literal)+], $table:literal) => {{
        use $crate::__private as runtime;
        static BYTES: &[::core::primitive::u8] = $table;
        const RUNNERS: &[runtime::Runner] = &[$({
            static TABLE: runtime::Table<'static> =
                runtime::constant::table(runtime::stage_table(BYTES, $stage));
            $crate::__table!(@runner TABLE)
        }),+];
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
        runtime::$wrapper::<$crate::__table!(@text $text)>(MACHINE)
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
        );
        MACHINE
    }};
    (@move $state:ident, $recent:ident, $([$($factor:literal)*])+) => {
        ($($crate::__private::code::sum(&[$($factor),*], $state, $recent)),+)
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
