"""The options that several commands share."""

import functools
import inspect
import warnings
from collections.abc import Callable
from contextlib import nullcontext
from typing import Annotated, Any

import typer
from typer import Option

from ..model.errors import TableWarning
from ..model.table import Table
from ..runtime.budget import GRACE_SECONDS
from ..verbs.read_table import read_table
from .console import say

TEXT_LIMIT, JSON_LIMIT = 20, 1000
PAGES = (".html", ".htm")

TablePath = Annotated[
    str, typer.Argument(metavar="TABLE", help="The table's file, or - for standard input.", show_default=False)
]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Engine = Annotated[str, Option(metavar="NAME", help="Who solves: auto, search, cpsat or sat.")]
Threads = Annotated[int | None, Option(metavar="N", help="Threads to use.  [default: all cores]")]
One = Annotated[bool, Option("--one", help="Stop at one minimal test.")]
DeadEnd = Annotated[bool, Option("--dead-end", help="Ask for all tests that have no needless column, however long.")]
MaxLength = Annotated[int | None, Option(metavar="N", help="With --dead-end: only tests of at most N columns.")]
Distance = Annotated[int, Option(metavar="K", help="Make rows differ in K columns, so that the test survives errors.")]
Tolerance = Annotated[str, Option(metavar="N|P%", help="A test may leave so many pairs of rows together.")]
Profiles = Annotated[
    str | None, Option(metavar="FILE", help="Write each row's values on the first test, as .csv, .tsv or .xlsx.")
]
Names = Annotated[str | None, Option(metavar="FILE", help="Write the first test's columns, a name on each line.")]
TestFile = Annotated[str | None, Option(metavar="FILE", help="The same as --test, from a file.")]
Html = Annotated[str | None, Option(metavar="FILE", help="Also write the result as one page.")]
Costs = Annotated[
    str | None,
    Option(metavar="FILE", help="Measure tests by cost: a CSV of column, cost; BOOK.xlsx:SHEET; or a JUnit report."),
]
Limit = Annotated[int | None, Option(metavar="N", help="How many tests to list.  [default: 20, or 1000 as JSON]")]
TimeLimit = Annotated[
    float, Option(metavar="SECONDS", help="Stop with a partial result after this long; 0 for no limit.")
]
Estimate = Annotated[
    str,
    Option(
        metavar="NAME",
        help="The method's guess: product, product-next or power (each also with -local), calibrated, or a length.",
    ),
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")]
OutputFile = Annotated[
    str | None, Option("--output", "-o", metavar="FILE", help="Write to this file, not to standard output.")
]


def listed(limit: int | None, as_json: bool) -> int:
    return limit if limit is not None else JSON_LIMIT if as_json else TEXT_LIMIT


def _read(
    table: TablePath,
    *,
    class_column: Annotated[
        str | None, Option(metavar="NAME", help="Tell rows apart only if they differ in this column.")
    ] = None,
    id_column: Annotated[str | None, Option(metavar="NAME", help="The column of row names.")] = None,
    against: Annotated[
        str | None, Option(metavar="NAME", help="Tell only this row, or this class, from the others.")
    ] = None,
    cover: Annotated[
        bool, Option("--cover", help="Ask only that each row shows a value other than 0, false or no.")
    ] = False,
    exclude_rows: Annotated[list[str] | None, Option(metavar="A,B", help="Rows to leave out.")] = None,
    exclude_rows_file: Annotated[
        str | None, Option(metavar="FILE", help="The same as --exclude-rows, from a file.")
    ] = None,
    long: Annotated[
        str | None, Option(metavar="ROW,COLUMN[,VALUE]", help="The table has a line for each cell, in these columns.")
    ] = None,
    split: Annotated[str | None, Option(metavar="CHAR", help="With --long: a cell lists several columns.")] = None,
    positive: Annotated[
        list[str] | None, Option(metavar="VALUE", help="This is 1, and all else 0; or compare, as in '>=2'. Repeats.")
    ] = None,
    include: Annotated[list[str] | None, Option(metavar="A,B", help="Columns that every test must hold.")] = None,
    exclude: Annotated[list[str] | None, Option(metavar="A,B", help="Columns to leave out.")] = None,
    missing: Annotated[
        list[str] | None,
        Option(metavar="TOKEN", help="A cell that means missing, besides empty, NA, NaN and ?. Repeats."),
    ] = None,
    include_file: Annotated[str | None, Option(metavar="FILE", help="The same as --include, from a file.")] = None,
    exclude_file: Annotated[str | None, Option(metavar="FILE", help="The same as --exclude, from a file.")] = None,
    cells: Annotated[
        str, Option(metavar="KIND", help="What a cell is: auto, plain, text, genotypes, alleles, states or presence.")
    ] = "auto",
    gaps: Annotated[
        str, Option(metavar="KIND", help="unknown: a gap separates nothing. value: it is one more value.")
    ] = "unknown",
    resolution: Annotated[
        list[str] | None, Option(metavar="[COLUMN=]D", help="Numbers differ only if more than D apart. Repeats.")
    ] = None,
    cuts: Annotated[bool, Option("--cuts", help="Choose thresholds on numeric columns, not whole columns.")] = False,
    max_missing: Annotated[
        float | None, Option(metavar="SHARE", help="Leave out columns with more gaps than this.")
    ] = None,
    min_frequency: Annotated[
        float | None, Option(metavar="SHARE", help="Leave out columns whose minor allele or value is rarer.")
    ] = None,
    transpose: Annotated[bool, Option("--transpose", help="Swap rows and columns first.")] = False,
    strict: Annotated[bool, Option("--strict", help="Refuse a table with rows that no column tells apart.")] = False,
    header: Annotated[
        bool | None,
        Option(
            "--header/--no-header", help="Whether the first row holds names.  [default: detect]", show_default=False
        ),
    ] = None,
    skip_rows: Annotated[int | None, Option(metavar="N", help="Lines above the table.  [default: detect]")] = None,
    input_format: Annotated[
        str | None, Option(metavar="NAME", help="Such as delimited, vcf or nexus.  [default: detect]")
    ] = None,
    encoding: Annotated[str | None, Option(metavar="NAME", help="The text encoding.  [default: detect]")] = None,
    delimiter: Annotated[
        str | None, Option(metavar="CHAR", help="A character, or tab or space.  [default: detect]")
    ] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The workbook's sheet, by name or number.")] = None,
) -> Table:
    options: dict[str, Any] = {name: value for name, value in locals().items() if name != "table" and value is not None}
    return read_table(table, **options)


def reads_table(command: Callable[..., None], quietly: bool = False) -> Callable[..., None]:
    """Give a command the TABLE argument and the reading options. It is called with the Table in their place."""
    path, *reading = inspect.signature(_read).parameters.values()
    own = list(inspect.signature(command).parameters.values())[1:]

    @functools.wraps(command)
    def with_table(**given: Any) -> None:
        with warnings.catch_warnings(action="ignore", category=TableWarning) if quietly else nullcontext():
            table = _read(**{parameter.name: given.pop(parameter.name) for parameter in (path, *reading)})
        if not quietly:
            say(f"read {table.description}")
        if (limit := given.get("time_limit", 0)) > 0:  # reading counts, but leaves time for some result
            given["time_limit"] = max(limit - table.account.seconds, min(limit, GRACE_SECONDS))
        command(table, **given)

    parameters = [path, *own, *reading]
    with_table.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_table.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_table


reads_table_quietly = functools.partial(reads_table, quietly=True)  # for a command that tells all of that itself
