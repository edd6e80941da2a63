"""Lanes taken as sixteen half words. AVX2 has a minimum for those, and none for whole words."""

from typing import Any

from llvmlite import ir

from . import instruction
from .vector_code import INDEX, VECTOR, WORD, binary, call, repeated, shuffled, unary

_HALVES = ir.VectorType(INDEX, 16)


def _least(builder: Any, *operands: Any) -> Any:
    operands = tuple(builder.bitcast(each, _HALVES) for each in operands)
    return builder.bitcast(call(builder, "llvm.umin.v16i32", _HALVES, *operands), VECTOR)


def _zeros(builder: Any, vector: Any) -> Any:
    zero = builder.icmp_unsigned("==", builder.bitcast(vector, _HALVES), _HALVES(None))
    return builder.zext(builder.bitcast(zero, ir.IntType(16)), WORD)


least_halves = binary(_least)
least_half = unary(
    "Lanes",
    lambda builder, vector: builder.bitcast(
        repeated(
            builder, call(builder, "llvm.vector.reduce.umin.v16i32", INDEX, builder.bitcast(vector, _HALVES)), _HALVES
        ),
        VECTOR,
    ),
)  # in every place
zero_halves = unary("u8", _zeros)


@instruction("UniTuple(Lanes, 2)(Lanes, Lanes)")
def halves(builder: Any, *vectors: Any) -> Any:
    """The first halves of sixteen words, and their second halves."""
    first, second = (builder.bitcast(each, _HALVES) for each in vectors)
    return [builder.bitcast(shuffled(builder, first, second, list(range(half, 32, 2))), VECTOR) for half in range(2)]


@instruction("Lanes(array, index, i8)")
def splat_half(builder: Any, array: Any, index: Any, half: Any) -> Any:
    """One half of a word of the array, sixteen times."""
    value = builder.load(builder.gep(array.at(index, INDEX, 1), [half]))
    return builder.bitcast(repeated(builder, value, _HALVES), VECTOR)
