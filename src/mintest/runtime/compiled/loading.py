"""Machine code as a function that Python can call, with LLVM alone."""

import ctypes
from collections.abc import Callable
from typing import Any

from llvmlite import binding

ENTRY = "mintest_entry"

_Entry = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.py_object, ctypes.py_object)
_engines: list[Any] = []  # each owns the memory of its code


def load(code: bytes) -> Callable[[tuple[Any, ...], tuple[type, type]], Any]:
    """The entry that `compiler/entry.py` has written."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    machine = binding.Target.from_triple(binding.get_process_triple()).create_target_machine(jit=True)
    engine = binding.create_mcjit_compiler(binding.parse_assembly(""), machine)
    engine.add_object_file(binding.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _engines.append(engine)
    return _Entry(engine.get_function_address(ENTRY))
