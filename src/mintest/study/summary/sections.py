"""The questions that a study answers, each as a table."""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from ...report.wording import readable
from ..heuristics.replies import FAILURES, OUTCOMES
from ..heuristics.usual import ESTIMATORS
from ..outcomes import Tried, tried
from ..records import Record
from ..statistics import by_density, figure, grouped, mean, proven, share
from . import scores
from .counterexample_sections import counterexamples
from .law import fit, fitted_cases, foretold
from .method_sections import cost, finished, routes, savings
from .section import Section
from .view import View, telling, which


def _coverage(view: View) -> Section:
    study, records = view.study, view.records
    status = Counter(record["status"] for record in records)
    checked = [
        [each["confirmed"] for each in record["confirmations"].values()]
        for record in records
        if record.get("confirmations")
    ]
    proofs = Counter(record["proof"]["checked"] for record in records if "proof" in record)
    counts = {
        "planned": study["cases"],
        "not run yet": study["cases"] - view.recorded,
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
    note = "A heuristic is judged on the cases whose length is proven."
    return Section("Cases", note, [["", "cases"], *([name, f"{count:,}"] for name, count in counts.items())])


def _judged(trial: Tried) -> str:
    if not trial:
        return "n/a"
    return "; ".join(
        filter(None, [f"{trial.share('exact').value:.0%}", trial.mean_absolute_error.as_mean(), trial.failures])
    )


def _accuracy_by(
    title: str, groups: dict[str, list[Record]], names: list[str], scope: str, plot: str | None
) -> Section:
    rows = [
        [label, f"{len(group):,}", *(_judged(tried(group, name)) for name in names)] for label, group in groups.items()
    ]
    note = (
        "The share of all cases that is minimal; the mean absolute error where there is a length; and the cases with"
        f" none. For generated matrices with nothing planted. {scope}"
    )
    return Section(f"Accuracy by {title}", note.strip(), [[title, "cases", *names], *rows], plot)


def _proposal(records: list[Record], names: list[str]) -> Section:
    rows = [["proposed by", "proposes something", "precision", "recall"]]
    for name in names:
        trial = tried(records, name)
        if any("claimed" in entry for entry in trial.entries):
            pairs = list(zip(trial.entries, trial.records, strict=True))
            precision = mean(100 * entry.get("minimal", 0) / entry.get("claimed", 1) for entry in trial.entries)
            recall = mean(100 * entry.get("minimal", 0) / (record["count"] or math.inf) for entry, record in pairs)
            rates = [f"{precision.as_mean()}%", f"{recall.as_mean()}%"]
            rows.append([name, share("claimed" in entry for entry in trial.entries).as_percent(), *rates])
        elif trial:
            rows.append([name, trial.share("exact", "longer").as_percent(), *[trial.share("exact").as_percent()] * 2])
    note = (
        "A bare length proposes all tests of that length: exactly the minimal ones if it is right, only false ones"
        " if it is too high, none if it is too low. Each rate is a mean over the cases. One with no proposal scores 0,"
        f" and so does the recall of listed tests where the minimal ones were not counted. {which(records)}"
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


def _error_on(record: Record, name: str) -> str:
    if not (trial := tried([record], name)):
        return "not run"
    return OUTCOMES[trial.outcomes[0]] if trial.outcomes[0] in FAILURES else f"{trial.errors[0]:+}"


def _files(records: list[Record], names: list[str]) -> Section:
    rows = [["table", "size", "length", "count", *names, "method", "seconds"]]
    for record in proven(records):
        off = [_error_on(record, name) for name in names]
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
        "The tables",
        "Each length less the minimal one, whether the corrected method finished, and the engine's time.",
        rows,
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
    note = f"For m rows, n columns and an entropy of H bits in a cell, from {len(cases):,} matrices. {which(records)}"
    if unfinished := sum(record["status"] != "complete" for record in records if record.get("planted") is False):
        note += f" So are {unfinished:,} unfinished ones, which tend to be the largest."
    return Section("How the answer grows", note, rows, "law")


def _effort(record: Record) -> str:
    return "from 0.1" if record["seconds"] >= 0.1 else "0.01 to 0.1" if record["seconds"] >= 0.01 else "0 to 0.01"


def _settled(record: Record) -> str:
    return (
        "none" if not record["mandatory"] else "some" if record["mandatory"] < record["length"] else "they are a test"
    )


def sections(view: View) -> list[Section]:
    records, names, known = view.records, view.leading, proven(view.records)
    plain = [record for group in by_density(known).values() for record in group]
    judged = plain if view.brought else telling(plain)
    formula = [name for name in view.estimates if name.startswith("calibrated-") and not view.brought]

    def by(key: Callable[[Record], Any], cases: list[Record] = judged) -> dict[str, list[Record]]:
        return {str(value): group for value, group in sorted(grouped(cases, key).items())}

    def filled(*found: Section) -> list[Section]:
        return [section for section in found if section.rows[1:]]

    heuristics = [
        *filled(scores.first_errors(view), scores.pairwise(view), scores.without_proof(view)),
        *counterexamples(view, view.heuristics),
    ]
    if not known:
        return [*filled(scores.first_errors(view), scores.without_proof(view)), _coverage(view), _unfinished(records)]
    estimates = [scores.estimates(view), *counterexamples(view, list(ESTIMATORS))]
    details = filled(
        _files([record for record in records if "density" not in record], names),
        _accuracy_by("density", by_density(judged), names, view.scope, "errors"),
        _accuracy_by("rows", by(lambda record: record["rows"]), names, view.scope, None),
        _accuracy_by("columns", by(lambda record: record["columns"]), names, view.scope, "widths"),
        _accuracy_by("the search's seconds", by(_effort), [*names, *formula], view.scope, None),
        _accuracy_by("mandatory columns", by(_settled, plain), names, "", None),
    )
    return [
        scores.first_section(view),
        *([*heuristics, *details, *estimates] if view.brought else [*estimates, *heuristics, *details]),
        *filled(
            _proposal(telling(known), [*view.heuristics, *view.estimates]),
            _law(records),
            cost(view.study, telling(known)),
            savings(by_density(records)),
            routes(known),
        ),
        _coverage(view),
        _unfinished(records),
    ]
