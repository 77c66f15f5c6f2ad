#!/usr/bin/env python3
"""Fail if a transducer costs a Cortex-M3 program more than docs/embedded.md promises."""

import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from probe import CAPTURES, ENGINES, LOADED, PROTOCOLS, Probe, build, flash_bytes, trace

# For a protocol: the flash of `apply_into`, and each call's instructions over the hand-written loop's.
PROTOCOL_FLASH = 400
SLOWDOWNS = {"apply_into": 2, "stream": 3}
# For the one-pass engine and the scanner: code beyond the table and `from_utf8`. A stream's has
# `memcpy` and `memset` in it, which are 500 bytes.
ENGINE_FLASH = {"apply_into": 1536, "stream": 3584}
MACHINERY = re.compile(r"core::fmt|core::panicking|rust_begin_unwind")
# What only captures, several stages, lexers, ICU's rules and Unicode's functions need.
EXTRAS = re.compile(r"solomonoff_runtime::(engine::(assemble|lexer|native|transform)|chain::(relay|whole))::")
ENGINE_SYMBOL = re.compile(r"engine::(?:kinds::(\w+)_(?:size|speed)|(sparse)::(?:run|Solver))\b")


def protocol_faults(probe: Probe) -> Iterator[str]:
    flash = flash_bytes(probe)
    slowdown = trace(probe).instructions / trace(Probe(probe.grammar, "by_hand")).instructions
    print(f"{probe}: {flash} bytes, {slowdown:.1f} times the instructions", flush=True)
    if probe.call == "apply_into" and flash > PROTOCOL_FLASH:
        yield f"{flash} bytes, over the budget of {PROTOCOL_FLASH}"
    if slowdown > SLOWDOWNS[str(probe.call)]:
        yield f"{slowdown:.1f} times the instructions of the hand-written loop"


def engine_faults(probe: Probe) -> Iterator[str]:
    code = flash_bytes(probe) - build(probe).table_bytes
    print(f"{probe}: {code} bytes of code", flush=True)
    if ENGINES[probe.grammar] in ("one-pass", "scanner"):
        budget = ENGINE_FLASH[str(probe.call)] + flash_bytes(replace(probe, call="from_utf8", layout="size"))
        if code > budget:
            yield f"{code} bytes of code, over the budget of {budget}"


def extras(probe: Probe) -> set[str]:
    return {found[1] for found in map(EXTRAS.search, build(probe).symbols) if found}


def machinery_faults(probe: Probe) -> Iterator[str]:
    program, baseline = build(probe), build(probe.baseline())
    if program.ram != baseline.ram:
        yield f"{program.ram - baseline.ram} bytes of static RAM"
    yield from (f"links {symbol}" for symbol in sorted(program.symbols) if MACHINERY.search(symbol))


def loader_faults(probe: Probe) -> Iterator[str]:
    yield from machinery_faults(probe)
    # A file may hold several stages, and what joins them reads the assembler's marks.
    unused = extras(probe) - {"chain::relay", "chain::whole", "engine::assemble"}
    yield from (f"links {part}, which it cannot use" for part in sorted(unused))
    if "21 °C".encode() not in build(probe).output:
        yield f"writes {build(probe).output!r}"


def capture_faults(probe: Probe) -> Iterator[str]:
    yield from machinery_faults(probe)
    if (linked := {part for part in extras(probe) if part.startswith("engine")}) != {"engine::assemble"}:
        yield f"links {sorted(linked)}, and not the assembler alone"


def faults(probe: Probe) -> Iterator[str]:
    program, engine = build(probe), ENGINES.get(probe.grammar)
    yield from engine_faults(probe) if engine else protocol_faults(probe)
    yield from machinery_faults(probe)
    yield from (f"links {part}, which it does not use" for part in sorted(extras(probe)))
    found = filter(None, map(ENGINE_SYMBOL.search, program.symbols))
    linked = {(symbol[1] or symbol[2]).replace("_", "-") for symbol in found}
    # Link-time optimisation may inline an engine, and its name is then gone.
    if not probe.lto and linked != ({engine} if engine else set()):
        yield f"links the engines {sorted(linked)}"
    reference = Probe(probe.grammar, "apply_into" if engine else "by_hand")
    if program.output != build(reference).output:
        yield f"writes {program.output!r}, unlike {reference}"


def main() -> None:
    builds = [("size", True), ("size", False), ("speed", True)]
    choices = product([*PROTOCOLS, *ENGINES], SLOWDOWNS, builds)
    probes = [Probe(grammar, call, layout, lto) for grammar, call, (layout, lto) in choices]
    errors = [f"error: {probe}: {fault}" for probe in probes for fault in faults(probe)]
    captures = Probe(CAPTURES, "apply_into", lto=False)
    errors += [f"error: {captures}: {fault}" for fault in capture_faults(captures)]
    loader = Probe(LOADED, "load_small", lto=False)
    errors += [f"error: {loader}: {fault}" for fault in loader_faults(loader)]
    if errors:
        sys.exit("\n".join(errors))


if __name__ == "__main__":
    main()
