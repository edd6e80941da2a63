"""The FORMAT command of NEXUS, and what it makes of each entry of the matrix."""

import re

from ...cells.kinds import Alphabet, States, states_of
from ...cells.values import value_of
from ..source import File
from .blocks import Command, error_in, key_of, settings_of, unquoted

KEYS = (
    "DATATYPE",
    "RESPECTCASE",
    "MISSING",
    "GAP",
    "SYMBOLS",
    "EQUATE",
    "MATCHCHAR",
    "LABELS",
    "NOLABELS",
    "TRANSPOSE",
    "INTERLEAVE",
    "ITEMS",
    "STATESFORMAT",
    "TOKENS",
    "NOTOKENS",
)
_ALPHABETS = dict.fromkeys(("DNA", "RNA", "NUCLEOTIDE"), Alphabet("dna")) | {"PROTEIN": Alphabet("protein")}
_ALPHABETS |= dict.fromkeys(("STANDARD", "BINARY", "RESTRICTION"), Alphabet("symbols"))  # as MrBayes and BEAST write
_EQUATE = re.compile(r"(\S)\s*=\s*(\([^)]*\)|\{[^}]*\}|\S)")


def _spelled_out(symbols: str) -> list[str]:
    """With ranges such as 0~3."""
    ranges = re.sub(r"(\w)\s*~\s*(\w)", lambda ends: "".join(map(chr, range(ord(ends[1]), ord(ends[2]) + 1))), symbols)
    return [symbol for symbol in ranges if not symbol.isspace() and symbol != ","]


class Format:
    def __init__(self, file: File, command: Command | None) -> None:
        if command and (other := re.search(r"=\s*(mixed|continuous)", command.text, re.IGNORECASE)):
            advice = "give each type its own file" if other[1].lower() == "mixed" else "export it as CSV"
            raise file.error(command.line, f"a NEXUS matrix of {other[1].lower()} characters is not read; {advice}")
        given = self._given = settings_of(file, command, KEYS)
        kinds = [kind for kind in _ALPHABETS if kind.startswith(given.get("DATATYPE", "STANDARD").upper())]
        counted = given.get("STATESFORMAT", "STATESPRESENT").upper() != "STATESPRESENT"
        if not kinds or counted or given.get("ITEMS", "STATES").upper().strip("()") != "STATES":
            raise error_in(file, command, "only the states that are present are read, of standard or molecular data")
        self.alphabet, self.transposed, self.tokens = _ALPHABETS[kinds[0]], self._is("TRANSPOSE"), self._is("TOKENS")
        self.interleaved = self._is("INTERLEAVE")
        self.labelled = not self._is("NOLABELS") and given.get("LABELS", "yes").lower() != "no"
        self._exact = self._is("RESPECTCASE") and self.alphabet.letters == "symbols"
        self.symbols = _spelled_out(given.get("SYMBOLS", "0123456789"))
        self._equates = {
            symbol: _spelled_out(states.strip("(){}")) for symbol, states in _EQUATE.findall(given.get("EQUATE", ""))
        }
        declared = {self._folded(given[key]) for key in ("MISSING", "GAP") if key in given}
        self.gaps = declared | (set("?-.") - set(self.symbols))

    def _is(self, key: str) -> bool:
        return self._given.get(key, "no").lower() != "no"

    def _folded(self, symbol: str) -> str:
        return symbol if self._exact else symbol.upper()

    def declares(self, symbol: str) -> bool:
        return symbol in (self._given.get("MISSING"), self._given.get("GAP"), *self._equates)

    def is_match(self, entry: str) -> bool:
        return "MATCHCHAR" in self._given and self._folded(entry) == self._folded(self._given["MATCHCHAR"])

    def members(self, entry: str) -> list[str]:
        if entry[0] not in "({" or len(entry) == 1:
            return [unquoted(entry)]
        return (
            list(map(unquoted, re.findall(r"'[^']*'|[^\s,]+", entry[1:-1])))
            if self.tokens
            else _spelled_out(entry[1:-1])
        )

    def _state(self, symbol: str) -> States | None:
        if self._folded(symbol) in self.gaps:
            return None
        if self.alphabet.letters != "symbols":
            return states_of(symbol, self.alphabet)
        return frozenset([value_of(self._folded(symbol) if len(symbol) == 1 else key_of(symbol))])

    def _equated(self, symbols: list[str]) -> list[str]:
        """One EQUATE may use another."""
        waiting, seen, found = list(symbols), set[str](), []
        while waiting:
            if (symbol := waiting.pop()) not in self._equates or symbol in seen:
                found += [symbol] * (symbol not in self._equates or symbol in self._equates[symbol])
            else:
                seen.add(symbol)
                waiting += self._equates[symbol]
        return found

    def is_undeclared(self, entry: str) -> bool:
        known = {*map(self._folded, self.symbols), *self.gaps}
        strangers = (each for each in self._equated(self.members(entry)) if self._folded(each) not in known)
        return self.alphabet.letters == "symbols" and not self.tokens and any(strangers)

    def meaning(self, entry: str) -> States | None:
        """The states that it allows. With a gap among them it allows any."""
        symbols = self._equated(self.members(entry))
        states = [states for states in map(self._state, symbols) if states is not None]
        return frozenset().union(*states) if states and len(states) == len(symbols) else None
