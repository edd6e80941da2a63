"""Writing a certificate's folder: the statement, and a tree proof, a clausal one or both."""

import json
import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from ..exact.answer import Answer
from ..model.errors import InputError, Interrupted, StoppedError
from ..model.results import Solution
from ..readers.options import stored_settings
from ..runtime.budget import Budget, log, progress
from ..runtime.files import writing
from ..verifier.certificate import digest
from ..verifier.folder import ANSWER, FORMULA, PROOF, TREE
from ..verifier.schema import FORMAT
from ..verifier.statement import Statement, to_json
from ..version import __version__
from .drat import Clausal, clausal_proof, within_reach
from .tree_proof import can_list, state

PATIENCE = 60.0  # seconds for a DRAT proof beside a tree proof, where there is no time limit


def _beside_the_tree(answer: Answer, length: int, count: int | None, budget: Budget) -> Clausal | None:
    """The DRAT proof, or else a word on why there is none."""
    try:
        if not answer.finished:
            raise InputError("it cannot show a partial result")
        if count is None and not answer.question.one:
            raise InputError("it would have to list the tests")
        budget = Budget(PATIENCE if budget.remaining == math.inf else None, budget)
        if not within_reach(answer, budget):
            raise StoppedError
        return clausal_proof(answer, length, count, budget)
    except Interrupted:
        raise
    except (InputError, StoppedError) as error:
        cause = error if isinstance(error, InputError) else "the SAT solver would not finish in time"
        log.warning("the DRAT proof is out of reach (%s), so the certificate holds the tree proof alone", cause)
    return None


def _tree(
    answer: Answer, listed: bool, file: IO[bytes], threads: int, budget: Budget, hurried: bool = False
) -> Statement:
    file.seek(0)
    file.truncate()
    statement, records = state(answer, listed, threads, budget, hurried)
    for number, steps in records:
        file.write(number.to_bytes(8, "little") + len(steps).to_bytes(4, "little") + steps)
    return statement


@contextmanager
def _unless_stopped(allowed: bool) -> Iterator[None]:
    try:
        yield
    except StoppedError as stop:
        if isinstance(stop, Interrupted) or not allowed:
            raise


def _write_tree(answer: Answer, file: IO[bytes], partly: bool, threads: int, budget: Budget) -> tuple[Statement, bool]:
    """Also returns whether the list is in it. Short of time it holds less, if `partly` allows that."""
    progress.info("%s", "writing the tree proof")
    if can_list(answer):
        with _unless_stopped(partly or answer.counted):
            own = Budget(min(PATIENCE, budget.remaining / 2), budget) if answer.counted else budget
            return _tree(answer, True, file, threads, own), True
    if answer.finished and not answer.question.one:
        cause = (
            "the tests are too many for a proof to list"
            if answer.counted or not can_list(answer)
            else "the time ran out"
        )
        log.warning("%s, so the certificate holds the optimum and not the count", cause)
    with _unless_stopped(partly):
        return _tree(answer, False, file, threads, budget.with_grace()), False
    return _tree(answer, False, file, threads, Budget(None), hurried=True), False


def _lower_bound(statement: Statement, answer: Answer) -> int:
    """That of the answer, less what a hurried proof has given up."""
    if len(statement.crowd) or answer.problem is None:
        return answer.lower
    mandatory = int(answer.units[answer.problem.mandatory].sum())
    return min(answer.lower, mandatory + sum(piece.least for piece in statement.pieces))


def write_certificate(
    answer: Answer, solution: Solution, folder: Path, proof: str | None, threads: int, budget: Budget
) -> Solution:
    """Returns the solution with the kinds of proof that were written, as partial if they show less than it does.

    No file changes before the end.
    """
    table, costs, replacing = answer.separator.table, answer.question.costs, (folder / ANSWER).exists()
    proofs: dict[str, Any] = {}
    lower, whole = answer.lower, True
    with ExitStack() as files:
        answer_file = files.enter_context(writing(folder / ANSWER))  # entered first, so that it is replaced last
        length, count, cores, clausal = solution.length, solution.count, False, None
        if proof == "drat":
            clausal = clausal_proof(answer, solution.length, count, budget.with_grace())
        else:
            tree_file = files.enter_context(writing(folder / TREE, binary=True))
            statement, listed = _write_tree(answer, tree_file, proof is not None, threads, budget)
            lower = _lower_bound(statement, answer)
            whole = lower == answer.lower and (listed or answer.counted or not can_list(answer))
            proofs["tree"], count = to_json(statement, table), count if listed else None
            length = length if listed else len(statement.test)  # cheapest tests can differ in length
            cores = any(piece.cores for piece in statement.pieces)
        if (
            clausal := _beside_the_tree(answer, solution.length, count, budget)
            if proof in (None, "both") and whole
            else clausal
        ):
            proofs["drat"] = clausal.statement
            files.enter_context(writing(folder / FORMULA)).write(clausal.formula)
            files.enter_context(writing(folder / PROOF)).write(clausal.proof)
        stated = {
            "format": FORMAT,
            "mintest": __version__,
            "settings": stored_settings(table.account.options),
            "table": digest(table),
            "length": length if answer.proven and lower == answer.upper else None,
            "count": count,
            "bounds": [f"{costs.amount(units):f}" if costs else str(units) for units in (lower, answer.upper)],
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
    if lower < answer.lower:
        log.warning(
            "the time ran out, so the certificate proves only a bound of %s", costs.amount(lower) if costs else lower
        )
    return replace(solution, proofs=[*proofs, *["cores"] * cores], partial=solution.partial or not whole)
