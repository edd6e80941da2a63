"""The summary of a study, from its records alone: CSV, Markdown, plots and one page."""

import csv
import math
from decimal import Decimal
from pathlib import Path

from ...report.figures import as_data_address, as_png
from ...report.pages import render
from ...report.safe import for_markdown, for_spreadsheet
from ...runtime.files import write_text, writing
from ..heuristics.replies import OUTCOMES
from ..outcomes import tried
from ..records import Record
from ..statistics import grouped, mean, median, proven, share
from .accuracy_plots import accuracy_plot, errors_plot, estimates_plot, widths_plot
from .law_plot import law_plot
from .method_plots import cost_plot, mandatory_plot
from .scores import headline
from .section import Section
from .sections import sections
from .view import ALIAS, View

INTERVALS = "Brackets and ± give 95% intervals."
PLOTS = {
    "accuracy": accuracy_plot,
    "estimates": estimates_plot,
    "errors": errors_plot,
    "widths": widths_plot,
    "law": law_plot,
    "cost": cost_plot,
    "mandatory": mandatory_plot,
}


def _group_row(name: str, group: list[Record], names: list[str]) -> dict[str, object]:
    known = proven(group)
    row: dict[str, object] = {
        "group": for_spreadsheet(name),
        **{key: group[0].get(key) for key in ("rows", "columns", "density")},
    }
    row |= {
        "cases": len(group),
        "length_proven": len(known),
        "unfinished": sum(record["status"] != "complete" for record in group),
    }
    row["confirmed"] = sum(
        any(each["confirmed"] == "all" for each in record.get("confirmations", {}).values()) for record in known
    )
    row["mean_length"] = mean(record["length"] for record in known).value
    counts = [record.get("count") for record in group]
    row["median_count"] = median(Decimal(count) for count in counts if count and all(counts)).value
    row["with_mandatory"] = share(bool(record["mandatory"]) for record in known).value
    row["median_seconds"] = median(
        each["seconds"] if each["status"] == "complete" else math.inf for each in group
    ).value
    for guesser in names:
        trial, label = tried(known, guesser), for_spreadsheet(guesser)
        row |= {f"{label}_{outcome}": trial.share(outcome).value for outcome in OUTCOMES}
        row[f"{label}_mean_error"] = mean(trial.answered).value
        row[f"{label}_mean_absolute_error"] = trial.mean_absolute_error.value
    return {
        key: (f"{round(value, 4):.15g}" if math.isfinite(value) else "") if isinstance(value, float) else value
        for key, value in row.items()
    }


def _write_csv(path: Path, view: View) -> None:
    groups = sorted(
        grouped(view.records, lambda record: record["group"]).items(),
        key=lambda item: (item[1][0].get("rows", 0), item[1][0].get("columns", 0)),
    )
    rows = [_group_row(name, group, [*view.heuristics, *view.estimates, ALIAS]) for name, group in groups]
    with writing(path) as file:
        writer = csv.DictWriter(file, list(rows[0]) if rows else ["group"], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def _markdown(section: Section) -> str:
    lines = [f"| {' | '.join(map(for_markdown, row))} |\n" for row in section.rows]
    rule = " --- |" if section.is_text else " ---: |"
    table = f"\n{lines[0]}| --- |{rule * (len(section.rows[0]) - 1)}\n{''.join(lines[1:])}" if lines[1:] else ""
    plot = f"\n![{section.title}]({section.plot}.png)\n" if section.plot else ""
    return f"\n## {for_markdown(section.title)}\n\n{for_markdown(section.note)}\n{plot}{table}"


def _write_counterexamples(folder: Path, view: View) -> None:
    for name, file in view.counterexample_files.items():
        write_text(folder / file, view.study["counterexamples"][name]["table"])


def write_summary(folder: Path, view: View) -> None:
    parts, top, study = sections(view), headline(view), view.study
    pictures = {section.plot: as_png(PLOTS[section.plot](view)) for section in parts if section.plot}
    for name, picture in pictures.items():
        with writing(folder / f"{name}.png", binary=True) as file:
            file.write(picture)
    _write_csv(folder / "summary.csv", view)
    _write_counterexamples(folder, view)
    packages = ", ".join(f"{name} {version}" for name, version in study["packages"].items())
    origin = f"{INTERVALS} Started with mintest {study['mintest']} ({packages}) on {study['machine']}."
    body = "".join(map(_markdown, parts))
    write_text(
        folder / "summary.md", f"# Summary of the experiment\n\n{for_markdown(top)}\n{body}\n{for_markdown(origin)}\n"
    )
    addresses = {name: as_data_address(picture) for name, picture in pictures.items()}
    write_text(
        folder / "report.html", render("study.html", headline=top, origin=origin, sections=parts, pictures=addresses)
    )
