"""Writing a certificate's folder: the statement, and a tree proof, a clausal one or both."""

import json
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from ..exact.answer import Answer
from ..model.errors import InputError, Interrupted, StoppedError
from ..model.results import Solution
from ..readers.options import stored_settings
from ..runtime.budget import Budget, limited, log, progress
from ..runtime.files import writing
from ..verifier.certificate import digest
from ..verifier.folder import ANSWER, FORMULA, PROOF, TREE
from ..verifier.schema import FORMAT
from ..verifier.statement import to_json
from ..version import __version__
from .drat import Clausal, clausal_proof, within_reach
from .tree_proof import can_list, state

PATIENCE = 60.0  # seconds for a DRAT proof beside a tree proof, where there is no time limit


def _beside_the_tree(answer: Answer, solution: Solution, time_limit: float | None) -> Clausal | None:
    """The DRAT proof, or else a word on why there is none."""
    try:
        if not answer.finished:
            raise InputError("it cannot show a partial result")
        with limited(time_limit or PATIENCE) as budget:
            if not within_reach(answer, budget):
                raise StoppedError
            return clausal_proof(answer, solution.length, solution.count, budget)
    except Interrupted:
        raise
    except (InputError, StoppedError) as error:
        cause = error if isinstance(error, InputError) else "the SAT solver would not finish in time"
        log.warning("the DRAT proof is out of reach (%s), so the certificate holds the tree proof alone", cause)
    return None


def _write_tree(answer: Answer, folder: Path, files: ExitStack, threads: int, budget: Budget) -> dict[str, Any]:
    progress.info("%s", "writing the tree proof")
    if answer.finished and not answer.question.one and not can_list(answer):
        raise InputError("the list has too many tests even in factored form; certify the length alone, with --one")
    statement, records = state(answer, can_list(answer), threads, budget)
    file = files.enter_context(writing(folder / TREE, binary=True))
    for number, steps in records:
        file.write(number.to_bytes(8, "little") + len(steps).to_bytes(4, "little") + steps)
    return to_json(statement, answer.separator.table)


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
        with limited(time_limit) as budget:
            if proof != "drat":
                proofs["tree"] = _write_tree(answer, folder, files, threads, budget)
            clausal = clausal_proof(answer, solution.length, solution.count, budget) if proof == "drat" else None
        if clausal := _beside_the_tree(answer, solution, time_limit) if proof == "both" else clausal:
            proofs["drat"] = clausal.statement
            files.enter_context(writing(folder / FORMULA)).write(clausal.formula)
            files.enter_context(writing(folder / PROOF)).write(clausal.proof)
        stated = {
            "format": FORMAT,
            "mintest": __version__,
            "settings": stored_settings(table._options),
            "table": digest(table),
            "length": solution.length if answer.proven else None,
            "count": solution.count,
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
    return list(proofs)
