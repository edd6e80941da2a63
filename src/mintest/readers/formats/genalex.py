"""GenAlEx: a row of counts, a row of titles, a header, and then a sample, its population and its loci in each row."""

import numpy as np

from ...model.errors import InputError
from ..cells.kinds import Alphabet
from ..grid import Grid, Records, join_alleles

EXPECTED = "a GenAlEx sheet begins with the numbers of loci, samples and populations, and has its header in row 3"
LEADING = 2  # columns: the sample and its population


def read_layout(records: Records) -> Grid | None:
    """None if it is not GenAlEx."""
    if len(records.lines) < 3:
        return None
    texts = records.numbering.texts()
    counts, *tops = ([texts[cell] for cell in records.row(record)] for record in range(3))
    numbers = [
        int(text)
        for text in counts[
            : next((at for at, text in enumerate(counts) if not (text.isdecimal() and len(text) < 10)), len(counts))
        ]
    ]
    at = (
        2
        if records.lines[1] == records.lines[0] + 1
        and not (tops[0][0] and tops[1][0].isdecimal() and len(tops[0]) >= len(tops[1]) - 1)
        else 1
    )
    header = tops[at - 1]
    if (
        len(numbers) < 3
        or not all(numbers[:3])
        or len(header) <= LEADING
        or all(text.isdecimal() for text in header[:LEADING])
    ):
        return None
    (loci, samples, populations), rows = numbers[:3], len(records.lines) - at - 1
    adds_up = len(numbers) >= 3 + populations and sum(numbers[3 : 3 + populations]) in (samples, rows)
    if not adds_up and (samples != rows or populations > samples or len(numbers) > 3):
        return None
    if samples != rows:
        raise InputError(f"{records.place(0)}: this GenAlEx sheet announces {samples:,} samples, but has {rows:,}")
    named = [column for column, name in enumerate(header) if name and column >= LEADING]
    widest = max(records.filled[at + 1 :])
    ploidy = (
        named[1] - named[0]
        if len(named) > 1 and loci > 1
        else 2
        if widest >= LEADING + 2 and len(header) < LEADING + 2
        else 1
    )
    if (
        ploidy == 1
        and len(named) >= 2 * loci
        and widest == LEADING + 2 * loci
        and all(
            header[LEADING + 2 * locus + 1][:-1].rstrip("._-") in header[LEADING + 2 * locus] for locus in range(loci)
        )
    ):
        ploidy = 2  # both columns of a locus are named
    end = LEADING + ploidy * loci
    if end > max(widest, len(header)) + ploidy - 1 or ploidy > 12:
        raise InputError(f"{records.place(0)}: this GenAlEx sheet announces {loci:,} loci, but has fewer")
    cells = np.zeros((rows, max(end, widest, len(header))), np.int32)
    for row, record in enumerate(range(at + 1, len(records.lines))):
        if records.starts[record + 1] - records.starts[record] < end:
            raise InputError(f"{records.place(record)}: too few cells for the {loci:,} loci of this GenAlEx sheet")
        cells[row, : records.filled[record]] = records.row(record)
    header += [""] * (cells.shape[1] - len(header))
    binary = ploidy == 1 and {texts[cell] for cell in np.unique(cells[:, LEADING:end]).tolist()} <= {
        "0",
        "1",
        "-1",
        "",
        "NA",
    }
    starts, extra = range(LEADING, end, ploidy), [column for column in range(end, cells.shape[1]) if header[column]]
    joined = [join_alleles(cells[:, start : start + ploidy], texts) for start in starts]
    return Grid(
        records.source,
        np.column_stack([cells[:, :LEADING], *joined, cells[:, extra]]),
        texts,
        names=[header[0] or "sample", header[1] or "population", *(header[column] for column in (*starts, *extra))],
        identifier=0,
        aside=frozenset({0, 1, *range(LEADING + loci, LEADING + loci + len(extra))}),
        kind="plain" if binary else "genotypes",
        alphabet=Alphabet(zero_is_gap=not binary, calls=not binary),
        gaps=("-1",),
        notes=[f"GenAlEx ({'binary' if binary else 'haploid' if ploidy == 1 else 'codominant'})"],
    )
