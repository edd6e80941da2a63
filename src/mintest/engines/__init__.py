"""The exact engines, behind one interface."""

from concurrent.futures import Executor
from importlib.util import find_spec

from ..model.errors import InputError
from .auto import AutoEngine
from .base import Engine
from .partial.engine import TolerantSearch
from .search.engine import SearchEngine
from .solvers.cube_engine import CubeEngine


def has_cpsat() -> bool:
    return find_spec("ortools") is not None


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


def make_engine(name: str, threads: int, cluster: Executor | None = None, *, tolerant: bool = False) -> Engine:
    if name in ("auto", "search"):
        return (TolerantSearch if tolerant else AutoEngine if name == "auto" else SearchEngine)(threads, cluster)
    if cluster is not None:
        raise InputError(f"a scheduler spreads the search engine only, not {name}")
    if tolerant and name == "sat":
        raise InputError("the sat engine does not take --tolerance: choose auto, search or cpsat")
    if tolerant and name == "cpsat":
        require_cpsat()
        from .partial.cpsat import TolerantCpSat

        return TolerantCpSat()
    return make_solver(name, threads)
