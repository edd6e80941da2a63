"""The league: each family of tables by each question, beside HiGHS and CP-SAT, and each of our methods alone."""

import json
from pathlib import Path

from tables import reading_options

LIMIT = 10
PEERS = ["highs", "linear_cpsat"]
METHODS = ["plain", "linear", "cores", "elimination", "cpsat", "partial"]
OWN_RATIO, PEER_RATIO, SLACK = 3, 2, 0.5  # the targets: so many times the best other time, plus so many seconds
QUESTION_FLAGS = {"--costs": "costs", "--distance": "distance", "--tolerance": "tolerance", "--length": "length"}
QUESTIONS = {
    "plain": {},
    "costs": {"costs": 100},
    "distance": {"distance": 2},
    "tolerance": {"tolerance": "5%"},
    "best": {"length": 5},
    "counting": {"one": False},
}
FAMILIES = {
    "diagnostics/faults-c432-300.csv.gz": {},
    "diagnostics/mutants-Lang.22f.csv.gz": {"cover": True},
    "networks/netscience.csv.gz": {"id_column": "failure"},
    "hypergraphs/pace-001.hgr.gz": {},
    "genotypes/rootrot.csv": {},
    "characters/Wills2012.nex": {},
    "uci/audiology.txt": {"class_column": "x1"},
    "random/random-60x40-p20.txt": {},
}
COVERS = [(150, 700, 0.03, 10), (250, 2500, 0.02, 1000), (350, 3500, 0.05, 50), (80, 300, 0.06, 1)]  # the last: costs


def stem(path):
    return Path(path).name.removesuffix(".gz").rpartition(".")[0]


def _expected(data):
    for entry in json.loads((data / "expected-league.json").read_text()):
        arguments, question = list(entry["args"]), {"one": "--one" in entry["args"]}
        for flag in [flag for flag in (*QUESTION_FLAGS, "--limit") if flag in arguments]:
            _, value = arguments.pop(at := arguments.index(flag)), arguments.pop(at)
            value = str(data / value) if flag == "--costs" else value if flag == "--tolerance" else int(value)
            question |= {QUESTION_FLAGS[flag]: value} if flag in QUESTION_FLAGS else {}
        asked = [key if key == "costs" else f"{key} {value}" for key, value in question.items() if key != "one"]
        name = ", ".join([stem(entry["file"]), *(asked or ["counting"])]).replace("length", "best")
        yield name, {"file": str(data / entry["file"]), "reading": reading_options(arguments)}, question, entry


def problems(data, seed):
    """Name, source, question, and the expected answer if there is one. Costs as a number are drawn up to that."""
    yield from _expected(data)
    sources = {stem(file): {"file": str(data / file), "reading": reading} for file, reading in FAMILIES.items()}
    for name, source in sources.items():
        for asked, question in QUESTIONS.items():
            yield f"{name}; {asked}", source, {"one": True} | question, None
    for rows, columns, density, dearest in COVERS:
        source = {"kind": "cover", "rows": [rows, columns, density], "seed": seed}
        for asked in ("costs", "distance") if dearest > 1 else ("plain", "tolerance", "best"):
            question = {"one": True} | QUESTIONS[asked] | ({"costs": dearest} if dearest > 1 else {})
            yield f"fresh cover {rows}x{columns}, costs to {dearest}; {asked}", source, question, None


def meets(ours, expected):
    """Whether our result is what the shared file expects within the limit."""
    optimum = next((expected[key] for key in ("cost", "length", "unseparated_pairs") if key in expected), None)
    if optimum is not None:
        return ours.get("length") == optimum and ours.get("count") == expected.get("count")
    most = expected.get("cost_at_most", expected.get("at_most"))
    return ours["upper"] <= most and ours["lower"] >= expected["bound_at_least"]


def league(run):
    """A rival gets only as long as it would need to matter, or for a peer on a weighted cover, the whole limit."""
    for name, source, question, expected in problems(run.options.shared / "data", run.data["seed"]):
        time = lambda label, limit: run.time("league", name, source, label, limit, task="league", question=question)  # noqa: B023, E731
        ours = time("auto/2", LIMIT if expected else LIMIT / 2)
        if expected:
            run.record("league", name, "expected", lambda ours=ours, expected=expected: {"met": meets(ours, expected)})
        for label in PEERS if question["one"] or "length" in question else ():
            whole = label == "highs" and "/scp" in source.get("file", "") and "scpnr" not in name
            time(label, LIMIT if whole else max(1, ours["seconds"] / PEER_RATIO))
        if ours.get("timed_out") and question["one"] and not {"tolerance", "length"} & question.keys():
            time("relaxation", ours["seconds"])
        for method in METHODS if ours["seconds"] > SLACK else ():
            time(f"{method} alone/2", max(0.3, ours["seconds"] / OWN_RATIO))
