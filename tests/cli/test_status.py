"""Status 1 means "refuted" and nothing else."""

import json
import os
import subprocess
import sys
from unittest import mock

import pytest
from conftest import EXAMPLE1, EXAMPLES, MINTEST, run

from mintest.model import errors


def failing_with(error):
    with mock.patch("mintest.cli.options.read_table", side_effect=error):
        return run("solve", EXAMPLE1)


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (KeyError("two\nlines"), 5, "MINTEST_TRACEBACK=1"),
        (EOFError(), 5, "unexpected fault (EOFError"),
        (SystemExit("a library gave up"), 5, "a library gave up"),
        (errors.StoppedError("interrupted"), 3, "stopped with no result"),
        (errors.Interrupted("any text"), 130, "interrupted"),
        (KeyboardInterrupt(), 130, "interrupted"),
        (errors.DisagreementError("x"), 4, "DISAGREEMENT"),
    ],
)
def test_each_error_has_its_status_and_one_line(error, status, message):
    done = failing_with(error)
    assert (done.returncode, done.stderr.count("\n")) == (status, 1) and message in done.stderr


def test_the_traceback_is_there_on_request():
    program = "import mintest.cli\ndef fail(*_): raise KeyError\nmintest.cli.solve.show = fail\nmintest.cli.main()"
    command, environment = [sys.executable, "-c", program, "solve", EXAMPLE1], os.environ | {"MINTEST_TRACEBACK": "1"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert done.returncode == 5 and "Traceback" in done.stderr and "in fail" in done.stderr


def test_a_reader_that_leaves_early():
    command = [*MINTEST, "solve", EXAMPLES / "random-50x20-p50.txt", "--dead-end", "--output", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert b"Error" not in process.stderr.read()
    assert process.returncode == 141


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_names_reach_a_pipe_whole(tmp_path, encoding):
    (tmp_path / "table.csv").write_text("цвет,größe\n0,0\n0,1\n1,1\n", "utf-8")
    command = [*MINTEST, "solve", tmp_path / "table.csv"]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding})
    assert "цвет, größe" in done.stdout.decode("utf-8")


ON_WINDOWS = """
import errno, os, sys, types
import mintest.cli, typer.core
windows = types.SimpleNamespace(**vars(sys) | {"platform": "win32"})
mintest.cli.sys = mintest.cli.console.sys = windows
typer.core.os = types.SimpleNamespace(**vars(os) | {"name": "nt"})
"""


def on_windows(program, *arguments, **options):
    command = [sys.executable, "-c", f"{ON_WINDOWS}{program}\nmintest.cli.main()", *arguments]
    return subprocess.run(command, capture_output=True, text=True, **options)


def test_windows_expands_only_the_home_of_a_path(tmp_path):
    (tmp_path / "t").write_text("a,b\n~,0\n1,*\n0,1\n")
    arguments = "inspect", "~/t", "--missing", "~", "--missing", "*", "--json"
    done = on_windows("", *arguments, cwd=tmp_path, env=os.environ | {"HOME": str(tmp_path)})
    assert json.loads(done.stdout)["gaps"]["count"] == 2


@pytest.mark.parametrize(
    ("error", "status"), [("errno.EINVAL, 'Invalid'", 141), ("errno.EINVAL, 'Invalid', 'a file'", 5)]
)
def test_a_closed_pipe_on_windows(error, status):
    program = f"def fail(*_): raise OSError({error})\nmintest.cli.solve.show = fail"
    assert on_windows(program, "solve", EXAMPLE1).returncode == status
