#!/usr/bin/env python3
"""Runs ICU itself, for the tests. It needs the package pyicu-wheels.

Each line of the input is a case in JSON: `files` (names and rules, of which the last is the
transform), `backward` and `inputs`. Each line of the output has its outputs, or null if ICU
refuses the rules.
"""

import json
import sys

import icu  # type: ignore[import-not-found, import-untyped, unused-ignore]


def outputs(files: list[list[str]], backward: bool, inputs: list[str]) -> list[str] | None:
    """Runs the last of the files, which may name the others."""
    try:
        for name, rules in files[:-1]:
            icu.Transliterator.registerInstance(icu.Transliterator.createFromRules(name, rules))
        transform = icu.Transliterator.createFromRules(files[-1][0], files[-1][1], int(backward))
    except icu.ICUError:
        return None
    return [str(transform.transliterate(text)) for text in inputs]


if __name__ == "__main__":
    for line in sys.stdin.buffer:
        print(json.dumps(outputs(**json.loads(line))))
