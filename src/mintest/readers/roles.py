"""What each column of a file is for: the class, the row names, a candidate, or nothing."""

from dataclasses import dataclass

from ..model.errors import InputError
from ..model.table import find_column
from .grid import Grid
from .layout.names import split_names
from .options import ReadOptions
from .side_files.names import read_names


@dataclass
class Roles:
    label: int | None
    identifier: int | None
    included: set[int]
    excluded: set[int]
    aside: set[int]  # those that the format says are no candidates
    of_cuts: dict[str, list[str]]  # names such as `length>4.5`, by option, which are looked up once the cuts are made

    @property
    def unused(self) -> set[int]:
        return self.aside - self.excluded - {self.label, self.identifier}

    def is_candidate(self, position: int) -> bool:
        return not (position in (self.label, self.identifier) or position in self.excluded or position in self.aside)


def _named(options: ReadOptions, role: str, names: list[str]) -> list[tuple[str, str]]:
    """The names that an option and its file give, each with its place."""
    given, path = (
        (options.get("include"), options.get("include_file"))
        if role == "include"
        else (options.get("exclude"), options.get("exclude_file"))
    )
    listed = [(name, f"--{role}") for name in split_names(given or (), names)]
    return listed + ([] if path is None else read_names(path, names))


def find_roles(grid: Grid, names: list[str], options: ReadOptions) -> Roles:
    positions = {name: position for position, name in enumerate(names)}
    label, identifier = (
        None if name is None else find_column(name, positions, flag)
        for flag, name in (("--class-column", options.get("class_column")), ("--id-column", options.get("id_column")))
    )
    if label is not None and label == identifier:
        raise InputError(f"{names[label]} cannot be both the class column and the id column")
    chosen: dict[str, set[int]] = {"include": set(), "exclude": set()}
    of_cuts: dict[str, list[str]] = {"include": [], "exclude": []}
    for role, found in chosen.items():
        for name, place in _named(options, role, names):
            if options.get("cuts") and ">" in name and name not in positions:
                of_cuts[role].append(name)
            else:
                found.add(find_column(name, positions, place))
    taken = chosen["include"] | chosen["exclude"] | {identifier}
    label = grid.label if label is None and grid.label not in taken else label
    identifier = grid.identifier if identifier is None and grid.identifier not in taken | {label} else identifier
    roles = Roles(label, identifier, chosen["include"], chosen["exclude"], set(grid.aside) - chosen["include"], of_cuts)
    if clash := [position for position in sorted(roles.included) if not roles.is_candidate(position)]:
        raise InputError(f"--include: {names[clash[0]]} is also excluded, or is the class or id column")
    return roles
