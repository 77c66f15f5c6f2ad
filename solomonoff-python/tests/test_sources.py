"""Grammars from text and files, their errors, and saved tables."""

import math
import pickle
import struct

import pytest
import solomonoff


def openfst_file():
    """One that reads `a`, and writes `x` at a cost of 2 or `b` at a cost of 1."""
    header = struct.pack("<ii6si8siiQqqq", 2125659606, 6, b"vector", 8, b"standard", 2, 0, 3, 0, 2, 0)
    arcs = [struct.pack("<iifi", ord("a"), ord(output), cost, 1) for output, cost in [("x", 2), ("b", 1)]]
    return header + struct.pack("<fq", math.inf, 2) + b"".join(arcs) + struct.pack("<fq", 0, 0)


FILES = {
    "g.solo": b'"a":"b"',
    "no extension": '\ufeff// é\r\n"a":"b"\r\n'.encode(),
    "g.tsv": b"a\tb\n",
    "G.CSV": "a,b\r\nc,d\r\n".encode("utf-16"),
    "g.mealy": b"f = 'a':'b'\n",
    "g.att": b"0\t1\ta\tb\n1\n",
    "g.fst": openfst_file(),
    "g.xml": b"<supplementalData><transforms><transform><tRule>a > b;</tRule></transform></transforms></supplementalData>",
    "g.SOLT": solomonoff.compile('"a":"b"').to_bytes(),
}


@pytest.mark.parametrize("name", FILES)
def test_load_takes_each_kind_of_file(tmp_path, name):
    (tmp_path / name).write_bytes(FILES[name])
    assert solomonoff.load(tmp_path / name).apply("a") == "b"
    assert pickle.loads(pickle.dumps(solomonoff.load(str(tmp_path / name)))).apply("a") == "b"


def test_load_takes_the_options_of_the_command(tmp_path):
    (tmp_path / "g.mealy").write_text("other = 'a':'c'\n")
    assert solomonoff.load(tmp_path / "g.mealy", name="other").apply("a") == "c"
    (tmp_path / "g.att").write_text("0\t0\t1\t1\t0.5\n0\n")
    (tmp_path / "in.syms").write_text("<eps> 0\na 1\n")
    (tmp_path / "out.syms").write_text("<eps> 0\nb 1\n")
    symbols = {"input_symbols": tmp_path / "in.syms", "output_symbols": tmp_path / "out.syms"}
    assert solomonoff.load(tmp_path / "g.att", drop_weights=True, **symbols).apply("aa") == "bb"
    with pytest.raises(ValueError, match="`drop_weights` applies only to .att"):
        solomonoff.load(tmp_path / "g.mealy", drop_weights=True)


def test_a_file_loads_as_a_relation(tmp_path):
    (tmp_path / "g.fst").write_bytes(openfst_file())
    assert list(solomonoff.load_relation(tmp_path / "g.fst").outputs_with_costs("a")) == [("b", 1), ("x", 2)]
    (tmp_path / "g.solt").write_bytes(FILES["g.SOLT"])
    with pytest.raises(solomonoff.LoadError, match="only a compiled function"):
        solomonoff.load_relation(tmp_path / "g.solt")


@pytest.mark.parametrize("name", ["missing.solo", "missing.solt"])
def test_a_missing_file_is_the_usual_error(tmp_path, name):
    with pytest.raises(FileNotFoundError, match=name):
        solomonoff.load(tmp_path / name)


def test_a_grammar_error_has_its_fields_after_pickling():
    with pytest.raises(solomonoff.GrammarError) as raised:
        solomonoff.compile('\n/* é */ "ab":"x" | "a":"y" copy("b")')
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.file, error.line, error.column) == ("conflict", "<grammar>", 2, 9)
    assert (error.input, error.outputs) == ("ab", ("x", "yb"))
    assert [(note.line, note.column) for note in error.related] == [(2, 20)]
    assert "weight" in error.help
    assert str(error).startswith(f"error[conflict]: {error.message}\n --> <grammar>:2:9\n")
    assert '2 | /* é */ "ab":"x"' in str(error) and "\x1b" not in str(error)


def test_every_error_is_reported_in_its_own_file(tmp_path):
    (tmp_path / "g.solo").write_text("one |\ntwo")
    with pytest.raises(solomonoff.GrammarError, match="(?s)`one`.*`two`") as raised:
        solomonoff.load(tmp_path / "g.solo")
    places = [(it.code, it.file, it.line) for it in raised.value.diagnostics]
    assert places == [("undefined", str(tmp_path / "g.solo"), line) for line in (1, 2)]


@pytest.mark.parametrize("grammar", [".{1000000000}", "(" * 100_000], ids=["large", "deep"])
def test_a_runaway_grammar_is_refused(grammar):
    with pytest.raises(solomonoff.GrammarError) as raised:
        solomonoff.compile(grammar)
    assert raised.value.code == "limit"


def test_a_warning_points_at_the_caller():
    with pytest.warns(solomonoff.GrammarWarning, match=r"warning\[unused\]") as caught:
        solomonoff.compile("let spare = 'b'; 'a'")
    assert (caught[0].filename, caught[0].message.diagnostic.column) == (__file__, 5)


def test_a_damaged_table_is_refused(tmp_path):
    table = FILES["g.SOLT"]
    for data in [b"", b"text", table[:-9], table[:-9] + bytes([table[-9] ^ 1]) + table[-8:]]:
        with pytest.raises(solomonoff.LoadError):
            solomonoff.Transducer.from_bytes(data)
    (tmp_path / "short.solt").write_bytes(table[:-9])
    with pytest.raises(solomonoff.LoadError, match="short.solt: the file is truncated"):
        solomonoff.load(tmp_path / "short.solt")


def test_saving_replaces_only_a_saved_table(tmp_path):
    transducer, path = solomonoff.compile('"a":"c"'), tmp_path / "g.solt"
    path.write_bytes(FILES["g.SOLT"])
    with path.open("rb") as old:
        transducer.save(path)
        assert old.read() == FILES["g.SOLT"]
    assert solomonoff.load(path).apply("a") == "c"
    assert solomonoff.load(path).info()["engine"] == transducer.info()["engine"]
    with pytest.raises(ValueError, match="does not end in .solt"):
        transducer.save(tmp_path / "g.solo")
    with pytest.raises(FileNotFoundError, match="g.solt"):
        transducer.save(tmp_path / "no folder" / "g.solt")
    (tmp_path / "folder.solt").mkdir()
    with pytest.raises(OSError, match="folder.solt"):
        transducer.save(tmp_path / "folder.solt")
    assert sorted(it.name for it in tmp_path.iterdir()) == ["folder.solt", "g.solt"]
