"""`p hs VERTICES EDGES` and an edge on each line, as in the PACE challenge. An edge is a row that must be covered."""

import json
import re
from contextlib import suppress
from itertools import chain

import numpy as np

from ..decoding import lines_of
from ..grid import Grid
from ..limits import check_entries
from .source import File

_START = re.compile(r"(?:[ \t]*+(?:c(?:[ \t].*+)?)?\n)*+[ \t]*p[ \t]+hs\b")
_HEAD = re.compile(r"p\s+hs\s+([0-9]{1,18})\s+([0-9]{1,18})")
_NAME = re.compile(r'c ([0-9]{1,9}) (".*")')
_EDGE = re.compile(r"[0-9]{1,9}+(?:\s++[0-9]{1,9}+)*+")


def recognises(file: File) -> bool:
    return bool(_START.match(file.text))


def read(file: File) -> Grid:
    names, edges, sizes, first = dict[int, str](), list[list[int]](), None, 1
    for number, line in enumerate(map(str.strip, lines_of(file.text)), 1):
        if named := _NAME.fullmatch(line):  # as `export` writes them
            with suppress(ValueError):
                names[int(named[1])] = json.loads(named[2]).encode("utf-8", "replace").decode()
        elif line.split()[:1] in ([], ["c"]):
            continue
        elif sizes is None:
            if not (head := _HEAD.fullmatch(line)):
                raise file.error(number, "expected `p hs VERTICES EDGES`")
            sizes, first = (int(head[1]), int(head[2])), number
            check_entries(file.source, sizes[1], sizes[0], 0)
        elif not _EDGE.fullmatch(line) or not 1 <= min(edge := list(map(int, line.split()))) <= max(edge) <= sizes[0]:
            raise file.error(number, f"an edge must list vertices from 1 to {sizes[0]:,}, not {line!r:.40}")
        elif len(edges) == sizes[1]:
            raise file.error(number, f"one edge more than the {sizes[1]:,} that line {first} promises")
        else:
            edges.append(edge)
    if sizes is None or len(edges) < sizes[1]:
        raise file.error(
            first, f"{sizes[1]:,} edges are promised, but {len(edges):,} follow" if sizes else "it is empty"
        )
    rows, columns = np.repeat(np.arange(len(edges)), list(map(len, edges))), np.fromiter(chain(*edges), np.int64) - 1
    labels = [f"e{edge}" for edge in range(1, len(edges) + 1)]
    titles = [names.get(vertex, str(vertex)) for vertex in range(1, sizes[0] + 1)]
    return Grid.of_cover(file.source, rows, columns, labels, titles, notes=["hypergraph"])
