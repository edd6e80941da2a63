"""The league and the sweep of time limits, as sections of the benchmark's README.md."""

import re
from statistics import geometric_mean

from layout import seconds, table
from league import METHODS, OWN_RATIO, PEER_RATIO, PEERS, SLACK
from limits import ALLOWED, COMMANDS, LIMIT


def _fastest(results, labels):
    finished = {
        label: results[label]["seconds"] for label in labels if not results.get(label, {"timed_out": True})["timed_out"]
    }
    return min(finished.items(), key=lambda item: item[1], default=None)


def _target(label, tables, rivals, ratio):
    """A run that we did not finish has missed, whatever its time."""
    shares = {
        name: each["auto/2"]["seconds"] / (ratio * fastest[1] + SLACK)
        for name, each in tables.items()
        if (fastest := _fastest(each, rivals))
    }
    missed = [name for name, share in shares.items() if share > 1 or tables[name]["auto/2"]["timed_out"]]
    worst = max(shares, key=shares.get, default=None)
    return [
        label,
        f"{len(tables) - len(missed)} of {len(tables)}",
        f"{shares[worst]:.2f} of what is allowed ({worst})" if worst else "",
    ]


def league(tables):
    alone = [f"{method} alone/2" for method in METHODS]
    expected = [each["expected"]["met"] for each in tables.values() if "expected" in each]
    covers = [
        each["highs"]["seconds"] / each["auto/2"]["seconds"]
        for name, each in tables.items()
        if re.match("scp[a-d]", name)
    ]
    relaxed = [
        each["auto/2"]["lower"] / each["relaxation"]["value"]
        for each in tables.values()
        if each.get("relaxation", {}).get("value")
    ]
    with_peers = {name: each for name, each in tables.items() if PEERS[0] in each}
    targets = [
        ["expected-league.json, within 10 s", f"{sum(expected)} of {len(expected)}", ""],
        _target(f"at most {PEER_RATIO} times a peer's time, plus {SLACK} s", with_peers, PEERS, PEER_RATIO),
        _target(f"at most {OWN_RATIO} times our best method alone, plus {SLACK} s", tables, alone, OWN_RATIO),
        [
            "HiGHS's time over ours, on the covers A to D",
            f"{geometric_mean(covers):.1f} in the geometric mean",
            f"{min(covers):.1f}",
        ],
        [
            "a stopped run's bound, within 1% of the relaxation's",
            f"{sum(each >= 0.99 for each in relaxed)} of {len(relaxed)}",
            f"{min(relaxed, default=1):.3f} of it",
        ],
    ]
    rows = [
        [
            name,
            ours["length"] if ours["length"] is not None else f"{ours['lower']}..{ours['upper']}",
            ours.get("by", ""),
            *(seconds(each.get(label)) for label in ("auto/2", *PEERS)),
            f"{best[1]:.2f} ({best[0].split()[0]})" if (best := _fastest(each, alone)) else "",
        ]
        for name, each in tables.items()
        for ours in [each["auto/2"]]
    ]
    note = "A rival is stopped once it can no longer break a target, and a problem that none finishes counts as met."
    note += " Our methods run alone where we need over 0.5 s."
    heading = ["problem", "optimum", "credit", "auto/2", "HiGHS", "CP-SAT", "best method alone"]
    return f"\n## The league\n\n{table(['target', 'met', 'worst'], targets)}\n{note}\n\n{table(heading, rows)}"


def limits(tables):
    rows = []
    for command in COMMANDS:
        runs = {name: each["commands"][command] for name, each in tables.items()}
        worst, late = (
            max(runs, key=lambda name: runs[name]["seconds"]),
            [each["seconds"] > LIMIT + ALLOWED for each in runs.values()],
        )
        rows.append(
            [
                command,
                len(runs),
                sum(late),
                sum(not each["result"] for each in runs.values()),
                f"{runs[worst]['seconds']:.1f} ({worst})",
            ]
        )
    heading = ["command", "tables", f"over {LIMIT + ALLOWED} s", "no result", "the slowest"]
    how = "Whole commands, with starting and reading, two at a time."
    return f"\n## A time limit of {LIMIT} s\n\n{how}\n\n{table(heading, rows)}"
