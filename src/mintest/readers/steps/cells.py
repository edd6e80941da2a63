"""The first steps: which cells are data, what each column is for, and what its cells mean."""

from dataclasses import asdict, replace

import numpy as np

from ...model.account import Coding
from ..cells.columns import Coder
from ..cells.detect import alphabet_of, detect
from ..cells.kinds import Alphabet, Meant, written_out
from ..cells.results import result_columns
from ..grid import Grid
from ..layout.body import body_of
from ..layout.names import column_names
from ..options import as_list
from ..roles import find_roles
from .reading import Coded, Reading


def take_body(reading: Reading) -> None:
    options, tokens = reading.options, as_list(reading.options.get("missing"))
    reading.grid = body_of(reading.grid, options, Coder(reading.grid, tokens, reading.cells, False).missing)
    reading.coder = Coder(reading.grid, tokens, reading.cells, options.get("gaps") == "value")
    reading.settings |= {"missing": tokens, "long": as_list(options.get("long"))}


def give_roles(reading: Reading) -> None:
    reading.names = column_names(reading.grid)
    roles = reading.roles = find_roles(reading.grid, reading.names, reading.options)
    reading.aside |= reading.grid.passed_over
    reading.set_aside("excluded", sorted(roles.excluded))
    reading.set_aside("no markers in this format", sorted(roles.unused))
    reading.settings["exclude"] = [reading.names[position] for position in sorted(roles.excluded)] + roles.of_cuts[
        "exclude"
    ]


def code_cells(reading: Reading) -> None:
    candidates = list(filter(reading.roles.is_candidate, range(len(reading.names))))
    reading.coded = coded(reading.grid, reading.coder, candidates, reading.cells)


def note_coding(reading: Reading) -> None:
    marked = {position: each for position, (_, each) in reading.coded.items() if each.kind != "plain"}
    alphabet = next((each.alphabet for each in marked.values() if each.kind in ("genotypes", "states")), None)
    reading.coding = Coding(
        {position: each.kind for position, each in marked.items()},
        asdict(alphabet) if alphabet else None,
        {cell: written_out(text) for cell, text in enumerate(reading.grid.texts) if isinstance(text, Meant)},
        reading.grid.alleles,
    )


def coded(grid: Grid, coder: Coder, positions: list[int], cells: str) -> Coded:
    columns, cells = np.asfortranarray(grid.cells).T, "text" if cells == "presence" else cells
    present = [coder.present(columns[position]) for position in positions]
    kinds, alphabet = [grid.kind or "plain" if cells == "auto" else cells] * len(positions), grid.alphabet
    if alphabet is None and cells not in ("plain", "text", "alleles") and not (cells == "auto" and grid.kind):
        texts = [coder.texts(each) for each in present]
        if cells == "auto":
            kinds = [
                "genotypes" if position in grid.loci else kind
                for position, kind in zip(positions, detect(texts, len(grid.cells)), strict=True)
            ]
        if set(kinds) == {"plain"} or cells == "states":
            kinds = ["results" if found else kind for found, kind in zip(result_columns(texts), kinds, strict=True)]
        alphabet = alphabet_of(
            [each for each, kind in zip(texts, kinds, strict=True) if kind not in ("plain", "results")]
        )
        if cells == "states":
            alphabet = replace(
                alphabet,
                calls=alphabet.calls or bool(grid.loci),
                letters="words" if alphabet.letters == "dosage" else alphabet.letters,
            )
    found = {
        position: coder.code(
            columns[position], each, "plain" if position in grid.aside else kind, alphabet or Alphabet()
        )
        for position, each, kind in zip(positions, present, kinds, strict=True)
    }
    return found if grid.kind or cells != "auto" else _with_shared_gaps(found, grid, coder)


def _with_shared_gaps(found: Coded, grid: Grid, coder: Coder) -> Coded:
    """A word that is a gap in one marker is a gap in the columns that were not recognised as markers too."""
    distinct = {categories for _, categories in found.values()}
    words = {
        text
        for each in distinct
        if each.kind != "plain"
        for text, code in zip(each.texts, each.codes.tolist(), strict=True)
        if code == each.gap and len(text) > 1 and any(map(str.isalpha, text))
    }
    if not (holding := {each for each in distinct if each.kind == "plain" and words.intersection(each.meanings)}):
        return found
    wider = coder.with_gaps(words)
    for position in [position for position, (_, categories) in found.items() if categories in holding]:
        column = np.ascontiguousarray(grid.cells[:, position])
        found[position] = wider.code(column, wider.present(column), "plain", Alphabet())
    return found
