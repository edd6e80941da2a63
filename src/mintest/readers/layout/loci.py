"""Adjacent columns for the alleles of one locus: under one name, the same name, or names with suffixes."""

import re
from dataclasses import replace
from itertools import groupby

import numpy as np

from ..cells.kinds import NO_CALLS
from ..doubting import doubt
from ..grid import Grid, join_alleles

MOST_ALLELES = 12
_UNNAMED = re.compile(r"(Unnamed: \d+|\.\.\.\d+|__UNNAMED__\d+)?")  # as pandas, readr and polars call an empty header
_ALLELE = re.compile(r"\d{1,4}(\.0+)?|\d{1,2}\.[1-3]|[ABCDGINTXY]")
_SIZE = re.compile(r"[1-9]\d{1,3}(\.\d+)?|[5-9](\.\d)?")
_SUFFIXES = (  # the locus, and what tells its columns apart
    re.compile(r"(.+?)(?:\.\.\.\d+|_duplicated_\d+| \(\d\))?()"),  # a repeated name, as readr and polars number it
    re.compile(r"(.+?)[-._ ]*(?:[-._ ]|allele[-_ ]?|[-._ ]a)([1-9])", re.IGNORECASE),
    re.compile(r"(.+?)[-._ ]*([A-F])", re.IGNORECASE),
    re.compile(r"(.+?)(?:[._]([1-9]))?"),  # as R and pandas number it
)
_ORDERS = ("", "123456789", "abcdef")

Loci = dict[range, str]


def _alleles(grid: Grid, columns: range) -> set[str]:
    texts = (grid.texts[cell] for cell in np.unique(grid.cells[:, columns.start : columns.stop]).tolist())
    return {text for text in texts if text.lower() not in NO_CALLS}


def _hold_alleles(grid: Grid, run: range) -> bool:
    """One stray cell in a column does not change that."""
    columns = (_alleles(grid, range(column, column + 1)) for column in run)
    return 1 < len(run) <= MOST_ALLELES and all(
        found and sum(not _ALLELE.fullmatch(text) for text in found) <= (len(found) > 2) for found in columns
    )


def _under_one_name(grid: Grid, names: list[str]) -> Loci:
    starts = [at for at, name in enumerate(names) if not _UNNAMED.fullmatch(name)]
    runs = (range(start, end) for start, end in zip(starts, [*starts[1:], len(names)], strict=False))
    return {run: names[run.start] for run in runs if len(run) > 1 and _hold_alleles(grid, run)}


def _with_suffixes(grid: Grid, names: list[str]) -> tuple[Loci, list[str]]:
    """By the form of name that finds most. All loci must have as many columns, which few other series of names do.

    Also returns the loci that are named like those, but whose cells are no alleles.
    """
    found: Loci = {}
    odd: list[str] = []
    for form in _SUFFIXES:
        parts, loci, start = (
            [match.groups("") if (match := form.fullmatch(name)) else ("", "") for name in names],
            {},
            0,
        )
        for locus, group in groupby(parts, key=lambda part: part[0]):
            suffixes = [suffix for _, suffix in group]
            run, start = range(start, start + len(suffixes)), start + len(suffixes)
            if (
                locus
                and len(run) > 1
                and any(order.startswith("".join(sorted(map(str.lower, suffixes)))) for order in _ORDERS)
            ):
                loci[run] = locus
        if len(set(map(len, loci))) == 1 and len(loci) > len(found) and (len(loci) > 1 or len(next(iter(loci))) == 2):
            found = {run: locus for run, locus in loci.items() if _hold_alleles(grid, run)}
            odd = [locus for run, locus in loci.items() if run not in found]
    return {} if _are_counts(grid, found) else found, odd


def _are_counts(grid: Grid, loci: Loci) -> bool:
    """Whether the cells are 0, 1 and 2 with a 0 beside another number, which alleles, where 0 is a gap, seldom are."""
    if not all(_alleles(grid, run) <= {"0", "1", "2"} for run in loci):
        return False
    zero = np.array([text == "0" for text in grid.texts])
    return any((zero[grid.cells[:, run.start]] != zero[grid.cells[:, run.start + 1]]).any() for run in loci)


def _are_sizes(grid: Grid, loci: Loci) -> bool:
    """Whether the loci fill most of the table with sizes, of which a row often has the same twice."""
    sizes = set().union(*(_alleles(grid, run) for run in loci)) - {"0", "0.0"}
    same = np.mean([(grid.cells[:, run.start] == grid.cells[:, run.start + 1]).mean() for run in loci])
    plain = all(map(_SIZE.fullmatch, sizes)) and any(len(size) > 1 for size in sizes)
    return plain and len(loci) > 1 and 2 * sum(map(len, loci)) > grid.cells.shape[1] and bool(same >= 0.08)


def _joined(grid: Grid, names: list[str], loci: Loci) -> Grid:
    texts, columns = list(grid.texts), grid.cells.astype(np.int32)
    for run in loci:
        columns[:, run.start] = join_alleles(grid.cells[:, run.start : run.stop], texts)
    later, named = {column for run in loci for column in run[1:]}, {run.start: name for run, name in loci.items()}
    kept = [column for column in range(len(names)) if column not in later]
    return replace(
        grid,
        cells=columns[:, kept],
        texts=texts,
        names=[named.get(column, names[column]) for column in kept],
        loci=frozenset(at for at, column in enumerate(kept) if column in named),
        notes=[*grid.notes, f"{len(next(iter(loci)))} columns to a locus"],
    )


def join_loci(grid: Grid, cells: str) -> Grid:
    """Make each locus one column of genotypes. Under `--cells auto`, what is not plainly one is only noted."""
    if (names := grid.names) is None or grid.kind or grid.covering or cells in ("plain", "text"):
        return grid
    odd: list[str] = []
    if loci := _under_one_name(grid, names):
        alone = len(loci) == 1 and len(names) - len(next(iter(loci))) > 2
        boolean = all(_alleles(grid, run) <= {"0", "1"} for run in loci)
        plain, what = not (alone or boolean or len(set(map(len, loci))) > 1), "the column after {} has no name, and was"
    elif cells != "alleles" and (found := _with_suffixes(grid, names))[0]:
        loci, odd = found
        plain, what = _are_sizes(grid, loci), "the column after {} has a name like it, and was"
    else:
        return grid
    if plain or cells != "auto":
        if odd:
            doubt("loci", f"{grid.source}: the columns of {odd[0]} were not joined, since some cells are no alleles")
        return _joined(grid, names, loci)
    text = f"{what.format(names[next(iter(loci)).start])} read on its own; if the two are the alleles of one locus"
    doubt("loci", f"{grid.source}: {text}, give --cells genotypes", "--cells genotypes")
    return grid
