"""The questions that a study answers, each as a table."""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np

from ..report.wording import readable
from .law import fit, fitted_cases, foretold
from .method_sections import cost, finished, routes, savings
from .records import Record
from .section import Section
from .statistics import by_density, errors, figure, grouped, guessers, mean, proven, share, unsettled


def _coverage(study: Record, records: list[Record]) -> Section:
    status = Counter(record["status"] for record in records)
    checked = [
        [each["confirmed"] for each in record["confirmations"].values()]
        for record in records
        if record.get("confirmations")
    ]
    proofs = Counter(record["proof"]["checked"] for record in records if "proof" in record)
    counts = {
        "planned": study["cases"],
        "not run yet": study["cases"] - len(records),
        "length and count proven": status["complete"],
        "unfinished: length proven, count not": status["optimal"],
        "unfinished: length not proven": status["stopped"],
        "unfinished: failed": status["failed"],
        "two computations disagree": status["disagreement"],
        "given to the verifier, with a tree proof": proofs.total(),
        "proof checked in full": proofs["all"],
        "proof checked in length only": proofs["length"],
        "given to a solver to confirm": len(checked),
        "confirmed in full": sum("all" in outcomes for outcomes in checked),
        "confirmed in length only": sum("length" in outcomes and "all" not in outcomes for outcomes in checked),
    }
    note = "The tables below use the cases whose length is proven. The last table shows where the others lie."
    return Section("Cases", note, [["", "cases"], *([name, f"{count:,}"] for name, count in counts.items())])


def telling(records: list[Record]) -> list[Record]:
    """The cases that headline figures are for."""
    return unsettled(records) or proven(records)


def _which(records: list[Record]) -> str:
    left_out = "Cases whose mandatory columns are already a test are left out."
    return left_out if unsettled(records) else "In every case the mandatory columns are already a test."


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
        "The error is the estimate, or the heuristic's shortest valid test, less the minimal length. "
        + _which(records),
        rows,
        "accuracy",
    )


def _judged(off: list[int]) -> str:
    return f"{share(error == 0 for error in off).value:.0%}; {mean(map(abs, off)).as_mean()}" if off else "n/a"


def _accuracy_by(title: str, groups: dict[str, list[Record]], names: list[str], plot: str | None) -> Section:
    rows = [
        [label, f"{len(group):,}", *(_judged(errors(group, name)) for name in names)] for label, group in groups.items()
    ]
    return Section(
        f"Accuracy by {title}",
        "The share that is exact, and the mean absolute error, on generated matrices with nothing planted. "
        + _which([record for group in groups.values() for record in group]) * (title != "mandatory columns"),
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
        method = "finished" if any(finished(record, start) for start in record["method"]) else "stopped"
        count = "n/a" if record["count"] is None else readable(record["count"])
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


def _law(records: list[Record]) -> Section:
    rows = [["quantity", "fitted law", "error at a width that the fit has not seen"]]
    if cases := fitted_cases(records):
        length, count = fit(cases, "length"), fit(cases, "count")
        off = np.abs(foretold(cases, "length") - [record["length"] for record in cases])
        factors = np.exp(np.abs(np.log(foretold(cases, "count")) - [math.log(record["count"]) for record in cases]))
        rows += [
            ["minimal length", str(length), f"{off.mean():.2f} on average, under {np.quantile(off, 0.9):.2f} for 90%"],
            [
                "minimal tests",
                str(count),
                f"a median factor of {np.median(factors):.1f}, under {np.quantile(factors, 0.9):.0f} for 90%",
            ],
        ]
    note = f"For m rows, n columns and an entropy of H bits in a cell, from {len(cases):,} matrices. {_which(records)}"
    return Section("How the answer grows", note, rows, "law")


def _effort(record: Record) -> str:
    return "from 0.1" if record["seconds"] >= 0.1 else "0.01 to 0.1" if record["seconds"] >= 0.01 else "0 to 0.01"


def _settled(record: Record) -> str:
    return (
        "none" if not record["mandatory"] else "some" if record["mandatory"] < record["length"] else "they are a test"
    )


def headline_names(records: list[Record]) -> list[str]:
    """The paper's default reading, its best one, ours, and the heuristics."""
    return [
        name
        for name in guessers(records)
        if name
        not in (
            "product-next",
            "power",
            "product-local",
            "product-next-local",
            "calibrated-formula",
            "calibrated-found",
        )
    ]


def sections(study: Record, records: list[Record]) -> list[Section]:
    known, names = proven(records), headline_names(records)
    plain = [record for group in by_density(known).values() for record in group]
    tried = telling(plain)
    ours = [name for name in guessers(records) if name.startswith("calibrated-")]
    files = [record for record in records if "density" not in record]

    def by(key: Callable[[Record], int]) -> dict[str, list[Record]]:
        return {str(value): group for value, group in sorted(grouped(tried, key).items())}

    found = [
        _accuracy(telling(known)),
        _accuracy_by("density", by_density(tried), names, "errors"),
        _accuracy_by("rows", by(lambda record: record["rows"]), names, None),
        _accuracy_by("columns", by(lambda record: record["columns"]), names, "widths"),
        _accuracy_by("the search's seconds", dict(sorted(grouped(tried, _effort).items())), [*names, *ours], None),
        _accuracy_by("mandatory columns", dict(sorted(grouped(plain, _settled).items())), names, None),
        _law(known),
        _files(files, names),
        _proposal(telling(known)),
        cost(study, telling(known)),
        savings(by_density(records)),
        routes(known),
    ]
    return [
        _coverage(study, records),
        *(section for section in found if known and section.rows[1:]),
        _unfinished(records),
    ]
