"""How each estimate and heuristic did, case by case. Every statistic of a study starts from here."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from .heuristics.replies import FAILURES, OUTCOMES, Entry, outcome_of, timed_out
from .records import Record
from .statistics import Interval, mean, median, proven, share


def entry_in(record: Record, name: str) -> Entry | None:
    """None if it was not tried. An estimate is absent where the time ran out, or where it was not yet recorded."""
    if name in record.get("heuristics", {}):
        return record["heuristics"][name]
    if name in (estimates := record.get("estimates", {})):
        return {"length": estimates[name]}
    stem = name.partition("-")[0]
    if "estimates" in record and (stem in ("product", "power") or (stem == "calibrated" and stem not in estimates)):
        return {"length": None, "error": timed_out(math.inf).error}
    return None


@dataclass(frozen=True)
class Tried:
    """One estimate or heuristic on some cases. The lists have an item for each."""

    records: list[Record]
    entries: list[Entry]
    outcomes: list[str]

    def __len__(self) -> int:
        return len(self.records)

    @property
    def counts(self) -> dict[str, int]:
        return dict.fromkeys(OUTCOMES, 0) | Counter(self.outcomes)

    def share(self, *outcomes: str) -> Interval:
        return share(outcome in outcomes for outcome in self.outcomes)

    @property
    def errors(self) -> list[float]:
        """Its length less the minimal one; infinite where it failed to give one."""
        return [
            math.inf if outcome in FAILURES else entry["length"] - record["length"]
            for record, entry, outcome in zip(self.records, self.entries, self.outcomes, strict=True)
        ]

    @property
    def answered(self) -> list[float]:
        """The finite errors. Whatever shows their mean must show the failures beside it."""
        return list(filter(math.isfinite, self.errors))

    @property
    def mean_absolute_error(self) -> Interval:
        return mean(map(abs, self.answered))

    @property
    def seconds(self) -> Interval:
        """An error or a time-out counts as never ending. An estimate is not timed."""
        timed = any("seconds" in entry for entry in self.entries)
        return median(entry.get("seconds", math.inf) for entry in self.entries if timed)

    @property
    def failures(self) -> str:
        return ", ".join(f"{OUTCOMES[kind]}: {count:,}" for kind in FAILURES if (count := self.outcomes.count(kind)))


def tried_on(records: Iterable[Record], name: str) -> Tried:
    """Against each record's length, be it proven or only the best known."""
    found = [(record, entry) for record in records if (entry := entry_in(record, name)) is not None]
    outcomes = [outcome_of(entry, record["length"]) for record, entry in found]
    return Tried([record for record, _ in found], [entry for _, entry in found], outcomes)


def tried(records: Iterable[Record], name: str) -> Tried:
    return tried_on(proven(records), name)


def contest(records: list[Record], one: str, other: str) -> tuple[int, int, int]:
    """The wins, ties and losses of the first: the nearer to the minimal length wins, and any length beats none."""
    common = tried(tried(records, one).records, other).records
    pairs = zip(tried(common, one).errors, tried(common, other).errors, strict=True)
    signs = Counter((abs(mine) < abs(theirs)) - (abs(mine) > abs(theirs)) for mine, theirs in pairs)
    return signs[1], signs[0], signs[-1]
