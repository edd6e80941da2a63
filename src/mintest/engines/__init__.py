"""The exact engines, behind one interface."""

from concurrent.futures import Executor

from ..model.errors import InputError
from .agenda import thread_pool
from .base import Engine


def make_engine(
    name: str, threads: int, cluster: Executor | None = None, *, columns: int = 0, dead_end: bool = False
) -> Engine:
    """The named engine, loaded and compiled for a table of so many columns, so that no time limit pays for that."""
    if name in ("auto", "search"):
        from .search.slices import load_kernels

        load_kernels(columns, dead_end)
    if name in ("cpsat", "sat") and cluster is not None:
        raise InputError(f"a scheduler spreads the search engine only, not {name}")
    if name == "auto":
        from .auto import AutoEngine

        return AutoEngine(cluster or thread_pool(threads))
    if name == "search":
        from .search.engine import SearchEngine

        return SearchEngine(cluster or thread_pool(threads))
    if name == "cpsat":
        from .cpsat import CpSatEngine

        return CpSatEngine(threads)
    if name == "sat":
        from .sat import SatEngine

        return SatEngine(threads)
    raise InputError(f"no engine is named {name!r}: choose auto, search, cpsat or sat")
