"""What the paper's method costs and saves, as sections of a summary."""

import math
from decimal import Decimal

from ..records import Record
from ..statistics import by_density, grouped, mean, median, share
from .section import Section

LARGE = 100_000


def finished(record: Record, start: str) -> bool:
    return bool(record["method"].get(start, {}).get("finished"))


def _seconds(record: Record, start: str) -> float:
    return record["method"][start]["seconds"] if finished(record, start) else math.inf


def cost(study: Record, records: list[Record]) -> Section:
    starts, limits = [str(start) for start in study["settings"]["starts"]], study["settings"]["limits"]
    ratios = ["plain / method, subsets", "plain / method, time", "method / engine, time"]
    rows = [["cases", "start", "finished", "corrections", "total subsets", *ratios]]
    large = [record for record in records if record["plain"]["subsets"] >= LARGE]
    for label, group in {"all": records, "large": large}.items():
        common = [record for record in group if all(finished(record, start) for start in starts)]
        for start in starts if group else ():
            runs = [(record, record["method"][start]) for record in common]
            timed = [(record["plain"]["seconds"], run) for record, run in runs if record["plain"]["seconds"]]
            rows.append(
                [
                    f"{label}, {len(group):,}",
                    start,
                    share(finished(record, start) for record in group).as_percent(),
                    mean(run["corrections"] for _, run in runs).as_mean(),
                    f"{sum(run['subsets'] for _, run in runs):,}",
                    median(
                        Decimal(record["plain"]["subsets"]) / max(1, run["subsets"]) for record, run in runs
                    ).as_ratio(),
                    median(plain / run["seconds"] for plain, run in timed).as_ratio(),
                    median(_seconds(record, start) / record["seconds"] for record in group).as_ratio(),
                ]
            )
    note = (
        f"The method may check {limits['subsets']:,} subsets in {limits['method']:g} s (0: no limit). Where it"
        " finishes, its length and count are checked against the engine's. Ratios are medians. The last is of all"
        " cases, with an unfinished run as never ending. The four columns before it exist only for the cases that"
        " every start finished, which favours the method. Plain enumeration tries all sets of 1, 2, ... columns with"
        f" the same inner loop, within the same limits; a case is large if that takes {LARGE:,} subsets or more."
        " Times leave out making the calibrated estimate."
    )
    return Section("What correction costs", note, rows, "cost" if by_density(records) else None)


def savings(groups: dict[str, list[Record]]) -> Section:
    rows = [
        ["density", "has a mandatory column", "they are a test", "near pairs", "saved in step 2", "saved by blocks"]
    ]
    for label, group in groups.items():
        known = [
            record
            for record in group
            if record.get("pairs") and record["pairs"]["all"] and record["mandatory"] is not None
        ]
        having = [record["pairs"] for record in known if record["mandatory"]]
        rows.append(
            [
                label,
                share(record["mandatory"] > 0 for record in known).as_percent(),
                share(not record["pairs"]["left"] for record in known).as_percent(),
                mean(100 * record["pairs"]["near"] / record["pairs"]["all"] for record in known).as_mean() + "%",
                median(pairs["near"] / max(1, pairs["compared"]) for pairs in having).as_ratio(),
                median(pairs["all"] / pairs["left"] for pairs in having if pairs["left"]).as_ratio(),
            ]
        )
    note = (
        "Generated matrices with nothing planted. Near pairs are those whose counts of ones differ by 1. The savings"
        " are median ratios over the matrices with a mandatory column: near pairs to those that step 2 compared,"
        " and all pairs to those left inside blocks, where any is left."
    )
    return Section("Mandatory columns and the paper's savings", note, rows, "mandatory")


def routes(records: list[Record]) -> Section:
    rows = [
        [
            "z1 and z2 choose",
            "cases",
            "Theorem 2 checks fewer subsets",
            "Theorem 2 is faster",
            "subsets, 1 / 2",
            "time, 1 / 2",
        ]
    ]
    for chosen, group in sorted(
        grouped(
            (record["routes"] for record in records if record.get("routes")), lambda routes: routes["chosen"]
        ).items()
    ):
        ratios = [
            [routes["theorem-1"][what] / routes["theorem-2"][what] for routes in group]
            for what in ("subsets", "seconds")
        ]
        wins = [share(ratio > 1 for ratio in each).as_percent() for each in ratios]
        rows.append([chosen, f"{len(group):,}", *wins, *(median(each).as_ratio() for each in ratios)])
    if left_out := sum(not record.get("routes") for record in records):
        rows += [["not compared", f"{left_out:,}", "", "", "", ""]] * (len(rows) > 1)
    return Section(
        "Which refinement route wins",
        "Step 5 at the true length by both routes, where both apply and fit the limits. Ratios are medians.",
        rows,
    )
