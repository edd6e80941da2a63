"""The one description of certificate.json, in every format. Nothing else looks at a certificate before it fits this.

No setting names a file, and every number is bounded. What must also fit the table is checked by `statement.py`.
"""

import re
from decimal import Decimal
from typing import Annotated, Literal

import msgspec
from msgspec import UNSET, Meta, Raw, Struct, UnsetType

from ..model.costs import LARGEST_TOTAL
from ..model.question import MOST_DISTANCE
from .rejection import Rejected, require

FORMAT = 4
MOST_DIGITS = 100_000  # of a count. The widest table that is read cannot have more tests
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"\s*+(:?)')

Number = Annotated[int, Meta(ge=0, lt=1 << 31)]
Cost = Annotated[int, Meta(ge=0, lt=LARGEST_TOTAL)]
Amount = Annotated[str, Meta(pattern=r"\A[0-9]{1,16}(\.[0-9]{1,30})?\Z")]
Share = Annotated[int, Meta(ge=0, le=1)] | Annotated[float, Meta(ge=0, le=1)]
Flag = bool | Literal[0, 1]
Word = Annotated[str, Meta(max_length=100)]
Pairs = list[tuple[Number, Number]]
Names = Annotated[list[str], Meta(min_length=1)]


class _Strict(Struct, forbid_unknown_fields=True, kw_only=True, gc=False):
    pass


class Settings(_Strict):
    class_column: str | Number | UnsetType = UNSET
    id_column: str | Number | UnsetType = UNSET
    include: list[str] | UnsetType = UNSET
    exclude: list[str] | UnsetType = UNSET
    against: str | UnsetType = UNSET
    cover: Flag | UnsetType = UNSET
    exclude_rows: list[str] | UnsetType = UNSET
    long: Annotated[list[str], Meta(max_length=3)] | UnsetType = UNSET
    missing: list[str] | UnsetType = UNSET
    positive: list[str] | UnsetType = UNSET
    split: Word | UnsetType = UNSET
    cells: Word | UnsetType = UNSET
    gaps: Word | UnsetType = UNSET
    resolution: list[str] | UnsetType = UNSET
    cuts: Flag | UnsetType = UNSET
    max_missing: Share | UnsetType = UNSET
    min_frequency: Share | UnsetType = UNSET
    transpose: Flag | UnsetType = UNSET
    strict: Flag | UnsetType = UNSET
    header: Flag | UnsetType = UNSET
    skip_rows: Number | UnsetType = UNSET
    input_format: Word | UnsetType = UNSET
    encoding: Word | UnsetType = UNSET
    delimiter: Word | UnsetType = UNSET
    sheet: str | Number | UnsetType = UNSET


class PieceForm(_Strict):
    least: Cost
    groups: Annotated[list[Names], Meta(min_length=1)]
    tests: Annotated[list[tuple[Number, ...]], Meta(min_length=1)] | None
    pairs: Pairs
    cores: Annotated[list[Pairs], Meta(min_length=1)] | UnsetType = UNSET


class TreeForm(_Strict):
    distance: Annotated[int, Meta(ge=1, le=MOST_DISTANCE)]
    costs: dict[str, Amount] | None
    test: list[str]
    forcing: Pairs
    crowd: list[Number]
    pieces: list[PieceForm]


class DratForm(_Strict):
    groups: list[Names]
    tests: Annotated[list[tuple[str, ...]], Meta(min_length=1)]
    pairs: list[tuple[str, str]]


class _Head(_Strict, tag_field="format", kw_only=True):
    mintest: Word | UnsetType = UNSET
    settings: Settings
    table: Annotated[str, Meta(pattern=r"\A[0-9a-f]{64}\Z")]
    length: Number | None
    written_count: Raw = msgspec.field(name="count")  # it can be longer than a JSON parser will take

    @property
    def count(self) -> int | None:
        text = bytes(self.written_count).decode("ascii", "replace").strip()
        fitting = re.fullmatch(rf"null|[1-9][0-9]{{0,{MOST_DIGITS}}}", text)
        require(fitting, "its count is not a positive whole number")
        return None if text == "null" else int(Decimal(text))


class _First(_Head, tag=1, kw_only=True):
    groups: list[Names]
    tests: Annotated[list[tuple[str, ...]], Meta(min_length=1)]
    pairs: list[tuple[str, str]]


class Certificate(_Head, tag=2, kw_only=True):
    bounds: tuple[Amount, Amount]
    proofs: list[Literal["tree", "drat"]]
    tree: TreeForm | UnsetType = UNSET
    drat: DratForm | UnsetType = UNSET

    @property
    def kinds(self) -> list[str]:
        """The proofs, and cores if the tree's pieces have any."""
        return [*self.proofs, *["cores"] * bool(self.tree and any(piece.cores for piece in self.tree.pieces))]


class _Third(Certificate, tag=3):
    """Its pieces may have cores."""


class _Fourth(Certificate, tag=4):
    """Its settings may have `positive` and `split`."""


class _Versioned(Struct):
    format: Annotated[int, Meta(ge=1, lt=1000)]


class NewerFormat(Exception):
    """The certificate may be right, but this version cannot tell."""


def _keys(text: bytes) -> int:
    return sum(bool(string[1]) for string in _STRING.finditer(text))


def _upgraded(first: _First) -> Certificate:
    return Certificate(
        **{name: getattr(first, name) for name in _Head.__struct_fields__},
        bounds=(str(first.length or 0),) * 2,
        proofs=["drat"],
        drat=DratForm(first.groups, first.tests, first.pairs),
    )


def decode(text: bytes) -> Certificate:
    """Raise `Rejected` unless the text fits the description and does not contradict itself."""
    try:
        if (version := msgspec.json.decode(text, type=_Versioned).format) > FORMAT:
            raise NewerFormat(version)
        given = msgspec.json.decode(text, type=_First | Certificate | _Third | _Fourth)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        cause = "it is not UTF-8" if isinstance(error, UnicodeDecodeError) else str(error)
        raise Rejected(f"certificate.json is damaged: {cause:.200}") from None
    except RecursionError:
        raise Rejected("certificate.json is damaged: it is nested too deeply") from None
    stated = _upgraded(given) if isinstance(given, _First) else given
    count, (lower, upper) = stated.count, map(Decimal, stated.bounds)
    require(_keys(text) == _keys(msgspec.json.encode(given)), "it gives a key twice")
    require(version > 3 or not (stated.settings.positive or stated.settings.split), "its format lacks a setting")
    held = [kind for kind in ("tree", "drat") if getattr(stated, kind)]
    require(stated.proofs, "it names no known proof")
    require(stated.proofs == held, "the proofs that it names are not those that it holds")
    require(count is None or stated.length is not None, "it states a count without a length")
    require(lower == upper if stated.length is not None else lower <= upper, "its bounds do not fit together")
    if stated.drat:
        plain = not stated.tree or (stated.tree.costs is None and stated.tree.distance == 1)
        require(plain, "a DRAT proof covers neither costs nor a distance")
        require(stated.length == upper, "its bounds are not its length")
    if stated.tree:
        require(version > 2 or not any(piece.cores for piece in stated.tree.pieces), "its format has no cores")
        listed = {piece.tests is not None for piece in stated.tree.pieces}
        require(listed <= {count is not None}, "it must list its tests if it states their count, and only then")
    return stated
