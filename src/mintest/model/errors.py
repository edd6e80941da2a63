"""The errors and warnings that mintest raises."""


class MintestError(Exception):
    """The base of all errors of this package."""


class InputError(MintestError, ValueError):
    """A table, file or option cannot be used. The message names the cause and the place."""


class DisagreementError(MintestError):
    """Two independent computations contradict each other, so no answer can be trusted."""


class StoppedError(MintestError):
    """The time limit or Ctrl-C ended work that has no partial result to give."""


class Interrupted(StoppedError):
    """Ctrl-C ended the work."""


class SchedulerLost(StoppedError):
    """The connection to the Dask scheduler ended the work."""


class TableWarning(UserWarning):
    """The table was read, but something in it deserves a look."""
