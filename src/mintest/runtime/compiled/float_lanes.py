"""Lanes taken as sixteen single-precision numbers. Those that are not negative compare as half words do."""

import math
from typing import Any

from llvmlite import ir

from . import instruction
from .vector_code import INDEX, VECTOR, call, repeated, shuffled, unary

FLOATS = 16
_FLOATS = ir.VectorType(ir.FloatType(), FLOATS)


def _total(builder: Any, vector: Any) -> Any:
    floats = builder.bitcast(vector, _FLOATS)
    for distance in (8, 4, 2, 1):
        floats = builder.fadd(floats, shuffled(builder, floats, floats, [lane ^ distance for lane in range(FLOATS)]))
    return builder.extract_element(floats, INDEX(0))


def _ternary(emit: Any) -> Any:
    def code(builder: Any, *vectors: Any) -> Any:
        return builder.bitcast(emit(builder, *(builder.bitcast(vector, _FLOATS) for vector in vectors)), VECTOR)

    return instruction("Lanes(Lanes, Lanes, Lanes)")(code)


def _quotients(builder: Any, above: Any, below: Any, least: Any) -> Any:
    return builder.select(
        builder.fcmp_ordered(">", below, least), builder.fdiv(above, below), _FLOATS([math.inf] * FLOATS)
    )


splat_float = unary("Lanes", lambda builder, number: builder.bitcast(repeated(builder, number, _FLOATS), VECTOR), "f4")
float_total = unary("f4", _total)
times_plus = _ternary(lambda builder, *floats: call(builder, "llvm.fmuladd.v16f32", _FLOATS, *floats))
quotients_above = _ternary(_quotients)  # the first by the second, and infinity where that is not above the third
