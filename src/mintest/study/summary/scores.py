"""The first table of a summary, which the terminal shows too, and the same as a result."""

from itertools import combinations

from ...model.results import Score, StudyProgress
from ...report.wording import counted, percent
from ..heuristics.choosing import BASELINE
from ..heuristics.replies import OUTCOMES
from ..outcomes import Tried, contest, tried, tried_on
from ..records import Record
from ..statistics import mean, proven, share, short_time, sign_test
from .section import Rows, Section
from .view import View, telling, which

MISSES = '"Misses by" is the mean and the worst distance from the minimal length, where it gave another length.'
CONTESTS = "Case by case, the length nearer to the minimal one wins, and any length beats none."
CHANCE = "p is from the two-sided sign test, which leaves out the ties."
TIMES = "Its time is the median, with errors and time-outs counted as never ending."


def _compared(records: list[Record], one: str, other: str) -> list[str]:
    wins, ties, losses = contest(records, one, other)
    chance = sign_test(wins, losses)
    return [f"{wins:,}/{ties:,}/{losses:,}", "<0.001" if chance < 0.001 else f"{chance:.3f}"]


def _misses(trial: Tried) -> str:
    off = [abs(error) for error in trial.answered if error]
    return f"{mean(off).value:.2f}; {max(off):,}" if off else "n/a"


def _score_rows(records: list[Record], names: list[str], brief: bool) -> Rows:
    trials = {name: tried(records, name) for name in names}
    is_met = not brief or any("shorter" in trial.outcomes for trial in trials.values())
    others = [kind for kind in OUTCOMES if kind != "exact" and (is_met or kind != "shorter")]
    rows = [["", f"minimal, of {len(records):,}", *map(OUTCOMES.__getitem__, others)]]
    rows[0] += ["misses by", "time", "won/tied/lost", "p"]
    for name, trial in trials.items():
        counts, exact = trial.counts, trial.share("exact")
        minimal = f"{counts['exact']:,}" + f" of {len(trial):,}" * (len(trial) < len(records))
        minimal += f" = {percent(exact.value) if brief else exact.as_percent()}"
        row = [name, minimal if trial else "not run", *(f"{counts[kind]:,}" for kind in others)]
        against = ["", ""] if name == BASELINE else _compared(records, name, BASELINE)
        rows.append([*row, _misses(trial), short_time(trial.seconds.value), *against])
    compared = len(tried(records, BASELINE)) and names != [BASELINE]
    return [row if compared else row[:-2] for row in rows]


def first_section(view: View) -> Section:
    title = "Your heuristics beside greedy" if view.brought else "The estimates and the usual heuristics"
    note = f"{MISSES} {TIMES} The last columns hold it against greedy. {CONTESTS} {CHANCE} {view.scope}"
    return Section(title, note.strip(), _score_rows(view.judged, view.leading, False), "accuracy")


def pairwise(view: View) -> Section:
    pairs = combinations([name for name in view.heuristics if name != BASELINE], 2)
    rows = [[one, other, *_compared(view.judged, one, other)] for one, other in pairs]
    note = f"{CONTESTS} {CHANCE} No p is corrected for the number of comparisons."
    return Section("The heuristics against each other", note, [["", "against", "won/tied/lost", "p"], *rows])


def without_proof(view: View) -> Section:
    labels = {"exact": "as long"} | {kind: label for kind, label in OUTCOMES.items() if kind != "exact"}
    trials = {name: tried_on(view.unproven, name) for name in view.heuristics}
    rows = [[name, *(f"{count:,}" for count in trial.counts.values())] for name, trial in trials.items() if trial]
    note = "These cases are in no other table. Here each answer is held against the best test that the engine found."
    return Section("Where no length is proven", note, [["", *labels.values()], *rows])


def estimates(view: View) -> Section:
    rows = [["estimate", "cases", "exact", "within 1", "time-out", "mean absolute error", "mean error", "range"]]
    for name in view.estimates:
        trial = tried(telling(view.records), name)
        near, off = share(abs(error) <= 1 for error in trial.errors), trial.answered
        rates = [trial.share("exact").as_percent(), near.as_percent(), f"{trial.counts['timeout']:,}"]
        sizes = [
            trial.mean_absolute_error.as_mean(),
            mean(off).as_mean(),
            f"{min(off):+} to {max(off):+}" if off else "n/a",
        ]
        rows.append([name, f"{len(trial):,}", *rates, *sizes])
    note = f"The error is the estimate less the minimal length, where there is an estimate. {which(view.records)}"
    return Section("How far each estimate is off", note, rows, "estimates")


def headline(view: View) -> str:
    names = [name for name in view.leading if name in view.scored] if view.brought else ["product", "calibrated"]
    trials = {name: trial for name in names if (trial := tried(view.judged, name))}
    rates = [
        f"{name} {percent(trial.share('exact').value)}" + f" ({trial.failures})" * bool(trial.failures)
        for name, trial in trials.items()
    ]
    if not rates:
        return f"None of {counted(view.study['cases'], 'case')} has been judged."
    return f"Share of {counted(len(view.judged), 'case')} with the minimal length: {'; '.join(rates)}."


def _first_error(view: View, name: str) -> str | None:
    trial = tried_on(view.records, name)
    for record, entry, outcome in zip(trial.records, trial.entries, trial.outcomes, strict=True):
        if outcome == "error":
            return f"on {record['id']}" + f", at {entry.get('line')}" * ("line" in entry) + f": {entry['error']}"
    return None


def first_errors(view: View) -> Section:
    rows = [[name, error] for name in view.heuristics if (error := _first_error(view, name))]
    return Section("Errors", "The first of each heuristic.", [["", "failed"], *rows], is_text=True)


def progress_of(view: View, folder: str, interrupted: bool) -> StudyProgress:
    scores = {
        name: Score(
            cases=len(trial),
            **trial.counts,
            unproven=len(tried_on(view.unproven, name)),
            first_error=_first_error(view, name),
            counterexample=view.counterexample_files.get(name),
        )
        for name in view.scored
        for trial in [tried(view.records, name)]
    }
    legend = ["Misses by: the mean and the worst. Time: the median. Wins and the sign test's p: against greedy."]
    legend += [view.scope] * (len(view.judged) < len(proven(view.records)))
    legend += [f"No length is proven for {counted(len(view.unproven), 'case')}; the report has those."] * bool(
        view.unproven
    )
    return StudyProgress(
        folder=folder,
        cases=view.study["cases"],
        recorded=view.recorded,
        unfinished=sum(record["status"] != "complete" for record in view.records),
        disagreements=sum(record["status"] == "disagreement" for record in view.records),
        interrupted=interrupted,
        heuristics=scores,
        _first_table=tuple(map(tuple, _score_rows(view.judged, view.leading, True))) if view.judged else (),
        _legend=tuple(legend),
    )
