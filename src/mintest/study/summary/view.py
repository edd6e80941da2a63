"""What a summary is about: whose results lead it, and on which cases."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..heuristics.choosing import BASELINE, ESTIMATE_NAMES
from ..heuristics.usual import ESTIMATORS, USUAL
from ..records import Record, counterexample_files, current, read_records, read_study
from ..statistics import proven, unsettled

ALIAS = "calibrated-found"
MAIN_ESTIMATES = ("product", "power-local", "calibrated")  # the paper's default reading, its best one, and ours


def telling(records: list[Record]) -> list[Record]:
    """The cases that an estimate is judged on."""
    return unsettled(records) or proven(records)


def which(records: list[Record]) -> str:
    left_out = "Cases whose mandatory columns are already a test are left out."
    return left_out if unsettled(records) else "In every case the mandatory columns are already a test."


@dataclass(frozen=True)
class View:
    study: Record
    records: list[Record]

    @cached_property
    def heuristics(self) -> list[str]:
        """The researcher's own first, and then greedy."""
        return sorted(
            self.study["settings"]["heuristics"], key=lambda name: (name in USUAL) + (name in {*USUAL} - {BASELINE})
        )

    @cached_property
    def brought(self) -> list[str]:
        return [name for name in self.heuristics if name not in USUAL]

    @cached_property
    def estimates(self) -> list[str]:
        recorded = {name for record in self.records for name in record.get("estimates", ())}
        return [name for name in ESTIMATE_NAMES if name != ALIAS and name in {*recorded, *MAIN_ESTIMATES}]

    @property
    def leading(self) -> list[str]:
        return self.heuristics if self.brought else [*MAIN_ESTIMATES, *self.heuristics]

    @property
    def scored(self) -> list[str]:
        return [*self.heuristics, *ESTIMATORS] if self.brought else [*ESTIMATORS, *self.heuristics]

    @cached_property
    def judged(self) -> list[Record]:
        """The cases of the leading figures."""
        return proven(self.records) if self.brought else telling(self.records)

    @property
    def scope(self) -> str:
        return "" if self.brought else which(self.records)

    @property
    def unproven(self) -> list[Record]:
        return [record for record in self.records if record["status"] == "stopped"]

    @property
    def recorded(self) -> int:
        """Format 1 gave no heuristic a case whose length is not proven."""
        return sum(
            len(record["heuristics"]) == len({*self.heuristics})
            or "length" not in record
            or (record["format"], record["status"]) == (1, "stopped")
            for record in self.records
        )

    @cached_property
    def counterexample_files(self) -> dict[str, str]:
        return counterexample_files(self.study)


def view_of(folder: Path) -> View:
    study = read_study(folder)
    return View(study, current(study, read_records(folder)))
