#!/usr/bin/env python3
"""Times CLDR's transforms in the solomonoff command and in ICU, on the same rules and lines.

It needs the package pyicu-wheels, CLDR's `common` folder and the workloads of prepare.py. Our time
is that of a whole process, with its reading and writing, on the text as one input and line by line.
ICU's is that of a call for each line, already in UTF-16, less that of as many calls that do nothing.
Both have one core. The target is for the text as one input.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import icu  # type: ignore[import-not-found, import-untyped, unused-ignore]

LEAST_RATIO = 15
MOST_SECONDS = 3
# The sample is repeated to this size for the command, so that its start does not count for much.
OUR_BYTES = 16_000_000
# ICU's own copies of these are from a later CLDR.
PARTS = ["Fullwidth-Halfwidth", "Han-Spacedhan"]


def from_file(cldr: Path, name: str) -> Any:
    """ICU's transliterator for the rules of a CLDR file."""
    rules = "\n".join(rule.text or "" for rule in ElementTree.parse(cldr / f"transforms/{name}.xml").iter("tRule"))
    # ICU4C would stretch the filter of a first `::[…] Name;` over the names that follow it.
    return icu.Transliterator.createFromRules(name, f"::Null;{rules}" if name in PARTS else rules)


def annotations(cldr: Path, *languages: str) -> str:
    """The names and keywords of emoji and symbols, which is running text that CLDR has in every language."""
    trees = [ElementTree.parse(cldr / f"annotations/{language}.xml") for language in languages]
    phrases = [(node.text or "").replace(" |", ",") for tree in trees for node in tree.iter("annotation")]
    return "\n".join(". ".join(phrases[at : at + 4]).capitalize() for at in range(0, len(phrases), 4))


def sample(text: str, size: int) -> list[str]:
    """Lines from all over the text, of about `size` bytes in all."""
    lines = [line for line in text.split("\n") if not re.search(r"^\s*$|\r", line)]
    return lines[:: max(1, len(text.encode()) // size)]


def seconds(work: Callable[[], object]) -> float:
    """The time that one call takes."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def command_seconds(command: list[str]) -> float:
    """The time of one process, whose output is dropped."""
    return seconds(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True))


def icu_seconds(transliterator: Any, lines: list[str]) -> float:
    """ICU rewrites in place, so each round gets its own copies."""
    texts = [icu.UnicodeString(line) for line in lines]
    return seconds(lambda: [transliterator.transliterate(text) for text in texts])


def measure(command: str, cldr: Path, name: str, lines: list[str], rounds: int) -> bool:
    """Prints a row, and returns whether the targets are met. With no rounds it only compares the outputs."""
    theirs, nothing = from_file(cldr, name), icu.Transliterator.createInstance("Null")
    text = "".join(f"{line}\n" for line in lines).encode()
    with tempfile.TemporaryDirectory() as folder:
        table, corpus = Path(folder, "table.solt"), Path(folder, "input.txt")
        build = [command, "build", str(cldr / f"transforms/{name}.xml"), "-o", str(table)]
        building = min(seconds(lambda: subprocess.run(build, check=True)) for _ in range(max(1, rounds)))
        run = [command, "run", str(table)]
        outputs = subprocess.run(run, input=text, stdout=subprocess.PIPE, check=True).stdout.decode().split("\n")
        for line, ours in zip(lines, outputs[:-1], strict=True):
            if ours != theirs.transliterate(line):
                sys.exit(f"{name}: for {line!r} we wrote {ours!r}, and ICU {theirs.transliterate(line)!r}")
        if rounds == 0:
            return True
        size = corpus.write_bytes(text * (OUR_BYTES // len(text)))
        turns: list[Callable[[], float]] = [
            lambda: command_seconds([*run, "--whole", str(corpus)]),
            lambda: command_seconds([*run, str(corpus)]),
            lambda: icu_seconds(theirs, lines),
            lambda: icu_seconds(nothing, lines),
        ]
        our_time, by_line, their_time, overhead = map(min, zip(*([turn() for turn in turns] for _ in range(rounds))))
        our_speed, their_speed = size / our_time / 1e6, len(text) / (their_time - overhead) / 1e6
        cells = [f"{speed:.0f} MB/s, {speed / their_speed:.0f}×" for speed in (our_speed, size / by_line / 1e6)]
        speeds = " | ".join([f"{their_speed:.2f} MB/s", *cells])
        print(f"| {name} | {speeds} | {building:.2f} s | {table.stat().st_size / 1e3:.0f} kB |", flush=True)
    return bool(our_speed >= LEAST_RATIO * their_speed and building < MOST_SECONDS)


def main() -> None:
    """Measures the four transforms."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="a release build of solomonoff")
    parser.add_argument("--cldr", type=Path, default=os.environ.get("CLDR", "/usr/share/unicode/cldr/common"))
    parser.add_argument("--rounds", type=int, default=5, help="0 compares the outputs and times nothing")
    options = parser.parse_args()
    if "WORKLOADS" not in os.environ:
        parser.error("set WORKLOADS to the folder that prepare.py wrote")
    workloads, cldr = Path(os.environ["WORKLOADS"]), options.cldr
    for part in PARTS:
        icu.Transliterator.registerInstance(from_file(cldr, part))
    jobs = {
        "Cyrillic-Latin": sample((workloads / "russian.txt").read_text("utf-8"), 500_000),
        "Greek-Latin": sample(annotations(cldr, "el"), 500_000),
        "Latin-ASCII": sample(annotations(cldr, "fr", "de", "cs", "pl"), 250_000),
        "Han-Latin": sample((workloads / "chinese.txt").read_text("utf-8"), 80_000),
    }
    if options.rounds:
        # The command would otherwise share the lines among all the cores.
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
        print(f"| Transform | ICU {icu.ICU_VERSION} | One input | By line | Compiles in | Table |\n{'| --- ' * 6}|")
    missed = [name for name, lines in jobs.items() if not measure(options.command, cldr, name, lines, options.rounds)]
    if missed:
        sys.exit(f"under {LEAST_RATIO}× ICU, or over {MOST_SECONDS} s to compile: {', '.join(missed)}")


if __name__ == "__main__":
    main()
