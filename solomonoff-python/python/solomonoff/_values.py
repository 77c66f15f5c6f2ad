"""The plain values and exceptions that the extension makes.

Each exception keeps its constructor's arguments as `args`, so that it can be pickled in a worker
and raised again in the process that waits for it.
"""

from dataclasses import dataclass
from typing import NamedTuple


class Edit(NamedTuple):
    """A span of the input, and the span of the output that it became. Each is `(start, end)`."""

    input: tuple[int, int]
    output: tuple[int, int]


@dataclass(frozen=True)
class Note:
    """Another place that a diagnostic involves."""

    message: str
    file: str
    line: int
    column: int


@dataclass(frozen=True)
class Diagnostic:
    """One error or warning. Lines and columns count from 1; `input` and `outputs` are its counterexample."""

    code: str
    message: str
    file: str
    line: int
    column: int
    help: str | None
    input: str | None
    outputs: tuple[str, ...]
    related: tuple[Note, ...]
    rendered: str

    def __str__(self) -> str:
        return self.rendered


class Error(ValueError):
    """The base of this package's exceptions."""

    __module__ = "solomonoff"


class GrammarError(Error):
    """A grammar does not compile. `diagnostics` has every error; the other fields are the first one's."""

    __module__ = "solomonoff"

    def __init__(self, first: Diagnostic, /, *others: Diagnostic) -> None:
        super().__init__(first, *others)
        self.diagnostics = (first, *others)
        self.code, self.message, self.help = first.code, first.message, first.help
        self.file, self.line, self.column = first.file, first.line, first.column
        self.input, self.outputs, self.related = first.input, first.outputs, first.related

    def __str__(self) -> str:
        return "\n\n".join(diagnostic.rendered for diagnostic in self.diagnostics)


class GrammarWarning(UserWarning):
    """A grammar compiles, but a part of it is probably a mistake."""

    __module__ = "solomonoff"

    def __init__(self, diagnostic: Diagnostic, /) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


class LoadError(Error):
    """A saved table is damaged, or cannot do what was asked of it."""

    __module__ = "solomonoff"


# How much of a rejected input its message shows, on each side of the place.
_REACH = 30


class RejectedError(Error):
    """The grammar does not accept `input`.

    `position` is that of the first character that no accepted input continues with, or the
    input's length if it ends early. In a batch, `index` says which input it was.
    """

    __module__ = "solomonoff"

    def __init__(self, input: str | bytes, position: int, index: int | None = None, /) -> None:
        super().__init__(input, position, index)
        self.input, self.position, self.index = input, position, index

    def __str__(self) -> str:
        name = "input" if self.index is None else f"input {self.index} of the batch"
        before = self.input[max(self.position - _REACH, 0) : self.position]
        rest = self.input[self.position : self.position + _REACH]
        found = f"found {rest!r}" if rest else "it ends"
        return f"{name} rejected at position {self.position}: {found}" + (f" after {before!r}" if before else "")
