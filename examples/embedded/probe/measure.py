#!/usr/bin/env python3
"""Print the tables of docs/embedded.md."""

from probe import ENGINES, Probe, build, code_bytes, trace


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells), "|", flush=True)


def header(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def costs(probe: Probe) -> tuple[int, int, int]:
    run = trace(probe)
    return code_bytes(probe), run.stack, round(run.instructions / build(probe).input_bytes)


def main() -> None:
    header("Grammar", "Engine", "Layout", "Call", "Table", "Code", "Stack", "Instructions a byte")
    row("`slip`", "written by hand", "", "", "", *costs(Probe("slip", "by_hand")))
    for grammar, engine in ENGINES.items():
        choices = [("size", "apply_into")]
        if engine != "sparse":
            choices += [("speed", "apply_into"), ("speed", "stream")]
        for layout, call in choices:
            probe = Probe(grammar, call, layout)
            row(f"`{grammar}`", engine.replace("_", "-"), layout, f"`{call}`", build(probe).table_bytes, *costs(probe))

    header("Grammar", "Undecided stretch", "Stack", "Instructions a byte")
    stretches = [("thousands", "7" * length) for length in (64, 512)]
    stretches += [("marker", "a" + "-" * 29 + "b" + "-" * (length - 31)) for length in (64, 80)]
    for grammar, text in stretches:
        row(f"`{grammar}`", len(text), *costs(Probe(grammar, "apply_into", "speed", input=text))[1:])


if __name__ == "__main__":
    main()
