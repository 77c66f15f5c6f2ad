"""What a type checker must make of the stubs. mypy checks this file, and nothing runs it."""

from collections.abc import Iterator
from pathlib import Path

import solomonoff
from typing_extensions import assert_type

transducer = solomonoff.load(Path("grammar.solo"), edits=True)
assert_type(transducer.apply("a"), str)
assert_type(transducer.apply(b"a"), bytes)
assert_type(transducer.apply_batch(["a"]), list[str])
assert_type(transducer.apply_batch(["a"], strict=False), list[str | None])
assert_type(transducer.align("a").output, str)
assert_type(transducer.align("a").edits[0].input, tuple[int, int])
assert_type(solomonoff.compile_relation("").outputs_with_costs("a"), Iterator[tuple[str, float]])
transducer.apply(1)  # type: ignore[type-var]
