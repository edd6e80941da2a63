"""The peers on sparse tables. Each takes the fully absorbed differences, and returns the minimal length."""

import numpy as np

from mintest.hitting.reducing.differences import absorb, gather
from mintest.hitting.rows.separation import Separator
from mintest.runtime import bits
from mintest.runtime.budget import Budget


def absorbed(table):
    """As lists of columns from 0. The peers are not charged for this."""
    differences, _, complete = gather(Separator(table), Budget(None), 5_000_000)
    assert complete
    return bits.member_lists(absorb(differences, len(differences)))


def rc2(clauses):
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    formula = WCNF()
    formula.extend([column + 1 for column in clause] for clause in clauses)
    for column in sorted(set().union(*clauses)):
        formula.append([-column - 1], 1)
    with RC2(formula) as solver:
        solver.compute()
        return solver.cost


def linear_cpsat(clauses):
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    chosen = {column: model.new_bool_var("") for column in sorted(set().union(*clauses))}
    for clause in clauses:
        model.add_bool_or([chosen[column] for column in clause])
    model.minimize(sum(chosen.values()))
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.solve(model)
    return round(solver.objective_value)


def highs(clauses):
    import highspy

    solver, columns = highspy.Highs(), 1 + max(map(max, clauses))
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    every, members = np.arange(columns, dtype=np.int32), np.concatenate(clauses).astype(np.int32)
    starts = np.cumsum([0, *map(len, clauses)], dtype=np.int32)[:-1]
    solver.addVars(columns, np.zeros(columns), np.ones(columns))
    solver.changeColsCost(columns, every, np.ones(columns))
    solver.changeColsIntegrality(columns, every, np.ones(columns, np.uint8))
    solver.addRows(
        len(clauses),
        np.ones(len(clauses)),
        np.full(len(clauses), np.inf),
        len(members),
        starts,
        members,
        np.ones(len(members)),
    )
    solver.run()
    return round(solver.getObjectiveValue())
