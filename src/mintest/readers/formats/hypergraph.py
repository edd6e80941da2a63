"""The formats of the PACE challenge. In `p hs VERTICES EDGES`, an edge is a row that must be covered. In the graph of
`p ds VERTICES EDGES` a vertex is such a row, which it and its neighbours cover.
"""

import json
import re
from contextlib import suppress
from itertools import chain

import numpy as np

from ..decoding import lines_of
from ..grid import Grid
from ..layout.names import kept_apart
from ..limits import check_entries
from .source import File

_START = re.compile(r"(?:[ \t]*+(?:c.*+)?\n)*+[ \t]*p[ \t]+([hd]s)\b")
_HEAD = re.compile(r"p\s+[hd]s\s+([0-9]{1,18})\s+([0-9]{1,18})")
_NAME = re.compile(r'c ([0-9]{1,9}) (".*")')
_EDGE = re.compile(r"[0-9]{1,9}+(?:\s++[0-9]{1,9}+)*+")


def recognises(file: File) -> bool:
    return bool(_START.match(file.text))


def read(file: File) -> Grid:
    names, edges, sizes, first = dict[int, str](), list[list[int]](), None, 1
    graph = (start := _START.match(file.text)) is not None and start[1] == "ds"
    for number, line in enumerate(map(str.strip, lines_of(file.text)), 1):
        if named := _NAME.fullmatch(line):  # as `export` writes them
            with suppress(ValueError):
                names[int(named[1])] = json.loads(named[2]).encode("utf-8", "replace").decode()
        elif line[:1] in ("", "c"):
            continue
        elif sizes is None:
            if not (head := _HEAD.fullmatch(line)):
                raise file.error(number, f"expected `p {'ds' if graph else 'hs'} VERTICES EDGES`")
            sizes, first = (int(head[1]), int(head[2])), number
            check_entries(file.source, sizes[not graph], sizes[0], 2 * sizes[1] * graph)
        elif not _EDGE.fullmatch(line) or not 1 <= min(edge := list(map(int, line.split()))) <= max(edge) <= sizes[0]:
            raise file.error(number, f"an edge must list vertices from 1 to {sizes[0]:,}, not {line!r:.40}")
        elif graph and len(edge) != 2:
            raise file.error(number, f"an edge of a graph has two vertices, not {line!r:.40}")
        elif len(edges) == sizes[1]:
            raise file.error(number, f"one edge more than the {sizes[1]:,} that line {first} promises")
        else:
            edges.append(edge)
    if sizes is None or len(edges) < sizes[1]:
        raise file.error(
            first, f"{sizes[1]:,} edges are promised, but {len(edges):,} follow" if sizes else "it is empty"
        )
    titles = [names.get(vertex, str(vertex)) for vertex in range(1, sizes[0] + 1)]
    members = np.fromiter(chain.from_iterable(edges), np.int64) - 1
    if graph:
        each, others = np.arange(sizes[0]), members.reshape(-1, 2)[:, ::-1].ravel()
        places = np.append(each, members), np.append(each, others)
        return Grid.of_cover(file.source, *places, kept_apart(titles), titles, notes=["graph to be dominated"])
    rows, labels = np.repeat(np.arange(len(edges)), list(map(len, edges))), [f"e{at + 1}" for at in range(len(edges))]
    return Grid.of_cover(file.source, rows, members, labels, titles, notes=["hypergraph"])
