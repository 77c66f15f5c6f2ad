"""String rewriting that the compiler proves unambiguous.

>>> import solomonoff
>>> solomonoff.compile('replace("colour":"color")').apply("colourful")
'colorful'
"""

import os
import warnings
from typing import TypeVar

from . import _native
from ._native import Alignment, Relation, Transducer, __version__
from ._values import Diagnostic, Edit, Error, GrammarError, GrammarWarning, LoadError, Note, RejectedError

__all__ = [
    "Alignment",
    "Diagnostic",
    "Edit",
    "Error",
    "GrammarError",
    "GrammarWarning",
    "LoadError",
    "Note",
    "RejectedError",
    "Relation",
    "Transducer",
    "__version__",
    "compile",
    "compile_relation",
    "load",
    "load_relation",
]

_Path = str | os.PathLike[str]
_Compiled = TypeVar("_Compiled", Transducer, Relation)


def compile(text: str, *, edits: bool = False) -> Transducer:
    """Compile a grammar that gives each input at most one output, or raise `GrammarError`.

    With `edits`, also build what `Transducer.align` needs. Paths in the grammar are relative to
    the current folder.
    """
    return _warn(_native.Source.text(text).transducer(edits))


def compile_relation(text: str) -> Relation:
    """Compile a grammar that may give an input several outputs, or raise `GrammarError`."""
    return _warn(_native.Source.text(text).relation())


def load(
    path: _Path,
    *,
    edits: bool = False,
    name: str | None = None,
    drop_weights: bool = False,
    input_symbols: _Path | None = None,
    output_symbols: _Path | None = None,
) -> Transducer:
    """Open any file that the `solomonoff` command takes: a grammar, a table, an import or a saved `.solt` file.

    `edits` is as for `compile`. The other options are the command's.
    """
    os.stat(path)  # Raises the FileNotFoundError that callers expect.
    return _warn(_native.Source.file(path, name, drop_weights, input_symbols, output_symbols).transducer(edits))


def load_relation(
    path: _Path,
    *,
    name: str | None = None,
    drop_weights: bool = False,
    input_symbols: _Path | None = None,
    output_symbols: _Path | None = None,
) -> Relation:
    """As `load`, for a file that may give an input several outputs. A `.solt` file holds no relation."""
    os.stat(path)
    return _warn(_native.Source.file(path, name, drop_weights, input_symbols, output_symbols).relation())


def _warn(result: tuple[_Compiled, list[Diagnostic]]) -> _Compiled:
    compiled, diagnostics = result
    for diagnostic in diagnostics:
        warnings.warn(GrammarWarning(diagnostic), stacklevel=3)
    return compiled
