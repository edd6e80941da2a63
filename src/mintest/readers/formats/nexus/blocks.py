"""A NEXUS file as blocks of commands. Only those that the matrix needs are ever parsed further."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ....model.errors import InputError
from ..source import File

QUOTED = r"(?<![\w'])'(?:[^']|'')*+'"  # an apostrophe within a word opens nothing
_MARK = re.compile(rf"{QUOTED}|[\[;]")
_BRACKET = re.compile(r"[\[\]]")
_WORD = re.compile(rf"""{QUOTED}|"[^"]*"|[=,/]|[^\s=,/]+""")
HIDDEN_LINE_END = "\v"  # one within a comment, which ends no row of a matrix


class Command(NamedTuple):
    text: str  # after its name, and without comments
    line: int

    @property
    def words(self) -> list[str]:
        return _WORD.findall(self.text)

    def line_at(self, position: int) -> int:
        return self.line + self.text.count("\n", 0, position) + self.text.count(HIDDEN_LINE_END, 0, position)


class Block(NamedTuple):
    name: str
    commands: dict[str, Command]
    sets: list[tuple[str, Command]]  # each CHARSET and EXSET, of which there may be many


def unquoted(word: str) -> str:
    if len(word) > 1 and word[0] == word[-1] and word[0] in "'\"":
        return word[1:-1].replace("''", "'")
    return word


def key_of(name: str) -> str:
    """Names are the same whatever their case, and an underscore is a blank."""
    return name.replace("_", " ").casefold()


def _comment_end(text: str, start: int) -> int:
    depth = 0
    for bracket in _BRACKET.finditer(text, start):
        if not (depth := depth + (1 if bracket[0] == "[" else -1)):
            return bracket.end()
    return len(text)


def _statements(text: str) -> Iterator[Command]:
    """What stands between semicolons. What follows the last one is no command."""
    pieces, position, line = list[str](), text.upper().find("#NEXUS", 0, 1 << 16) + len("#NEXUS"), 1
    line += text.count("\n", 0, position)
    while mark := _MARK.search(text, position):
        pieces.append(text[position : mark.start()])
        position = _comment_end(text, mark.start()) if mark[0] == "[" else mark.end()
        if mark[0] == ";":
            yield (statement := Command("".join(pieces), line))
            pieces, line = [], statement.line_at(len(statement.text))
        else:
            pieces.append(HIDDEN_LINE_END * text.count("\n", mark.start(), position) if mark[0] == "[" else mark[0])


def blocks_of(file: File) -> list[Block]:
    blocks, inside = list[Block](), False
    for statement in _statements(file.text):
        if not (first := re.match(r"\s*([A-Za-z]+)", statement.text)):
            continue
        name, command = first[1].upper(), Command(statement.text[first.end() :], statement.line_at(first.end()))
        if name == "BEGIN":
            blocks.append(Block(command.text.strip().upper(), {}, []))
        elif inside and name in ("CHARSET", "EXSET"):
            blocks[-1].sets.append((name, command))
        elif inside:
            blocks[-1].commands.setdefault(name, command)
        inside = name == "BEGIN" or (inside and name not in ("END", "ENDBLOCK"))
    return blocks


def settings_of(file: File, command: Command | None, known: tuple[str, ...]) -> dict[str, str]:
    """The `known` keys of a command, which may be shortened, with their values. A bare one has "yes"."""
    words, found = command.words if command else [], dict[str, str]()
    while words:
        word, value = words.pop(0).upper(), "yes"
        if words[:1] == ["="]:
            value, words = unquoted("".join(words[1:2])), words[2:]
        keys = (
            [word]
            if word in known
            else [key for key in known if key.startswith(word.removesuffix("D")) and len(word) > 2]
        )
        if len(keys) != 1:
            raise error_in(file, command, f"{word!r:.40} is no keyword of this command")
        found[keys[0]] = f"{found[keys[0]]} {value}" if keys[0] in found and keys[0] in ("EQUATE", "SYMBOLS") else value
    return found


def error_in(file: File, command: Command | None, message: str, position: int = 0) -> InputError:
    return file.error(command.line_at(position) if command else 1, f"in the NEXUS matrix, {message}")
