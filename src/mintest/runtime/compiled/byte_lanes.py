"""Lanes taken as 64 bytes. A selection is a word with one bit for each."""

from typing import Any

from llvmlite import ir

from . import instruction
from .vector_code import FALSE, VECTOR, WORD, binary, call, repeated, shuffled, unary

_BYTE = ir.IntType(8)
_BYTES = ir.VectorType(_BYTE, 64)
_SELECTION = ir.VectorType(ir.IntType(1), 64)
_BLOCK = ir.VectorType(_BYTE, 16)  # a shuffle within these is one instruction on every processor


def _bytewise(name: str) -> Any:
    def emit(builder: Any, *operands: Any) -> Any:
        return builder.bitcast(getattr(builder, name)(*(builder.bitcast(each, _BYTES) for each in operands)), VECTOR)

    return binary(emit)


def _filled(builder: Any, selection: Any) -> Any:
    return builder.bitcast(builder.sext(selection, _BYTES), VECTOR)


add_bytes, subtract_bytes = _bytewise("add"), _bytewise("sub")
spread = unary("Lanes", lambda builder, word: _filled(builder, builder.bitcast(word, _SELECTION)), "u8")
top_bits = unary(
    "u8",
    lambda builder, vector: builder.bitcast(
        builder.icmp_signed("<", builder.bitcast(vector, _BYTES), _BYTES(None)), WORD
    ),
)


@instruction("Lanes(Lanes, i8)")
def bytes_with(builder: Any, vector: Any, place: Any) -> Any:
    """All ones in the bytes that have this bit, and zeros in the others."""
    bit = repeated(builder, builder.trunc(builder.shl(WORD(1), place), _BYTE), _BYTES)
    return _filled(builder, builder.icmp_unsigned("==", builder.and_(builder.bitcast(vector, _BYTES), bit), bit))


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


@instruction("void(array, index, array, index)")
def stripe(builder: Any, source: Any, index: Any, target: Any, place: Any) -> None:
    """Copy 64 words so that their lowest bytes come first, then all their second bytes, and so on."""
    blocks, out = source.at(index, _BLOCK, 64), target.at(place, _BYTES, 64)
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


@instruction("i8(UniTuple(Lanes, 2), UniTuple(u8, 2))")
def least_byte(builder: Any, counters: Any, selected: Any) -> Any:
    """The position of the first smallest of 128 bytes, among those that two words select. The others must be 255."""
    counters = [builder.bitcast(half, _BYTES) for half in counters]
    smaller = call(builder, "llvm.umin.v64i8", _BYTES, *counters)
    smallest = repeated(builder, call(builder, "llvm.vector.reduce.umin.v64i8", _BYTE, smaller), _BYTES)
    low, high = (
        builder.cttz(builder.and_(builder.bitcast(builder.icmp_unsigned("==", half, smallest), WORD), word), FALSE)
        for half, word in zip(counters, selected, strict=True)
    )
    return builder.add(low, builder.mul(builder.lshr(low, WORD(6)), high))  # `low` is 64 if none is in its half
