"""Every command with a time limit, and every question, on every shared table: does it end in time, with a result?"""

import json
import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tables import reading_options

from mintest import read_table

LIMIT, ALLOWED = 5, 3
READINGS = ("expected.json", "expected-next.json", "expected-sparse.json", "expected-league.json")
ASKED = {"--costs": 1, "--distance": 1, "--tolerance": 1, "--length": 1, "--limit": 1, "--one": 0}  # with their values
COMMANDS = {
    "solve": ["solve"],
    "costs": ["solve", "--one", "--costs", "{costs}"],
    "distance": ["solve", "--one", "--distance", "2"],
    "tolerance": ["solve", "--one", "--tolerance", "1%"],
    "dead ends": ["solve", "--dead-end"],
    "cpsat": ["solve", "--engine", "cpsat"],
    "sat": ["solve", "--engine", "sat"],
    "best": ["best", "--length", "400"],
    "audit": ["audit"],
    "certify": ["certify", "--out", "{folder}"],
    "explain": ["explain"],
}


def tables(data):
    """Each file, with the first reading that is given for it."""
    found = {}
    for entry in (entry for name in READINGS for entry in json.loads((data / name).read_text())):
        arguments = list(entry["args"])
        for flag in ASKED.keys() & set(arguments):
            del arguments[(at := arguments.index(flag)) : at + 1 + ASKED[flag]]
        found.setdefault(entry["file"], arguments)
    others = (
        path.relative_to(data).as_posix() for family in ("characters", "random") for path in (data / family).iterdir()
    )
    return {file: [] for file in sorted(others)} | found


def mintest(*arguments):
    start = time.perf_counter()
    try:
        done = subprocess.run(
            [sys.executable, "-m", "mintest", *map(str, arguments), "--json"], capture_output=True, timeout=10 * LIMIT
        )
    except subprocess.TimeoutExpired:
        return {"seconds": 10 * LIMIT, "result": False}
    answered = done.returncode in (0, 3) and bool(done.stdout)
    return {"seconds": round(time.perf_counter() - start, 2), "result": answered}


def sweep(path, reading, limit=LIMIT, commands=COMMANDS, at_once=2):
    """A whole command's seconds, which include starting Python and reading the table, beside another command."""

    def timed(command):
        words = [word.format(costs=Path(folder, "costs"), folder=Path(folder, "out")) for word in commands[command]]
        return mintest(words[0], path, *reading, *words[1:], "--time-limit", limit)

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(at_once) as pool:
        chance, columns = random.Random(0), read_table(path, **reading_options(reading)).columns
        Path(folder, "costs").write_text("".join(f'"{name}",{chance.randint(1, 100)}\n' for name in columns))
        return dict(zip(commands, pool.map(timed, commands), strict=True))
