"""Pieces of LLVM code that the instructions are built from."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir

from .pieces import instruction

LANES = 8

WORD = ir.IntType(64)
INDEX = ir.IntType(32)
VECTOR = ir.VectorType(WORD, LANES)
FALSE = ir.IntType(1)(False)


def call(builder: Any, name: str, result: Any, *args: Any) -> Any:
    kind, module = ir.FunctionType(result, [arg.type for arg in args]), builder.module
    return builder.call(module.globals.get(name) or ir.Function(module, kind, name), args)


def unary(result: str, emit: Callable[[Any, Any], Any], argument: str = "Lanes") -> Any:
    return instruction(f"{result}({argument})")(emit)


binary = instruction("Lanes(Lanes, Lanes)")


def repeated(builder: Any, element: Any, kind: Any = VECTOR) -> Any:
    first = builder.insert_element(kind(ir.Undefined), element, INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(INDEX, kind.count)(None))


def shuffled(builder: Any, first: Any, second: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(INDEX, len(order))(order))
