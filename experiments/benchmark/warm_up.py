"""Importing this loads every kernel, and starts no thread that outlives it."""

import importlib
import pkgutil

import mintest
from mintest.runtime.compiled import builders
from mintest.runtime.compiled.kernels import declared

for module in pkgutil.walk_packages(mintest.__path__, "mintest."):
    if module.name.split(".")[1] in ("hitting", "heuristic", "engines", "verifier") and not module.name.endswith(
        ("cpsat", "cpsat_calls", "optimising")
    ):
        importlib.import_module(module.name)
builders.order([kernel.code for kernel in declared.values()])
for kernel in declared.values():
    kernel.load()
mintest.solve(mintest.random(12, 20, seed=0), threads=1)
