"""Kernels: functions that Numba compiles to machine code.

Kernels allocate nothing, so they run without reference counts and without the GIL. Each does a bounded amount of
work and returns, because compiled loops see neither the clock nor Ctrl-C.

Only `compiler/` imports Numba, and only for a kernel that is not in the cache.
"""

from .kernels import kernel
from .pieces import inlined, instruction

__all__ = ["inlined", "instruction", "kernel"]
