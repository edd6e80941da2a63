"""The table's columns: those of the file that are left, or their cuts."""

from collections import Counter
from decimal import Decimal

from ...model.errors import InputError
from ...model.table import find_column
from ..cells import measurements
from ..cells.doubts import some
from ..cells.filters import weak_columns
from ..layout.names import kept_apart
from ..limits import MAX_COLUMNS, check_size
from .reading import Coded, Column, Reading, counted


def describe_cells(reading: Reading) -> None:
    options, coded = reading.options, reading.coded
    kinds = Counter(categories.kind for _, categories in coded.values() if categories.kind not in ("plain", "positive"))
    reading.facts += [
        f"cells read as {kind}" if count == len(coded) else f"{counted(count, 'column')} read as {kind}"
        for kind, count in kinds.items()
    ]
    reading.facts += ["gaps as values"] * (options.get("gaps") == "value") + ["transposed"] * bool(
        options.get("transpose")
    )
    reading.facts += [f"{counted(rows, 'row')} skipped"] if (rows := options.get("skip_rows")) else []
    unused = [reading.names[position] for position in sorted(reading.roles.unused)]
    reading.facts += reading.grid.notes + [f"not used: {some(unused)}"] * bool(unused)
    reading.facts += [f"{counted(len(reading.roles.excluded), 'column')} excluded"] * bool(options.get("exclude_file"))


def leave_out_weak_columns(reading: Reading) -> None:
    free = {position: each for position, each in reading.coded.items() if position not in reading.roles.included}
    weak = weak_columns(free, reading.options)
    left_out = [f"{counted(len(positions), 'column')} left out by {flag}" for flag, positions in weak.items()]
    for flag, positions in weak.items():
        reading.set_aside(f"left out by {flag}", positions)
        for position in positions:
            del reading.coded[position]
    if not reading.coded:
        raise InputError("; ".join([f"{reading.grid.source}: no column is left to choose from", *left_out]))
    reading.facts += left_out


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


def _cuts(reading: Reading) -> list[Column]:
    source, columns = reading.grid.source, []
    thresholds = {position: measurements.thresholds_of(each) for position, (_, each) in reading.coded.items()}
    if (count := sum(len(each) or 1 for each in thresholds.values())) > MAX_COLUMNS:
        raise InputError(
            f"{source}: --cuts would make {count:,} columns, past the limit of {MAX_COLUMNS:,}; round the numbers"
        )
    check_size(f"{source}, with --cuts", len(reading.rows), count)
    for position, (codes, categories) in reading.coded.items():
        name, own = reading.names[position], thresholds[position]
        if not own:
            columns.append(Column(name, position, codes, categories.values, states=categories.states))
        elif position in reading.roles.included:
            raise InputError(f"--include: with --cuts, name one of the column's cuts, such as {name}>{own[0]:f}")
        else:
            reading.measured.add(name)
            for threshold, above in zip(own, measurements.cut(codes, categories), strict=True):
                columns.append(Column(f"{name}>{threshold:f}", position, above, ["no", "yes", "(gap)"], threshold))
    names = kept_apart([column.name for column in columns])
    columns = [column._replace(name=name) for column, name in zip(columns, names, strict=True)]
    places = {name: at for at, name in enumerate(names)}
    included, excluded = (
        {names[find_column(name, places, f"--{role}")] for name in given}
        for role, given in reading.roles.of_cuts.items()
    )
    if included & excluded:
        raise InputError(f"--include: {min(included & excluded)} is also excluded")
    reading.included |= included
    return [column for column in columns if column.name not in excluded]


def make_columns(reading: Reading) -> None:
    options, names = reading.options, reading.names
    settings = reading.settings["resolution"] = measurements.resolution_settings(options.get("resolution"))
    resolutions = reading.resolutions = _resolutions(settings, reading.coded, names)
    reading.included |= {names[position] for position in reading.roles.included}
    reading.measured |= {names[position] for position in resolutions}
    if options.get("cuts"):
        reading.columns = _cuts(reading)
    else:
        reach = {at: measurements.reach_of(reading.coded[at][1], each) for at, each in resolutions.items()}
        reading.columns = [
            Column(names[position], position, codes, categories.values, None, categories.states, reach.get(position))
            for position, (codes, categories) in reading.coded.items()
        ]
    reading.settings["include"] = [column.name for column in reading.columns if column.name in reading.included]
    reading.facts += [f"{counted(len(reading.included), 'column')} included"] * bool(options.get("include_file"))
    reading.facts += [f"{counted(len(reading.measured), 'column')} cut at every threshold"] * bool(options.get("cuts"))
    reading.facts += [f"{counted(len(resolutions), 'column')} with a resolution"] * bool(resolutions)
