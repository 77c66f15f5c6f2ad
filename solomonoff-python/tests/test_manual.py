"""The examples of the manual, and the Dask program."""

import doctest
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import solomonoff
from distributed import LocalCluster

PACKAGE = Path(__file__).resolve().parents[1]
CHECKOUT = PACKAGE.parent
MANUAL = CHECKOUT / "docs" / "python.md"


@pytest.mark.parametrize("page", [MANUAL, PACKAGE / "README.md"], ids=lambda page: page.name)
def test_the_examples_of_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = "\n".join(re.findall(r"(?s)```pycon\n(.*?)```", page.read_text(encoding="utf-8")))
    examples = doctest.DocTestParser().get_doctest(source, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted and not failed


def test_the_example_of_the_package():
    assert doctest.testmod(solomonoff) == (0, 2)


def test_the_version_is_that_of_the_crates():
    assert f'\nversion = "{solomonoff.__version__}"\n' in (CHECKOUT / "Cargo.toml").read_text()


def run_on_dask(folder, files, arguments):
    for name, contents in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(contents)
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300, check=False)


def test_the_dask_command_of_the_manual(tmp_path):
    command = shlex.split(re.search(r"(?m)^python (.*dask_corpus.*)", MANUAL.read_text(encoding="utf-8"))[1])
    files = {"corpus/a.txt": "\ufeffforty-two cafés\r\n\nno end, two".encode(), "corpus/b/c": b"ten\n" * 60_000}
    done = run_on_dask(tmp_path, files, [CHECKOUT / word if "/" in word else word for word in command])
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "normalised/a.txt").read_bytes() == "42 cafés\r\n\nno end, 2".encode()
    assert (tmp_path / "normalised/b/c").read_bytes() == b"10\n" * 60_000


def test_a_running_cluster_keeps_rejected_lines_and_reports_bad_files(tmp_path):
    files = {"g.tsv": b"one\t1\n", "in/good": b"one\ntwo\n", "in/latin-1": b"one\ncaf\xe9\n"}
    with LocalCluster(
        n_workers=2, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        program = [PACKAGE / "examples" / "dask_corpus.py", "g.tsv", "in", "out"]
        done = run_on_dask(tmp_path, files, [*program, "--scheduler", cluster.scheduler_address])
    assert (done.returncode, done.stdout) == (1, "good: rejected lines: 1\n")
    assert "error: latin-1: line 2 is not UTF-8" in done.stderr
    assert not (tmp_path / "out/latin-1").exists()
    assert (tmp_path / "out/good").read_bytes() == b"1\ntwo\n"
