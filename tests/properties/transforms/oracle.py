#!/usr/bin/env python3
"""Runs ICU itself, for the tests. It needs the package pyicu-wheels.

Each line of the input is a case in JSON: `files` (names and rules, of which the last is the
transform), `backward` and `inputs`. Each line of the output has its outputs, or null if ICU
refuses the rules.
"""

import json
import sys

import icu  # type: ignore[import-not-found, import-untyped, unused-ignore]


def with_filter_kept(rules: str) -> str:
    """ICU4C ignores the filter of a file that has one pass, unlike ICU4J and the standard."""
    lines = rules.splitlines()
    if lines and lines[0].startswith("::["):
        lines.insert(1, "::Null;")
    if lines and lines[-1].replace(" ", "").startswith("::(["):
        lines.insert(-1, "::Null;")
    return "\n".join(lines)


def outputs(files: list[list[str]], backward: bool, inputs: list[str]) -> list[str] | None:
    """Runs the last of the files, which may name the others."""
    files = [[name, with_filter_kept(rules)] for name, rules in files]
    try:
        for name, rules in files[:-1]:
            icu.Transliterator.registerInstance(icu.Transliterator.createFromRules(name, rules))
        transform = icu.Transliterator.createFromRules(files[-1][0], files[-1][1], int(backward))
    except icu.ICUError:
        return None
    # ICU misplaces the cursor of a rule with an empty key the first time that it applies the rule.
    for text in inputs:
        transform.transliterate(text)
    return [str(transform.transliterate(text)) for text in inputs]


if __name__ == "__main__":
    for line in sys.stdin.buffer:
        print(json.dumps(outputs(**json.loads(line))))
