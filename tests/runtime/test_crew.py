"""Whatever ends a call, no thread of it is left."""

import signal
import subprocess
import sys
import threading

import pytest

import mintest
from mintest.runtime.budget import clock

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
    if clock.state[1] is None:
        raise Alarm
    signal.setitimer(signal.ITIMER_REAL, 0.5, 5)  # the compiler would swallow it


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no interval timer")
@pytest.mark.parametrize("call", CALLS)
def test_an_exception_from_a_signal_handler(call):
    mintest.audit([[0, 0, 1], [0, 1, 0], [1, 0, 0]])  # so that the alarm falls into no import
    before, handler = set(threading.enumerate()), signal.signal(signal.SIGALRM, ring)
    try:
        with pytest.raises(Alarm) as raised:
            signal.setitimer(signal.ITIMER_REAL, 0.5, 5)  # again, since Python ignores one that falls into a finaliser
            CALLS[call]()
        assert raised.traceback and set(threading.enumerate()) <= before  # the traceback keeps every frame alive
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)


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
