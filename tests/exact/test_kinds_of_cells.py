"""States, gaps as values and resolutions against the oracle. Rows then no longer fall into blocks."""

import numpy as np
import pytest
from cases import cases
from conftest import engines_and_paths, taking
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Case, named

import mintest


def as_states(case, random):
    rows = [
        [
            cell if cell is None else frozenset({cell, *[int(random.integers(3))] * (random.random() < 0.2)})
            for cell in row
        ]
        for row in case.rows
    ]
    cells = [[cell and "/".join(map(str, cell)) for cell in row] for row in rows]
    return cells, Case(rows, differ=lambda one, other: bool(one and other) and not one & other), {"cells": "states"}


def as_values(case, _):
    return case.rows, Case(case.rows, differ=lambda one, other: one != other), {"gaps": "value"}


def as_measurements(case, random):
    tenths = [[cell if cell is None else 4 * cell + int(random.integers(4)) for cell in row] for row in case.rows]
    tenths[0][0] = 0
    cells = [[cell if cell is None else cell / 10 for cell in row] for row in tenths]
    differ = lambda one, other: None not in (one, other) and abs(one - other) > 2  # noqa: E731
    return cells, Case(tenths, differ=differ), {"resolution": 0.2}


def posed(case, kind, seed=0):
    if kind is None:
        return case.cells, case, case.options
    cells, oracle, options = kind(case, np.random.default_rng(seed))
    oracle.classes, oracle.include, oracle.exclude = case.classes, case.include, case.exclude
    return Case(cells, case.classes).cells, oracle, options | case.options


kinds = st.sampled_from([as_states, as_values, as_measurements])


@engines_and_paths
@settings(max_examples=30)
@given(cases, kinds, st.integers(0, 99))
def test_engines(engine, path, case, kind, seed):
    cells, oracle, options = posed(case, kind, seed)
    length, tests = oracle.cheapest_tests()
    with taking(path):
        result = mintest.solve(cells, engine=engine, threads=1, limit=len(tests), **options)
    assert (result.length, result.tests, result.inseparable_pairs) == (length, named(tests), oracle.inseparable())


@pytest.mark.parametrize("proof", ["tree", "drat"])
@settings(max_examples=30)
@given(cases, kinds, st.integers(0, 99))
def test_checks_and_certificates(tmp_path_factory, proof, case, kind, seed):
    cells, oracle, options = posed(case, kind, seed)
    (length, tests), folder = oracle.cheapest_tests(), tmp_path_factory.mktemp("certificate")
    assert mintest.check(cells, named(tests)[0], **options).is_test
    mintest.certify(cells, folder, proof=proof, **options)
    verification = mintest.verify(cells, folder)
    assert (verification.valid, verification.length, verification.count) == (True, length, len(tests))


@settings(max_examples=30)
@given(cases, kinds, st.integers(0, 99))
def test_the_corrected_method(case, kind, seed):
    cells, oracle, options = posed(case, kind, seed)
    (length, tests), audit = oracle.cheapest_tests(), mintest.audit(cells, confirm="none", **options)
    assert (audit.corrected.length, audit.corrected.count, audit.proof.checked) == (length, len(tests), "all")
