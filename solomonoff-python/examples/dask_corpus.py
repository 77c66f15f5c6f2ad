#!/usr/bin/env python3
"""Normalise a corpus on Dask, a line at a time.

The grammar is compiled once, here. The workers get its table, so they need the package but none
of the grammar's files. Each file under CORPUS gets one of the same name under OUTPUT.
"""

import argparse
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import solomonoff
from distributed import Client, as_completed

# Lines that a worker holds at a time.
BATCH = 50_000


def read_lines(path: Path) -> Iterator[str]:
    with path.open("rb") as file:
        for number, line in enumerate(file, 1):
            try:
                yield line.decode("utf-8-sig" if number == 1 else "utf-8")
            except UnicodeDecodeError:
                # That error names no line, and loses its text on the way back from a worker.
                raise ValueError(f"line {number} is not UTF-8") from None


def normalise_file(source: Path, target: Path, transducer: solomonoff.Transducer) -> int:
    """Returns how many lines were rejected. Those stay as they are, and so do the line endings."""
    reader, rejected = read_lines(source), 0
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        with target.open("w", encoding="utf-8", newline="") as writer:
            while lines := list(islice(reader, BATCH)):
                texts = [line.rstrip("\r\n") for line in lines]
                # Dask already has a task on every core.
                outputs = transducer.apply_batch(texts, strict=False, threads=1)
                for line, text, output in zip(lines, texts, outputs, strict=True):
                    writer.write(line if output is None else output + line[len(text) :])
                rejected += outputs.count(None)
    except BaseException:
        # Part of a file would pass for all of it.
        target.unlink(missing_ok=True)
        raise
    return rejected


def normalise_corpus(client: Client, transducer: solomonoff.Transducer, corpus: Path, output: Path) -> bool:
    """Reports each file as it ends, and returns whether all could be read and written."""
    # Sent once to each worker, and not with every task.
    shared = client.scatter(transducer, broadcast=True)
    names = sorted(path.relative_to(corpus) for path in corpus.rglob("*") if path.is_file())
    tasks = {client.submit(normalise_file, corpus / name, output / name, shared, pure=False): name for name in names}
    succeeded = True
    for task in as_completed(tasks):
        try:
            print(f"{tasks[task]}: rejected lines: {task.result()}")
        except (OSError, ValueError) as error:
            print(f"error: {tasks[task]}: {error}", file=sys.stderr)
            succeeded = False
    return succeeded


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("grammar", type=Path, metavar="GRAMMAR", help="any file that the solomonoff command takes")
    parser.add_argument("corpus", type=Path, metavar="CORPUS", help="a folder of UTF-8 files that the workers can read")
    parser.add_argument("output", type=Path, metavar="OUTPUT", help="a folder that they can write")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="of a running cluster; by default a local one starts")
    arguments = parser.parse_args()
    corpus, output = arguments.corpus.resolve(), arguments.output.resolve()
    if not corpus.is_dir():
        parser.error(f"{arguments.corpus} is not a folder")
    if output.is_relative_to(corpus) or corpus.is_relative_to(output):
        parser.error("neither of CORPUS and OUTPUT may be inside the other")
    try:
        transducer = solomonoff.load(arguments.grammar)
    except (OSError, solomonoff.Error) as error:
        sys.exit(str(error))
    with Client(arguments.scheduler) if arguments.scheduler else Client(dashboard_address=None) as client:
        succeeded = normalise_corpus(client, transducer, corpus, output)
    sys.exit(0 if succeeded else 1)


if __name__ == "__main__":
    main()
