#!/usr/bin/env python3
"""Print the tables of docs/embedded.md."""

from probe import CAPTURES, ENGINES, LOADED, LOADERS, PROTOCOLS, Probe, build, flash_bytes, trace


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells), "|", flush=True)


def header(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def per_byte(probe: Probe) -> int:
    return round(trace(probe).instructions / build(probe).input_bytes)


def main() -> None:
    header("Protocol", "By hand", "`apply_into`", "`stream`")
    for grammar in PROTOCOLS:
        probes = [Probe(grammar, call) for call in ("by_hand", "apply_into", "stream")]
        row(f"`{grammar}`", *(f"{flash_bytes(probe):,} B, {per_byte(probe)}" for probe in probes))

    header("Grammar", "Engine", "Layout", "Call", "Table", "Code", "Stack", "Instructions a byte")
    for grammar, engine in (ENGINES | {CAPTURES: "two-pass, assembler"}).items():
        choices = [("size", "apply_into")]
        if engine != "sparse":
            choices += [("speed", "apply_into"), ("speed", "stream")]
        for layout, call in choices:
            probe = Probe(grammar, call, layout)
            table = build(probe).table_bytes
            costs = table, flash_bytes(probe) - table, trace(probe).stack, per_byte(probe)
            # `solomonoff info` calls the scanner one-pass.
            row(f"`{grammar}`", engine.replace("scanner", "one-pass"), layout, f"`{call}`", *costs)

    header("Call", "Flash", "Stack")
    for call in LOADERS:
        row(f"`{call}`", flash_bytes(Probe(LOADED, call)), trace(Probe(LOADED, call)).stack)

    header("Grammar", "Undecided stretch", "Stack", "Instructions a byte")
    stretches = [("thousands", "7" * length) for length in (64, 512)]
    stretches += [("marker", "a" + "-" * 29 + "b" + "-" * (length - 31)) for length in (64, 80)]
    for grammar, text in stretches:
        probe = Probe(grammar, "apply_into", "speed", input=text)
        row(f"`{grammar}`", len(text), trace(probe).stack, per_byte(probe))


if __name__ == "__main__":
    main()
