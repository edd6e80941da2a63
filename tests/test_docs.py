"""The examples in the README and the docs run, and print what they show. `...` stands for anything left out."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT, run

import mintest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "results" / "README.md"]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


PROGRAMS = {
    "mintest": lambda *given: run(*given, merged=True).stdout,
    "cat": lambda file: Path(file).read_text(),
    "cd": lambda folder: os.chdir(folder) or "",
    "pytest": lambda *given: subprocess.check_output([sys.executable, "-m", "pytest", *given], text=True),
}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def without_times(text):
    return re.sub(r"\d+\.\d+ ?s\b", "T s", text)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    folder = tmp_path / "main"
    for name in ("examples", "experiments"):
        shutil.copytree(ROOT / name, folder / name)
    monkeypatch.chdir(folder)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name)
def test_commands(page, checkout):
    for command, shown in re.findall(
        r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console")), re.MULTILINE
    ):
        program, *arguments = shlex.split(command.replace("\\\n", ""))
        printed = re.sub(r"(?m)^(compiling|\[\d+ s\]).*\n", "", PROGRAMS[program](*arguments))
        assert doctest.OutputChecker().check_output(without_times(shown), without_times(printed), doctest.ELLIPSIS), (
            f"{command}\n{printed}"
        )


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.name)
def test_python(page, checkout):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted and not outcome.failed


@each_page
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        titles = re.findall(r"(?m)^#+ (.*)", target.read_text()) if anchor else [""]
        assert anchor in [re.sub(r"[^\w-]", "", title.lower().replace(" ", "-")) for title in titles], (file, anchor)


def test_the_configuration_and_heuristic_shown(checkout, no_plots):
    page = ROOT / "docs" / "experiments.md"
    shutil.copy("examples/animals.csv", "table.csv")
    text = blocks(page, "toml")[0].replace("repeats = 50", "repeats = 1")
    Path("study.toml").write_text(text.replace('"java", "-jar"', f"{sys.executable!r}"))
    Path("solver.jar").write_text("print(3)")
    Path("solver.properties").touch()
    assert run("experiment", "study.toml", "--out", "all").stdout.startswith("33 of 33 cases recorded; 0 of them")
    assert "| my solver |" in Path("all/summary.md").read_text()
    assert eval(blocks(page, "python")[0], {"mintest": mintest}).heuristics["mine"].cases == 1
