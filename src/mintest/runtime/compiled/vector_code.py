"""What the vector operations are built from: Numba's type for eight words, and pieces of LLVM code."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

LANES = 8

WORD = ir.IntType(64)
INDEX = ir.IntType(32)
VECTOR = ir.VectorType(WORD, LANES)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


lanes_type = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, front_type: Any) -> None:
        super().__init__(manager, front_type, VECTOR)


def call(builder: Any, name: str, result: Any, *args: Any) -> Any:
    kind = ir.FunctionType(result, [arg.type for arg in args])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)


def pointer(context: Any, builder: Any, signature: Any, args: Any, element: Any, span: int | None = None) -> Any:
    """The address of `args[0][args[1]]`, from where `span` elements, or a vector, must lie within the last axis."""
    array = context.make_array(signature.args[0])(context, builder, args[0])
    index = cgutils.unpack_tuple(builder, args[1])
    if config.BOUNDSCHECK:
        span = span or 64 * LANES // signature.args[0].dtype.bitwidth
        shape = cgutils.unpack_tuple(builder, array.shape)
        for position, extent in [*zip(index, shape, strict=True), (builder.add(index[-1], WORD(span - 1)), shape[-1])]:
            cgutils.do_boundscheck(context, builder, position, extent)
    return builder.bitcast(
        cgutils.get_item_pointer(context, builder, signature.args[0], array, index), element.as_pointer()
    )


def index_type(array: Any) -> Any:
    return types.UniTuple(types.int64, array.ndim)


def unary(result: Any, emit: Callable[[Any, Any], Any], argument: Any = lanes_type) -> Any:
    def typer(_typing: Any, _value: Any) -> Any:
        return result(argument), lambda _context, builder, _signature, args: emit(builder, args[0])

    return intrinsic(typer)


def binary(emit: Callable[[Any, Any, Any], Any]) -> Any:
    def typer(_typing: Any, _left: Any, _right: Any) -> Any:
        return lanes_type(lanes_type, lanes_type), lambda _context, builder, _signature, args: emit(builder, *args)

    return intrinsic(typer)


def repeated(builder: Any, element: Any, kind: Any = VECTOR) -> Any:
    first = builder.insert_element(kind(ir.Undefined), element, INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(INDEX, kind.count)(None))


def shuffled(builder: Any, first: Any, second: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(INDEX, len(order))(order))


def has_feature(context: Any, name: str) -> bool:
    return f"+{name}" in context.codegen().magic_tuple()[2].split(",")
