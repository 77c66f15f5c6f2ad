#!/usr/bin/env python3
"""Time `solomonoff edit` beside sd, sed -i and codespell -w, each on a fresh copy of one tree.

The tree goes in $TMPDIR. On a slow disk, /dev/shm shows more of the programs and less of the disk.
"""

import argparse
import os
import random
import resource
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

SOURCES = ["misspelt.txt", "source.py.txt", "page.html"]
# Lines in a file, as in a repository of source code.
LENGTHS = [20, 50, 100, 200, 500]
FILES_IN_A_FOLDER = 40


@dataclass
class Job:
    name: str
    files: int
    grammar: str
    # Each peer's shell command, in which `{tree}` stands for the folder.
    peers: dict[str, str]
    target: float


def on_each_file(command: str) -> str:
    """Neither sd nor sed searches folders. They get as many processes as `edit` has threads."""
    return f"find {{tree}} -type f -print0 | xargs -0 -n 500 -P {len(os.sched_getaffinity(0))} {command}"


def one_rule(name: str, files: int, old: str, new: str) -> Job:
    peers = {"sd": on_each_file(f"sd {old} {new}"), "sed -i": on_each_file(f"sed -i s/{old}/{new}/g")}
    return Job(name, files, f'replace("{old}":"{new}")', peers, 1)


def jobs(workloads: Path, scratch: Path, files: int) -> list[Job]:
    dictionary = scratch / "dictionary.txt"
    dictionary.write_text((workloads / "typos.tsv").read_text().replace("\t", "->"))
    # A word is what it is to codespell.
    typos = (
        'let letter = regex(r"[\\w\\-\'’`]");'
        f'replace(!after(letter) match_case(dict("{workloads / "typos.tsv"}")) !before(letter))'
    )
    codespell = f"codespell -w -q 63 -D {shlex.quote(str(dictionary))} {{tree}}"
    return [
        one_rule("rare", files, "Shakespeare", "Marlowe"),
        one_rule("common", files, "the", "THE"),
        Job("typos", files // 4, typos, {"codespell -w": codespell}, 20),
    ]


def plant(tree: Path, texts: list[list[bytes]], files: int) -> None:
    rng = random.Random(1)
    shutil.rmtree(tree, ignore_errors=True)
    for number in range(files):
        lines, length = rng.choice(texts), rng.choice(LENGTHS)
        start = rng.randrange(len(lines) - length)
        path = tree / str(number // FILES_IN_A_FOLDER) / f"{number}.txt"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"".join(lines[start : start + length]))


def contents(tree: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in tree.rglob("*.txt")}


def measure(call: str) -> tuple[float, float]:
    """The seconds that it takes, and the seconds of processor time."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run(call, shell=True, check=True, capture_output=True)
    seconds, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def race(job: Job, command: Path, scratch: Path, texts: list[list[bytes]], rounds: int) -> None:
    tree, grammar, saved = scratch / "tree", scratch / "rules.solo", scratch / "rules.solt"
    grammar.write_text(job.grammar)
    subprocess.run([command, "build", grammar, "-o", saved], check=True)
    ours = {f"edit {rules.suffix}": shlex.join(map(str, [command, "edit", rules, tree])) for rules in (grammar, saved)}
    calls = ours | {name: call.replace("{tree}", shlex.quote(str(tree))) for name, call in job.peers.items()}
    best = dict.fromkeys(calls, (float("inf"), 0.0))
    results = {}
    for _ in range(rounds):
        for name, call in calls.items():
            plant(tree, texts, job.files)
            best[name] = min(best[name], measure(call))
            results[name] = contents(tree)
    plant(tree, texts, job.files)
    before, expected = contents(tree), results["edit .solo"]
    changed = sum(expected[path] != text for path, text in before.items())
    print(f"{job.name}: {job.files} files, {sum(map(len, before.values())) / 1e6:.0f} MB, {changed} change")
    for name, (seconds, processor) in best.items():
        differing = sum(results[name][path] != text for path, text in expected.items())
        row = f"  {name:14}{seconds * 1000:7.0f} ms{processor * 1000:7.0f} ms of processor"
        if name in job.peers:
            ratios = " and ".join(f"{seconds / best[own][0]:.1f}×" for own in ours)
            row += f"  edit is {ratios} as fast (target {job.target:g}×); {differing} files differ"
        print(row, flush=True)
        # codespell has rules of its own for case, addresses and escapes.
        if differing > (changed // 10 if name.startswith("codespell") else 0):
            sys.exit(f"error: {name} leaves another tree")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path, help="a release build of solomonoff")
    parser.add_argument("jobs", nargs="*", help="rare, common or typos; all by default")
    parser.add_argument("--files", type=int, default=10_000, help="files in the tree; a quarter of them for typos")
    parser.add_argument("--rounds", type=int, default=3, help="the best of this many is kept")
    arguments = parser.parse_args()
    workloads = Path(os.environ.get("WORKLOADS") or sys.exit("error: set WORKLOADS, as README.md says")).resolve()
    texts = [(workloads / name).read_bytes().splitlines(keepends=True) for name in SOURCES]
    with tempfile.TemporaryDirectory() as scratch:
        for job in jobs(workloads, Path(scratch), arguments.files):
            if job.name in arguments.jobs or not arguments.jobs:
                race(job, arguments.command.resolve(), Path(scratch), texts, arguments.rounds)


if __name__ == "__main__":
    main()
