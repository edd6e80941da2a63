"""Peers that seek one short test of a wide table. Each yields its lower and upper bound as they change."""

import time

import numba
import numpy as np

from mintest.study.heuristics.usual import greedy

ADDED_PAIRS = 100
STEP_PAIRS = 20_000_000  # between two looks at the clock


def required_pairs(table):
    """The separable required pairs, the nearest first, and how many columns separate each."""
    known = (table.codes >= 0).astype(np.float32)
    apart = known @ known.T
    for value in range(table.codes.max() + 1):
        having = (table.codes == value).astype(np.float32)
        apart -= having @ having.T
    if table.classes is not None:
        apart[table.classes[:, None] == table.classes] = 0
    first, second = np.nonzero(np.triu(apart))
    order = np.argsort(apart[first, second], kind="stable")
    return first[order], second[order], apart[first, second][order].astype(int)


def _differ(codes, first, second):
    return (codes[first] != codes[second]) & (codes[first] >= 0) & (codes[second] >= 0)


@numba.njit
def _move(by_column, first, second, hits, owners, column, change):
    for pair in range(len(first)):
        one, other = by_column[column, first[pair]], by_column[column, second[pair]]
        apart = change * ((one != other) & (one >= 0) & (other >= 0))
        hits[pair] += apart
        owners[pair] += apart * column


@numba.njit
def _swaps(codes, by_column, first, second, hits, owners, weights, chosen, moved, steps):
    """Drop the column whose loss is least, add the one that separates most weight, and weigh up what is left."""
    for step in range(moved.max() + 1, moved.max() + 1 + steps):
        loss, gain, whole = np.where(chosen, 0.0, np.inf), np.zeros(len(chosen), np.int32), hits.all()
        for pair in range(len(hits)):
            if hits[pair] == 1:
                loss[owners[pair]] += weights[pair]
        dropped = np.argmin(loss + 1e12 * (moved == step - 1) + 1e-9 * moved)
        chosen[dropped], moved[dropped] = False, step
        _move(by_column, first, second, hits, owners, dropped, -1)
        if not whole:
            for pair in np.flatnonzero(hits == 0):
                one, other = codes[first[pair]], codes[second[pair]]
                for column in range(len(gain)):
                    gain[column] += weights[pair] * (
                        (one[column] != other[column]) & (one[column] >= 0) & (other[column] >= 0)
                    )
            added = np.argmax(gain * (moved < step - 2) - 1e-9 * moved - 1e12 * chosen)
            chosen[added], moved[added] = True, step
            _move(by_column, first, second, hits, owners, added, 1)
        weights += hits == 0
        if hits.all():
            return True
    return False


def plain_swaps(table, pairs, distance, deadline):
    """From greedy's test, on one thread, with a weight on every pair."""
    order = np.lexsort(pairs[1::-1])
    first, second = (rows[order].astype(np.int32) for rows in pairs[:2])
    codes = table.codes.astype(np.int8)
    by_column, (hits, owners) = codes.T.copy(), np.zeros((2, len(first)), np.int32)
    chosen, moved = np.zeros(len(by_column), bool), np.full(len(by_column), -9)
    chosen[greedy(table)], weights = True, np.ones_like(hits)
    for column in np.flatnonzero(chosen):
        _move(by_column, first, second, hits, owners, column, 1)
    yield None, int(chosen.sum())
    while time.perf_counter() < deadline:
        if _swaps(
            codes, by_column, first, second, hits, owners, weights, chosen, moved, 1 + STEP_PAIRS // 4 // len(hits)
        ):
            if not _differ(codes[:, chosen], first, second).any(axis=1).all():
                raise AssertionError("the swap search has found something that is no test")
            yield None, int(chosen.sum())


def _growing(solve, table, pairs, distance, deadline):
    """Solve on some pairs, add the nearest of those that the solution leaves short, and repeat."""
    first, second, sizes = pairs
    rows, chosen, needs = [], [], np.minimum(distance, sizes)
    while len(short := np.flatnonzero(_differ(table.codes[:, chosen], first, second).sum(axis=1) < needs)):
        if (seconds := deadline - time.perf_counter()) <= 0:
            return
        rows += [
            (np.flatnonzero(_differ(table.codes, first[at], second[at])), int(needs[at])) for at in short[:ADDED_PAIRS]
        ]
        bound, chosen = solve(len(table.columns), rows, seconds)
        yield int(np.ceil(max(0, bound) - 1e-6)), None
    yield None, len(chosen)


def _highs(columns, rows, seconds):
    import highspy

    model, every = highspy.Highs(), np.arange(columns, dtype=np.int32)
    for name, value in {"output_flag": False, "time_limit": seconds, "threads": 2}.items():
        model.setOptionValue(name, value)
    model.addVars(columns, np.zeros(columns), np.ones(columns))
    model.changeColsCost(columns, every, np.ones(columns))
    model.changeColsIntegrality(columns, every, np.ones(columns, np.uint8))
    for held, need in rows:
        model.addRow(need, highspy.kHighsInf, len(held), held.astype(np.int32), np.ones(len(held)))
    model.run()
    return model.getInfo().mip_dual_bound, np.flatnonzero(np.array(model.getSolution().col_value) > 0.5).tolist()


def _cpsat(columns, rows, seconds):
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    taken = [model.new_bool_var("") for _ in range(columns)]
    for held, need in rows:
        model.add(cp_model.LinearExpr.sum([taken[column] for column in held]) >= need)
    model.minimize(cp_model.LinearExpr.sum(taken))
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, seconds
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.best_objective_bound, [column for column in range(columns) if found and solver.value(taken[column])]


def growing_highs(*problem):
    return _growing(_highs, *problem)


def growing_cpsat(*problem):
    return _growing(_cpsat, *problem)
