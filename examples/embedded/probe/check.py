#!/usr/bin/env python3
"""Fail if a transducer costs a Cortex-M3 program more than docs/embedded.md promises."""

import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from probe import BYTE_GRAMMARS, ENGINES, Probe, build, code_bytes

# Code beyond the table, for the one-pass engine and the scanner. Text also needs `from_utf8`.
BUDGETS = {"apply_into": 1536, "stream": 2560}
MACHINERY = re.compile(r"core::fmt|core::panicking|rust_begin_unwind")


def faults(probe: Probe) -> Iterator[str]:
    program, baseline, engine = build(probe), build(probe.baseline()), ENGINES[probe.grammar]
    code = code_bytes(probe)
    print(f"{probe}: {code} bytes of code", flush=True)
    if engine in ("one_pass", "scanner"):
        budget = BUDGETS[str(probe.call)]
        if probe.grammar not in BYTE_GRAMMARS:
            budget += code_bytes(replace(probe, call="from_utf8", layout="size"))
        if code > budget:
            yield f"{code} bytes of code, over the budget of {budget}"
    if program.ram != baseline.ram:
        yield f"{program.ram - baseline.ram} bytes of static RAM"
    yield from (f"links {symbol}" for symbol in sorted(program.symbols) if MACHINERY.search(symbol))
    # Link-time optimisation may inline an engine, and its name is then gone.
    if not probe.lto and not any(f"engine::entry::{engine}" in symbol for symbol in program.symbols):
        yield f"does not run on the {engine} engine"
    reference = Probe(probe.grammar, "by_hand" if probe.grammar == "slip" else "apply_into")
    if program.output != build(reference).output:
        yield f"writes {program.output!r}, unlike {reference}"


def main() -> None:
    probes = [Probe(*choices) for choices in product(ENGINES, BUDGETS, ("size", "speed"), (False, True))]
    errors = [f"error: {probe}: {fault}" for probe in probes for fault in faults(probe)]
    if errors:
        sys.exit("\n".join(errors))


if __name__ == "__main__":
    main()
