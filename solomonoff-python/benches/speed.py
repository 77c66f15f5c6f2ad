#!/usr/bin/env python3
"""Time a call beside the same call in Rust, and a dictionary of typos beside flashtext.

It needs the package, built optimised, and the folder that `benches/prepare.py` fills, as $WORKLOADS.
"""

import os
import pickle
import string
import subprocess
import sys
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import solomonoff
from flashtext import KeywordProcessor

PACKAGE = Path(__file__).resolve().parents[1]
GRAMMARS = PACKAGE.parent / "benches" / "grammars"
CALLS, ROUNDS = 100_000, 15
SHORT_INPUTS = [
    ("escape.solo", "nothing to escape"),
    ("escape.solo", "1 < 2 & 3 > 2"),
    ("words.solo", "abandonned the projcet"),
    ("translit.solo", "Привет, мир"),
]


def time_calls() -> None:
    print("| Grammar | Input | Rust | Python | More |\n| --- | --- | --- | --- | --- |")
    rust = ["cargo", "run", "--quiet", "--release", "--example", "calls", "--"]
    for grammar, text in SHORT_INPUTS:
        arguments = [str(GRAMMARS / grammar), text, str(CALLS), str(ROUNDS)]
        in_rust = float(subprocess.check_output(rust + arguments, cwd=PACKAGE))
        transducer = solomonoff.load(GRAMMARS / grammar)
        # A `str` keeps its UTF-8 form once it has been asked for it, so each call gets a new one.
        names = {"transducer": transducer, "encoded": text.encode()}
        setup = f"texts = [encoded.decode() for _ in range({CALLS})]"
        rounds = timeit.repeat(
            "for text in texts: transducer.apply(text)", setup, number=1, repeat=ROUNDS, globals=names
        )
        in_python = min(rounds) * 1e9 / CALLS
        print(f"| `{grammar}` | `{text}` | {in_rust:.0f} ns | {in_python:.0f} ns | {in_python - in_rust:.0f} ns |")


def time_typos(workloads: Path) -> None:
    text = (workloads / "misspelt.txt").read_text(encoding="utf-8")
    lines = text.splitlines(keepends=True)
    typos = solomonoff.load(GRAMMARS / "words.solo")
    unpickled: solomonoff.Transducer = pickle.loads(pickle.dumps(typos))
    peer = KeywordProcessor(case_sensitive=True)
    peer.set_non_word_boundaries(set(string.ascii_letters))
    for row in (workloads / "typos.tsv").read_text(encoding="utf-8").splitlines():
        peer.add_keyword(*row.split("\t"))
    # Its `+=` takes quadratic time until Python has specialised the function, after a few calls.
    for line in lines[:100]:
        peer.replace_keywords(line)

    # The first of each group is the peer.
    groups: list[dict[str, Callable[[], list[str]]]] = [
        {
            "flashtext, whole text": lambda: [peer.replace_keywords(text)],
            "`apply`, whole text": lambda: [typos.apply(text)],
            "`apply`, whole text, after pickling": lambda: [unpickled.apply(text)],
        },
        {
            "flashtext, each line": lambda: [peer.replace_keywords(line) for line in lines],
            "`apply`, each line": lambda: [typos.apply(line) for line in lines],
            "`apply_batch`, 1 thread": lambda: typos.apply_batch(lines, threads=1),
            "`apply_batch`, all cores": lambda: typos.apply_batch(lines),
        },
    ]
    megabytes = len(text.encode()) / 1e6
    print("\n| Call | Speed | Over flashtext |\n| --- | --- | --- |")
    for group in groups:
        if len({"".join(run()) for run in group.values()}) != 1:
            sys.exit("error: the outputs differ")
        best = dict.fromkeys(group, float("inf"))
        for _ in range(7):
            for name, run in group.items():
                start = time.perf_counter()
                run()
                best[name] = min(best[name], time.perf_counter() - start)
        peer_seconds = next(iter(best.values()))
        for name, seconds in best.items():
            print(f"| {name} | {megabytes / seconds:.1f} MB/s | {peer_seconds / seconds:.0f}× |")


if __name__ == "__main__":
    if "WORKLOADS" not in os.environ:
        sys.exit("error: set WORKLOADS to the folder that benches/prepare.py filled")
    os.environ["WORKLOADS"] = os.path.abspath(os.environ["WORKLOADS"])
    time_calls()
    time_typos(Path(os.environ["WORKLOADS"]))
