"""What a cell means under `--cells genotypes`, `alleles` and `states`. None is a gap."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ...model.costs import EXACT
from .values import NOT_AVAILABLE, Value, value_of

Call = tuple[str, ...]  # alleles in order, each as often as it takes to show their proportions
States = frozenset[Value]

NUCLEOTIDES = {"A": "A", "C": "C", "G": "G", "T": "T", "U": "T", "R": "AG", "Y": "CT", "S": "CG", "W": "AT", "K": "GT"}
NUCLEOTIDES |= {"M": "AC", "B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG"}
_RESIDUES = {"B": "DN", "Z": "EQ", "J": "IL"}
NO_CALLS = frozenset(
    {"", "?", "??", "-", "--", "---", ".", "..", "na", "nan", "n/a", "nn", "xx", "nc", "null", "-1", "-9"}
)
NO_CALLS |= {
    *NOT_AVAILABLE,
    "nocall",
    "no call",
    "no_call",
    "no-call",
    "fail",
    "failed",
    "missing",
    "uncallable",
    "undetermined",
    "unknown",
}
CALLER_CODES = frozenset({"LNF", "ASM", "ALM", "NIPH", "NIPHEM", "PLOT", "PLOT3", "PLOT5", "LOTSC", "PAMA", "PLNF"})

_BETWEEN_ALLELES = re.compile(r"\s*[/|:]\s*|\s+")
_BETWEEN_STATES = re.compile(r"\s*[/|&;,]\s*|\s+or\s+")
_LETTERS = re.compile(r"[ACGTN0?-]{2,12}|[AB]{2,12}|[ID]{2}|[+-]{2}")
_BRACKETED = re.compile(r"\{(.*)\}|\((.*)\)|\[(.*)\]")


class Meant(str):
    """A cell whose format has worked out what it means."""

    meaning: Call | States | None
    undeclared: bool  # whether it has a symbol that the file does not list


def meant(text: str, meaning: Call | States | None, undeclared: bool = False) -> Meant:
    cell = Meant(text)
    cell.meaning, cell.undeclared = meaning, undeclared
    return cell


def written_out(text: str) -> str:
    """The cell in a spelling that needs no format."""
    if not isinstance(text, Meant):
        return str(text)
    parts = sorted(map(str, text.meaning or ()))
    return "/".join(parts * (2 if len(parts) == 1 and isinstance(text.meaning, tuple) else 1))


@dataclass(frozen=True)
class Alphabet:
    """What the whole table shows about its single cells."""

    letters: Literal["dna", "protein", "dosage", "symbols", "words"] = "words"
    zero_is_gap: bool = False  # as among allele sizes, where it is no allele's name
    calls: bool = False  # whether the cells are genotypes
    deletions: bool = False  # whether a dash beside a colon is an allele, as in KASP's calls
    padded: bool = False  # whether gaps fill up a call to the highest ploidy


def _allele_name(text: str, alphabet: Alphabet) -> str:
    """A size is the same number however it is written: a column with gaps is often saved as 131.0."""
    if text.isascii() and text.isdigit():
        return text.lstrip("0") or "0"
    if isinstance(size := value_of(text), Decimal) and abs(size.adjusted()) < 20:
        return f"{size.normalize(EXACT):f}"
    return text.upper() if alphabet.letters == "dna" else text


def call_of(text: str, alphabet: Alphabet) -> Call | None:
    if text.lower() in NO_CALLS:
        return None
    if alphabet.letters == "dosage" and (count := value_of(text)) in (0, 1, 2):
        alleles = ["other"] * (2 - int(count)) + ["counted"] * int(count)
    elif alphabet.letters == "dna" and len(text) == 1:
        alleles = list(NUCLEOTIDES.get(text.upper(), text.upper()))
        alleles = alleles if len(alleles) <= 2 else ["N"]
    elif _LETTERS.fullmatch(text.upper()) and (alphabet.zero_is_gap or not text.isdigit()):
        alleles = list(text.upper())
    else:
        alleles = _BETWEEN_ALLELES.split(text.lstrip("/|"))  # VCF may mark the phase of the first allele too
        alleles = [_allele_name(allele, alphabet) for allele in alleles]
    deletion = "-" if alphabet.deletions and ":" in text else None
    known = [
        allele
        for allele in alleles
        if allele == deletion
        or not (allele.lower() in NO_CALLS or allele == "N" or (allele == "0" and alphabet.zero_is_gap))
    ]
    if not known or (len(known) < len(alleles) and not (alphabet.padded and len(alleles) > 2)):
        return None
    copies = Counter(known)
    return tuple(sorted(allele for allele, count in copies.items() for _ in range(count // math.gcd(*copies.values()))))


def allele_of(text: str, _: Alphabet) -> Value | None:
    """A number that an allele caller has just assigned is that number. One that it doubts, as `5?`, is a gap."""
    allele = value_of(text.removeprefix("INF-"))
    return (
        None
        if allele == 0 or text.upper() in CALLER_CODES or text.lower() in NO_CALLS or text.endswith("?")
        else allele
    )


def states_of(text: str, alphabet: Alphabet) -> States | None:
    if alphabet.calls:
        return None if (call := call_of(text, alphabet)) is None else frozenset(call)
    if bracketed := _BRACKETED.fullmatch(text):
        inside = bracketed[bracketed.lastindex or 0].strip()
        parts = _BETWEEN_STATES.split(inside) if _BETWEEN_STATES.search(inside) else inside.split()
        parts = (
            list(inside)
            if len(parts) == 1 and (inside.isdigit() or inside.isupper() or alphabet.letters != "words")
            else parts
        )
    else:
        parts = [text] if isinstance(value_of(text), Decimal) or text.lower() == "n/a" else _BETWEEN_STATES.split(text)
    unknown = {"dna": "?-.NX", "protein": "?-.X"}.get(alphabet.letters, "?" if len(parts) == 1 else "?-")
    if not any(parts) or any(part.upper() in ("N/A", *unknown) for part in parts):
        return None
    if codes := {"dna": NUCLEOTIDES, "protein": _RESIDUES}.get(alphabet.letters):
        return frozenset(state for part in parts for state in codes.get(part.upper(), [part.upper()]))
    return frozenset(value_of(part) for part in parts if part)
