"""The help names every option once, and its examples run."""

import shlex

import pytest
import typer
from conftest import EXAMPLES, run

from mintest.cli import app

COMMANDS = typer.main.get_command(app).commands


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_is_in_one_group(name):
    starts = [
        line.replace(",", " ").split()[:2] for line in run(name, "--help").stdout.splitlines() if line[:3] == "  -"
    ]
    flags = [option.opts[0] for option in COMMANDS[name].params if option.opts[0][0] == "-" and not option.hidden]
    assert [flag for flag in [*flags, "--help"] if sum(flag in start for start in starts) != 1] == []


def test_the_groups_come_in_order():
    titles = [line.partition(":")[0] for line in run("solve", "--help").stdout.splitlines() if line[:1].isupper()]
    assert titles == ["Usage", "Arguments", "The question", "Output", "Time and solvers", *["Reading"] * 3, "Examples"]


def test_no_summary_is_cut_short():
    listed = run("--help").stdout.partition("Commands:\n")[2].splitlines()
    assert [line.split(None, 1) for line in listed] == [
        [name, each.help.split("\n")[0]] for name, each in COMMANDS.items()
    ]


def test_the_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "table.csv").write_text((EXAMPLES / "animals.csv").read_text().removeprefix("animal"))
    (tmp_path / "tests.txt").write_text(",".join(run("solve", "table.csv", "-o", "-").stdout.splitlines()[:1]))
    (tmp_path / "samples.csv").write_text("sample,covering,legs\nnew,fur,4\n")
    (tmp_path / "study.toml").write_text("[[grid]]\nrows = [6]\ncolumns = [5]\n")
    (tmp_path / "mine.py").write_text("def first_fit(table): return table.columns")
    for name in COMMANDS:
        ending = run(name, "--help").stdout.partition("Examples:\n")[2].splitlines()
        examples = [words for line in ending if (words := shlex.split(line, comments=True))]
        assert examples and all(words[:2] == ["mintest", name] for words in examples)
        assert [words for words in examples if run(*words[1:]).returncode] == []
