"""The table's rows and the samples as one table, so that a cell means the same in both."""

import re
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any, cast

import numpy as np

from ...model.table import Table
from ..cells.columns import Coder
from ..cells.detect import alphabet_of
from ..cells.kinds import Alphabet
from ..cells.measurements import parse_resolution
from ..cells.values import DECLARED, DEFAULT_MISSING, as_number, value_of
from ..grid import Grid, Numbering
from ..interpret import cells_of
from ..options import ReadOptions, as_list
from ..steps import cells, columns, meanings
from ..steps.reading import Reading
from .sides import Side, Texts

_NUMBERED = re.compile(r"[/|]?(\d|\.)([/|](\d|\.))*")


def cut_of(name: str) -> tuple[str, Decimal] | None:
    """The column and the threshold of a name such as `length>4.5`."""
    column, _, threshold = name.rpartition(">")
    return (column, number) if column and isinstance(number := value_of(threshold), Decimal) else None


def _sampled(samples: Side, name: str, missing: list[str]) -> Texts:
    if name in samples.positions or not (cut := cut_of(name)):
        return samples.column(samples.positions[name])

    def is_above(text: str) -> str:
        number = value_of(as_number(text))
        return text if text in missing or not isinstance(number, Decimal) else "yes" if number > cut[1] else "no"

    return samples.column(samples.positions[cut[0]]).changed(is_above)


def _in_letters(calls: Texts, alleles: str) -> Texts:
    named = alleles.split(",")

    def spelled(call: str) -> str | None:
        numbers = re.split("[/|]", call.lstrip("/|"))
        letters = [named[int(number)].upper() for number in numbers if number.isdigit()]
        return "/".join(letters * (1 + (len(letters) == 1))) if len(letters) == len(numbers) else None

    return calls.changed(spelled)


def _are_numbered_alike(one: list[Texts], other: list[Texts]) -> bool:
    """Whether both give alleles by their numbers, as a sheet that was written from a VCF does. A dosage is no call."""
    texts = [
        {text for column in side for text in column.distinct if text and text not in DEFAULT_MISSING}
        for side in (one, other)
    ]
    split = [any(len(text) > 1 for text in side) for side in texts]
    return split[0] == split[1] and all(map(_NUMBERED.fullmatch, set.union(*texts)))


def _grid(sides: tuple[list[Texts], list[Texts]], names: list[str], gap: str) -> Grid:
    numbering, blocks = Numbering(), []
    for side in sides:
        blocks.append(block := np.zeros((len(side[0].cells), len(names)), np.int32, order="F"))
        for at, column in enumerate(side):
            # What the table holds as a value stays one, even if it is spelled like a gap.
            kept = (
                DECLARED + text if side is sides[0] and text and text in DEFAULT_MISSING else text
                for text in column.distinct
            )
            block[:, at] = np.array([numbering[gap if text is None else text] for text in kept])[column.cells]
    return Grid("the samples", np.asfortranarray(np.concatenate(blocks)), numbering.texts(), names=names)


def _alphabet(declared: Alphabet | None, marked: list[frozenset[str]]) -> Alphabet:
    shown = alphabet_of(marked)
    if declared and declared.calls and declared.letters == "words" and shown.letters == "dna":
        return replace(declared, letters="dna", zero_is_gap=True)
    return declared or shown


def _resolutions(settings: list[str], reading: Reading) -> list[str]:
    """Those that concern these columns."""
    numeric = {
        reading.names[position].casefold()
        for position, (_, categories) in reading.coded.items()
        if settings and any(isinstance(each, Decimal) for each in categories.meanings)
    }
    named = [(setting, parse_resolution(setting)[0]) for setting in settings]
    return [setting for setting, name in named if (numeric if name is None else name.strip().casefold() in numeric)]


def joined(known: Side, samples: Side, names: list[str], options: Mapping[str, Any]) -> tuple[Table, Reading]:
    """The samples come after the table's rows."""
    missing, places = as_list(options.get("missing")), [known.positions[name] for name in names]
    sides = [known.column(at) for at in places], [_sampled(samples, name, missing) for name in names]
    sampled = [samples.positions.get(name) for name in names]
    alleles = [known.alleles(at) for at in places], [None if at is None else samples.alleles(at) for at in sampled]
    if (any(alleles[0]) and any(alleles[1])) or (any(map(any, alleles)) and not _are_numbered_alike(*sides)):
        for side, listed in zip(sides, alleles, strict=True):
            side[:] = [_in_letters(each, own) if own else each for each, own in zip(side, listed, strict=True)]
    for at, place in enumerate(places):
        if options.get("cells") not in ("text", "presence") and known.kind(place) == "text":
            gaps = set(DEFAULT_MISSING).difference(sides[0][at].distinct)
            sides[1][at] = sides[1][at]._replace(
                distinct=[None if each in gaps else each for each in sides[1][at].distinct]
            )
    missing += sorted(known.gaps - {"", *(text for column in sides[0] for text in column.distinct)})
    settings = {name: options[name] for name in ("cells", "gaps", "positive") if name in options} | {"missing": missing}
    reading = Reading(_grid(sides, names, "?" * (settings.get("cells") == "presence")), cast(ReadOptions, settings))
    coder = reading.coder = Coder(reading.grid, missing, reading.cells, options.get("gaps") == "value")
    cells.give_roles(reading)
    kinds = [
        own if (own := known.kind(at)) != "plain" or other is None or reading.cells != "auto" else samples.kind(other)
        for at, other in zip(places, sampled, strict=True)
    ]
    present = [coder.present(column) for column in reading.grid.cells.T]
    marked = [coder.texts(each) for each, kind in zip(present, kinds, strict=True) if kind in ("genotypes", "states")]
    alphabet = _alphabet(known.alphabet or samples.alphabet, marked)
    for at, column in enumerate(reading.grid.cells.T):
        reading.coded[at] = coder.code(column, present[at], kinds[at], alphabet)
    meanings.make_boolean(reading)
    reading.options["resolution"] = _resolutions(as_list(options.get("resolution")), reading)
    columns.make_columns(reading)
    return Table(cells=cells_of(reading), columns=tuple(names), rows=[*known.rows, *samples.rows]), reading
