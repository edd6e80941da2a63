"""`certify`."""

from typing import Unpack

from ..model.errors import InputError, Interrupted
from ..model.question import Question
from ..model.results import Solution
from ..readers import Source
from ..readers.options import ReadOptions
from ..readers.side_files.costs import CostSource, with_costs
from ..runtime.budget import limited, thread_count
from ..runtime.files import PathLike, make_folder
from .read_table import read_table

PROOFS = ("both", "tree", "drat")


def certify(
    table: Source,
    out: PathLike,
    *,
    proof: str | None = None,
    one: bool = False,
    costs: CostSource | None = None,
    distance: int = 1,
    limit: int = 1000,
    time_limit: float | None = None,
    threads: int | None = None,
    **reading: Unpack[ReadOptions],
) -> Solution:
    """Solve, and write to the folder `out` a proof of the optimum and, unless `one`, of the list's completeness.

    `proof` is tree, drat or both; by default both, of which the tree is kept if DRAT is out of reach.
    If the time runs out and `proof` is given as tree or both, what was reached is certified and returned as a
    partial result. Otherwise that raises `StoppedError`, and nothing is written.
    """
    if proof not in (None, *PROOFS):
        raise InputError(f"--proof takes {', '.join(PROOFS)}, not {proof!r}")
    (table, scaled), workers = with_costs(read_table(table, **reading), costs), thread_count(threads)
    question = Question(one=one, costs=scaled, listed=max(0, limit), distance=distance)
    from ..engines import WITHOUT_PROOF, scheduled
    from ..evidence.certificate import write_certificate
    from ..evidence.drat import check_question
    from ..exact.answer import find_answer
    from ..exact.listing import present
    from ..hitting.rows.prepare import prepare

    if proof == "drat":
        check_question(question)
    folder = make_folder(out)
    with limited(time_limit) as budget:
        answer = find_answer(
            *prepare(table, budget.with_grace(), question), question, scheduled(workers, without=WITHOUT_PROOF), budget
        )
        if answer.stop and (proof in (None, "drat") or isinstance(answer.stop, Interrupted)):
            raise answer.stop
        return write_certificate(answer, present(answer, budget), folder, proof, workers, budget)
