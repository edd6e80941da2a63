"""Other machines: a quota, a missing or changed library, a cache that cannot be written, and the solver for Windows."""

import os
import signal
import subprocess
from pathlib import Path
from unittest import mock

import networks
import pycard
import pytest
from conftest import EXAMPLE1, MINTEST, ROOT, run
from pysat import card

import mintest
from mintest.engines.methods.cpsat import has_cpsat
from mintest.runtime import processors
from mintest.runtime.compiled import builders, cache
from mintest.runtime.compiled.kernels import declared


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"cpu.max": "150000 100000"}, 2),
        ({"cpu.max": "max 100000"}, 64),
        ({"cpu.max": "max 100000", "a/cpu.max": "300000 100000", "a/b/cpu.max": "800000 100000"}, 3),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 64),
    ],
)
def test_a_quota_limits_the_threads(tmp_path, files, cores):
    for name, text in (
        {f"sys/fs/cgroup/{name}": text for name, text in files.items()} | {"proc/self/cgroup": "0::/a/b"}
    ).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    with mock.patch.object(processors, "ROOT", tmp_path), mock.patch("os.sched_getaffinity", return_value=range(64)):
        assert processors.usable_cores() == cores


def test_without_or_tools(tmp_path, no_plots):
    has_cpsat.cache_clear()
    with mock.patch("mintest.engines.methods.cpsat.find_spec", return_value=None):
        assert not has_cpsat()
    try:
        assert mintest.audit(EXAMPLE1).confirmed_by == ["sat"]
        for arguments in (["solve", "--engine", "cpsat"], ["audit", "--confirm", "both"]):
            done = run(*arguments, EXAMPLE1)
            assert done.returncode == 2 and "cpsat is missing" in done.stderr
    finally:
        has_cpsat.cache_clear()


def test_a_numba_that_cannot_compile_is_named():
    mintest.solve(EXAMPLE1)
    with (
        mock.patch("mintest.runtime.compiled.compiler.compile_kernel", side_effect=AttributeError("_tm")),
        pytest.raises(mintest.InputError, match="pip install"),
    ):
        builders.build(next(iter(declared.values())).code)
    assert builders.TESTED_NUMBA in (ROOT / "pyproject.toml").read_text()


def test_numbas_switch_for_debugging_does_no_harm(tmp_path):
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run(
        [*MINTEST, "check", EXAMPLE1, "--test", "x1"], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 1 and "fault" not in done.stderr


def test_a_folder_that_only_seems_writable_is_passed_over(tmp_path):
    def touch(path):
        if path.parent.name == "installed":
            raise PermissionError
        path.write_bytes(b"")

    folders = [tmp_path / "installed", tmp_path / "own"]
    with mock.patch.object(cache, "folders", return_value=folders), mock.patch.object(Path, "touch", touch):
        assert cache.writable_folder.__wrapped__() == folders[1]


def test_the_solver_for_windows_gives_the_same_answers():
    table = networks.sensors(200, 1)
    usual = mintest.solve(table, engine="sat", limit=5)
    with mock.patch("mintest.engines.solvers.sat_solver.HAS_MINISAT", False):
        other, dense = mintest.solve(table, engine="sat", limit=5), mintest.solve(EXAMPLE1, engine="sat")
    assert (other.count, other.tests, dense.count) == (usual.count, usual.tests, 9)


@pytest.mark.parametrize("table", [EXAMPLE1, networks.sensors(200, 1)], ids=["counter", "cores"])
def test_no_encoder_of_pysat_can_take_ctrl_c(table):
    def noting(name):
        return lambda *arguments: (on_main.append(arguments[-1]), getattr(pycard, name)(*arguments))[1]

    on_main, encoders = [], {name: noting(name) for name in ("encode_atmost", "itot_new", "itot_inc")}
    with mock.patch.object(card, "pycard", mock.Mock(wraps=pycard, **encoders)):
        mintest.solve(table, engine="sat", threads=1)
    assert on_main and not any(on_main)


@pytest.mark.parametrize(
    "command", [["solve", "-o", "tests.csv"], ["audit"], ["best", "--length", "2"]], ids=lambda each: each[0]
)
def test_files_are_written_though_nobody_reads(tmp_path, command):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [*MINTEST, *command, EXAMPLE1, "--html", "page.html"], cwd=tmp_path, stdout=writing, stderr=writing
    )
    os.close(writing)
    assert done.returncode == 128 + signal.SIGPIPE and len(list(tmp_path.iterdir())) == 1 + ("-o" in command)
