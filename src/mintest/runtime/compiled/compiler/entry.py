"""The function through which Python calls a kernel. Numba's own would need Numba at every start.

It takes a tuple of arguments and a pair of exception types. It checks each array's type, dimensions, order and
writability through Python's buffer protocol, runs the kernel without the GIL, and returns numbers or None.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from ..loading import ENTRY
from ..vector_code import INDEX, WORD, call
from .calls import target

_BYTE, _FLAG, _VOID = ir.IntType(8), ir.IntType(1), ir.VoidType()
_OBJECT = _BYTE.as_pointer()
_BUFFER = ir.LiteralStructType([_OBJECT, _OBJECT, WORD, WORD, INDEX, INDEX, _OBJECT, WORD.as_pointer(), *[_OBJECT] * 3])
_DATA, _DIMENSIONS, _FORMAT, _SHAPE = 0, 5, 6, 7  # the fields of a Py_buffer
_WRITABLE, _WITH_FORMAT, _C_CONTIGUOUS = 0x1, 0x4, 0x38
_WRONG_ARGUMENT, _FAILED_CHECK = range(2)


def _array_reader(module: Any) -> Any:
    """Whether an object is an array of so many dimensions and either format. Writes out its address and shape."""
    kind = ir.FunctionType(_FLAG, [_OBJECT, INDEX, _BYTE, _BYTE, WORD.as_pointer()])
    function = ir.Function(module, kind, "read_array")
    function.attributes.add("noinline")
    (array, dimensions, *letters, out), builder = function.args, ir.IRBuilder(function.append_basic_block())
    view, wanted = builder.alloca(_BUFFER), INDEX(_WRITABLE | _WITH_FORMAT | _C_CONTIGUOUS)
    with builder.if_then(cgutils.is_true(builder, call(builder, "PyObject_GetBuffer", INDEX, array, view, wanted))):
        builder.ret(_FLAG(False))
    fields = cgutils.unpack_tuple(builder, builder.load(view))
    first, second = (builder.load(builder.gep(fields[_FORMAT], [INDEX(at)])) for at in range(2))
    fits = builder.or_(*(builder.icmp_unsigned("==", first, letter) for letter in letters))
    fits = builder.and_(fits, cgutils.is_null(builder, second))
    fits = builder.and_(fits, builder.icmp_unsigned("==", fields[_DIMENSIONS], dimensions))
    with builder.if_then(fits):
        builder.store(builder.ptrtoint(fields[_DATA], WORD), out)
        cgutils.memcpy(builder, builder.gep(out, [INDEX(1)]), fields[_SHAPE], dimensions)
    call(builder, "PyBuffer_Release", _VOID, view)  # the caller's tuple keeps the array alive
    builder.ret(fits)
    return function


class _Entry:
    def __init__(self, module: Any, name: str) -> None:
        self._name, self._read_array = name, _array_reader(module)
        function = ir.Function(module, ir.FunctionType(_OBJECT, [_OBJECT, _OBJECT]), ENTRY)
        (self.arguments, self._errors), self.builder = function.args, ir.IRBuilder(function.append_basic_block())

    def _text(self, text: str) -> Any:
        return target.insert_const_string(self.builder.module, text)

    def _item(self, items: Any, place: int) -> Any:
        return call(self.builder, "PyTuple_GetItem", _OBJECT, items, WORD(place))

    def require(self, condition: Any, error: int, message: str) -> None:
        builder = self.builder
        with builder.if_then(builder.not_(condition), likely=False):
            text = self._text(f"the kernel {self._name} {message}")
            call(builder, "PyErr_SetString", _VOID, self._item(self._errors, error), text)
            builder.ret(_OBJECT(None))

    def _array(self, kind: Any, value: Any) -> tuple[Any, Any]:
        builder, element = self.builder, np.dtype(str(kind.dtype))
        letters = [_BYTE(ord(letter)) for letter in "?bhilqBHILQfd" if np.dtype(letter) == element]
        out = cgutils.alloca_once(builder, WORD, 1 + kind.ndim, zfill=False)
        fits = builder.call(self._read_array, [value, INDEX(kind.ndim), letters[0], letters[-1], out])
        address, *shape = (builder.load(builder.gep(out, [INDEX(at)])) for at in range(1 + kind.ndim))
        strides = [WORD(element.itemsize)]
        for extent in shape[:0:-1]:
            strides.insert(0, builder.mul(strides[0], extent))
        array = target.make_array(kind)(target, builder)
        data = builder.inttoptr(address, array.data.type)
        target.populate_array(array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None)
        return array._getvalue(), fits

    def _number(self, kind: Any, value: Any) -> tuple[Any, Any]:
        builder = self.builder
        name, result = {
            types.int64: ("PyLong_AsLongLong", WORD),
            types.float64: ("PyFloat_AsDouble", ir.DoubleType()),
            types.boolean: ("PyObject_IsTrue", INDEX),
        }[kind]
        number = call(builder, name, result, value)
        fits = cgutils.is_null(builder, call(builder, "PyErr_Occurred", _OBJECT))
        return cgutils.is_true(builder, number) if kind == types.boolean else number, fits

    def items(self, kinds: list[Any], value: Any) -> list[Any]:
        size = call(self.builder, "PyTuple_Size", WORD, value)
        self.require(
            self.builder.icmp_signed("==", size, WORD(len(kinds))), _WRONG_ARGUMENT, f"needs {len(kinds)} items"
        )
        return [self._native(kind, self._item(value, place)) for place, kind in enumerate(kinds)]

    def _native(self, kind: Any, value: Any) -> Any:
        if kind == types.none:
            return target.get_dummy_value()
        if isinstance(kind, types.BaseTuple):
            return target.make_tuple(self.builder, kind, self.items(list(kind), value))
        native, fits = self._array(kind, value) if isinstance(kind, types.Array) else self._number(kind, value)
        self.require(fits, _WRONG_ARGUMENT, f"was not given its {kind}")
        return native

    def give(self, kind: Any, result: Any) -> None:
        builder, module = self.builder, self.builder.module
        if kind == types.boolean:
            builder.ret(call(builder, "PyBool_FromLong", _OBJECT, builder.zext(result, WORD)))
            return
        numbers = (
            [] if kind == types.none else [result] if kind == types.int64 else cgutils.unpack_tuple(builder, result)
        )
        letters = "".join({WORD: "L"}[number.type] for number in numbers)
        make = ir.Function(module, ir.FunctionType(_OBJECT, [_OBJECT], var_arg=True), "Py_BuildValue")
        builder.ret(builder.call(make, [self._text(letters), *numbers]))


def entry_module(compiled: Any) -> Any:
    module, signature = target.create_module(ENTRY), compiled.signature
    entry = _Entry(module, compiled.fndesc.qualname)
    builder, values = entry.builder, entry.items(signature.args, entry.arguments)
    thread = call(builder, "PyEval_SaveThread", _OBJECT)
    status, result = target.call_internal_no_propagate(builder, compiled.fndesc, signature, values)
    call(builder, "PyEval_RestoreThread", _VOID, thread)
    entry.require(status.is_ok, _FAILED_CHECK, "failed a check of bounds or shapes")
    entry.give(signature.return_type, result)
    return module
