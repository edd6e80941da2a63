"""Lanes taken as sixteen half words. AVX2 has a minimum for those, and none for whole words."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from .vector_code import (
    INDEX,
    VECTOR,
    WORD,
    binary,
    call,
    index_type,
    lanes_type,
    pointer,
    repeated,
    shuffled,
    unary,
)

_HALVES = ir.VectorType(INDEX, 16)


def _least(builder: Any, *operands: Any) -> Any:
    operands = tuple(builder.bitcast(each, _HALVES) for each in operands)
    return builder.bitcast(call(builder, "llvm.umin.v16i32", _HALVES, *operands), VECTOR)


def _zeros(builder: Any, vector: Any) -> Any:
    zero = builder.icmp_unsigned("==", builder.bitcast(vector, _HALVES), _HALVES(None))
    return builder.zext(builder.bitcast(zero, ir.IntType(16)), WORD)


least_halves = binary(_least)
least_half = unary(
    lanes_type,
    lambda builder, vector: builder.bitcast(
        repeated(
            builder, call(builder, "llvm.vector.reduce.umin.v16i32", INDEX, builder.bitcast(vector, _HALVES)), _HALVES
        ),
        VECTOR,
    ),
)  # in every place
zero_halves = unary(types.uint64, _zeros)


@intrinsic
def halves(_typing: Any, _first: Any, _second: Any) -> Any:
    """The first halves of sixteen words, and their second halves."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        first, second = (builder.bitcast(each, _HALVES) for each in args)
        parts = [
            builder.bitcast(shuffled(builder, first, second, list(range(half, 32, 2))), VECTOR) for half in range(2)
        ]
        return context.make_tuple(builder, signature.return_type, parts)

    return types.UniTuple(lanes_type, 2)(lanes_type, lanes_type), emit


@intrinsic
def splat_half(_typing: Any, array: Any, _index: Any, _half: Any) -> Any:
    """One half of a word of the array, sixteen times."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        half = builder.load(builder.gep(pointer(context, builder, signature, args, INDEX, 1), [args[2]]))
        return builder.bitcast(repeated(builder, half, _HALVES), VECTOR)

    return lanes_type(array, index_type(array), types.int64), emit
