"""The summary of a study, from its records alone: CSV, Markdown, plots and one page."""

import csv
import math
from pathlib import Path

from ..report.figures import as_data_address, as_png
from ..report.pages import render
from ..report.safe import for_markdown, for_spreadsheet
from ..runtime.files import write_text, writing
from .plots import PLOTS
from .records import Record
from .section import Section
from .sections import sections, telling
from .statistics import errors, grouped, guessers, mean, median, proven, share, unsettled

INTERVALS = "Brackets and ± give 95% intervals."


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
    row["median_count"] = median(record["count"] for record in known if record["count"]).value
    row["with_mandatory"] = share(bool(record["mandatory"]) for record in known).value
    row["median_seconds"] = median(record["seconds"] for record in known).value
    for guesser in names:
        off, label = errors(known, guesser), for_spreadsheet(guesser)
        row |= {f"{label}_exact": share(error == 0 for error in off).value, f"{label}_mean_error": mean(off).value}
        row[f"{label}_mean_absolute_error"] = mean(map(abs, off)).value
    return {
        key: ("" if math.isnan(value) else f"{round(value, 4):.15g}") if isinstance(value, float) else value
        for key, value in row.items()
    }


def _write_csv(path: Path, records: list[Record]) -> None:
    groups = sorted(
        grouped(records, lambda record: record["group"]).items(),
        key=lambda item: (item[1][0].get("rows", 0), item[1][0].get("columns", 0)),
    )
    names = guessers(records)
    rows = [_group_row(name, group, names) for name, group in groups]
    with writing(path) as file:
        writer = csv.DictWriter(file, list(rows[0]) if rows else ["group"], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def _markdown(section: Section) -> str:
    head, *body = (f"| {' | '.join(map(for_markdown, row))} |\n" for row in section.rows)
    table = f"\n{head}| --- |{' ---: |' * (len(section.rows[0]) - 1)}\n{''.join(body)}" if body else ""
    plot = f"\n![{section.title}]({section.plot}.png)\n" if section.plot else ""
    return f"\n## {section.title}\n\n{section.note}\n{plot}{table}"


def _headline(study: Record, records: list[Record]) -> str:
    known = proven(records)
    rates = [
        f"{name} {share(error == 0 for error in off).value:.0%}"
        for name in ("product", "calibrated")
        if (off := errors(telling(known), name))
    ]
    scope = (
        f"Of the {len(cases):,} that the mandatory columns do not settle,"
        if (cases := unsettled(known))
        else "Of those,"
    )
    judged = f"{len(known):,} of {study['cases']:,} cases have a proven length."
    return judged + (f" {scope} the estimate is exact on: {', '.join(rates)}." if rates else "")


def write_summary(folder: Path, study: Record, records: list[Record]) -> None:
    parts, headline = sections(study, records), _headline(study, records)
    pictures = {section.plot: as_png(PLOTS[section.plot](records)) for section in parts if section.plot}
    for name, picture in pictures.items():
        with writing(folder / f"{name}.png", binary=True) as file:
            file.write(picture)
    _write_csv(folder / "summary.csv", records)
    packages = ", ".join(f"{name} {version}" for name, version in study["packages"].items())
    origin = f"{INTERVALS} Started with mintest {study['mintest']} ({packages}) on {study['machine']}."
    write_text(
        folder / "summary.md",
        f"# Summary of the experiment\n\n{headline}\n\n{for_markdown(origin)}\n" + "".join(map(_markdown, parts)),
    )
    addresses = {name: as_data_address(picture) for name, picture in pictures.items()}
    write_text(
        folder / "report.html",
        render("study.html", headline=headline, origin=origin, sections=parts, pictures=addresses),
    )
