"""An `Identification` as text: a sentence for each sample, and a tally."""

from collections import Counter

from ..model.results import Identification, Near, Sample
from .question_text import doubt_lines
from .wording import counted, flowing, listed, some

NAMED, WIDEST_NAME = 4, 24


def _outcome(sample: Sample) -> str:
    if not sample.compared:
        return "with nothing to compare"
    if not sample.matches:
        return "without a match"
    return "identified" if 1 in (len(sample.matches), len(sample.classes or ())) else "with several matches"


def _near(nearest: list[Near]) -> str:
    """The nearest, with all that are as near, and how far the next one is."""
    least = len(nearest[0].mismatches)
    told = [
        f"{each.row}{f' ({each.class_name})' * bool(each.class_name)}, which differs in "
        + listed(some(each.mismatches, NAMED))
        for each in nearest
        if len(each.mismatches) == least
    ]
    if len(told) == len(nearest):
        return "; or ".join(told) + "; others may be as near" * (len(told) > 2)
    return f"{'; or '.join(told)}; the next differs in {counted(len(nearest[len(told)].mismatches), 'column')}"


def _sentence(sample: Sample, columns: int) -> str:
    gaps = f" It has gaps in {columns - sample.compared:,} of {counted(columns, 'column')}." * (
        sample.compared < columns
    )
    rows, classes = listed(some(sample.matches, NAMED)), sample.classes or []
    if not sample.compared:
        return "has only gaps, so it may be any row."
    if not sample.matches and len(sample.nearest[0].mismatches) == sample.compared:
        return f"matches no row in any column.{gaps}"
    if not sample.matches:
        return f"matches no row. Nearest: {_near(sample.nearest)}.{gaps}"
    if len(sample.matches) == 1:
        return f"is {rows}{f', of class {listed(classes)}' * bool(classes)}.{gaps}"
    if len(classes) == 1:
        return f"is of class {classes[0]}: it matches {rows}.{gaps}"
    return f"may be any of {rows}{f', of the classes {listed(some(classes, NAMED))}' * bool(classes)}.{gaps}"


def identification_lines(result: Identification) -> list[str]:
    samples, columns = result.samples, len(result.test)
    indent = 2 + min(WIDEST_NAME, max((len(each.name) for each in samples), default=0))
    lines = [line for each in samples for line in flowing(each.name, _sentence(each, columns).split(" "), " ", indent)]
    tally = ", ".join(f"{count:,} {outcome}" for outcome, count in Counter(map(_outcome, samples)).most_common())
    summary = f"{counted(len(samples), 'sample')}, compared in {counted(columns, 'column')}: {tally}."
    return [*lines, "", summary, *result.notes, *doubt_lines(result.doubts)]
