"""What a process of `builders.py` does."""

import os
from importlib import import_module

from llvmlite import binding

from ..cache import writable_folder
from ..kernels import declared
from . import compile_kernel


def serve(jobs: list[tuple[str, str]]) -> None:
    # Most of our loops make one or two passes, and unrolling doubles their cost. The option holds for a whole process.
    binding.set_option("", "-unroll-runtime=false")
    writable_folder()  # now, so that one which the user removes meanwhile is not made again
    while taken := os.read(0, 1):
        home, name = jobs[taken[0]]
        import_module(home)
        if not (code := declared[name].code).is_there():
            code.write(compile_kernel(code.recipe))
    os._exit(0)  # freeing all that would take a while
