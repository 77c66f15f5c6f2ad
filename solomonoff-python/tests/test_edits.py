"""Edits, in Python's offsets."""

import pickle
import random
import re

import pytest
import solomonoff

RULES = {"é語": "😀", "😀": "", "a": "ßß", "b": "b"}
GRAMMAR = "replace(" + " | ".join(f'"{old}":"{new}"' for old, new in RULES.items()) + ")"


@pytest.mark.parametrize("copy", [lambda it: it, lambda it: pickle.loads(pickle.dumps(it))])
def test_edits_are_the_matches_that_re_finds(copy):
    transducer, draw = copy(solomonoff.compile(GRAMMAR, edits=True)), random.Random(1)
    for _ in range(300):
        text = "".join(draw.choices("abcé語😀", k=draw.randrange(12)))
        expected, shift = [], 0
        for match in re.finditer("|".join(RULES), text):
            start = match.start() + shift
            shift += len(RULES[match[0]]) - len(match[0])
            expected.append((match.span(), (start, match.end() + shift)))
        alignment = transducer.align(text)
        assert (alignment.output, alignment.edits) == (transducer.apply(text), expected)


def test_spans_map_both_ways():
    alignment = solomonoff.compile(GRAMMAR, edits=True).align("語a語é語ü")
    assert alignment.output == "語ßß語😀ü"
    assert [alignment.to_input(at, at + 1) for at in range(6)] == [(0, 1), (1, 2), (1, 2), (2, 3), (3, 5), (5, 6)]
    assert [alignment.to_output(at, at + 1) for at in range(6)] == [(0, 1), (1, 3), (3, 4), (4, 5), (4, 5), (5, 6)]
    for span in [(-1, 2), (3, 2), (0, 7)]:
        with pytest.raises(IndexError, match="length 6"):
            alignment.to_input(*span)


def test_offsets_in_bytes_count_bytes():
    alignment = solomonoff.compile(r"#![bytes] replace(b'a':b'\xff')", edits=True).align("éa".encode())
    assert (alignment.output, alignment.edits) == (b"\xc3\xa9\xff", [((2, 3), (2, 3))])


def test_a_rejected_text_has_no_edits():
    with pytest.raises(solomonoff.RejectedError, match="position 1"):
        solomonoff.compile('"éa":"b"', edits=True).align("éb")


def test_edits_are_built_only_on_request(tmp_path):
    plain = solomonoff.compile(GRAMMAR)
    assert len(plain.to_bytes()) < len(solomonoff.compile(GRAMMAR, edits=True).to_bytes())
    with pytest.raises(solomonoff.Error, match="edits=True"):
        plain.align("a")
    plain.save(tmp_path / "plain.solt")
    with pytest.raises(solomonoff.LoadError, match="plain.solt was saved without its edits"):
        solomonoff.load(tmp_path / "plain.solt", edits=True)
