"""`--cells auto` in a plain table: which columns plainly hold genotype calls or an allele caller's codes."""

import re
from collections import Counter
from collections.abc import Collection

from .kinds import CALLER_CODES, NO_CALLS, NUCLEOTIDES, Alphabet

PLAINLY = 0.8  # of the columns that vary; the others are taken for notes on the samples
LARGEST_INDEX = 9  # a larger number in a call is an allele's size

_PAIR = re.compile(r"[ACGTN]{2}|[AB]{2}|[ID]{2}|[ACGT][-0]|[-0][ACGT]|00|[ACGT]{3,8}|[AB]{3,8}")
_SPLIT = re.compile(r"([ABCGTNDI0.?-])([/|: ][ABCGTNDI0.?-])+|([ACGT]+|-)( ?[/|:] ?([ACGT]+|-))+")
_NUMBERS = re.compile(r"(\d{1,4}(\.0+)?|[.?]|-9|NA)(( / |[/|])(\d{1,4}(\.0+)?|[.?]|-9|NA))+")
_PADDED = re.compile(r"([^/|]+[/|]){2,}(NA|0|-9|[.?-])")
_DOSAGES = ("0", "1", "2", "0.0", "1.0", "2.0")
_INFERRED = re.compile(r"INF-\*?\d+")
_ALLELE = re.compile(r"(INF-)?[*~]?\d+\??")


def _form(text: str) -> str:
    if text.lower() in NO_CALLS:
        return "gap"
    if _PAIR.fullmatch(text) and not text.isdigit():
        return "letters"
    if _NUMBERS.fullmatch(text):
        return "numbers"
    if _SPLIT.fullmatch(text):
        return "letters"
    return "gap" if text == "00" else "base" if text in NUCLEOTIDES or text == "N" else "other"


def column_form(texts: Collection[str]) -> str:
    """The form of the column's calls; one stray cell does not change it."""
    forms = Counter(map(_form, texts))
    del forms["gap"]
    if forms["other"] > (forms.total() > 2):
        return "other"
    return next((form for form in ("letters", "numbers", "base") if forms[form]), "gap")


def _has_sizes(texts: Collection[str]) -> bool:
    return any(int(number) > LARGEST_INDEX for text in texts for number in re.findall(r"(?<![-\d])\d{1,9}", text))


def _has_deletions(columns: list[frozenset[str]]) -> bool:
    """A marker has two alleles, so beside two others `-:-` can only be a failed call."""
    split = [[text.replace(" ", "").split(":") for text in texts if ":" in text] for texts in columns]
    if any(len(set(call)) > 1 and "-" in call for calls in split for call in calls):
        return True
    dashed = [{allele for call in calls for allele in call} for calls in split if ["-", "-"] in calls]
    return bool(dashed) and max(map(len, dashed)) <= 2


def _is_padded(texts: set[str]) -> bool:
    """Many polyploid calls end in a gap, after alleles that are known. A few would be calls that have partly failed."""
    long = [text for text in texts if len(re.split("[/|]", text)) > 2 and re.match("[1-9A-MO-Z]", text)]
    return bool(long) and 4 * sum(bool(_PADDED.fullmatch(text)) for text in long) > max(4, len(long))


def alphabet_of(columns: list[frozenset[str]]) -> Alphabet:
    """For a table that is said to hold genotypes or states."""
    calls = [texts for texts in set(columns) if column_form(texts) != "other"]
    texts = set().union(*calls)
    forms, everything = (
        set(map(_form, texts)),
        set().union(*(texts for at, texts in enumerate(columns) if at or not looks_like_names(texts))),
    )
    letters = {letter for text in texts if _form(text) != "gap" for letter in text}
    bases = len(letters & set("CGT")) >= 2 or ("B" not in letters and not letters.isdisjoint("GT"))
    dna = bases and sum(map(Counter(columns).__getitem__, calls)) >= len(columns) / 2
    if not dna and all(text in _DOSAGES or text.lower() in NO_CALLS for text in everything):
        return Alphabet("dosage")
    sized = _has_sizes(texts if "numbers" in forms else everything)
    return Alphabet(
        "dna" if dna else "words",
        dna or "letters" in forms or sized,
        calls="letters" in forms or ("numbers" in forms and sized),
        deletions=_has_deletions(calls),
        padded=_is_padded(texts),
    )


def detect(columns: list[frozenset[str]], rows: int) -> list[str]:
    """The kind of each column, given its distinct cells."""
    distinct = Counter(columns)
    if any(_INFERRED.fullmatch(text) or text in CALLER_CODES for texts in distinct for text in texts):
        profile = {
            texts: all(_ALLELE.fullmatch(text) or text in CALLER_CODES or text.lower() in NO_CALLS for text in texts)
            for texts in distinct
        }
        if any(
            profile[texts]
            and (texts & CALLER_CODES or any(map(_INFERRED.fullmatch, texts)))
            and any(map(_ALLELE.fullmatch, texts))
            for texts in distinct
        ):
            return ["alleles" if profile[texts] else "plain" for texts in columns]
    form = {texts: column_form(texts) for texts in distinct}
    counts = Counter[str]()
    for texts, times in distinct.items():
        counts["name" if form[texts] == "other" and len(texts) == rows else form[texts]] += times
    calls = counts["letters"] + counts["numbers"] + counts["base"]
    bases = set().union(*(texts for texts in distinct if form[texts] == "base"))
    spelled = counts["letters"] + counts["numbers"] > counts["base"] / 4 or (bases >= set("ACGT") and calls > 3)
    plainly = calls >= PLAINLY * (calls + counts["other"]) or (counts["letters"] >= 3 and calls >= counts["other"])
    if calls < 2 or not spelled or not plainly:
        return ["plain"] * len(columns)
    others = {text for texts in distinct if form[texts] != "other" for text in texts if is_stray(text)}  # such as NTC
    marker = {
        texts: form[texts] != "other" or column_form(texts - others) not in ("other", "gap") for texts in distinct
    }
    return ["genotypes" if marker[texts] else "plain" for texts in columns]


def looks_like_calls(texts: Collection[str]) -> bool:
    return column_form(texts) in ("letters", "numbers")


def is_stray(text: str) -> bool:
    """Whether it is no genotype call."""
    return _form(text) == "other"


def looks_like_names(texts: Collection[str]) -> bool:
    """Whether they are neither calls nor alleles."""
    return all(is_stray(text) and not _ALLELE.fullmatch(text) and text not in _DOSAGES for text in texts)
