"""Whatever ends a call, no thread of it is left."""

import signal
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest

import mintest
from mintest.runtime.budget import limited

HARD = mintest.random(100, 80, seed=1)
CALLS = {
    "search": lambda: mintest.solve(mintest.random(300, 120, seed=1), threads=2),
    "cpsat": lambda: mintest.solve(HARD, engine="cpsat", threads=2),
    "cpsat, one thread": lambda: mintest.solve(HARD, engine="cpsat", threads=1),
    "sat": lambda: mintest.solve(HARD, engine="sat", threads=2),
    "cpsat with a tolerance": lambda: mintest.solve(HARD, engine="cpsat", tolerance=3),
    "sat on dead-end tests": lambda: mintest.solve(HARD, engine="sat", dead_end=True, max_length=7),
    "confirming": lambda: mintest.audit(mintest.random(100, 44, seed=1), claims=["x1"], confirm="both", threads=2),
}


class Alarm(BaseException):
    """What a program's own handler raises."""


def ring(*_):
    raise Alarm


@contextmanager
def handling(number, handler):
    before = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, before)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no interval timer")
@pytest.mark.parametrize("call", CALLS)
def test_an_exception_from_a_signal_handler(call):
    mintest.audit([[0, 0, 1], [0, 1, 0], [1, 0, 0]])  # so that the alarm falls into no import
    before = set(threading.enumerate())
    with handling(signal.SIGALRM, ring):
        with pytest.raises(Alarm) as raised:
            signal.setitimer(signal.ITIMER_REAL, 0.5)
            CALLS[call]()
        assert signal.getsignal(signal.SIGALRM) is ring
    assert raised.traceback and set(threading.enumerate()) <= before  # the traceback keeps every frame alive


def test_a_signal_as_a_thread_starts(monkeypatch):
    before, start = set(threading.enumerate()), threading.Thread.start

    def start_and_ring(thread):
        start(thread)
        monkeypatch.undo()
        signal.raise_signal(signal.SIGTERM)

    monkeypatch.setattr(threading.Thread, "start", start_and_ring)
    with handling(signal.SIGTERM, ring), pytest.raises(Alarm) as raised:
        CALLS["search"]()
    assert raised.traceback and set(threading.enumerate()) <= before


def test_a_signal_in_a_finaliser_is_not_lost():
    class Ringing:
        def __del__(self):
            signal.raise_signal(signal.SIGTERM)

    with handling(signal.SIGTERM, ring), pytest.raises(Alarm), limited(None) as budget:
        Ringing()
    assert budget.interrupted


def test_only_the_first_ctrl_c_is_gentle():
    with handling(signal.SIGINT, signal.default_int_handler), limited(None) as budget:
        signal.raise_signal(signal.SIGINT)
        assert budget.interrupted
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)


def test_a_handler_that_returns_stops_nothing_and_may_replace_itself():
    with handling(signal.SIGTERM, lambda *_: signal.signal(signal.SIGTERM, ring)):
        with limited(None) as budget:
            signal.raise_signal(signal.SIGTERM)
            assert not budget.expired
        assert signal.getsignal(signal.SIGTERM) is ring


@pytest.mark.parametrize("engine", ["search", "cpsat", "sat"])
def test_a_time_limit_and_a_finished_call(engine):
    before = set(threading.enumerate())
    results = [mintest.solve(table, engine=engine, threads=2, time_limit=0.2) for table in (HARD, [[0, 1], [1, 1]])]
    assert results[1].count == 1 and set(threading.enumerate()) <= before


def test_the_process_ends_cleanly_after_its_own_ctrl_c_handler():
    program = """
import os, signal, threading, mintest
def own(*_):
    raise KeyboardInterrupt
table = mintest.random(100, 80, seed=1)
mintest.solve([[0], [1]], engine="cpsat")
signal.signal(signal.SIGINT, own)
threading.Timer(0.7, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    mintest.solve(table, engine="cpsat", threads=1)
except KeyboardInterrupt:
    print("caught")
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=200)
    assert (done.returncode, done.stdout) == (0, "caught\n")
