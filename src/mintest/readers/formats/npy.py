"""NumPy's file of one array."""

import io

import numpy as np

from ...model.errors import InputError
from ..grid import Grid
from ..limits import check_size
from .arrays import read_array
from .source import File


def recognises(file: File) -> bool:
    return file.content.head.startswith(b"\x93NUMPY")


def read(file: File) -> Grid:
    try:
        head = io.BytesIO(file.content.head)
        read_header = (
            np.lib.format.read_array_header_1_0
            if np.lib.format.read_magic(head) == (1, 0)
            else np.lib.format.read_array_header_2_0
        )
        rows, columns, *_ = *read_header(head)[0], 1, 1
        check_size(file.source, rows, columns)
        array = np.load(io.BytesIO(file.content.read()), allow_pickle=False)
    except InputError:
        raise
    except Exception:  # NumPy's header parser raises many kinds
        raise InputError(f"{file.source}: not a readable .npy array; it is damaged, or holds Python objects") from None
    return read_array(file.source, array[file.options.get("skip_rows") :] if array.ndim else array)
