"""Importing this loads every kernel, and starts no thread that outlives it."""

import tempfile
import warnings

import numpy as np

import mintest

with warnings.catch_warnings(action="ignore"), tempfile.TemporaryDirectory() as folder:
    for columns in (20, 70):
        mintest.solve(mintest.random(12, columns, seed=0), threads=1)
    mintest.solve(mintest.random(12, 20, seed=0), threads=1, distance=2)
    mintest.certify(mintest.random(30, 20, seed=0), folder, proof="tree", threads=1)
    mintest.verify(mintest.random(30, 20, seed=0), folder, threads=1)
    path = abs(np.arange(150)[:, None] - np.arange(150)) <= 1
    mintest.certify(path, folder, proof="tree", threads=1)
    mintest.verify(path, folder, threads=1)
    mintest.explain(mintest.random(12, 8, seed=0), threads=1)
