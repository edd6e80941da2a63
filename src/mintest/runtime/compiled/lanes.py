"""Eight 64-bit words at a time, for kernels.

The operations are generic LLVM vector code, which every processor runs: with AVX-512 most are one instruction.
Only `store_selected` has a version for each kind. A selection is an integer with one bit for each lane.
Loads and stores honour NUMBA_BOUNDSCHECK.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from .vector_code import (
    INDEX,
    VECTOR,
    WORD,
    binary,
    call,
    has_feature,
    index_type,
    lanes_type,
    pointer,
    repeated,
    shuffled,
    unary,
)
from .vector_code import LANES as LANES

_QUARTERS = ir.VectorType(ir.IntType(16), 32)
_SELECTION = ir.VectorType(ir.IntType(1), LANES)


def _selection(builder: Any, integer: Any) -> Any:
    return builder.bitcast(builder.trunc(integer, ir.IntType(LANES)), _SELECTION)


def _zero_lanes(builder: Any, vector: Any) -> Any:
    return builder.zext(builder.bitcast(builder.icmp_unsigned("==", vector, VECTOR(None)), ir.IntType(LANES)), WORD)


def _reduction(name: str, result: Any) -> Any:
    return unary(result, lambda builder, vector: call(builder, f"llvm.vector.reduce.{name}.v8i64", WORD, vector))


splat = unary(lanes_type, repeated, types.uint64)
zero_lanes = unary(types.int64, _zero_lanes)
popcounts = unary(lanes_type, lambda builder, vector: call(builder, "llvm.ctpop.v8i64", VECTOR, vector))
numbered_from = unary(
    lanes_type, lambda builder, start: builder.add(repeated(builder, start), VECTOR(list(range(LANES)))), types.int64
)
least = _reduction("umin", types.int64)
total = _reduction("add", types.int64)
common = _reduction("and", types.uint64)
minimum = binary(lambda builder, left, right: call(builder, "llvm.umin.v8i64", VECTOR, left, right))
without = binary(lambda builder, left, right: builder.and_(left, builder.not_(right)))


def _overload_operator(symbol: Any, instruction: str) -> None:
    implementation = binary(lambda builder, left, right: getattr(builder, instruction)(left, right))

    @overload(symbol, inline="always")
    def _(left, right):  # type: ignore[no-untyped-def]  # Numba compares this signature with the lambda's
        return (lambda left, right: implementation(left, right)) if left == right == lanes_type else None


for _symbol, _instruction in [
    (operator.and_, "and_"),
    (operator.or_, "or_"),
    (operator.xor, "xor"),
    (operator.add, "add"),
    (operator.lshift, "shl"),
    (operator.rshift, "lshr"),
]:
    _overload_operator(_symbol, _instruction)


@intrinsic
def where(_typing: Any, _selected: Any, _then: Any, _otherwise: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.select(_selection(builder, args[0]), args[1], args[2])

    return lanes_type(types.int64, lanes_type, lanes_type), emit


@intrinsic
def load(_typing: Any, array: Any, _index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(pointer(context, builder, signature, args, VECTOR), align=8)

    return lanes_type(array, index_type(array)), emit


@intrinsic
def store(_typing: Any, array: Any, _index: Any, _vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], pointer(context, builder, signature, args, VECTOR), align=8)

    return types.void(array, index_type(array), lanes_type), emit


def _store_by_table(builder: Any, target: Any, vector: Any, selected: Any) -> None:
    """AVX2 moves four lanes at a time, in an order that is looked up."""
    order = ir.VectorType(INDEX, 8)
    orders = [sorted(range(8), key=lambda part: not chosen >> part // 2 & 1) for chosen in range(16)]
    table = cgutils.global_constant(
        builder, builder.module.get_unique_name("orders"), ir.ArrayType(order, 16)([order(each) for each in orders])
    )
    for start in (0, 4):
        four = builder.bitcast(shuffled(builder, vector, vector, list(range(start, start + 4))), order)
        chosen = builder.and_(builder.lshr(selected, WORD(start)), WORD(15))
        moved = call(builder, "llvm.x86.avx2.permd", order, four, builder.load(builder.gep(table, [WORD(0), chosen])))
        builder.store(moved, builder.bitcast(target, order.as_pointer()), align=8)
        target = builder.gep(target, [builder.ctpop(chosen)])


@intrinsic
def store_selected(_typing: Any, array: Any, _index: Any, _vector: Any, _selected: Any) -> Any:
    """Store the selected lanes side by side. The rest of the eight words may be overwritten."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        target = pointer(context, builder, signature, args, WORD)
        vector, selected = args[2:]
        if has_feature(context, "avx512f"):
            # Compressing in a register is many times faster on AMD than the instruction's store form.
            name = "llvm.x86.avx512.mask.compress.v8i64"
            packed = call(builder, name, VECTOR, vector, vector, _selection(builder, selected))
            builder.store(packed, builder.bitcast(target, VECTOR.as_pointer()), align=8)
        elif has_feature(context, "avx2"):
            _store_by_table(builder, target, vector, selected)
        else:
            for lane in range(LANES):
                builder.store(builder.extract_element(vector, INDEX(lane)), target)
                target = builder.gep(target, [builder.and_(builder.lshr(selected, WORD(lane)), WORD(1))])

    return types.void(array, index_type(array), lanes_type, types.int64), emit


@intrinsic
def add_to_quarters(_typing: Any, _counters: Any, _selected: Any, _amount: Any) -> Any:
    """Take the lanes as 32 two-byte counters, and add to those that the low half of a word selects."""

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        counters = builder.bitcast(args[0], _QUARTERS)
        added = builder.add(counters, repeated(builder, builder.trunc(args[2], _QUARTERS.element), _QUARTERS))
        selected = builder.bitcast(builder.trunc(args[1], INDEX), ir.VectorType(ir.IntType(1), 32))
        return builder.bitcast(builder.select(selected, added, counters), VECTOR)

    return lanes_type(lanes_type, types.uint64, types.int64), emit


@intrinsic
def greatest_quarter(_typing: Any, _counters: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        name = "llvm.vector.reduce.umax.v32i16"
        return builder.zext(call(builder, name, _QUARTERS.element, builder.bitcast(args[0], _QUARTERS)), WORD)

    return types.int64(lanes_type), emit
