"""From a recipe to machine code. Numba makes LLVM code of each function, and the whole is optimised once."""

from numba.core.compiler_lock import global_compiler_lock

from ..loading import ENTRY
from ..recipe import Recipe
from .calls import lowered, new_library, parsed, target
from .entry import entry_module

__all__ = ["compile_kernel"]


def compile_kernel(recipe: Recipe) -> bytes:
    """An object file that needs nothing but Python's C functions and the C library."""
    with global_compiler_lock:
        signature = parsed(recipe.signature, recipe.examples)
        compiled, library = lowered(recipe.function, signature.args, signature.return_type), new_library(ENTRY)
        library.add_ir_module(entry_module(compiled))
        library.add_linking_library(compiled.library)
        library.finalize()
        module = library._final_module
        for value in (*module.functions, *module.global_variables):
            if not value.is_declaration and value.name != ENTRY:
                value.linkage = "internal"
        type(library)._optimize_final_module(library)
        if needed := [
            value.name
            for value in (*module.functions, *module.global_variables)
            if "numba.dynamic" in value.name or (value.is_declaration and value.name.startswith(("numba", "NRT", "_")))
        ]:
            raise NotImplementedError(f"{recipe.name} would need Numba to run: {', '.join(needed)}")
        return target.codegen()._tm.emit_object(module)
