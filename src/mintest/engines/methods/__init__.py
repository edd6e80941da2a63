"""All methods. Of two that are equally due, the earlier goes first."""

from .cores import Cores
from .cpsat import CpSat
from .elimination import Elimination
from .linear import LinearSearch
from .local import Local
from .method import Method
from .partial import PartialSearch
from .plain import PlainSearch
from .root import Root

METHODS: list[type[Method]] = [Root, Cores, PlainSearch, LinearSearch, PartialSearch, Elimination, CpSat, Local]
