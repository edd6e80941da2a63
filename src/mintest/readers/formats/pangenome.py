"""gene_presence_absence.csv of Roary and Panaroo: a line for each gene, with its locus tags in the isolates."""

from itertools import islice

import numpy as np

from ..grid import Grid, Records
from ..layout.rectangle import lay_out

EXPECTED = "a pangenome table begins with the columns Gene, Non-unique Gene name and Annotation"
_FIRST = ["gene", "non-unique gene name", "annotation"]
_ABOUT_GENES = {*_FIRST, "no. isolates", "no. sequences", "avg sequences per isolate", "genome fragment", "qc"}
_ABOUT_GENES |= {"order within fragment", "accessory fragment", "accessory order with fragment"}
_ABOUT_GENES |= {f"{each} group size nuc" for each in ("min", "max", "avg")}


def _plain(title: str) -> str:
    """R turns all but letters into dots."""
    return "".join(filter(str.isalpha, title.lower()))


def read_layout(records: Records) -> Grid | None:
    if not any(_plain(text) == _plain(_FIRST[1]) for text in islice(records.numbering, 200)):
        return None
    whole = lay_out(records)
    titles, about = whole.row(0), set(map(_plain, _ABOUT_GENES))
    if list(map(_plain, titles[:3])) != list(map(_plain, _FIRST)):
        return None
    first = next((at for at, title in enumerate(titles) if _plain(title) not in about), len(titles))
    present = np.array([1 + (text not in ("", "NA")) for text in whole.texts], np.uint8)
    return Grid(
        records.source,
        present[whole.cells[1:, first:]].T,
        ["", "0", "1"],
        names=[whole.texts[cell] for cell in whole.cells[1:, 0].tolist()],
        labels=titles[first:],
        notes=["pangenome, with the isolates as rows"],
    )
