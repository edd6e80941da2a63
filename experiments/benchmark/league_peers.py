"""The league's peers. They are given the absorbed differences, or where pairs may stay, the distinct ones."""

import time
from typing import NamedTuple

import numpy as np

from mintest.hitting.reducing.differences import gather
from mintest.hitting.rows.leftover import list_pairs, merged
from mintest.hitting.rows.separation import Separator
from mintest.model.question import Question
from mintest.runtime import bits
from mintest.runtime.budget import Budget


class Model(NamedTuple):
    """Minimise the costs of Boolean variables. Each row has variables, their weights, and a range for the sum."""

    costs: list[int]
    rows: list[tuple[list[int], list[int], int, int]]


def models_of(table, costs, question):
    """One, or for `best` one for each length."""
    separator, budget, columns = Separator(table, question.get("distance", 1)), Budget(None), len(table.columns)
    if not {"tolerance", "length"} & question.keys():
        sets = bits.member_lists(gather(separator, budget, 5_000_000).differences)
        return [Model(costs, [(each, [1] * len(each), min(len(each), separator.distance), len(each)) for each in sets])]
    pairs = merged(list_pairs(separator, [], 1 << 26, budget))
    left, weights = list(range(columns, columns + len(pairs.weights))), pairs.weights.tolist()
    rows = [
        ([*each, at], [1] * (len(each) + 1), 1, columns)
        for each, at in zip(bits.member_lists(pairs.differences), left, strict=True)
    ]
    if "length" in question:
        lengths = range(1, question["length"] + 1)
        return [Model([0] * columns + weights, [*rows, (list(range(columns)), costs, 0, most)]) for most in lengths]
    tolerated = Question(tolerance=question["tolerance"]).tolerated(sum(weights))
    return [Model(costs + [0] * len(left), [*rows, (left, weights, 0, tolerated)])]


def highs(model, seconds, whole=True):
    import highspy

    solver, every = highspy.Highs(), np.arange(len(model.costs), dtype=np.int32)
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": seconds, "threads": 1}.items():
        solver.setOptionValue(name, value)
    solver.addVars(len(every), np.zeros(len(every)), np.ones(len(every)))
    solver.changeColsCost(len(every), every, np.array(model.costs, float))
    solver.changeColsIntegrality(len(every), every, np.full(len(every), whole, np.uint8))
    members, weights, lows, highs = zip(*model.rows, strict=True)
    starts = np.cumsum([0, *map(len, members)], dtype=np.int32)
    ranges = np.array(lows, float), np.where(np.array(lows) > 0, np.inf, highs)
    solver.addRows(
        len(lows),
        *ranges,
        starts[-1],
        starts[:-1],
        np.concatenate(members).astype(np.int32),
        np.concatenate(weights).astype(float),
    )
    solver.run()
    return solver.getObjectiveValue() if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def relaxation(model, seconds):
    return highs(model, seconds, whole=False)


def linear_cpsat(model, seconds):
    from ortools.sat.python import cp_model

    built, solver = cp_model.CpModel(), cp_model.CpSolver()
    taken = [built.new_bool_var("") for _ in model.costs]
    for members, weights, low, high in model.rows:
        if low == 1:
            built.add_bool_or([taken[each] for each in members])
        else:
            built.add_linear_constraint(
                cp_model.LinearExpr.weighted_sum([taken[each] for each in members], weights), low, high
            )
    built.minimize(cp_model.LinearExpr.weighted_sum(taken, model.costs))
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.max_time_in_seconds = seconds
    return solver.objective_value if solver.solve(built) == cp_model.OPTIMAL else None


def optimum(peer, models, limit):
    """Of the last model, or None if some model is not solved in time."""
    deadline, value = time.perf_counter() + limit, None
    for model in models:
        if (left := deadline - time.perf_counter()) <= 0 or (value := peer(model, left)) is None:
            return None
        if not round(value):  # the curve ends at a test
            break
    return value
