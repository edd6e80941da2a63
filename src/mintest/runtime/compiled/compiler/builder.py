"""What a process of `builders.py` does."""

import os
from importlib import import_module


def serve(jobs: list[tuple[str, str]]) -> None:
    from ..kernels import declared
    from . import compile_kernel

    while taken := os.read(0, 1):
        home, name = jobs[taken[0]]
        import_module(home)
        if not (code := declared[name].code).is_there():
            code.write(compile_kernel(code.recipe))
    os._exit(0)  # freeing all that would take a while
