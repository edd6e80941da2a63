"""From a grid of cells to a Table: names, roles of the columns, and categories."""

import warnings
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError, TableWarning
from ..model.table import MISSING, Spelling, Table, find_column
from .cells import measurements
from .cells.columns import Categories, Coder
from .cells.detect import alphabet_of, detect, is_stray
from .cells.doubts import confusable, may_hold_names, some, warn_about
from .cells.filters import weak_columns
from .cells.kinds import Alphabet
from .grid import Grid
from .layout.body import body_of
from .layout.names import column_names, kept_apart
from .limits import MAX_COLUMNS, check_size
from .options import ReadOptions, as_list
from .roles import Roles, find_roles

Coded = dict[int, tuple[NDArray[Any], Categories]]  # by position in the file


class _Column(NamedTuple):
    name: str
    position: int
    codes: NDArray[Any]
    values: list[Any]
    threshold: Decimal | None = None


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _code(grid: Grid, coder: Coder, positions: list[int], cells: str) -> Coded:
    columns = np.asfortranarray(grid.cells).T
    present = [coder.present(columns[position]) for position in positions]
    kinds, alphabet = [grid.kind or "plain" if cells == "auto" else cells] * len(positions), grid.alphabet
    if alphabet is None and cells not in ("plain", "text", "alleles") and not (cells == "auto" and grid.kind):
        texts = [coder.texts(each) for each in present]
        if cells == "auto":
            kinds = [
                "genotypes" if position in grid.loci else kind
                for position, kind in zip(positions, detect(texts, len(grid.cells)), strict=True)
            ]
        alphabet = alphabet_of([each for each, kind in zip(texts, kinds, strict=True) if kind != "plain"])
        if cells == "states":
            alphabet = replace(
                alphabet,
                calls=alphabet.calls or bool(grid.loci),
                letters="words" if alphabet.letters == "dosage" else alphabet.letters,
            )
    return {
        position: coder.code(
            columns[position], each, "plain" if position in grid.aside else kind, alphabet or Alphabet()
        )
        for position, each, kind in zip(positions, present, kinds, strict=True)
    }


def _take_row_names(grid: Grid, coded: Coded, roles: Roles) -> None:
    """The first column holds them if it has no name, or if it tells the rows apart and no other column is like it."""
    if 0 not in coded or 0 in roles.included or len(coded) == 1 or grid.labels is not None:
        return
    first = coded[0][1]
    differing = len(first.meanings) == len(grid.cells) and not first.boolean and may_hold_names(first)
    markers = all(
        each.boolean
        or each.kind in ("genotypes", "alleles")
        or (each.kind == "states" and not any(map(is_stray, each.texts)))
        for position, (_, each) in coded.items()
        if position
    )
    unnamed = grid.names is not None and not grid.names[0]
    if grid.row_names or unnamed or (differing and markers and grid.row_names is None and roles.identifier is None):
        del coded[0]
        roles.identifier = 0 if roles.identifier is None else roles.identifier


def _classes(grid: Grid, coder: Coder, label: int, rows: list[str], cells: str) -> tuple[NDArray[np.int64], int]:
    column = np.ascontiguousarray(grid.cells[:, label])
    labels, categories = coder.code(
        column, coder.present(column), "text" if cells == "text" else "plain", Alphabet(), is_class=True
    )
    if alike := confusable(categories):
        warnings.warn(
            "classes that differ only in case or spelling were kept apart: '{}' and '{}'".format(*alike),
            TableWarning,
            2,
        )
    if len(unknown := np.flatnonzero(labels == MISSING)):
        warnings.warn(
            f"rows with no class need no separating: {len(unknown):,}, the first is {rows[unknown[0]]}", TableWarning, 2
        )
    return labels.astype(np.int64), len(categories.values)


def _resolutions(settings: list[str], coded: Coded, names: list[str]) -> dict[int, Decimal]:
    """By position; a column's own setting goes before the general one."""
    parsed, positions = list(map(measurements.parse_resolution, settings)), {name: at for at, name in enumerate(names)}
    numeric = [
        position for position, (_, categories) in coded.items() if settings and measurements.numbers_of(categories)
    ]
    if settings and not numeric:
        raise InputError("--resolution: no column holds numbers")
    found = {position: resolution for name, resolution in parsed if name is None for position in numeric}
    for name, resolution in parsed:
        if name is not None:
            if (position := find_column(name, positions, "--resolution")) not in numeric:
                raise InputError(f"--resolution: {names[position]} is left out, or holds no numbers")
            found[position] = resolution
    return found


def _columns(source: str, coded: Coded, names: list[str], roles: Roles, cuts: bool) -> tuple[list[_Column], set[str]]:
    """The table's columns, and the names of those that every test must hold."""
    thresholds = {
        position: measurements.thresholds_of(categories) if cuts else [] for position, (_, categories) in coded.items()
    }
    if cuts:
        count = sum(len(each) or 1 for each in thresholds.values())
        if count > MAX_COLUMNS:
            raise InputError(
                f"{source}: --cuts would make {count:,} columns, past the limit of {MAX_COLUMNS:,}; round the numbers"
            )
        check_size(f"{source}, with --cuts", len(next(iter(coded.values()))[0]), count)
    columns = []
    for position, (codes, categories) in coded.items():
        name = names[position]
        if not thresholds[position]:
            columns.append(_Column(name, position, codes, categories.values))
        elif position in roles.included:
            raise InputError(
                f"--include: with --cuts, name one of the column's cuts, such as {name}>{thresholds[position][0]:f}"
            )
        for threshold, above in zip(
            thresholds[position], measurements.cut(codes, categories) if thresholds[position] else (), strict=True
        ):
            columns.append(_Column(f"{name}>{threshold:f}", position, above, ["no", "yes", "(gap)"], threshold))
    if cuts:
        columns = [
            column._replace(name=name)
            for column, name in zip(columns, kept_apart([each.name for each in columns]), strict=True)
        ]
    places = {column.name: at for at, column in enumerate(columns)}
    included, excluded = (
        {columns[find_column(name, places, f"--{role}")].name for name in given}
        for role, given in roles.of_cuts.items()
    )
    if included & excluded:
        raise InputError(f"--include: {min(included & excluded)} is also excluded")
    return [column for column in columns if column.name not in excluded], included | {
        names[position] for position in roles.included
    }


def _describe(grid: Grid, names: list[str], roles: Roles, coded: Coded, options: ReadOptions) -> list[str]:
    named = (
        "row names in the first column"
        if roles.identifier == 0
        else "no row names"
        if roles.identifier is None
        else f"row names in {names[roles.identifier]}"
    )
    facts = [] if grid.labels is not None else ["no header" if grid.names is None else "header", named]
    kinds = Counter(categories.kind for _, categories in coded.values() if categories.kind != "plain")
    facts += [
        f"cells read as {kind}" if count == len(coded) else f"{_counted(count, 'column')} read as {kind}"
        for kind, count in kinds.items()
    ]
    facts += ["gaps as values"] * (options.get("gaps") == "value") + ["transposed"] * bool(options.get("transpose"))
    facts += [f"{_counted(rows, 'row')} skipped"] if (rows := options.get("skip_rows")) else []
    unused = [names[position] for position in sorted(roles.aside - roles.excluded - {roles.label, roles.identifier})]
    return facts + grid.notes + [f"not used: {some(unused)}"] * bool(unused)


def interpret(grid: Grid, options: ReadOptions) -> Table:
    tokens, cells = as_list(options.get("missing")), options.get("cells", "auto")
    settings = measurements.resolution_settings(options.get("resolution"))
    if options.get("cuts") and settings:
        raise InputError("--cuts and --resolution are two ways to compare numbers: give one of them")
    if (options.get("cuts") or settings) and cells not in ("auto", "plain"):
        raise InputError(
            f"--cells {cells} reads no cell as a measurement, so it does not go with --cuts or --resolution"
        )
    grid = body_of(grid, options, Coder(grid, tokens, cells, False).missing)
    coder, names = Coder(grid, tokens, cells, options.get("gaps") == "value"), column_names(grid)
    roles = find_roles(grid, names, options)
    coded = _code(grid, coder, list(filter(roles.is_candidate, range(len(names)))), cells)
    _take_row_names(grid, coded, roles)
    weak = weak_columns({position: each for position, each in coded.items() if position not in roles.included}, options)
    for positions in weak.values():
        for position in positions:
            del coded[position]
    left_out = [f"{_counted(len(positions), 'column')} left out by {flag}" for flag, positions in weak.items()]
    if not coded:
        raise InputError("; ".join([f"{grid.source}: no column is left to choose from", *left_out]))

    given = (
        grid.labels or [""] * len(grid.cells)
        if roles.identifier is None
        else [grid.texts[cell] for cell in grid.cells[:, roles.identifier].tolist()]
    )
    rows = kept_apart([str(name) or f"s{number}" for number, name in enumerate(given, 1)])
    resolutions = _resolutions(settings, coded, names)
    columns, included = _columns(grid.source, coded, names, roles, bool(options.get("cuts")))
    cut = {column.position for column in columns if column.threshold is not None}
    measured = {names[position] for position in (*resolutions, *cut)}
    warn_about(
        {names[position]: each for position, each in coded.items()},
        rows,
        measured,
        guessed=cells == "auto" and not grid.kind,
    )
    facts, classes = _describe(grid, names, roles, coded, options), None
    if roles.label is not None:
        classes, count = _classes(grid, coder, roles.label, rows, cells)
        facts.insert(0 if grid.labels is not None else 2, f"{count:,} classes in {names[roles.label]}")
    facts += [f"{_counted(len(roles.excluded), 'column')} excluded"] * bool(options.get("exclude_file")) + left_out
    facts += [f"{_counted(len(included), 'column')} included"] * bool(options.get("include_file"))
    facts += [f"{_counted(len(cut), 'column')} cut at every threshold"] * bool(options.get("cuts"))
    facts += [f"{_counted(len(resolutions), 'column')} with a resolution"] * bool(resolutions)
    reach = {
        at: measurements.reach_of(coded[column.position][1], resolutions[column.position])
        for at, column in enumerate(columns)
        if column.position in resolutions
    }
    return Table(
        codes=np.array([column.codes for column in columns]).T.copy(),
        columns=tuple(column.name for column in columns),
        rows=rows,
        classes=classes,
        included=tuple(at for at, column in enumerate(columns) if column.name in included),
        description=f"{grid.source}: "
        + ", ".join([_counted(len(rows), "row"), _counted(len(columns), "column"), *facts]),
        _values=[column.values for column in columns],
        _aside=frozenset(names) - {column.name for column in columns},
        _states={
            at: states for at, column in enumerate(columns) if (states := coded[column.position][1].states) is not None
        },
        _reach={at: each for at, each in reach.items() if each is not None},
        _cuts={
            at: (names[column.position], column.threshold)
            for at, column in enumerate(columns)
            if column.threshold is not None
        },
        _spelling=Spelling(
            grid.cells.astype(np.min_scalar_type(len(grid.texts)), copy=False),
            list(map(str, grid.texts)),
            names,
            [column.position for column in columns],
            roles.label,
            roles.identifier,
        ),
        _options={
            **{name: value for name, value in options.items() if not name.endswith("_file")},
            "include": [column.name for column in columns if column.name in included],
            "exclude": [names[position] for position in sorted(roles.excluded)] + roles.of_cuts["exclude"],
            "missing": tokens,
            "resolution": settings,
        },
    )
