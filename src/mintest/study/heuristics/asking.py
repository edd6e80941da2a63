"""Putting a table to any heuristic, so that whatever it does costs only its own entry."""

import math
from collections import defaultdict
from dataclasses import dataclass

from ...model.errors import InputError
from ...model.table import Table
from ...runtime.hosts import HostDied, Hosts
from . import functions
from .functions import Function
from .programs import Program, run_program
from .replies import Reply, timed_out

Heuristic = Function | Program

LOADING_SECONDS = 300  # for its imports, which no case pays for

_hosts = defaultdict[str, Hosts](Hosts)  # by run, since a cluster's worker outlives it


@dataclass(frozen=True)
class Asker:
    """One run's way to its heuristics, in whichever process it is used."""

    run: str
    seconds: float = math.inf
    scratch: str | None = None

    def ask(self, heuristic: Heuristic, table: Table | None, seed: int = 0) -> Reply:
        """Raises InputError if the heuristic cannot be loaded. With no table, that is all that is tried."""
        if isinstance(heuristic, Program):
            return Reply() if table is None else run_program(heuristic, table, self.scratch, self.seconds)
        with _hosts[self.run].lend(heuristic.folder) as host:  # two folders may have modules of the same name
            try:
                host.call(functions.load, heuristic, seconds=LOADING_SECONDS)
            except (HostDied, TimeoutError) as error:
                cause = f"its process ended with {error}" if str(error) else f"that took over {LOADING_SECONDS} s"
                raise InputError(f"the heuristic {heuristic.name!r} cannot be loaded: {cause}") from None
            if table is None:
                return Reply()
            try:
                return host.call(functions.call, heuristic, table, seed, seconds=self.seconds)
            except TimeoutError:
                return timed_out(self.seconds)
            except HostDied as error:
                return Reply(error=f"its process ended with {error}")

    def close(self) -> None:
        _hosts.pop(self.run, Hosts()).close()
