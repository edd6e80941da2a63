"""The characters that a NEXUS file leaves out: by ELIMINATE, and by the EXSET that a star makes the default."""

import re

from ....model.errors import InputError
from ..source import File
from .blocks import QUOTED, Block, Command, error_in, key_of, unquoted

_ITEM = re.compile(
    rf"([0-9]{{1,9}}|\.)(?:\s*-\s*([0-9]{{1,9}}|\.)(?:\s*\\\s*([1-9][0-9]{{0,8}}))?)?(?![^\s,])|{QUOTED}|[^\s,]+"
)
_SET = re.compile(rf"\s*(\*?)\s*({QUOTED}|[^\s=(]*)\s*(\([^)]*\)|[A-Za-z]*)\s*=(.*)", re.DOTALL)


def _members(file: File, command: Command, listed: str, count: int, named: dict[str, set[int]]) -> set[int]:
    found: set[int] = set()
    for item in _ITEM.finditer(listed):
        if item[1] is None:
            if (members := named.get(key_of(unquoted(item[0])))) is None:
                raise error_in(file, command, f"{item[0]!r:.40} is no character and no set of them")
            found |= members
            continue
        first, last, step = (count if end == "." else int(end) for end in (item[1], item[2] or item[1], item[3] or "1"))
        if not 1 <= first <= last <= count:
            raise error_in(file, command, f"what is left out must be characters from 1 to {count:,}")
        found.update(range(first - 1, last, step))
    return found


def _is_about(block: Block, how: str, holder: Block) -> bool:
    """A set may name the matrix that it is for, and so may its block."""
    link = holder.commands["LINK"].text if "LINK" in holder.commands else ""
    linked = re.search(rf"(?i)CHARACTERS\s*=\s*({QUOTED}|[^\s)]+)", f"{how} {link}")
    title = block.commands["TITLE"].text.strip() if "TITLE" in block.commands else None
    return not linked or title is None or key_of(unquoted(linked[1])) == key_of(unquoted(title))


def excluded(file: File, block: Block, blocks: list[Block], count: int, names: dict[int, str]) -> frozenset[int]:
    named = {key_of(name): {at} for at, name in names.items()} | {"all": set(range(count))}
    sets = [
        (kind, command, parts)
        for holder in blocks
        for kind, command in holder.sets
        if (parts := _SET.fullmatch(command.text)) and _is_about(block, parts[3], holder)
    ]
    starred = [each for each in sets if each[0] == "EXSET" and each[2][1]][-1:]
    found: set[int] = set()
    for kind, command, parts in [each for each in sets if starred and each[0] == "CHARSET"] + starred:
        if "VECTOR" in parts[3].upper():
            members = {at for at, mark in enumerate("".join(parts[4].split())[:count]) if mark == "1"}
        elif kind == "EXSET":
            members = _members(file, command, parts[4], count, named)
        else:
            try:
                members = _members(file, command, parts[4], count, named)
            except InputError:  # it matters only if the EXSET names it
                continue
        named[key_of(unquoted(parts[2]))] = found = members
    eliminated = block.commands.get("ELIMINATE")
    return frozenset(found | (_members(file, eliminated, eliminated.text, count, named) if eliminated else set()))
