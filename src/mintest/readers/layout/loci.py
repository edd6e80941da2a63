"""Adjacent columns for the alleles of one locus, of which only the first has a name."""

import re
import warnings
from dataclasses import replace

import numpy as np

from ...model.errors import TableWarning
from ..cells.kinds import NO_CALLS
from ..grid import Grid, join_alleles

MOST_ALLELES = 12
_UNNAMED = re.compile(r"(Unnamed: \d+|\.\.\.\d+|__UNNAMED__\d+)?")  # as pandas, readr and polars call an empty header
_ALLELE = re.compile(r"\d{1,4}(\.0+)?|[ABCDGINT]")


def _runs(grid: Grid) -> list[range]:
    assert grid.names is not None
    starts = [at for at, name in enumerate(grid.names) if not _UNNAMED.fullmatch(name)]
    runs = [range(start, end) for start, end in zip(starts, [*starts[1:], len(grid.names)], strict=False)]

    def alleles(column: int) -> set[str]:
        return {
            grid.texts[cell]
            for cell in np.unique(grid.cells[:, column]).tolist()
            if grid.texts[cell].lower() not in NO_CALLS
        }

    def holds_alleles(column: int) -> bool:
        """One stray cell does not change that."""
        found = alleles(column)
        strays = sum(not _ALLELE.fullmatch(text) for text in found)
        return bool(found) and strays <= (len(found) > 2)

    return [run for run in runs if 1 < len(run) <= MOST_ALLELES and all(map(holds_alleles, run))]


def join_loci(grid: Grid, cells: str) -> Grid:
    """Make each locus one column of genotypes. Under `--cells auto` a lone one, among other columns, is only noted."""
    if grid.names is None or grid.kind or cells in ("plain", "text") or not (runs := _runs(grid)):
        return grid
    used = {grid.texts[cell] for run in runs for cell in np.unique(grid.cells[:, run.start : run.stop]).tolist()}
    alone = len(runs) == 1 and len(grid.names) - len(runs[0]) > 2
    if cells == "auto" and (alone or len({len(run) for run in runs}) > 1 or used <= {"0", "1", ""}):
        warnings.warn(
            f"{grid.source}: the column after {grid.names[runs[0].start]} has no name, and was read on its own;"
            " if the two are the alleles of one locus, give --cells genotypes",
            TableWarning,
            2,
        )
        return grid
    texts, columns = list(grid.texts), grid.cells.astype(np.int32)
    for run in runs:
        columns[:, run.start] = join_alleles(grid.cells[:, run.start : run.stop], texts)
    later = {column for run in runs for column in run[1:]}
    kept = [column for column in range(len(grid.names)) if column not in later]
    return replace(
        grid,
        cells=columns[:, kept],
        texts=texts,
        names=[grid.names[column] for column in kept],
        loci=frozenset(kept.index(run.start) for run in runs),
        notes=[*grid.notes, f"{len(runs[0])} columns to a locus"],
    )
