"""Eight 64-bit words at a time, for kernels.

The operations are generic LLVM vector code, which every processor runs: with AVX-512 most are one instruction.
Only `store_selected` needs two versions. A selection is an integer with one bit for each lane.
Loads and stores honour NUMBA_BOUNDSCHECK.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

LANES = 8

_WORD = ir.IntType(64)
_INDEX = ir.IntType(32)
_VECTOR = ir.VectorType(_WORD, LANES)
_HALVES = ir.VectorType(ir.IntType(16), 32)
_FLOATS = ir.VectorType(ir.DoubleType(), LANES)
_SELECTION = ir.VectorType(ir.IntType(1), LANES)
_BYTE = ir.IntType(8)
_BYTES = ir.VectorType(_BYTE, 64)
_BYTE_SELECTION = ir.VectorType(ir.IntType(1), 64)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_lanes = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, front_type: Any) -> None:
        super().__init__(manager, front_type, _VECTOR)


def _call(builder: Any, name: str, result: Any, *args: Any) -> Any:
    kind = ir.FunctionType(result, [arg.type for arg in args])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)


def _pointer(context: Any, builder: Any, signature: Any, args: Any, element: Any, span: int = LANES) -> Any:
    """The address of `args[0][args[1]]`, from where `span` words must lie within the last axis."""
    array = context.make_array(signature.args[0])(context, builder, args[0])
    index = cgutils.unpack_tuple(builder, args[1])
    if config.BOUNDSCHECK:
        shape = cgutils.unpack_tuple(builder, array.shape)
        for position, extent in [*zip(index, shape, strict=True), (builder.add(index[-1], _WORD(span - 1)), shape[-1])]:
            cgutils.do_boundscheck(context, builder, position, extent)
    return builder.bitcast(
        cgutils.get_item_pointer(context, builder, signature.args[0], array, index), element.as_pointer()
    )


def _index_type(array: Any) -> Any:
    return types.UniTuple(types.int64, array.ndim)


def _selection(builder: Any, integer: Any) -> Any:
    return builder.bitcast(builder.trunc(integer, ir.IntType(LANES)), _SELECTION)


def _unary(result: Any, emit: Callable[[Any, Any], Any], argument: Any = _lanes) -> Any:
    def typer(_typing: Any, _value: Any) -> Any:
        return result(argument), lambda _context, builder, _signature, args: emit(builder, args[0])

    return intrinsic(typer)


def _binary(emit: Callable[[Any, Any, Any], Any]) -> Any:
    def typer(_typing: Any, _left: Any, _right: Any) -> Any:
        return _lanes(_lanes, _lanes), lambda _context, builder, _signature, args: emit(builder, *args)

    return intrinsic(typer)


def _splat(builder: Any, element: Any, kind: Any = _VECTOR) -> Any:
    first = builder.insert_element(kind(ir.Undefined), element, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, kind.count)(None))


def _zero_lanes(builder: Any, vector: Any) -> Any:
    return builder.zext(builder.bitcast(builder.icmp_unsigned("==", vector, _VECTOR(None)), ir.IntType(LANES)), _WORD)


def _reduction(name: str, result: Any) -> Any:
    return _unary(result, lambda builder, vector: _call(builder, f"llvm.vector.reduce.{name}.v8i64", _WORD, vector))


splat = _unary(_lanes, _splat, types.uint64)
zero_lanes = _unary(types.int64, _zero_lanes)
popcounts = _unary(_lanes, lambda builder, vector: _call(builder, "llvm.ctpop.v8i64", _VECTOR, vector))
numbered_from = _unary(
    _lanes, lambda builder, start: builder.add(_splat(builder, start), _VECTOR(list(range(LANES)))), types.int64
)
least = _reduction("umin", types.int64)
total = _reduction("add", types.int64)
common = _reduction("and", types.uint64)
minimum = _binary(lambda builder, left, right: _call(builder, "llvm.umin.v8i64", _VECTOR, left, right))
without = _binary(lambda builder, left, right: builder.and_(left, builder.not_(right)))


# The same lanes, taken as eight floating-point numbers.
splat_float = _unary(_lanes, lambda builder, number: _splat(builder, builder.bitcast(number, _WORD)), types.float64)


@intrinsic
def times_plus(_typing: Any, _left: Any, _right: Any, _added: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        floats = [builder.bitcast(vector, _FLOATS) for vector in args]
        return builder.bitcast(_call(builder, "llvm.fmuladd.v8f64", _FLOATS, *floats), _VECTOR)

    return _lanes(_lanes, _lanes, _lanes), emit


@intrinsic
def float_total(_typing: Any, _vector: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        floats = builder.bitcast(args[0], _FLOATS)
        for distance in (4, 2, 1):
            order = ir.VectorType(_INDEX, LANES)([lane ^ distance for lane in range(LANES)])
            floats = builder.fadd(floats, builder.shuffle_vector(floats, floats, order))
        return builder.extract_element(floats, _INDEX(0))

    return types.float64(_lanes), emit


def _overload_operator(symbol: Any, instruction: str) -> None:
    implementation = _binary(lambda builder, left, right: getattr(builder, instruction)(left, right))

    @overload(symbol, inline="always")
    def _(left, right):  # type: ignore[no-untyped-def]  # Numba compares this signature with the lambda's
        return (lambda left, right: implementation(left, right)) if left == right == _lanes else None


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

    return _lanes(types.int64, _lanes, _lanes), emit


@intrinsic
def load(_typing: Any, array: Any, _index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_pointer(context, builder, signature, args, _VECTOR), align=8)

    return _lanes(array, _index_type(array)), emit


@intrinsic
def store(_typing: Any, array: Any, _index: Any, _vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _pointer(context, builder, signature, args, _VECTOR), align=8)

    return types.void(array, _index_type(array), _lanes), emit


@intrinsic
def store_selected(_typing: Any, array: Any, _index: Any, _vector: Any, _selected: Any) -> Any:
    """Store the selected lanes side by side. The rest of the eight words may be overwritten."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        target = _pointer(context, builder, signature, args, _WORD)
        vector, selected = args[2:]
        if "+avx512f" in context.codegen().magic_tuple()[2].split(","):
            # Compressing in a register is many times faster on AMD than the instruction's store form.
            name = "llvm.x86.avx512.mask.compress.v8i64"
            packed = _call(builder, name, _VECTOR, vector, vector, _selection(builder, selected))
            builder.store(packed, builder.bitcast(target, _VECTOR.as_pointer()), align=8)
            return
        for lane in range(LANES):
            builder.store(builder.extract_element(vector, _INDEX(lane)), target)
            target = builder.gep(target, [builder.and_(builder.lshr(selected, _WORD(lane)), _WORD(1))])

    return types.void(array, _index_type(array), _lanes, types.int64), emit


@intrinsic
def transpose(_typing: Any, source: Any, _index: Any, target: Any, _start: Any) -> Any:
    """Transpose the 64 x 64 bit matrix at `source[index]` into `target[start]`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        matrix = builder.load(_pointer(context, builder, signature, args, ir.VectorType(_BYTE, 512), 64), align=8)
        out = _pointer(context, builder, types.void(*signature.args[2:]), args[2:], _WORD, 64)
        for byte in range(8):
            stripe = builder.shuffle_vector(matrix, matrix, ir.VectorType(_INDEX, 64)(list(range(byte, 512, 8))))
            for place in range(8):
                marked = builder.icmp_unsigned("!=", builder.and_(stripe, _BYTES([1 << place] * 64)), _BYTES(None))
                builder.store(builder.bitcast(marked, _WORD), builder.gep(out, [_WORD(8 * byte + place)]))

    return types.void(source, _index_type(source), target, _index_type(target)), emit


@intrinsic
def add_to_bytes(_typing: Any, _counters: Any, _selected: Any, _amount: Any) -> Any:
    """Take the lanes as 64 one-byte counters, and add to those that a word selects."""

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        counters = builder.bitcast(args[0], _BYTES)
        added = builder.add(counters, _splat(builder, builder.trunc(args[2], _BYTE), _BYTES))
        return builder.bitcast(builder.select(builder.bitcast(args[1], _BYTE_SELECTION), added, counters), _VECTOR)

    return _lanes(_lanes, types.uint64, types.int64), emit


@intrinsic
def add_to_halves(_typing: Any, _counters: Any, _selected: Any, _amount: Any) -> Any:
    """Take the lanes as 32 two-byte counters, and add to those that the low half of a word selects."""

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        counters = builder.bitcast(args[0], _HALVES)
        added = builder.add(counters, _splat(builder, builder.trunc(args[2], _HALVES.element), _HALVES))
        selected = builder.bitcast(builder.trunc(args[1], _INDEX), ir.VectorType(ir.IntType(1), 32))
        return builder.bitcast(builder.select(selected, added, counters), _VECTOR)

    return _lanes(_lanes, types.uint64, types.int64), emit


@intrinsic
def greatest_half(_typing: Any, _counters: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        name = "llvm.vector.reduce.umax.v32i16"
        return builder.zext(_call(builder, name, _HALVES.element, builder.bitcast(args[0], _HALVES)), _WORD)

    return types.int64(_lanes), emit


@intrinsic
def least_byte(_typing: Any, _counters: Any, _selected: Any) -> Any:
    """The position of the first smallest of 128 one-byte counters, among those that two words select."""

    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        counters, selected = (cgutils.unpack_tuple(builder, pair) for pair in args)
        masked = [
            builder.select(builder.bitcast(word, _BYTE_SELECTION), builder.bitcast(half, _BYTES), _BYTES([255] * 64))
            for half, word in zip(counters, selected, strict=True)
        ]
        smaller = _call(builder, "llvm.umin.v64i8", _BYTES, *masked)
        smallest = _splat(builder, _call(builder, "llvm.vector.reduce.umin.v64i8", _BYTE, smaller), _BYTES)
        low, high = (
            builder.cttz(
                builder.and_(builder.bitcast(builder.icmp_unsigned("==", half, smallest), _WORD), word),
                context.get_constant(types.boolean, False),
            )
            for half, word in zip(masked, selected, strict=True)
        )
        return builder.add(low, builder.mul(builder.lshr(low, _WORD(6)), high))  # `low` is 64 if none is in its half

    return types.int64(types.UniTuple(_lanes, 2), types.UniTuple(types.uint64, 2)), emit
