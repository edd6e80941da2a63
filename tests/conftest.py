import gc
import io
import os
import subprocess
import sys
import warnings
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
import studies
from hypothesis import HealthCheck, settings

import mintest
from mintest.cli import main
from mintest.engines import METHODS
from mintest.runtime.budget import log


def example_count(usual):
    """The run with bounds checks repeats some tests, on fewer tables and on other ones."""
    return usual // 3 if os.environ.get("NUMBA_BOUNDSCHECK") else usual


settings.register_profile(
    "seeded",
    derandomize=not os.environ.get("NUMBA_BOUNDSCHECK"),  # that run has a seed of its own
    deadline=None,
    max_examples=example_count(60),
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # its idle threads spin in every process that a test starts

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
EXAMPLE1, EXAMPLE2 = EXAMPLES / "example1.csv", EXAMPLES / "example2.csv"
EXAMPLE2_INCLUDED = "x2,x3,x4,x6,x7,x10"
SAMPLES = ROOT / "tests" / "samples"
SHARED = ROOT.parent / "shared" / "data"
MINTEST = [sys.executable, "-m", "mintest"]

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the folder ../shared/data is absent")

# Thresholds so low that small tables take the paths meant for large ones.
_STRAINED = {
    "heuristic.subsets": {"FIRST_STRETCH": 40, "SLICE_WORK": 300},
    "heuristic.theorem1_pairs": {"SLICE_WORK": 300, "FOUND_ROOM": 2, "CARRIED_WORDS": 12},
    "heuristic.theorem2_crowds": {"SLICE_WORK": 300},
    "engines.search.rounds": {"SHORTEST_SLICE": 600, "LONGEST_SLICE": 600, "START_DIFFERENCES": 3, "START_WORDS": 0}
    | {"DOUBTFUL_ROOM": 2, "LISTED_WORDS": 4},
    "engines.scheduler": {"LEAST_PORTION": 5000, "NOISE": 100, "HELD_SETS": 2},
    "engines.search.slices": {"LEVELS": 5, "FOUND_WORDS": 1, "_heads": lambda *_: np.array([1, 1, 1, 8, 8, 16])},
    "engines.solvers.cubes": {
        "FIRST_CONFLICTS": 1,
        "CONFLICTS": 20,
        "FIRST_CUBES": 4,
    },
    "engines.solvers.cube_engine": {"MODELS": 3, "START_LITERALS": 30, "LOCAL_WORK": 0},
    "engines.solvers.probing": {"CONFLICTS": 5},
    "engines.solvers.cpsat": {"MODELS": 5, "START_LITERALS": 6, "LOCAL_WORK": 0},
    "hitting.families.tally": {"KEPT_WORDS": 0},
    "hitting.families.family": {"BLOCK_WORDS": 3},
    "hitting.rows.separation": {"SLICE_WORK": 5},
    "exact.answer": {"LISTED_CHOICES": 2, "QUICK_WORK": 0},
}
_LINEAR = {  # the search uses linear programs, and the local search sees all pairs
    "engines.search.linear.slices": {"MOST_LEVELS": 4, "SETUP_WORK": 0},
    "engines.methods.root": {"SPARSE": 0, "START_WORK": 0},
    "engines.methods.linear": {"START_WORK": 0},
    "hitting.finding.finders": {"SWAP_COLUMNS": 0},
}
_SAMPLED = {
    "hitting.reducing.differences": {"SCANNED_PAIRS": -1, "SAMPLES": 1},
    "hitting.rows.company": {"LEAST_ROWS": 0},
    "hitting.reducing.working_set": {"LEARNED_AT_ONCE": 2},
}
_CONSTANTS = {"usual": {}, "strained": _STRAINED, "sampled": _STRAINED | _SAMPLED, "tall": _SAMPLED}
_CONSTANTS |= {"linear": _STRAINED | _LINEAR, "linear, sampled": _STRAINED | _LINEAR | _SAMPLED}
_CONSTANTS["racing"] = _CONSTANTS["linear"]  # with the plain search, so that each takes over from the other
_SLICED = {"engines.partial.slices": {"SLICE_WORK": 2000, "FOUND_ROOM": 2}, "exact.answer": {"QUICK_WORK": 0}}
_CONSTANTS["sliced"] = _SLICED | {"hitting.reducing.left": {"MOST_MEMBERS": 20}}
_CONSTANTS["blocks"] = _SLICED | {  # too many pairs to list
    "engines.partial.slices": {"NODE_WORDS": 6},
    "hitting.reducing.left": {"ROOT_WORDS": 1},
    "hitting.rows.leftover": {"LISTED_WORDS": 2},
    "hitting.rows.signed_blocks": {"MOST_ROWS": 12},
}
_CONSTANTS["cores"] = {  # every table counts as sparse, and its cores come first
    "hitting.reducing.sparse": {"NARROW": 0, "SPARSE": 0},
    "hitting.rows.marks": {"LEAST_ROWS": 0},
    "hitting.reducing.differences": {"ABSORBERS": 4},
    "hitting.rows.witnesses": {"LONG_TEST": 0},
    "hitting.families.tally": {"KEPT_WORDS": 8},
    "engines.methods.cores": {"DEEP": 0},
    "engines.methods.plain": {"DEEP": 1},
    "engines.scheduler": {"LEAST_PORTION": 300_000},
    "engines.cores.attempt": {"FIRST_PATIENCE": 20_000},
    "engines.cores.counter": {"WIDEST_SHARE": 1.3},
    "exact.answer": {"LISTED_CHOICES": 2, "QUICK_WORK": 0},
}
_CONSTANTS["rivals"] = _CONSTANTS["racing"] | {  # every method starts at once
    "engines.scheduler": {"LEAST_PORTION": 5000, "NOISE": 1 << 40, "HELD_SETS": 2, "FLOOR": 1},
    "engines.methods.cores": {"START_WORK": 0, "LITERAL_WORK": 0},
    "engines.methods.cpsat": {"IMPORT_WORK": 0, "LITERAL_WORK": 0, "WEAK_ROOT": 0, "FIRST_SECONDS": 1e-5},
    "engines.methods.elimination": {
        "START_WORK": 0,
        "COLUMN_WORK": 0,
        "ORDER_WORK": 0,
        "NODE_WORK": 0,
        "FEW_COLUMNS": 0,
    },
}
_CONSTANTS["vast"] = _CONSTANTS["cores"] | {"hitting.reducing.reduce": {"SPARSE_WORDS": 0}}  # no part fits into words
_LEFT_OUT = {
    "linear": ["plain"],
    "linear, sampled": ["plain"],
}
PATHS = ["usual", "strained", "sampled"]
CORE_PATHS = [("auto", "cores"), ("auto", "rivals"), ("sat", "cores"), ("cpsat", "cores")]
SEARCH_PATHS = [*PATHS, "linear", "linear, sampled", "racing"]

engines_and_paths = pytest.mark.parametrize(
    ("engine", "path"),
    [
        *(("search", path) for path in SEARCH_PATHS),
        *((solver, path) for solver in ("cpsat", "sat") for path in PATHS),
        *CORE_PATHS,
    ],
)


@contextmanager
def taking(path):
    try:
        for module, constants in _CONSTANTS[path].items():
            mock.patch.multiple(f"mintest.{module}", **constants).start()
        mock.patch(
            "mintest.engines.METHODS", [each for each in METHODS if each.name not in _LEFT_OUT.get(path, ())]
        ).start()
        if "sampled" in path or path == "tall":
            mock.patch("mintest.hitting.rows.separation.Separator.affordable_pairs", return_value=4).start()
        yield
    finally:
        mock.patch.stopall()


def run(*arguments, input="", merged=False):
    """Run the command, which must never show a traceback. It runs in this process, on streams of its own."""
    streams = [io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", write_through=True) for text in (input, "", "")]
    stdin, stdout, stderr = streams[:2] + streams[1:2] if merged else streams
    own = {"argv": ["mintest", *map(str, arguments)], "stdin": stdin, "stdout": stdout, "stderr": stderr}
    digits, level = sys.get_int_max_str_digits(), log.level
    try:
        with mock.patch.multiple(sys, excepthook=sys.excepthook, **own), warnings.catch_warnings():
            warnings.simplefilter("default", mintest.TableWarning)
            with pytest.raises(SystemExit) as ended:
                main()
    finally:
        sys.set_int_max_str_digits(digits)
        log.setLevel(level)
    printed = (stream.buffer.getvalue().decode() for stream in (stdout, stderr))
    done = subprocess.CompletedProcess(arguments, ended.value.code, *printed)
    assert "Traceback" not in done.stderr
    return done


@pytest.fixture
def read(tmp_path):
    def read_content(content, **options):
        (tmp_path / "table").write_bytes(content.encode() if isinstance(content, str) else content)
        return mintest.read_table(tmp_path / "table", **options)

    return read_content


def _without_plots():
    """Drawing takes longer than a small study."""
    return mock.patch.multiple("mintest.study.summary", PLOTS=mock.MagicMock(), as_png=lambda _: b"")


@pytest.fixture
def no_plots():
    with _without_plots():
        yield


@pytest.fixture(scope="session")
def local_study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("local")
    (folder / "study.toml").write_text(studies.CONFIG)
    with _without_plots():
        mintest.experiment(folder / "study.toml", folder / "out", workers=2)
    return studies.outcomes(folder / "out")


def pytest_collection_modifyitems(items):
    """The longest test starts first, so that no worker is left alone with it at the end."""
    items.sort(key=lambda item: item.path.name != "test_kernels.py")
    gc.freeze()  # or each collection would go through all that the tests have imported


def options_of(arguments):
    """A command's arguments as keywords."""
    options, rest = {}, iter(arguments)
    for argument in rest:
        flag, _, value = argument[2:].partition("=")
        name = flag.replace("-", "_")
        options[name] = (
            True
            if flag in ("transpose", "one", "cuts", "cover")
            else [*options.get(name, []), value]
            if value
            else next(rest)
        )
    return (
        options
        | {name: int(options[name]) for name in options.keys() & {"distance"}}
        | {name: float(options[name]) for name in options.keys() & {"max_missing"}}
    )
