"""The step in which `--positive` and `--cells presence` make the cells 0 and 1. By then the row names are known."""

import functools
from collections.abc import Iterable

import numpy as np

from ..cells.columns import Categories
from ..cells.doubts import flags, some
from ..cells.positive import Positives, by_presence
from ..cells.results import sign_of
from ..cells.values import folded
from ..doubting import doubt
from ..options import as_list
from .reading import Reading


def tell_of_positives(reading: Reading, positives: Positives, texts: Iterable[str]) -> None:
    reading.facts.append(f"positive: {' '.join(positives.given)}")
    tokens = {folded(token) for token in positives.given}
    if alike := sorted({text for text in texts if folded(text) in tokens and text not in positives.ones}):
        text = "cells that differ from a positive one only in spelling count as 0. If they are 1, give"
        doubt("positive", f"{text} {flags('--positive', alike)}", "--positive")
    elif positives.unmet:
        doubt("positive", f"--positive: no cell is {some([repr(each) for each in positives.unmet])}", "--positive")
    if words := list(positives.words):
        text = f"cells that are no numbers count as 0. If they are gaps, give {flags('--missing', words)}"
        doubt("no-number", text, "--missing")


def make_boolean(reading: Reading) -> None:
    options, given = reading.options, as_list(reading.options.get("positive"))
    if not given and reading.cells != "presence":
        return
    positives, missing = Positives(given), as_list(options.get("missing"))

    @functools.cache
    def recoded(categories: Categories) -> Categories:
        return positives.of(categories) if given else by_presence(categories, missing, options.get("gaps") == "value")

    texts = {text for categories in {each for _, each in reading.coded.values()} for text in categories.texts}
    table = np.zeros(len(reading.grid.texts), np.int8)
    for position, (_, categories) in reading.coded.items():
        cells = np.ascontiguousarray(reading.grid.cells[:, position])
        table[reading.coder.present(cells)] = recoded(categories).codes
        reading.coded[position] = table[cells], recoded(categories)
    if given:
        tell_of_positives(reading, positives, texts)
    elif nothing := sorted(text for text in texts.difference(missing) if sign_of(text) == "-"):
        advice = "If they mean absent, empty them, or name what is present with --positive in place of --cells"
        doubt("present", f"cells that seem to deny count as present: {some(list(map(repr, nothing)))}. {advice}")
