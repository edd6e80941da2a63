"""A smoke test for Windows: the main commands, and every sparse table of ../shared/data. `make windows` runs it."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
DATA, EXAMPLE = ROOT.parent / "shared" / "data", ROOT / "examples" / "example1.csv"
LIMIT, OPEN_LIMIT = 60, 3  # seconds; the latter where the optimum is not known


def mintest(*arguments):
    command = [sys.executable, "-m", "mintest", *map(str, arguments), "--json"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3):
        sys.exit(f"exit status {done.returncode} from {arguments}: {done.stderr[-500:]}")
    return json.loads(done.stdout)


def expect(name, found, expected):
    print(name, found, flush=True)
    if found != expected:
        sys.exit(f"{name}: expected {expected}")


def main(folder):
    expect("audit", mintest("audit", EXAMPLE, "--html", folder / "page.html")["confirmed_by"], ["cpsat", "sat"])
    mintest("certify", EXAMPLE, "--out", folder / "certificate")
    expect("verify", mintest("verify", EXAMPLE, folder / "certificate")["valid"], True)
    (folder / "mine.py").write_text("import time\ndef slow(table): time.sleep(60)")
    (folder / "study.toml").write_text(
        'heuristics = "mine:slow"\nlimits = {heuristic = 1}\ngrid = {rows = 9, columns = 8}'
    )
    scores = mintest("experiment", folder / "study.toml", "--out", folder / "study")["heuristics"]
    expect("experiment", (scores["mine:slow"]["timeout"], scores["greedy"]["error"]), (1, 0))
    for entry in json.loads((DATA / "expected-sparse.json").read_text()):
        start, known = time.perf_counter(), "length" in entry
        result = mintest(
            "solve", DATA / entry["file"], *entry["args"], "--one", "--time-limit", LIMIT if known else OPEN_LIMIT
        )
        name = f"{entry['file']} in {time.perf_counter() - start:.0f} s:"
        if known:
            expect(name, (result["status"], result["length"]), ("optimal", entry["length"]))
        else:
            expect(name, result["lower_bound"] <= entry["at_most"], True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
    print("all is well")
