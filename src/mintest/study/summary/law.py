"""How the minimal length and the number of minimal tests grow: power laws, fitted by least squares."""

import functools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..records import Record
from ..statistics import by_density, unsettled

Floats = NDArray[np.float64]

GAUSS_NEWTON_STEPS = 20
LEAST_KINDS = 3  # of rows, of columns and of densities; with fewer, an exponent would be a guess


class Law(NamedTuple):
    """A factor times the powers of log2(rows), the columns, and a cell's entropy. A length has log2(rows) added."""

    is_length: bool
    weights: Floats  # the factor's logarithm, then the exponents

    def at(self, record: Record) -> float:
        return float(np.exp(_features(record) @ self.weights)) + self.is_length * math.log2(record["rows"])

    def __str__(self) -> str:
        powers = "{:.3g} · log2(m)^{:.2f} · n^{:.2f} · H^{:.2f}".format(math.exp(self.weights[0]), *self.weights[1:])
        return "log2(m) + " * self.is_length + powers


@functools.cache
def entropy_of(density: str) -> float:
    """Of one cell, in bits; over a range of densities, the mean."""
    ends = [float(end) for end in density.split("..")]
    ones = np.linspace(ends[0], ends[-1], 33).clip(1e-9, 1 - 1e-9)
    return float(-(ones * np.log2(ones) + (1 - ones) * np.log2(1 - ones)).mean())


def _features(record: Record) -> Floats:
    return np.log([math.e, math.log2(record["rows"]), record["columns"], entropy_of(record["density"])])


def fitted_cases(records: list[Record]) -> list[Record]:
    """Generated matrices with a complete answer that the mandatory columns do not settle; none if too alike."""
    cases = [record for group in by_density(unsettled(records)).values() for record in group if record["count"]]
    varied = all(len({record[key] for record in cases}) >= LEAST_KINDS for key in ("rows", "columns", "density"))
    return cases if varied else []


def _solve(features: Floats, logs: Floats) -> Floats:
    return np.linalg.lstsq(features, logs, rcond=None)[0].astype(np.float64)


def fit(cases: list[Record], key: str) -> Law:
    """Counts are fitted by their logarithms. So are lengths at first, and then by their own errors."""
    features = np.array([_features(record) for record in cases])
    if key == "count":
        return Law(False, _solve(features, np.array([math.log(record["count"]) for record in cases])))
    excess = np.array([record["length"] - math.log2(record["rows"]) for record in cases])
    weights = _solve(features, np.log(np.maximum(excess, 0.1)))
    for _ in range(GAUSS_NEWTON_STEPS):
        fitted = np.exp(features @ weights)
        weights += _solve(features * fitted[:, None], excess - fitted).clip(-1, 1)
    return Law(True, weights)


def foretold(cases: list[Record], key: str) -> Floats:
    """Each case's value by a law that has seen no matrix of its width."""
    widths = {record["columns"] for record in cases}
    laws = {width: fit([record for record in cases if record["columns"] != width], key) for width in widths}
    return np.array([laws[record["columns"]].at(record) for record in cases])
