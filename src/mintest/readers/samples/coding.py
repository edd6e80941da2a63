"""Whether two files plainly code their cells differently: in other symbols, or on the other strand."""

import numpy as np

from ..cells.columns import Meaning
from ..cells.doubts import some
from ..doubting import doubt
from ..steps.reading import Reading

# A new sample may well have a new value. It is a matter of coding if these many cells have one, and so great a share.
LEAST_CELLS, SHARE_OF_ALL, SHARE_OF_COLUMN = 3, 0.2, 0.75


def _parts(meaning: Meaning) -> set[object]:
    return set(meaning) if isinstance(meaning, tuple | frozenset) else {meaning}


def doubt_the_coding(reading: Reading, rows: int) -> None:
    """The samples come after so many `rows`. A cell is foreign if no row has one of its alleles or states."""
    foreign, known, examples = dict[int, int](), dict[int, int](), dict[int, str]()
    for at, (codes, categories) in reading.coded.items():
        if at in reading.resolutions or categories.kind in ("positive", "presence"):
            continue
        meanings = categories.meanings
        old, new = categories.counts(codes[:rows]), categories.counts(codes[rows:])
        usual, known[at] = np.flatnonzero(old).tolist(), int(new.sum())
        had = set[object]().union(*(_parts(meanings[code]) for code in usual))
        if usual and (odd := [code for code in np.flatnonzero(new).tolist() if not _parts(meanings[code]) <= had]):
            foreign[at] = int(new[odd].sum())
            theirs, ours = (some([str(categories.values[code]) for code in each]) for each in (odd, usual))
            examples[at] = f"in {reading.names[at]} the samples have {theirs}, but the table has {ours}"
    total, compared = sum(foreign.values()), sum(known.values())
    throughout = total >= max(min(LEAST_CELLS, compared), SHARE_OF_ALL * compared)
    plainly = [
        at for at, count in foreign.items() if throughout or count >= max(LEAST_CELLS, SHARE_OF_COLUMN * known[at])
    ]
    if plainly:
        which = f"{len(plainly):,} of {len(reading.coded):,} columns"
        text = f"the two files seem to code {which} differently: {examples[max(plainly, key=foreign.__getitem__)]}"
        doubt("coding", f"{text}. Such a cell matches no row, so recode one of the files")
