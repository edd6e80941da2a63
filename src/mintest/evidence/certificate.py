"""Writing a certificate's folder: the statement, and a tree proof, a clausal one or both."""

import json
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

from ..exact.answer import Answer
from ..model.errors import InputError, Interrupted, StoppedError
from ..model.results import Solution
from ..readers.options import stored_settings
from ..runtime.budget import Budget, limited, log, progress
from ..runtime.files import writing
from ..verifier.certificate import digest
from ..verifier.folder import ANSWER, FORMULA, PROOF, TREE
from ..verifier.schema import FORMAT
from ..verifier.statement import Statement, to_json
from ..version import __version__
from .drat import Clausal, clausal_proof, within_reach
from .tree_proof import can_list, state

PATIENCE = 60.0  # seconds for a DRAT proof beside a tree proof, where there is no time limit


def _beside_the_tree(answer: Answer, length: int, count: int | None, time_limit: float | None) -> Clausal | None:
    """The DRAT proof, or else a word on why there is none."""
    try:
        if not answer.finished:
            raise InputError("it cannot show a partial result")
        if count is None and not answer.question.one:
            raise InputError("it would have to list the tests")
        with limited(time_limit or PATIENCE) as budget:
            if not within_reach(answer, budget):
                raise StoppedError
            return clausal_proof(answer, length, count, budget)
    except Interrupted:
        raise
    except (InputError, StoppedError) as error:
        cause = error if isinstance(error, InputError) else "the SAT solver would not finish in time"
        log.warning("the DRAT proof is out of reach (%s), so the certificate holds the tree proof alone", cause)
    return None


def _tree(answer: Answer, listed: bool, file: IO[bytes], threads: int, budget: Budget) -> Statement:
    statement, records = state(answer, listed, threads, budget)
    for number, steps in records:
        file.write(number.to_bytes(8, "little") + len(steps).to_bytes(4, "little") + steps)
    return statement


def _write_tree(answer: Answer, file: IO[bytes], threads: int, time_limit: float | None) -> tuple[Statement, bool]:
    """Also returns whether the list is in it. One that is out of reach leaves the optimum alone to be certified."""
    progress.info("%s", "writing the tree proof")
    try:
        with limited(time_limit or (PATIENCE if answer.counted else None)) as budget:
            if can_list(answer):
                return _tree(answer, True, file, threads, budget), True
    except StoppedError as stop:
        if isinstance(stop, Interrupted) or not answer.counted:
            raise
        file.seek(0)
        file.truncate()
    if answer.finished and not answer.question.one:
        log.warning(
            "the tests are too many for a proof to list, so the certificate holds the optimum and not the count"
        )
    with limited(time_limit) as budget:
        return _tree(answer, False, file, threads, budget), False


def write_certificate(
    answer: Answer, solution: Solution, folder: Path, proof: str, threads: int, time_limit: float | None
) -> list[str]:
    """Returns the kinds of proof that were written.

    Each has the time limit anew, and no file changes before the end.
    """
    table, costs, replacing = answer.separator.table, answer.question.costs, (folder / ANSWER).exists()
    proofs: dict[str, Any] = {}
    with ExitStack() as files:
        answer_file = files.enter_context(writing(folder / ANSWER))  # entered first, so that it is replaced last
        length, count, cores, clausal = solution.length, solution.count, False, None
        if proof == "drat":
            with limited(time_limit) as budget:
                clausal = clausal_proof(answer, solution.length, count, budget)
        else:
            tree_file = files.enter_context(writing(folder / TREE, binary=True))
            statement, listed = _write_tree(answer, tree_file, threads, time_limit)
            proofs["tree"], count = to_json(statement, table), count if listed else None
            length = length if listed else len(statement.test)  # cheapest tests can differ in length
            cores = any(piece.cores for piece in statement.pieces)
        if clausal := _beside_the_tree(answer, solution.length, count, time_limit) if proof == "both" else clausal:
            proofs["drat"] = clausal.statement
            files.enter_context(writing(folder / FORMULA)).write(clausal.formula)
            files.enter_context(writing(folder / PROOF)).write(clausal.proof)
        stated = {
            "format": FORMAT,
            "mintest": __version__,
            "settings": stored_settings(table._options),
            "table": digest(table),
            "length": length if answer.proven else None,
            "count": count,
            "bounds": [f"{costs.amount(units):f}" if costs else str(units) for units in (answer.lower, answer.upper)],
            "proofs": list(proofs),
            **proofs,
        }
        fields = (
            f' "{name}": {json.dumps(value, ensure_ascii=False, separators=(",", ":"))}'
            for name, value in stated.items()
        )
        answer_file.write("{\n" + ",\n".join(fields) + "\n}\n")
    for kind, name in (("tree", TREE), ("drat", FORMULA), ("drat", PROOF)) if replacing else ():
        if kind not in proofs:  # it belongs to the certificate that this one has replaced
            (folder / name).unlink(missing_ok=True)
    return [*proofs, *["cores"] * cores]
