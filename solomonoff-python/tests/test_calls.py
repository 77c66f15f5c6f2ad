"""Running a transducer, on one text and on many."""

import html
import itertools
import multiprocessing
import os
import random
import signal
import sys
import threading

import pytest
import solomonoff

ESCAPE = solomonoff.compile("std::html::escape")
BIT = solomonoff.compile('"zéro":"0" | "one":"1"')
MASK = solomonoff.compile(r"#![bytes] replace(b'\xff':b'?' | b'?':b'\xfe')")


def random_texts(count, longest):
    draw = random.Random(count)
    return ["".join(draw.choices("ab <&'é語😀\0\r\n", k=draw.randrange(longest))) for _ in range(count)]


def test_apply_agrees_with_the_standard_library():
    for text in random_texts(300, 20) + random_texts(3, 100_000):
        assert ESCAPE.apply(text) == html.escape(text)


def test_a_rejection_counts_characters():
    assert BIT.accepts("zéro") and not BIT.accepts("zér")
    for text, position, message in [("zéra", 3, "found 'a' after 'zér'"), ("zé", 2, "it ends after 'zé'")]:
        with pytest.raises(solomonoff.RejectedError, match=message) as raised:
            BIT.apply(text)
        assert (raised.value.input, raised.value.position, raised.value.index) == (text, position, None)


def test_a_grammar_takes_only_its_own_kind_of_text():
    assert (MASK.over_bytes, ESCAPE.over_bytes) == (True, False)
    assert MASK.apply(b"a\xff?") == b"a?\xfe"
    assert MASK.apply_batch([b"\xff", b""]) == [b"?", b""]
    for call, text, message in [
        (MASK.apply, "a", "reads bytes, not str"),
        (ESCAPE.apply, b"a", "reads str, not bytes"),
        (ESCAPE.accepts, None, "not NoneType"),
        (ESCAPE.apply_batch, ["a", float("nan")], "input 1 of the batch: .* not float"),
        (ESCAPE.apply_batch, "abc", "for one, use `apply`"),
    ]:
        with pytest.raises(TypeError, match=message):
            call(text)
    with pytest.raises(UnicodeEncodeError):
        ESCAPE.apply("\ud800")


def test_an_unchanged_subclass_comes_back_as_plain_text():
    class Markup(str):
        pass

    assert type(ESCAPE.apply(Markup("plain"))) is str


@pytest.mark.parametrize("threads", [None, 1, 3, 10**9])
def test_a_batch_keeps_its_order(threads):
    texts = random_texts(5000, 60) + random_texts(2, 100_000)
    assert ESCAPE.apply_batch(iter(texts), threads=threads) == [html.escape(text) for text in texts]
    assert ESCAPE.apply_batch([], threads=threads) == []


def test_a_batch_reports_its_first_rejection_in_any_round():
    texts = ["one", "zéro"] * 150_000 + ["zéra", "one", "two"]
    with pytest.raises(solomonoff.RejectedError, match="input 300000 of the batch") as raised:
        BIT.apply_batch(texts, threads=1)
    assert (raised.value.index, raised.value.position) == (300_000, 3)
    assert BIT.apply_batch(texts, strict=False) == ["1", "0"] * 150_000 + [None, "1", None]
    with pytest.raises(ValueError, match="at least 1"):
        BIT.apply_batch(texts, threads=0)


@pytest.mark.parametrize("call", [ESCAPE.apply, lambda text: ESCAPE.apply_batch([text] * 4)])
def test_long_work_releases_the_gil(call):
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: ran.append(go.wait()))
    interval = sys.getswitchinterval()
    # The interpreter then never takes the GIL away, so the other thread runs only if it is given up.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        for _ in range(1000):
            call("<" * 50_000)
            if ran:
                break
        assert ran
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.skipif(os.name != "posix", reason="needs SIGALRM")
def test_a_signal_stops_an_endless_batch():
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            ESCAPE.apply_batch(itertools.repeat("plain" * 1000))
    finally:
        signal.signal(signal.SIGALRM, previous)


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_workers_run_batches_and_send_errors_back(method):
    texts = ["one"] * 20_000
    expected = BIT.apply_batch(texts)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(BIT.apply_batch, [texts]).get(60) == expected == ["1"] * 20_000
        with pytest.raises(solomonoff.RejectedError) as raised:
            pool.apply_async(BIT.apply, ["on"]).get(60)
    assert raised.value.position == 2


def test_a_relation_yields_its_outputs_lazily():
    outputs = solomonoff.compile_relation("('é':'x' 1 | 'é':'y')*").outputs("é" * 100)
    first = list(itertools.islice(outputs, 50))
    assert first[0] == "x" * 100 and len(set(first)) == 50
    assert all(len(output) == 100 and set(output) <= {"x", "y"} for output in first)


def test_a_relation_over_bytes():
    relation = solomonoff.compile_relation(r"#![bytes] b'a':b'\xff' 1 | b'a':b'b'")
    assert relation.over_bytes
    assert list(relation.outputs_with_costs(b"a")) == [(b"\xff", 0), (b"b", 0)]
    assert list(relation.outputs(b"z")) == []
