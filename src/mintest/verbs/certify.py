"""`certify`."""

from typing import Unpack

from ..model.results import Solution
from ..readers import Source
from ..readers.options import ReadOptions
from ..runtime.budget import limited, thread_count
from ..runtime.files import PathLike, make_folder
from .read_table import read_table


def certify(
    table: Source,
    out: PathLike,
    *,
    one: bool = False,
    limit: int = 1000,
    time_limit: float | None = None,
    threads: int | None = None,
    **reading: Unpack[ReadOptions],
) -> Solution:
    """Solve, and write to the folder `out` a proof of the length and, unless `one`, of the list's completeness.

    Raises `StoppedError`, and writes nothing, if the time runs out first.
    """
    table = read_table(table, **reading)
    folder = make_folder(out)
    from ..engines import make_engine
    from ..evidence.drat import write_certificate
    from ..exact.answer import find_answer
    from ..exact.listing import present
    from ..hitting.prepare import prepare
    from ..model.question import Question

    engine = make_engine("auto", thread_count(threads), columns=len(table.columns))
    with limited(time_limit) as budget:
        answer = find_answer(*prepare(table, budget), Question(one=one, listed=max(0, limit)), engine, budget)
        budget.check()
        solution = present(answer)
        write_certificate(answer, solution.length, solution.count, folder, budget)
    return solution
