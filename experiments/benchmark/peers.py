"""The programs that we are compared with. Each takes a Table and returns the length and the count, on one thread."""

import importlib.util
import tempfile
from pathlib import Path

import numpy as np


def pair_clauses(table):
    """All distinct differences, as lists of columns from 1, and a unit clause for each included column."""
    codes, found = table.codes, []
    for row in range(1, len(codes)):
        others = codes[:row] if table.classes is None else codes[:row][table.classes[:row] != table.classes[row]]
        packed = np.packbits((others != codes[row]) & (others >= 0) & (codes[row] >= 0), axis=1)
        found.append(packed.view(f"V{packed.shape[1]}").ravel())
    distinct = np.unique(np.concatenate(found))
    flags = np.unpackbits(distinct.view(np.uint8).reshape(len(distinct), -1), axis=1)
    return [(np.flatnonzero(row) + 1).tolist() for row in flags if row.any()] + [
        [column + 1] for column in table.included
    ]


def plain_cpsat(table, one):
    """Minimise, then enumerate at that length."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    chosen = [model.new_bool_var(name) for name in table.columns]
    for clause in pair_clauses(table):
        model.add_bool_or([chosen[column - 1] for column in clause])
    model.minimize(sum(chosen))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.solve(model)
    length = round(solver.objective_value)
    if one:
        return length, None

    class Counter(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            tests.add(tuple(map(self.boolean_value, chosen)))

    tests = set()
    model.clear_objective()
    model.add(sum(chosen) == length)
    solver.parameters.enumerate_all_solutions = True
    solver.solve(model, Counter())
    return length, len(tests)


def plain_sat(table, one):
    """CaDiCaL with one totalizer: lower the bound until no model is left, then enumerate with blocking clauses."""
    from pysat.card import ITotalizer
    from pysat.solvers import Cadical195

    columns = len(table.columns)
    with Cadical195(bootstrap_with=pair_clauses(table)) as solver:
        solver.set_phases(range(-columns, 0))

        def model():
            return [literal for literal in solver.get_model()[:columns] if literal > 0]

        solver.solve()
        length = len(model())
        counter = ITotalizer(range(1, columns + 1), ubound=length, top_id=columns)
        solver.append_formula(counter.cnf.clauses)
        while solver.solve([-counter.rhs[length - 1]]):
            length = len(model())
        if one:
            return length, None
        if length < columns:
            solver.add_clause([-counter.rhs[length]])
        count = 0
        while solver.solve():
            count += 1
            solver.add_clause([-column for column in model()])
    return length, count


def hitman(table, one):
    """PySAT's enumerator of smallest hitting sets, with its defaults."""
    from pysat.examples.hitman import Hitman

    length, count = None, 0
    with Hitman(bootstrap_with=pair_clauses(table), htype="sorted") as enumerator:
        for test in enumerator.enumerate():
            if one or len(test) > (length or len(test)):
                return (len(test), None) if one else (length, count)
            length, count = len(test), count + 1
    return length, count


def hpivalid(table):
    """Desbordante's minimal unique column combinations. Returns the algorithm, with the data loaded."""
    import desbordante

    algorithm = desbordante.ucc.algorithms.HPIValid()
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder) / "table.csv", table.codes, "%d", ",")
        algorithm.load_data(table=(str(Path(folder) / "table.csv"), ",", False))
    return algorithm


def load_baseline(shared):
    specification = importlib.util.spec_from_file_location("baseline", Path(shared) / "baseline.py")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    module.solve(np.eye(4))
    return module
