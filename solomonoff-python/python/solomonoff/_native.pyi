import os
from collections.abc import Iterable, Iterator
from types import GenericAlias
from typing import Any, Generic, Literal, TypeVar, final, overload

from ._values import Diagnostic, Edit

__all__ = ["Alignment", "Relation", "Source", "Transducer", "__version__"]

__version__: str

_Text = TypeVar("_Text", str, bytes)

@final
class Transducer:
    """A function from strings to strings. It is immutable, and threads may share it."""

    def apply(self, text: _Text, /) -> _Text:
        """The output for `text`. Raises `RejectedError` if it has none."""

    def accepts(self, text: str | bytes, /) -> bool:
        """Whether `text` has an output."""

    @overload
    def apply_batch(
        self, texts: Iterable[_Text], /, *, strict: Literal[True] = True, threads: int | None = None
    ) -> list[_Text]:
        """The output for each text, in order, worked out on all cores and without the GIL.

        A rejected text raises `RejectedError`, or with `strict=False` gives `None`.
        """

    @overload
    def apply_batch(
        self, texts: Iterable[_Text], /, *, strict: bool, threads: int | None = None
    ) -> list[_Text | None]: ...
    def align(self, text: _Text, /) -> Alignment[_Text]:
        """The output for `text`, with its edits. The grammar must be compiled with `edits=True`."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a `.solt` file, which `solomonoff.load`, the command and the Rust crate open."""

    def to_bytes(self) -> bytes:
        """The contents of a `.solt` file."""

    @classmethod
    def from_bytes(cls, data: bytes, /) -> Transducer:
        """Open the contents of a `.solt` file. Raises `LoadError` if they are not one."""

    def info(self) -> dict[str, Any] | None:
        """The plan, as `solomonoff info --json` gives it. `None` for a stripped file."""

    @property
    def over_bytes(self) -> bool:
        """Whether the grammar has `#![bytes]`, and so takes and gives `bytes`."""

@final
class Alignment(Generic[_Text]):
    """An output, and where it came from. Offsets count characters, or bytes under `#![bytes]`."""

    @property
    def output(self) -> _Text: ...
    @property
    def edits(self) -> list[Edit]:
        """In order. Outside them, the input and the output are equal."""

    def to_input(self, start: int, end: int, /) -> tuple[int, int]:
        """The span of the input that this span of the output came from."""

    def to_output(self, start: int, end: int, /) -> tuple[int, int]:
        """The span of the output that this span of the input became."""

    def __class_getitem__(cls, key: Any) -> GenericAlias: ...

@final
class Relation:
    """A grammar that may give an input several outputs."""

    def outputs(self, text: _Text, /) -> Iterator[_Text]:
        """Each distinct output, lazily, a best one first."""

    def outputs_with_costs(self, text: _Text, /) -> Iterator[tuple[_Text, float]]:
        """The same, each with its cost, which is 0 without `cheapest`."""

    @property
    def over_bytes(self) -> bool:
        """Whether the grammar has `#![bytes]`, and so takes and gives `bytes`."""

@final
class Source:
    @staticmethod
    def text(text: str) -> Source: ...
    @staticmethod
    def file(
        path: str | os.PathLike[str],
        name: str | None,
        drop_weights: bool,
        input_symbols: str | os.PathLike[str] | None,
        output_symbols: str | os.PathLike[str] | None,
    ) -> Source: ...
    def transducer(self, edits: bool) -> tuple[Transducer, list[Diagnostic]]: ...
    def relation(self) -> tuple[Relation, list[Diagnostic]]: ...
