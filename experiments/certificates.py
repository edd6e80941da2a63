"""Time `certify` and `verify` on the tables of docs/certificates.md, and print that page's table."""

import tempfile
import time
from pathlib import Path

import mintest

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared" / "data"
TABLES = {
    "example 1": (ROOT / "examples" / "example1.csv", {}),
    "example 2": (ROOT / "examples" / "example2.csv", {"include": "x2,x3,x4,x6,x7,x10"}),
    "lymph": (SHARED / "uci" / "lymph.txt", {"exclude": "x1"}),
    "kr-vs-kp, classes": (SHARED / "uci" / "kr-vs-kp.txt", {"class_column": "x1"}),
    "100x30-p50": (ROOT / "examples" / "random-100x30-p50.txt", {}),
}


def row(name, path, options):
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        solution = mintest.certify(path, folder, **options)
        seconds = time.perf_counter() - start
        verification = mintest.verify(path, folder)
        assert verification.valid, verification.reason
        sizes = [f"{(Path(folder) / file).stat().st_size / 1000:,.1f}" for file in ("formula.cnf", "proof.drat")]
    return f"| {name} | {solution.count:,} | {seconds:.2f} | {verification.seconds:.2f} | {' | '.join(sizes)} |"


if __name__ == "__main__":
    row("warm-up", *TABLES["example 1"])
    for name, (path, options) in TABLES.items():
        print(row(name, path, options), flush=True)
