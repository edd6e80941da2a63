"""The questions that a study answers, each as a table."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from .records import Record
from .statistics import by_density, errors, figure, grouped, guessers, mean, median, proven, share

Rows = list[list[str]]

LARGE = 100_000


@dataclass(frozen=True)
class Section:
    title: str
    note: str
    rows: Rows
    plot: str | None = None


def _coverage(study: Record, records: list[Record]) -> Section:
    status = Counter(record["status"] for record in records)
    checked = [
        [each["confirmed"] for each in record["confirmations"].values()]
        for record in records
        if record.get("confirmations")
    ]
    counts = {
        "planned": study["cases"],
        "not run yet": study["cases"] - len(records),
        "length and count proven": status["complete"],
        "unfinished: length proven, count not": status["optimal"],
        "unfinished: length not proven": status["stopped"],
        "unfinished: failed": status["failed"],
        "two computations disagree": status["disagreement"],
        "given to a solver to confirm": len(checked),
        "confirmed in full": sum("all" in outcomes for outcomes in checked),
        "confirmed in length only": sum("length" in outcomes and "all" not in outcomes for outcomes in checked),
    }
    note = "The tables below use the cases whose length is proven. The last table shows where the others lie."
    return Section("Cases", note, [["", "cases"], *([name, f"{count:,}"] for name, count in counts.items())])


def _accuracy(records: list[Record]) -> Section:
    rows = [["estimate", "cases", "no answer", "exact", "within 1", "mean absolute error", "mean error", "range"]]
    for name in guessers(records):
        off = errors(records, name)
        spread = f"{min(off):+} to {max(off):+}" if off else "n/a"
        rates = [share(abs(error) <= most for error in off).as_percent() for most in (0, 1)]
        rows.append(
            [
                name,
                f"{len(off):,}",
                f"{len(records) - len(off):,}",
                *rates,
                mean(map(abs, off)).as_mean(),
                mean(off).as_mean(),
                spread,
            ]
        )
    return Section(
        "How far each estimate is off",
        "The error is the estimate, or the heuristic's shortest valid test, less the minimal length.",
        rows,
        "accuracy",
    )


def _accuracy_by(title: str, groups: dict[str, list[Record]], names: list[str], plot: str | None) -> Section:
    rows = [
        [label, f"{len(group):,}", *(mean(map(abs, errors(group, name))).as_mean() for name in names)]
        for label, group in groups.items()
    ]
    return Section(
        f"Mean absolute error by {title}",
        "Generated matrices with nothing planted.",
        [[title, "cases", *names], *rows],
        plot,
    )


def _proposal(records: list[Record]) -> Section:
    rows = [["proposed by", "proposes something", "precision", "recall"]]
    for name in guessers(records):
        if off := errors([record for record in records if name in record["estimates"]], name):
            made = [error for error in off if error >= 0]
            rates = (
                share(error >= 0 for error in off),
                share(error == 0 for error in made),
                share(error == 0 for error in off),
            )
            rows.append([name, *(rate.as_percent() for rate in rates)])
        elif tried := [
            (record["heuristics"][name], record["count"])
            for record in records
            if "claimed" in record["heuristics"].get(name, {})
        ]:
            precision = mean(100 * result["minimal"] / result["claimed"] for result, _ in tried)
            recall = mean(100 * result["minimal"] / count for result, count in tried if count)
            rows.append(
                [
                    name,
                    share([True] * len(tried) + [False] * (len(records) - len(tried))).as_percent(),
                    f"{precision.as_mean()}%",
                    f"{recall.as_mean()}%",
                ]
            )
    note = (
        "An estimate proposes all tests of its length: exactly the minimal ones if it is right, only false ones"
        " if it is too high, none if it is too low. So these rates follow from its errors. Each is a mean over the"
        " cases; precision, over those with a proposal."
    )
    return Section("Precision and recall of the proposal", note, rows)


def _finished(record: Record, start: str) -> bool:
    return bool(record["method"].get(start, {}).get("finished"))


def _cost(study: Record, records: list[Record]) -> Section:
    starts, limits = [str(start) for start in study["settings"]["starts"]], study["settings"]["limits"]
    ratios = ["plain / method, subsets", "plain / method, time", "method / engine, time"]
    rows = [["cases", "start", "finished", "corrections", "total subsets", *ratios]]
    large = [record for record in records if record["plain"]["subsets"] >= LARGE]
    for label, group in {"all": records, "large": large}.items():
        common = [record for record in group if all(_finished(record, start) for start in starts)]
        for start in starts if group else ():
            runs = [(record, record["method"][start]) for record in common]
            timed = [(record["plain"]["seconds"], run) for record, run in runs if record["plain"]["seconds"]]
            rows.append(
                [
                    f"{label}, {len(group):,}",
                    start,
                    share(_finished(record, start) for record in group).as_percent(),
                    mean(run["corrections"] for _, run in runs).as_mean(),
                    f"{sum(run['subsets'] for _, run in runs):,}",
                    median(
                        Decimal(record["plain"]["subsets"]) / max(1, run["subsets"]) for record, run in runs
                    ).as_ratio(),
                    median(plain / run["seconds"] for plain, run in timed).as_ratio(),
                    median(run["seconds"] / record["seconds"] for record, run in runs).as_ratio(),
                ]
            )
    note = (
        f"The method may check {limits['subsets']:,} subsets in {limits['method']:g} s (0: no limit). Where it"
        " finishes, its length and count are checked against the engine's. The later columns are for the cases"
        " that every start finished; ratios are medians. Plain enumeration tries all sets of 1, 2, ... columns with"
        f" the same inner loop, within the same limits; a case is large if that takes {LARGE:,} subsets or more."
        " Times leave out making the calibrated estimate."
    )
    return Section("What correction costs", note, rows, "cost" if by_density(records) else None)


def _savings(groups: dict[str, list[Record]]) -> Section:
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


def _routes(records: list[Record]) -> Section:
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
    return Section(
        "Which refinement route wins",
        "Step 5 at the true length by both routes, where both apply and fit the limits. Ratios are medians.",
        rows,
    )


def _unfinished(records: list[Record]) -> Section:
    rows = [["group", "cases", "length not proven", "count not proven", "failed or disagreed", "first error"]]
    for name, group in grouped(records, lambda record: record["group"]).items():
        status = Counter(record["status"] for record in group)
        if status["complete"] < len(group):
            error = next((record["error"] for record in group if "error" in record), "")
            rows.append(
                [
                    name,
                    *map(
                        str,
                        (len(group), status["stopped"], status["optimal"], status["failed"] + status["disagreement"]),
                    ),
                    error,
                ]
            )
    return Section("Unfinished cases", "By group." if rows[1:] else "There is none.", rows)


def _files(records: list[Record], names: list[str]) -> Section:
    rows = [["table", "size", "length", "count", *names, "method", "seconds"]]
    for record in proven(records):
        off = [f"{error[0]:+}" if (error := errors([record], name)) else "n/a" for name in names]
        method = "finished" if any(_finished(record, start) for start in record["method"]) else "stopped"
        count = "n/a" if record["count"] is None else f"{record['count']:,}"
        rows.append(
            [
                record["id"],
                f"{record['rows']:,} × {record['columns']:,}",
                str(record["length"]),
                count,
                *off,
                method,
                figure(record["seconds"]),
            ]
        )
    return Section(
        "The tables", "Each estimate's error, whether the corrected method finished, and the engine's time.", rows
    )


def _settled(record: Record) -> str:
    return (
        "none" if not record["mandatory"] else "some" if record["mandatory"] < record["length"] else "they are a test"
    )


def headline_names(records: list[Record]) -> list[str]:
    """The paper's default reading, its best one, ours, and the heuristics."""
    return [
        name
        for name in guessers(records)
        if name not in ("product-next", "power", "product-local", "product-next-local")
    ]


def sections(study: Record, records: list[Record]) -> list[Section]:
    known, names = proven(records), headline_names(records)
    plain = [record for group in by_density(known).values() for record in group]
    files = [record for record in records if "density" not in record]

    def by(key: Callable[[Record], int]) -> dict[str, list[Record]]:
        return {str(value): group for value, group in sorted(grouped(plain, key).items())}

    found = [
        _accuracy(known),
        _accuracy_by("density", by_density(known), names, "errors"),
        _accuracy_by("rows", by(lambda record: record["rows"]), names, None),
        _accuracy_by("columns", by(lambda record: record["columns"]), names, None),
        _accuracy_by("mandatory columns", dict(sorted(grouped(plain, _settled).items())), names, None),
        _files(files, names),
        _proposal(known),
        _cost(study, known),
        _savings(by_density(records)),
        _routes(known),
    ]
    return [
        _coverage(study, records),
        *(section for section in found if known and section.rows[1:]),
        _unfinished(records),
    ]
