"""A trace of the method as an `Explanation`, with names and witnesses."""

from contextlib import suppress

import numpy as np

from ..hitting.rows.separation import Separator
from ..hitting.rows.witnesses import check_columns
from ..model.errors import StoppedError
from ..model.results import Block, Estimation, Explanation, Pair
from ..runtime import bits
from ..runtime.bits import Ints
from ..runtime.budget import Budget
from .step3_blocks import required_pairs
from .step4_estimate import ColumnCounts
from .trace import Settings, Trace

LISTED_ROWS = 1000
WITNESSES = 5
WITNESS_CELLS = 50_000_000  # finding a witness is a pass over the table, so a tall one gets fewer


def _row_names(separator: Separator, rows: Ints) -> list[str]:
    return [separator.table.rows[row] for row in separator.origin[rows[:LISTED_ROWS]].tolist()]


def _estimation(trace: Trace, counts: ColumnCounts, estimates: dict[str, int], rows: Ints, forced: int) -> Estimation:
    return Estimation(
        rows=_row_names(trace.separator, rows),
        pairs=counts.pairs,
        unseparated={trace.separator.table.columns[column]: left for column, left in counts.unseparated.items()},
        betas=counts.betas(max(estimates.values()) - forced + 2),
        estimates=estimates,
    )


def _blocks(separator: Separator, mandatory: list[int], blocks: Ints) -> list[Block]:
    keyed = [column for column in mandatory if not separator.blurred[column]]
    listed = []
    for rows in np.split(np.argsort(blocks, kind="stable"), np.cumsum(np.bincount(blocks))[:-1][:LISTED_ROWS])[
        :LISTED_ROWS
    ]:
        if len(rows):
            key = [separator.table.cells.text(separator.origin[rows[0]], column) for column in keyed]
            listed.append(Block(key=key, size=len(rows), rows=_row_names(separator, rows)))
    return listed


def _witnesses(separator: Separator, column: int, budget: Budget) -> list[Pair]:
    """None once the time is up."""
    with suppress(StoppedError):
        budget.check()
        pairs = separator.missed(separator.every_column & ~bits.set_of([column], separator.columns), WITNESSES, budget)
        return [separator.name_pair(pair) for pair in pairs[np.lexsort(pairs.T[::-1])]]
    return []


def _witnesses_of_tests(separator: Separator, tests: list[list[int]], budget: Budget) -> list[dict[str, Pair]]:
    found = []
    with suppress(StoppedError):
        for test in tests:
            budget.check()
            found.append(check_columns(separator, test, None, budget).witnesses)
    return found


def explain_trace(trace: Trace, settings: Settings) -> Explanation:
    separator, table = trace.separator, trace.separator.table
    mandatory = trace.mandatory.columns if trace.mandatory else []
    grace = trace.work.budget.with_grace()
    tests = trace.first_tests(trace.built, settings.listed)
    affordable = WITNESS_CELLS // (1 + separator.rows * (trace.length or 1) ** 2)
    return Explanation(
        status=trace.status,
        interrupted=trace.work.budget.interrupted,
        partial=not trace.finished,
        length=trace.length,
        count=trace.count,
        tests=[table.names(test) for test in tests],
        witnesses=_witnesses_of_tests(separator, tests[:affordable], grace),
        sorted_rows=[] if trace.order is None else _row_names(separator, trace.order),
        near_pairs=trace.mandatory.near_pairs if trace.mandatory else None,
        stage_pairs=list(trace.mandatory.compared) if trace.mandatory else [],
        mandatory={table.columns[column]: _witnesses(separator, column, grace) for column in mandatory},
        blocks=[] if trace.blocks is None else _blocks(separator, mandatory, trace.blocks),
        block_count=None if trace.blocks is None else int(trace.blocks.max(initial=-1)) + 1,
        pairs_left=None if trace.blocks is None else required_pairs(separator.labels, trace.blocks),
        whole=_estimation(trace, trace.whole, trace.estimates, np.zeros(0, np.int64), 0) if trace.whole else None,
        local=_estimation(trace, trace.local, trace.local_estimates, trace.local_rows, len(mandatory))
        if trace.local and trace.local_rows is not None
        else None,
        reading=str(settings.estimate),
        estimate=trace.estimate,
        twins=[table.names(group) for group in trace.free if len(group) > 1],
        rounds=trace.rounds,
        corrections=trace.corrections,
        subsets_checked=trace.work.subsets,
        pairs_compared=trace.work.pairs,
        seconds=trace.seconds,
    )
