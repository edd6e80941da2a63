"""The cache of compiled kernels never serves stale or damaged code."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import mintest

PROBE = """
import numpy as np
from mintest.hitting.rows.scan import first_missed, by_word
print(first_missed(by_word(np.array([[1], [2], [4]], np.uint64)), 3, np.array([[1]], np.uint64))[0])
"""


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    shutil.copytree(Path(mintest.__file__).parent, site / "mintest", ignore=shutil.ignore_patterns("__pycache__"))
    assert probe(site) == ("1", True)
    return site


def probe(site, **variables):
    """The kernel's answer, and whether it had to be compiled."""
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"} | variables
    done = subprocess.run([sys.executable, "-c", PROBE], cwd=site, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip(), "compiling" in done.stderr


def test_a_change_in_an_inlined_helper_reaches_the_kernel(installed, tmp_path):
    site = shutil.copytree(installed, tmp_path / "site")
    assert probe(site) == ("1", False)
    helper = site / "mintest" / "runtime" / "compiled" / "words.py"
    helper.write_text(
        helper.read_text().replace("builder.cttz(args[0],", "builder.cttz(builder.lshr(args[0], args[0].type(1)),")
    )
    assert probe(site) == ("0", True)


def test_damaged_files_are_written_again(installed, tmp_path):
    site = shutil.copytree(installed, tmp_path / "site")
    empty, torn, altered, *_ = sorted(site.rglob("*.nbc"))
    empty.write_bytes(b"")
    torn.write_bytes(torn.read_bytes()[:2000])
    altered.write_bytes(altered.read_bytes().replace(b"\x48\x89", b"\x48\x8b"))
    assert [probe(site), probe(site)] == [("1", True), ("1", False)]


def test_each_processor_has_its_own_code(installed, tmp_path):
    site = shutil.copytree(installed, tmp_path / "site")
    assert [probe(site, NUMBA_CPU_NAME="generic"), probe(site)] == [("1", True), ("1", False)]
