"""Eight 64-bit words at a time, for kernels.

The operations are generic LLVM vector code, which every processor runs: with AVX-512 most are one instruction.
Only `store_selected` has a version for each kind. A selection is an integer with one bit for each lane.
Lanes also take `&`, `|`, `^`, `+`, `<<` and `>>`. Loads and stores honour NUMBA_BOUNDSCHECK.
"""

from typing import Any

from llvmlite import ir

from . import instruction
from .vector_code import INDEX, VECTOR, WORD, binary, call, repeated, shuffled, unary
from .vector_code import LANES as LANES

_QUARTERS = ir.VectorType(ir.IntType(16), 32)
_SELECTION = ir.VectorType(ir.IntType(1), LANES)


def _selection(builder: Any, integer: Any) -> Any:
    return builder.bitcast(builder.trunc(integer, ir.IntType(LANES)), _SELECTION)


def _zero_lanes(builder: Any, vector: Any) -> Any:
    return builder.zext(builder.bitcast(builder.icmp_unsigned("==", vector, VECTOR(None)), ir.IntType(LANES)), WORD)


def _reduction(name: str, result: str) -> Any:
    return unary(result, lambda builder, vector: call(builder, f"llvm.vector.reduce.{name}.v8i64", WORD, vector))


splat = unary("Lanes", repeated, "u8")
zero_lanes = unary("i8", _zero_lanes)
popcounts = unary("Lanes", lambda builder, vector: call(builder, "llvm.ctpop.v8i64", VECTOR, vector))
numbered_from = unary(
    "Lanes", lambda builder, start: builder.add(repeated(builder, start), VECTOR(list(range(LANES)))), "i8"
)
least = _reduction("umin", "i8")
total = _reduction("add", "i8")
common = _reduction("and", "u8")
minimum = binary(lambda builder, left, right: call(builder, "llvm.umin.v8i64", VECTOR, left, right))
without = binary(lambda builder, left, right: builder.and_(left, builder.not_(right)))


@instruction("Lanes(i8, Lanes, Lanes)")
def where(builder: Any, selected: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(_selection(builder, selected), then, otherwise)


@instruction("Lanes(array, index)")
def load(builder: Any, array: Any, index: Any) -> Any:
    return builder.load(array.at(index, VECTOR), align=8)


@instruction("void(array, index, Lanes)")
def store(builder: Any, array: Any, index: Any, vector: Any) -> None:
    builder.store(vector, array.at(index, VECTOR), align=8)


def _store_by_table(builder: Any, target: Any, vector: Any, selected: Any) -> None:
    """AVX2 moves four lanes at a time, in an order that is looked up."""
    order = ir.VectorType(INDEX, 8)
    orders = [sorted(range(8), key=lambda part: not chosen >> part // 2 & 1) for chosen in range(16)]
    table = ir.GlobalVariable(builder.module, ir.ArrayType(order, 16), builder.module.get_unique_name("orders"))
    table.linkage, table.global_constant, table.initializer = (
        "internal",
        True,
        table.value_type(list(map(order, orders))),
    )
    for start in (0, 4):
        four = builder.bitcast(shuffled(builder, vector, vector, list(range(start, start + 4))), order)
        chosen = builder.and_(builder.lshr(selected, WORD(start)), WORD(15))
        moved = call(builder, "llvm.x86.avx2.permd", order, four, builder.load(builder.gep(table, [WORD(0), chosen])))
        builder.store(moved, builder.bitcast(target, order.as_pointer()), align=8)
        target = builder.gep(target, [builder.ctpop(chosen)])


@instruction("void(array, index, Lanes, i8)")
def store_selected(builder: Any, array: Any, index: Any, vector: Any, selected: Any) -> None:
    """Store the selected lanes side by side. The rest of the eight words may be overwritten."""
    from .compiler.calls import has_feature

    target = array.at(index, WORD)
    if has_feature("avx512f"):
        # Compressing in a register is many times faster on AMD than the instruction's store form.
        name = "llvm.x86.avx512.mask.compress.v8i64"
        packed = call(builder, name, VECTOR, vector, vector, _selection(builder, selected))
        builder.store(packed, builder.bitcast(target, VECTOR.as_pointer()), align=8)
    elif has_feature("avx2"):
        _store_by_table(builder, target, vector, selected)
    else:
        for lane in range(LANES):
            builder.store(builder.extract_element(vector, INDEX(lane)), target)
            target = builder.gep(target, [builder.and_(builder.lshr(selected, WORD(lane)), WORD(1))])


@instruction("Lanes(Lanes, u8, i8)")
def add_to_quarters(builder: Any, counters: Any, selected: Any, amount: Any) -> Any:
    """Take the lanes as 32 two-byte counters, and add to those that the low half of a word selects."""
    counters = builder.bitcast(counters, _QUARTERS)
    added = builder.add(counters, repeated(builder, builder.trunc(amount, _QUARTERS.element), _QUARTERS))
    selected = builder.bitcast(builder.trunc(selected, INDEX), ir.VectorType(ir.IntType(1), 32))
    return builder.bitcast(builder.select(selected, added, counters), VECTOR)


@instruction("i8(Lanes)")
def greatest_quarter(builder: Any, counters: Any) -> Any:
    name = "llvm.vector.reduce.umax.v32i16"
    return builder.zext(call(builder, name, _QUARTERS.element, builder.bitcast(counters, _QUARTERS)), WORD)
