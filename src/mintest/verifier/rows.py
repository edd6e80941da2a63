"""What is checked on the table's rows: that listed sets are tests, and that a crowd is one.

The plain check puts every set to every required pair. Each speed trick skips only what is known to pass:

1. Repeated rows count once, since they need nothing of each other and the same of all others.
2. `_Pairs` sorts the rows by columns that every set holds. It leaves out only pairs that those columns separate, so it
   uses a column only if any two of its codes differ, a group only if each twin does what the first does, and neither
   at a distance, where one separation is not enough.
3. Factors share no column, so the fewest separating columns over all their combinations is the sum of each factor's
   fewest. What a pair lacks is lowered factor by factor, and a pair that lacks nothing is dropped.
4. What all sets of a block share separates a pair at least so often for each, so such a block cannot lower its fewest.
5. A pair is settled if every set of a factor gives it the whole distance. So does any pair with more separating groups.
6. In a cover whose cells are listed, a factor is held only against the rows in which one of its columns shows.
"""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ..model.lists import Lists
from ..model.table import MISSING, Table
from ..runtime.budget import Budget
from ..runtime.compiled import inlined, kernel
from .rejection import Rejected, require
from .search import ZERO, count_bits
from .statement import Flags, Ints, Words, as_flags, as_words

CELLS_AT_ONCE = 1 << 22
BLOCK = 128  # neighbouring tests share many columns, which settle most pairs for all of them
SETTLED = 1024
PAIRS_PER_ROW = 30  # sorting the rows once costs as much as looking at so many pairs for each

Factor = tuple[list[list[int]], Words]  # groups of columns, and sets of those groups


def labels_of(table: Table) -> Ints:
    """Two rows must be told apart if their labels are known and differ."""
    return np.arange(len(table.rows)) if table.classes is None else table.classes


def apart_in(table: Table, first: Ints, second: Ints) -> tuple[Ints, Flags]:
    """Columns outside which none separates any of these pairs, and for each pair those of them that do."""
    columns = table.cells.varying(np.append(first, second))
    return columns, table.cells.separate(first, second, columns if len(columns) < len(table.columns) else None)


def distinct_rows(table: Table) -> Ints:
    rows = np.flatnonzero(labels_of(table) != MISSING)
    if table.cells.listed is not None:
        return rows
    content = np.ascontiguousarray(table.codes[rows]).view(np.uint8)
    if table.classes is not None:
        content = np.hstack([content, table.classes[rows, None].astype(np.int32).view(np.uint8)])
    return rows[np.unique(content.view(f"V{content.shape[1]}").ravel(), return_index=True)[1]]


class _Pairs:
    """The required pairs among some rows, less those that every column of one of the `keys` separates."""

    def __init__(self, table: Table, rows: Ints, keys: list[list[int]]) -> None:
        cells, labels = np.zeros(len(rows), np.int64), labels_of(table)[rows]
        for first, *others in keys if table.cells.listed is None else ():
            if cells.max(initial=0) >> 32:
                cells = np.unique(cells, return_inverse=True)[1]
                if cells.max() + 1 == len(cells):
                    break
            values = table.codes[rows, first].astype(np.int64)
            if all(
                table.partitions(column) and _alike(values, table.codes[rows, column]) for column in (first, *others)
            ):
                cells = cells * (values.max(initial=0) + 1) + values
        order = np.lexsort([labels, cells])
        self._rows, cells, labels = rows[order], cells[order], labels[order]
        runs = np.cumsum(np.diff(cells, prepend=0).astype(bool) | np.diff(labels, prepend=0).astype(bool))
        self._starts = np.searchsorted(runs, runs, "right")  # a row's partners: the later classes of its cell
        self._reached = np.cumsum(np.searchsorted(cells, cells, "right") - self._starts)
        self._before = np.concatenate([[0], self._reached])
        self.count = int(self._before[-1])

    def batches(self, size: int, budget: Budget) -> Iterator[tuple[Ints, Ints]]:
        for start in range(0, self.count, size):
            budget.check()
            number = np.arange(start, min(self.count, start + size))
            first = np.searchsorted(self._reached, number, "right")
            yield self._rows[first], self._rows[self._starts[first] + number - self._before[first]]


def _alike(one: Ints, other: Ints) -> bool:
    """Whether the second column's value tells the first's, so that it separates all that the first does."""
    implied = np.zeros(int(other.max(initial=0)) + 1, np.int64)
    implied[other] = one
    return np.array_equal(implied[other], one)


@inlined
def _holds_one_of(separating: Words, pair: int, settled: Words, count: int) -> bool:
    for at in range(count):
        outside = ZERO
        for word in range(separating.shape[1]):
            outside |= settled[at, word] & ~separating[pair, word]
        if not outside:
            return True
    return False


@kernel("i8(u8[:,::1], u8[:,::1], u8[:,::1], i8[::1], i8, u8[:,::1], i8, i8[::1])")
def _subtract_fewest(
    separating: Words, sets: Words, shared: Words, lacking: Ints, distance: int, settled: Words, count: int, held: Ints
) -> int:
    """Lower what each pair lacks by the fewest of its groups that a set holds. `sets` is stored word by word.

    The `count` settled pairs, of which every set holds enough, stand for their supersets. Returns their new number.
    """
    for pair in range(len(separating)):
        fewest = distance
        for block in range(0 if _holds_one_of(separating, pair, settled, count) else len(shared)):
            sure, start = 0, block * BLOCK
            for word in range(len(sets)):
                sure += count_bits(shared[block, word] & separating[pair, word])
            if sure < fewest:
                size = min(BLOCK, sets.shape[1] - start)
                held[:] = 0
                for word in range(len(sets)):
                    some, groups = sets[word, start:], separating[pair, word]
                    for at in range(size):
                        held[at] += count_bits(some[at] & groups)
                for at in range(size):
                    fewest = min(fewest, held[at])
            if block == len(shared) - 1 and fewest == distance and count < len(settled):
                for word in range(len(sets)):
                    settled[count, word] = separating[pair, word]
                count += 1
        lacking[pair] -= fewest
    return count


class _List:
    """A factor, ready to be held against pairs."""

    def __init__(self, groups: list[list[int]], sets: Words) -> None:
        flags = as_flags(sets, len(groups))
        used = np.flatnonzero(flags.any(axis=0))
        self.groups, sets = [groups[at] for at in used], as_words(flags[:, used])
        self._sets = np.ascontiguousarray(sets.T), np.bitwise_and.reduceat(sets, np.arange(0, len(sets), BLOCK))
        self._settled, self._count = np.empty((min(SETTLED, len(sets) // 8), sets.shape[1]), np.uint64), 0
        self.work = len(used) + sets.size // BLOCK  # for each pair
        self.is_plain = len(sets) == 1 and all(len(group) == 1 for group in self.groups)  # one set, and no twins

    def lacking(self, separating: Flags, lacking: Ints, distance: int) -> Ints:
        order = np.argsort(separating.sum(axis=1, dtype=np.uint16), kind="stable")
        sets, left = as_words(separating[order]), lacking[order]
        self._count = _subtract_fewest(
            sets, *self._sets, left, distance, self._settled, self._count, np.empty(BLOCK, np.int64)
        )
        lacking[order] = left
        return lacking


def _common(factors: list[Factor]) -> list[list[int]]:
    return [groups[at] for groups, sets in factors for at in np.flatnonzero(as_flags(sets, len(groups)).all(axis=0))]


def _by_group(table: Table, first: Ints, second: Ints, groups: list[list[int]]) -> Flags:
    """For each pair, the groups of which every column separates it."""
    apart = table.separates(first, second, [group[0] for group in groups])
    for place in range(1, max(map(len, groups), default=0)):
        longer = [at for at, group in enumerate(groups) if len(group) > place]
        apart[:, longer] &= table.separates(first, second, [groups[at][place] for at in longer])
    return apart


def _lacking_in_cover(
    table: Table, listed: Lists, factors: list[Factor], distance: int, budget: Budget
) -> tuple[Ints, Ints, Ints]:
    """Its pairs are each row with the last, of zeros."""
    lacking = np.append(np.full(len(listed) - 1, distance), 0)
    for each in (_List(*factor) for factor in factors):
        rows = listed.transposed.take(np.array([group[0] for group in each.groups], int)).members
        if each.is_plain:
            np.subtract.at(lacking, rows, 1)
            continue
        rows = np.unique(rows[lacking[rows] > 0])
        for some in np.array_split(rows, 1 + len(rows) * each.work // CELLS_AT_ONCE):
            budget.check()
            separating = _by_group(table, some, np.full(len(some), len(listed) - 1), each.groups)
            lacking[some] = each.lacking(separating, lacking[some], distance)
    rows = np.flatnonzero(lacking > 0)
    return rows, np.full(len(rows), len(listed) - 1), lacking[rows]


def _lacking(
    table: Table, pairs: _Pairs, factors: list[Factor], distance: int, budget: Budget
) -> Iterator[tuple[Ints, Ints, Ints]]:
    """The pairs that some choice separates too seldom, each with what it then lacks."""
    if table.cells.listed is not None:
        yield _lacking_in_cover(table, table.cells.listed, factors, distance, budget)
        return
    lists = [_List(*factor) for factor in sorted(factors, key=lambda factor: len(factor[1]))]
    for first, second in pairs.batches(max(1, CELLS_AT_ONCE // (8 + max(each.work for each in lists))), budget):
        lacking = np.full(len(first), distance)
        for each in lists:
            lacking = each.lacking(_by_group(table, first, second, each.groups), lacking, distance)
            first, second, lacking = first[lacking > 0], second[lacking > 0], lacking[lacking > 0]
        yield first, second, lacking


def _check_pairs(table: Table, pairs: _Pairs, factors: list[Factor], distance: int, budget: Budget) -> None:
    for first, second, lacking in _lacking(table, pairs, factors, distance, budget):
        for at in np.array_split(np.arange(len(first)), 1 + len(first) * len(table.columns) // CELLS_AT_ONCE):
            budget.check()  # a pair with too few separating columns is content with all that it has
            for bad in at[apart_in(table, first[at], second[at])[1].sum(axis=1) > distance - lacking[at]]:
                names = table.rows[first[bad]], table.rows[second[bad]]
                raise Rejected("a listed set is not a test: it does not separate rows {} and {}".format(*names))


def check_tests(table: Table, rows: Ints, factors: list[Factor], distance: int, budget: Budget) -> None:
    """Every choice of one set from each factor, and of one column from each of its groups, is a test."""
    pairs = _Pairs(table, rows, _common(factors) if distance == 1 else [])
    if (
        distance > 1
        or table.cells.listed is not None
        or pairs.count <= PAIRS_PER_ROW * len(rows) * math.prod(len(sets) for _, sets in factors)
    ):
        return _check_pairs(table, pairs, factors, distance, budget)
    for choice in itertools.product(*([(groups, one[None]) for one in sets] for groups, sets in factors)):
        budget.check()
        _check_pairs(table, _Pairs(table, rows, _common(list(choice))), list(choice), distance, budget)
    return None


def single(columns: list[int]) -> Factor:
    return [[column] for column in columns], as_words(np.ones((1, len(columns)), bool))


def check_strict(table: Table, test: list[int], distance: int, budget: Budget) -> None:
    """No required pair is inseparable or short. A test takes all that such a pair has, so it shows every one."""
    factor = single(test)
    pairs = _Pairs(table, np.flatnonzero(labels_of(table) != MISSING), factor[0] if distance == 1 else [])
    for first, second, _ in _lacking(table, pairs, [factor], distance, budget):
        if len(first):
            fault = "no column separates" if distance == 1 else f"fewer than {distance} columns separate"
            raise Rejected(f"it states strict, but {fault} rows {table.rows[first[0]]} and {table.rows[second[0]]}")


def counting_bound(table: Table, crowd: Ints, budget: Budget) -> int:
    """To tell p rows apart, the entropies of a test's columns on those rows must add up to log2(p)."""
    labels = labels_of(table)[crowd]
    require(MISSING not in labels and len(np.unique(labels)) == len(crowd), "its crowd need not all be told apart")
    pairs = _Pairs(table, crowd, [[column] for column in range(len(table.columns))] if len(crowd) else [])
    for first, second in pairs.batches(max(1, CELLS_AT_ONCE // len(table.columns)), budget):
        require(table.separates(first, second).any(axis=1).all(), "its crowd cannot all be told apart")
    entropies = []
    for codes in np.ascontiguousarray(table.cells.of_rows(crowd).T) if len(crowd) > 1 else ():
        counts = np.bincount(codes[codes != MISSING], minlength=1)
        counts[counts.argmax()] += len(crowd) - counts.sum()  # whatever the gaps are, the rows stay distinct
        entropies.append(sum(count * math.log2(len(crowd) / count) for count in counts.tolist() if count) / len(crowd))
    wanted = math.log2(max(1, len(crowd))) - 1e-6  # the margin is far above any rounding error
    return sum(reached < wanted for reached in itertools.accumulate([0.0, *sorted(entropies, reverse=True)]))
