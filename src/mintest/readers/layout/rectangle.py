"""From rows as people write them to a rectangle: comments, titles, trailing separators and bit strings."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import InputError
from ...runtime.bits import Ints
from ..cells.values import DEFAULT_MISSING, TRUTH_WORDS, value_of
from ..doubting import doubt
from ..grid import Grid, Records
from ..limits import check_size
from .margins import without_totals

MOST_TITLES, SHAPED = 10, 20
AS_LONG_TABLE = "write a line for each set and member, and give --long"
_BITS = re.compile(r"[01?]{2,}")


def _is_word(text: str) -> bool:
    value = value_of(text)
    return (
        isinstance(value, str)
        and value not in TRUTH_WORDS
        and text not in DEFAULT_MISSING
        and not _BITS.fullmatch(text)
    )


class _Layout:
    def __init__(self, records: Records, spaced: bool) -> None:
        self.records, self.spaced = records, spaced
        self.texts = records.numbering.texts()
        self.cells = np.frombuffer(records.cells, np.int32)
        self.starts, self.filled = np.array(records.starts), np.array(records.filled)
        self.lengths = np.diff(self.starts)
        self.firsts = self.cells[self.starts[:-1]]

    def row(self, record: int) -> list[str]:
        return [self.texts[cell] for cell in self.records.row(record)]

    def usual_length(self, kept: Ints) -> int:
        """The most frequent length; in a tie, the first one met, unless that is a lone cell."""
        lengths = self.lengths[kept]
        counts = np.bincount(lengths)
        tied = lengths[counts[lengths] == counts.max()]
        return int(tied[np.argmax(tied > 1)])

    def without_comments(self) -> Ints:
        """A line that begins with # is a comment if a space follows or if it is not a full row. So is a code fence."""
        marked = np.array([text.startswith(("#", "```")) for text in self.texts])[self.firsts]
        plain = np.flatnonzero(~marked)
        width = self.usual_length(plain if 2 * len(plain) > len(marked) else np.arange(len(marked)))
        comment, doubtful = np.zeros(len(marked), bool), []
        for record in np.flatnonzero(marked).tolist():
            first = self.texts[self.firsts[record]]
            remark = first.startswith(("# ", "##", "```")) or (self.spaced and first == "#")
            comment[record] = remark or self.lengths[record] != width or (self.filled[record] == 1 and width > 1)
            if not comment[record] and len(plain) > 1 and record > plain[0]:
                doubtful.append(record)
        if doubtful and 2 * len(plain) > len(marked):
            place = self.records.place(doubtful[0])
            doubt("comment", f"{place} begins with # but was read as a row; a comment needs a space after the #")
        return np.flatnonzero(~comment)

    def is_wordy(self, record: int) -> bool:
        row = [text for text in self.row(record) if text]
        return 2 * sum(map(_is_word, row)) >= len(row) > 0

    def is_title(self, kept: Ints, width: int) -> bool:
        """Whether the first row is text above the table, not a header or a row with cells too few or too many."""
        record, row = kept[0], self.row(kept[0])
        texts = [text for text in row if text]
        recurs_below = bool(row[0]) and (self.firsts[kept[1:]] == self.firsts[record]).any()
        shapes = [re.sub(r"\d+", "0", self.texts[first]) for first in self.firsts[kept[:SHAPED]].tolist()]
        recurs_below |= "0" in shapes[0] and 2 * shapes[1:].count(shapes[0]) >= len(shapes) > 2  # t1 above t2 and t3
        name_and_bits = len(row) > 1 and set(row[1:]) <= {"0", "1"} and not self._header_follows(kept)
        if len(kept) < 2 or recurs_below or name_and_bits or not self.is_wordy(record):
            return False
        if self.lengths[record] == width and not self.spaced:  # a spreadsheet pads its title with empty cells
            signs = [width > 2, bool(row[0]), len(kept) > 2 and self.is_wordy(kept[1])]
            return len(texts) == 1 < width and sum(signs) >= 2
        if self._header_follows(kept):
            return self.spaced or len(row) != width
        if len(row) == width or len(row) == width - 1 > 1:  # a header, with or without its corner
            return False
        return len(texts) == 1 or width == 1 or (abs(len(row) - width) > 1 and (self.spaced or " " in "".join(texts)))

    def _header_follows(self, kept: Ints) -> bool:
        return len(kept) > 2 and self.is_wordy(kept[1]) and not self.is_wordy(kept[-1]) and len(self.row(kept[1])) > 2

    def rectangle(self, kept: Ints, width: int) -> NDArray[np.int32]:
        wrong = kept[(self.filled[kept] > width) | (self.lengths[kept] < width)]
        if len(wrong):
            right = kept[np.argmax(self.lengths[kept] >= width)]
            count = int(self.lengths[wrong[0]] if self.lengths[wrong[0]] < width else self.filled[wrong[0]])
            hint = "" if self.records.unit != "line" else "; if the cells are split wrongly, give --delimiter"
            if len(wrong) > max(1, len(kept) // 4):
                hint += f". If each {self.records.unit} lists the members of a set, {AS_LONG_TABLE}"
            other = f"{self.records.unit} {self.records.lines[right]} has" if right != wrong[0] else "the others have"
            raise InputError(
                f"{self.records.place(wrong[0])}: {count} cell{'s' * (count != 1)}, but {other} {width}{hint}"
            )
        breaks = np.flatnonzero((np.diff(kept) != 1) | (np.diff(self.lengths[kept]) != 0)) + 1
        runs = [
            self.cells[self.starts[run[0]] : self.starts[run[-1] + 1]].reshape(len(run), -1)[:, :width]
            for run in np.split(kept, breaks)
        ]
        return runs[0] if len(runs) == 1 else np.concatenate(runs)

    def is_short_header(self, kept: Ints, width: int) -> bool:
        """Whether the first row names all columns but one of row names, as R and printed tables have it."""
        if len(kept) < 2 or self.filled[kept[0]] != width - 1 or self.lengths[kept[0]] >= width:
            return False
        names = {self.texts[first] for first in self.firsts[kept[1:]].tolist()}
        row = self.row(kept[0])
        named = self.is_wordy(kept[0]) or row == [str(number) for number in range(1, width)]
        return named and len(names) > (len(kept) - 1) // 2 and not names <= {"0", "1"}


def lay_out(records: Records, spaced: bool = False, bit_strings: bool = False, titles: bool = True) -> Grid:
    """The table among the rows. `spaced` rows were split at spaces, so a title among them has many cells."""
    layout = _Layout(records, spaced)
    kept = layout.without_comments() if len(records.lines) else np.zeros(0, np.int64)
    if not len(kept):
        raise InputError(f"{records.source}: there is no table in it, it is empty")
    notes, skipped = [], 0
    while titles and skipped < MOST_TITLES and layout.is_title(kept, layout.usual_length(kept)):
        kept, skipped = kept[1:], skipped + 1
    if skipped:
        notes.append(f"title skipped up to {records.unit} {records.lines[kept[0]] - 1}")
    usual = layout.usual_length(kept)
    width = int(layout.filled[kept][layout.filled[kept] <= usual].max())
    places: dict[str, Any] = {"lines": np.array(records.lines)[kept], "unit": records.unit, "notes": notes}
    if layout.is_short_header(kept, width):
        cells = np.vstack([np.array([0, *records.row(kept[0])], np.int32), layout.rectangle(kept[1:], width)])
        return Grid(records.source, cells, layout.texts, header=True, **places)
    cells = layout.rectangle(kept, width)
    empty = np.array([not text for text in layout.texts])
    while (
        cells.shape[1] > 1 and empty[cells[:, 0]].all() and empty[cells[0, 0]]
    ):  # a table that does not start in column A
        cells = cells[:, 1:]
    grid = without_totals(Grid(records.source, cells, layout.texts, **places))
    return _split_bit_strings(grid, records, kept) if bit_strings and cells.shape[1] <= 2 else grid


def _split_bit_strings(grid: Grid, records: Records, kept: Ints) -> Grid:
    """Read lines such as `0101` or `name 0101` as one column for each digit."""
    strings = [grid.texts[cell] for cell in grid.cells[:, -1].tolist()]
    titled = len(strings) > 1 and _is_word(strings[0])
    strings, cells, kept = strings[titled:], grid.cells[titled:], kept[titled:]
    named = cells.shape[1] == 2
    fitting = [bool(_BITS.fullmatch(string)) for string in strings]
    if 2 * sum(fitting) <= len(strings) or (named and not (all(fitting) and _is_word(grid.texts[cells[0, 0]]))):
        return grid
    for row, string in enumerate(strings):
        if len(string) != len(strings[0]) or not fitting[row]:
            cause = f"{len(string)} digits, but line {records.lines[kept[0]]} has {len(strings[0])}"
            cause = cause if fitting[row] else f"{string!r:.40} is not a string of 0, 1 and ?"
            raise InputError(f"{records.place(kept[row])}: {cause}; to read each line as one cell, give --delimiter")
    check_size(grid.source, len(strings), len(strings[0]))
    numbers = np.zeros(256, np.int32)
    numbers[list(b"01?")] = len(grid.texts) + np.arange(3)
    digits = numbers[np.frombuffer("".join(strings).encode(), np.uint8).reshape(len(strings), -1)]
    cells = np.hstack([cells[:, :1], digits]) if named else digits
    return replace(
        grid,
        cells=cells,
        texts=[*grid.texts, "0", "1", "?"],
        header=False,
        row_names=named,
        notes=[*grid.notes, "bit strings"],
    )
