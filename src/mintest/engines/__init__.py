"""The exact engines, behind one interface."""

from collections.abc import Collection
from concurrent.futures import Executor

from ..model.errors import InputError
from .base import Engine
from .methods import METHODS
from .methods.cpsat import has_cpsat as has_cpsat
from .scheduler import ScheduledEngine
from .solvers.cube_engine import CubeEngine

WITHOUT_PROOF = ("cpsat", "elimination")  # the methods whose work cannot be written down for the verifier


def require_cpsat() -> None:
    if not has_cpsat():
        raise InputError("cpsat is missing, since OR-Tools is not installed; it has no build for Python 3.15 or later")


def make_solver(name: str, threads: int) -> CubeEngine:
    """Each library is imported only when its engine is asked for."""
    if name == "cpsat":
        require_cpsat()
        from .solvers.cpsat import CpSatEngine

        return CpSatEngine(threads)
    if name == "sat":
        from .solvers.sat import SatEngine

        return SatEngine(threads)
    raise InputError(f"no engine is named {name!r}: choose auto, search, cpsat or sat")


def scheduled(threads: int, cluster: Executor | None = None, without: Collection[str] = ()) -> ScheduledEngine:
    return ScheduledEngine([method for method in METHODS if method.name not in without], threads, cluster)


def make_engine(name: str, threads: int, cluster: Executor | None = None, *, tolerant: bool = False) -> Engine:
    if name in ("auto", "search"):
        return scheduled(threads, cluster, () if name == "auto" else ("cores", *WITHOUT_PROOF))
    if cluster is not None:
        raise InputError(f"a scheduler spreads the search engine only, not {name}")
    if tolerant and name == "sat":
        raise InputError("the sat engine does not take --tolerance: choose auto, search or cpsat")
    if tolerant and name == "cpsat":
        require_cpsat()
        from .partial.cpsat import TolerantCpSat

        return TolerantCpSat()
    return make_solver(name, threads)
