#!/usr/bin/env python3
"""The OpenFst grammars of PyPI's `wetext`, on the test sentences of `WeTextProcessing`.

speech.py prepare FOLDER         write the grammars and their inputs
speech.py check FOLDER COMMAND   hold the solomonoff command to the costs of Pynini's shortest paths
speech.py kaldifst FST INPUTS    print the seconds that kaldifst takes for these lines

It needs `pip install pynini wetext==0.1.8` and `pip install --no-deps WeTextProcessing==1.2.0`.
"""

import json
import math
import shutil
import subprocess
import sys
import time
from importlib import import_module
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

LANGUAGES = {"en": "english", "ja": "japanese", "zh": "chinese"}
GRAMMARS = 36


def installed(package: str, path: str) -> Path:
    return Path(str(distribution(package).locate_file(path)))


def read_lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").split("\n")[:-1]


def write_lines(path: Path, lines: list[str]) -> None:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def sentences(language: str, direction: str) -> list[str]:
    """The left sides of the rows `written => spoken`, each once."""
    files = sorted(installed("WeTextProcessing", f"{direction}/{LANGUAGES[language]}/test/data").glob("*.txt"))
    rows = [row for file in files for row in file.read_text(encoding="utf-8").splitlines()]
    return [text for text in dict.fromkeys(row.split("=>")[0].strip() for row in rows) if text]


def paths(grammar: Any, text: str, output: str | None = None) -> Any:
    """The paths that read `text` and, if it is given, write `output`."""
    pynini = import_module("pynini")
    lattice = pynini.accep(pynini.escape(text)) @ grammar
    return lattice if output is None else lattice @ pynini.accep(pynini.escape(output))


def shortest(lattice: Any) -> tuple[str, float] | None:
    """The output and the cost of Pynini's shortest path."""
    found = import_module("pynini").shortestpath(lattice).paths()
    return None if found.done() else (found.ostring(), float(found.weight()))


def load(path: Path) -> Any:
    return import_module("pynini").Fst.read(str(path)).arcsort("ilabel")


def prepare(folder: Path) -> None:
    """Each grammar becomes `en-tn-tagger.fst` or the like, with its inputs in a `.txt` beside it."""
    folder.mkdir(parents=True, exist_ok=True)
    root = installed("wetext", "wetext/fsts")
    for file in root.rglob("*.fst"):
        shutil.copy(file, folder / "-".join(file.relative_to(root).parts))
    for language in LANGUAGES:
        for direction in ("tn", "itn"):
            texts, tagger = sentences(language, direction), load(folder / f"{language}-{direction}-tagger.fst")
            # Between the two grammars, wetext puts the fields of each token in order.
            parser = import_module("wetext.token_parser").TokenParser(language, direction)
            tagged = [parser.reorder(best[0].strip()) for text in texts if (best := shortest(paths(tagger, text)))]
            for kind, inputs in (("tagger", texts), ("verbalizer", tagged)):
                for file in folder.glob(f"{language}-{direction}-{kind}*.fst"):
                    write_lines(file.with_suffix(".txt"), inputs)


def differences(file: Path, command: str) -> tuple[int, list[str]]:
    """How many inputs a grammar has, and what went wrong. One that has none must still load."""
    listed = file.with_suffix(".txt")
    inputs = read_lines(listed) if listed.exists() else []
    ran = subprocess.run(
        [command, "run", "--json", str(file)],
        input="".join(f"{text}\n" for text in inputs),
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    answers = [json.loads(line) for line in ran.stdout.split("\n")[:-1]]
    if ran.returncode not in (0, 1) or "warning" in ran.stderr or len(answers) != len(inputs):
        return len(inputs), [ran.stderr]
    grammar, wrong = load(file), []
    for text, answer in zip(inputs, answers, strict=True):
        output, theirs = answer.get("output"), shortest(paths(grammar, text))
        ours = None if output is None else shortest(paths(grammar, text, output))
        # Pynini adds in single precision.
        if ours and theirs and math.isclose(ours[1], theirs[1], rel_tol=1e-6, abs_tol=1e-5):
            continue
        if output is not None or theirs is not None:
            wrong.append(f"{text!r}: we wrote {output!r} at {ours and ours[1]}, and Pynini {theirs}")
    return len(inputs), wrong


def check(folder: Path, command: str) -> int:
    files, failed = sorted(folder.glob("*.fst")), False
    for file in files:
        count, wrong = differences(file, command)
        print(f"{file.name}: {count} inputs, {len(wrong)} wrong", *wrong, sep="\n    ")
        failed |= bool(wrong) or (count == 0 and ("tagger" in file.name or "verbalizer" in file.name))
    return int(failed or len(files) != GRAMMARS)


def time_kaldifst(grammar: str, inputs: list[str]) -> float:
    normalize = import_module("kaldifst").TextNormalizer(grammar)
    times = []
    for _ in range(3):
        start = time.perf_counter()
        for text in inputs:
            normalize(text)
        times.append(time.perf_counter() - start)
    return min(times)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["prepare", folder]:
            prepare(Path(folder))
        case ["check", folder, command]:
            sys.exit(check(Path(folder), command))
        case ["kaldifst", grammar, inputs]:
            print(time_kaldifst(grammar, read_lines(Path(inputs))))
        case _:
            sys.exit(__doc__)
