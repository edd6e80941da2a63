"""Lanes taken as 64 bytes. A selection is a word with one bit for each."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .vector_code import (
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

_BYTE = ir.IntType(8)
_BYTES = ir.VectorType(_BYTE, 64)
_SELECTION = ir.VectorType(ir.IntType(1), 64)
_BLOCK = ir.VectorType(_BYTE, 16)  # a shuffle within these is one instruction on every processor


def _bytewise(instruction: str) -> Any:
    def emit(builder: Any, *operands: Any) -> Any:
        return builder.bitcast(
            getattr(builder, instruction)(*(builder.bitcast(each, _BYTES) for each in operands)), VECTOR
        )

    return binary(emit)


def _filled(builder: Any, selection: Any) -> Any:
    return builder.bitcast(builder.sext(selection, _BYTES), VECTOR)


add_bytes, subtract_bytes = _bytewise("add"), _bytewise("sub")
spread = unary(lanes_type, lambda builder, word: _filled(builder, builder.bitcast(word, _SELECTION)), types.uint64)
top_bits = unary(
    types.uint64,
    lambda builder, vector: builder.bitcast(
        builder.icmp_signed("<", builder.bitcast(vector, _BYTES), _BYTES(None)), WORD
    ),
)


@intrinsic
def bytes_with(_typing: Any, _vector: Any, _place: Any) -> Any:
    """All ones in the bytes that have this bit, and zeros in the others."""

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        bit = repeated(builder, builder.trunc(builder.shl(WORD(1), args[1]), _BYTE), _BYTES)
        return _filled(builder, builder.icmp_unsigned("==", builder.and_(builder.bitcast(args[0], _BYTES), bit), bit))

    return lanes_type(lanes_type, types.int64), emit


def _joined(builder: Any, first: Any, second: Any) -> Any:
    return shuffled(builder, first, second, list(range(2 * first.type.count)))


def _zipped(builder: Any, first: Any, second: Any, run: int, half: int) -> Any:
    """Runs of so many bytes from each in turn, out of one half of every block."""
    order = [
        block + 8 * half + start + 64 * source + byte
        for block in range(0, 64, 16)
        for start in range(0, 8, run)
        for source in range(2)
        for byte in range(run)
    ]
    return shuffled(builder, first, second, order)


@intrinsic
def stripe(_typing: Any, source: Any, _index: Any, target: Any, _start: Any) -> Any:
    """Copy 64 words so that their lowest bytes come first, then all their second bytes, and so on."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        blocks = pointer(context, builder, signature, args, _BLOCK, 64)
        out = pointer(context, builder, types.void(*signature.args[2:]), args[2:], _BYTES, 64)
        paired, vectors = [at & -16 | at % 16 >> 1 | at % 2 << 3 for at in range(64)], []
        for row in range(8):
            four = [builder.load(builder.gep(blocks, [WORD(row + 8 * at)]), align=8) for at in range(4)]
            vector = _joined(builder, _joined(builder, *four[:2]), _joined(builder, *four[2:]))
            vectors.append(shuffled(builder, vector, vector, paired))
        for step in (1, 2, 4):
            vectors = [
                _zipped(builder, vectors[start + at], vectors[start + at + step], 2 * step, half)
                for start in range(0, 8, 2 * step)
                for at in range(step)
                for half in range(2)
            ]
        for row, vector in enumerate(vectors):
            builder.store(vector, builder.gep(out, [WORD(row)]), align=8)

    return types.void(source, index_type(source), target, index_type(target)), emit


@intrinsic
def least_byte(_typing: Any, _counters: Any, _selected: Any) -> Any:
    """The position of the first smallest of 128 bytes, among those that two words select. The others must be 255."""

    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        counters, selected = (cgutils.unpack_tuple(builder, pair) for pair in args)
        counters = [builder.bitcast(half, _BYTES) for half in counters]
        smaller = call(builder, "llvm.umin.v64i8", _BYTES, *counters)
        smallest = repeated(builder, call(builder, "llvm.vector.reduce.umin.v64i8", _BYTE, smaller), _BYTES)
        low, high = (
            builder.cttz(
                builder.and_(builder.bitcast(builder.icmp_unsigned("==", half, smallest), WORD), word),
                context.get_constant(types.boolean, False),
            )
            for half, word in zip(counters, selected, strict=True)
        )
        return builder.add(low, builder.mul(builder.lshr(low, WORD(6)), high))  # `low` is 64 if none is in its half

    return types.int64(types.UniTuple(lanes_type, 2), types.UniTuple(types.uint64, 2)), emit
