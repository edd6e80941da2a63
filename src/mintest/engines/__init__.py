"""The exact engines, behind one interface."""

from concurrent.futures import Executor
from importlib import import_module

from ..errors import InputError
from .base import Engine


def make_engine(name: str, threads: int, cluster: Executor | None = None, *, dead_end: bool = False) -> Engine:
    """The named engine, loaded and compiled for the question, so that no time limit pays for that."""
    if dead_end and name in ("auto", "search"):
        import_module(".search.dead_end_slices", __name__)
    if name in ("cpsat", "sat") and cluster is not None:
        raise InputError(f"a scheduler spreads the search engine only, not {name}")
    if name == "auto":
        from .auto import AutoEngine

        return AutoEngine(cluster or threads)
    if name == "search":
        from .search.engine import SearchEngine

        return SearchEngine(cluster or threads)
    if name == "cpsat":
        from .cpsat import CpSatEngine

        return CpSatEngine(threads)
    if name == "sat":
        from .sat import SatEngine

        return SatEngine(threads)
    raise InputError(f"no engine is named {name!r}: choose auto, search, cpsat or sat")
