"""Numba's view of our pieces: their types, and the code for a call of each."""

import functools
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from numba import config, typeof, types
from numba.core import cgutils, compiler
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, ConcreteTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from ..pieces import Piece
from ..vector_code import LANES, VECTOR, WORD

target = cpu_target.target_context
_OPTIONS = {"nopython": True, "_nrt": False, "forceinline": True, "error_model": "numpy"}


class _Lanes(types.Type):
    pass


_LANES = _Lanes("Lanes")
_NAMES = vars(types) | {"Lanes": _LANES}
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, VECTOR))


def _define_operator(symbol: Any, name: str) -> None:
    infer_global(symbol)(type(name, (ConcreteTemplate,), {"cases": [_LANES(_LANES, _LANES)]}))
    lower_builtin(symbol, _LANES, _LANES)(lambda _context, builder, _signature, args: getattr(builder, name)(*args))


for _symbol, _name in [
    (operator.and_, "and_"),
    (operator.or_, "or_"),
    (operator.xor, "xor"),
    (operator.add, "add"),
    (operator.lshift, "shl"),
    (operator.rshift, "lshr"),
]:
    _define_operator(_symbol, _name)


def parsed(signature: str, examples: dict[str, Any]) -> Any:
    return eval(signature, {}, _NAMES | {name: typeof(example) for name, example in examples.items()})


def has_feature(name: str) -> bool:
    return f"+{name}" in target.codegen().magic_tuple()[2].split(",")


def new_library(name: str) -> Any:
    """One that stays LLVM code. Numba would optimise each helper, and make machine code of it, at every level."""
    library = target.codegen().create_library(name)
    library._optimize_final_module = lambda: None
    library._finalize_final_module = lambda: setattr(library, "_finalized", True)
    return library


@functools.cache
def lowered(function: Callable[..., Any], arguments: tuple[Any, ...], result: Any = None) -> Any:
    flags = cpu_target.options.parse_as_flags(compiler.Flags(), _OPTIONS)
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    library = new_library(function.__qualname__)
    return compiler.compile_extra(cpu_target.typing_context, target, function, arguments, result, flags, {}, library)


@dataclass(frozen=True)
class Array:
    """An array as the operand of an instruction."""

    builder: Any
    kind: Any
    value: Any

    def at(self, index: list[Any], element: Any, span: int | None = None) -> Any:
        """The address of an element, from where `span` of them, or a vector, must lie within the last axis."""
        builder, array = self.builder, target.make_array(self.kind)(target, self.builder, self.value)
        if config.BOUNDSCHECK:
            last = builder.add(index[-1], WORD((span or 64 * LANES // self.kind.dtype.bitwidth) - 1))
            shape = cgutils.unpack_tuple(builder, array.shape)
            for position, extent in [*zip(index, shape, strict=True), (last, shape[-1])]:
                cgutils.do_boundscheck(target, builder, position, extent)
        return builder.bitcast(cgutils.get_item_pointer(target, builder, self.kind, array, index), element.as_pointer())


@functools.cache
def _instruction_type(signature: str, given: tuple[Any, ...]) -> Any:
    stated = eval(signature, {}, _NAMES | {"array": types.Phantom("array"), "index": types.Phantom("index")})
    operands: list[Any] = []
    for kind, actual in zip(stated.args, given, strict=True):
        index = kind.name == "index" and types.UniTuple(types.int64, operands[-1].ndim)
        operands.append(actual if kind.name == "array" else index or kind)
    return stated.return_type(*operands)


def _emit(piece: Piece, context: Any, builder: Any, signature: Any, values: Any) -> Any:
    if piece.signature is None:
        compiled = lowered(piece.function, signature.args)
        context.add_linking_libs([compiled.library])
        return context.call_internal(builder, compiled.fndesc, signature, values)
    operands = [
        Array(builder, kind, value)
        if isinstance(kind, types.Array)
        else cgutils.unpack_tuple(builder, value)
        if isinstance(kind, types.BaseTuple)
        else value
        for kind, value in zip(signature.args, values, strict=True)
    ]
    result = piece.function(builder, *operands)
    return context.make_tuple(builder, signature.return_type, result) if isinstance(result, list) else result


@functools.cache
def type_of(piece: Piece) -> Any:
    class Template(AbstractTemplate):
        key = piece

        def generic(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
            given = tuple(map(types.unliteral, arguments))  # or a helper would be compiled anew for each constant
            if keywords:
                return None
            if piece.signature is None:
                return lowered(piece.function, given).signature
            return _instruction_type(piece.signature, given)

    lower_builtin(piece, types.VarArg(types.Any))(functools.partial(_emit, piece))
    return types.Function(Template)
