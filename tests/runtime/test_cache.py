"""The cache of compiled kernels never serves stale or damaged code."""

import compileall
import os
import py_compile
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import mintest

KERNELS = """
from .runtime.compiled import kernel
from .runtime.compiled.words import lowest

@kernel("i8(i8)")
def lowest_bit(word):
    return lowest(word)

@kernel("i8(i8)")
def sibling(word):
    return word

@kernel("i8(i8)", "rare")
def rare(word):
    return -word
"""
PROBE = "from mintest.probe import *; print(lowest_bit(2))"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    shutil.copytree(Path(mintest.__file__).parent, site / "mintest", ignore=shutil.ignore_patterns("__pycache__"))
    (site / "mintest" / "probe.py").write_text(KERNELS)
    compileall.compile_dir(site, quiet=1, invalidation_mode=py_compile.PycInvalidationMode.CHECKED_HASH)
    assert probe(site, PROBE + "; sibling(0)") == ("1", True)
    return site


def probe(site, program=PROBE, **variables):
    """The kernel's answer, and whether it had to be compiled."""
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"} | variables
    done = subprocess.run([sys.executable, "-c", program], cwd=site, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip(), "compiling" in done.stderr


def test_a_change_in_an_inlined_helper_reaches_the_kernel(installed, tmp_path):
    site = shutil.copytree(installed, tmp_path / "site")
    assert probe(site) == ("1", False)
    helper = site / "mintest" / "runtime" / "compiled" / "words.py"
    helper.write_text(helper.read_text().replace("builder.cttz(word,", "builder.cttz(builder.lshr(word, WORD(1)),"))
    assert probe(site) == ("0", True)


def cached(site, name):
    return list(site.rglob(f"*.{name}.*.code"))


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda code: code[:500], lambda code: code.replace(b"\x48", b"\x49")]
)
def test_a_damaged_file_is_written_again(installed, tmp_path, damage):
    site = shutil.copytree(installed, tmp_path / "site")
    (file,) = cached(site, "lowest_bit")
    file.write_bytes(damage(file.read_bytes()))
    assert [probe(site), probe(site)] == [("1", True), ("1", False)]


def test_only_a_batch_is_compiled_and_a_later_run_needs_no_numba(installed):
    assert (len(cached(installed, "sibling")), cached(installed, "rare")) == (1, [])
    assert probe(installed, PROBE + "; import sys; print('numba' in sys.modules)") == ("1\nFalse", False)


def test_the_command_shows_how_far_it_is(installed, tmp_path):
    program = f"""
from mintest.cli import console
from mintest.runtime.compiled import builders
console.FIRST_PROGRESS, builders.POLL_SECONDS = 0, 0.6
with console.Messages():
    exec({PROBE!r})
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=installed, env=environment, capture_output=True, text=True
    )
    assert re.search(r"^compiling \[[#.]{20}\] \d of 2 kernels$", done.stderr, re.MULTILINE)


def test_it_compiles_where_nothing_is_writable(installed, tmp_path):
    (tmp_path / "file").touch()
    assert probe(installed, NUMBA_CACHE_DIR=str(tmp_path / "file")) == ("1", True)


@pytest.mark.parametrize("python", ["/absent/python", "/some/host-program"])
def test_it_compiles_where_no_builder_can_start(installed, tmp_path, python):
    program = f"import sys; sys.executable = {python!r}; {PROBE}"
    assert [probe(installed, program, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2)] == [("1", True), ("1", False)]


def test_a_running_process_keeps_its_kernel_through_an_upgrade(installed, tmp_path):
    site = shutil.copytree(installed, tmp_path / "site")
    upgrade = (
        "import pathlib; file = pathlib.Path('mintest/probe.py'); file.write_text(file.read_text().replace('-', '+'))"
    )
    assert probe(site, f"from mintest.probe import *; {upgrade}; print(rare(5))") == ("-5", True)
    assert probe(site, "from mintest.probe import *; print(rare(5))") == ("5", True)


def test_builders_end_with_their_process(installed, tmp_path):
    program = """
from mintest.probe import *
from mintest.runtime.compiled import builders
builders.order([rare.code])
print(builders._orders[rare.code][0].pid)
"""
    builder = int(probe(installed, program, NUMBA_CACHE_DIR=str(tmp_path))[0])
    assert not psutil.pid_exists(builder) and not cached(tmp_path, "rare")


def test_a_short_time_limit_does_not_wait_for_an_optional_kernel(installed, tmp_path):
    site = shutil.copytree(installed, tmp_path / "site")
    program = (
        "from mintest.probe import *; from mintest.runtime.budget import *; print(rare.is_worth_calling(Budget({})))"
    )
    assert probe(site, program.format(None)) == ("True", False)
    assert probe(site, program.format(3)) == ("False", True)
    deadline = time.monotonic() + 120
    while not cached(site, "rare") and time.monotonic() < deadline:  # its builder outlives that run
        time.sleep(0.05)
    assert probe(site, program.format(3)) == ("True", False)


def test_each_processor_has_its_own_code(installed, tmp_path):
    site = shutil.copytree(installed, tmp_path / "site")
    assert [probe(site, NUMBA_CPU_NAME="generic"), probe(site)] == [("1", True), ("1", False)]
