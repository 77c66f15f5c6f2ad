#!/usr/bin/env python3
"""Prints changes.txt: how the Unicode classes differ between two versions of Unicode.

The data comes from two releases of Python's `regex` package, each in a folder of its own:

    pip install --target old regex==2024.11.6    # Unicode 16.0
    pip install --target new regex==2025.11.3    # Unicode 17.0
    changes.py old new > changes.txt
"""

import importlib
import itertools
import sys
from collections.abc import Iterator
from typing import Any

ENUMERATED = ["gc", "sc", "scx", "wb", "gcb", "sb"]
BINARY = """
    Alphabetic Bidi_Mirrored Case_Ignorable Cased Changes_When_Casefolded Changes_When_Casemapped
    Changes_When_Lowercased Changes_When_Titlecased Changes_When_Uppercased Dash Diacritic Emoji
    Emoji_Modifier_Base Emoji_Presentation Extended_Pictographic Extender Grapheme_Base
    Grapheme_Extend Grapheme_Link ID_Continue ID_Start Ideographic Lowercase Math
    Modifier_Combining_Mark Other_Alphabetic Other_Grapheme_Extend Other_Lowercase Other_Math
    Other_Uppercase Sentence_Terminal Soft_Dotted Terminal_Punctuation Unified_Ideograph Uppercase
    XID_Continue XID_Start Assigned
"""
CHARACTERS = "".join(chr(n) for n in range(0x110000) if not 0xD800 <= n <= 0xDFFF)


def load(folder: str) -> Any:
    for name in [name for name in sys.modules if name.split(".")[0] == "regex"]:
        del sys.modules[name]
    sys.path.insert(0, folder)
    return importlib.import_module("regex")


def patterns(regex: Any) -> Iterator[str]:
    yield r"\w"
    yield from (rf"\p{{{name}}}" for name in BINARY.split())
    for name in ENUMERATED:
        _, values = regex._regex.get_properties()[name.upper()]
        # Each value has several names. The last in order of length is the plainest.
        names = {values[value]: value for value in sorted(values, key=len)}
        skipped = {"OTHER", "UNKNOWN", "ASSIGNED"} - ({"OTHER"} if name == "gc" else set())
        yield from (rf"\p{{{name}={v.lower()}}}" for v in sorted(set(names.values()) - skipped))


def members(regex: Any, pattern: str) -> set[int]:
    return set(map(ord, "".join(regex.findall(pattern + "+", CHARACTERS))))


def spelled(sign: str, numbers: set[int]) -> Iterator[str]:
    for _, run in itertools.groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]):
        first, *rest = (number for _, number in run)
        yield f"{sign}{first:X}..{rest[-1]:X}" if rest else f"{sign}{first:X}"


def main() -> None:
    old = load(sys.argv[1])
    before = {pattern: members(old, pattern) for pattern in patterns(old)}
    new = load(sys.argv[2])
    for pattern, was in before.items():
        now = members(new, pattern)
        if now != was:
            changes = [*spelled("+", now - was), *spelled("-", was - now)]
            print(f"{len(was)}:{sum(was)}", pattern, *changes)


if __name__ == "__main__":
    main()
