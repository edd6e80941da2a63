"""The steps that only add to the account."""

from ..cells.doubts import Situation, weigh_doubts
from .reading import Reading

FEW_VALUES, LONGEST_VALUE = 6, 24


def weigh_cells(reading: Reading) -> None:
    named = {reading.names[position]: each for position, each in reading.coded.items()}
    covering, declared = bool(reading.options.get("cover")), bool(reading.grid.kind)
    situation = Situation(
        reading.rows,
        measured=set(named) if covering else reading.measured,  # then only 0 matters
        wanted=reading.included,
        guessed=reading.cells == "auto" and not declared,
        declared=declared,
        covering=covering,
        named=reading.roles.identifier is not None or reading.grid.labels is not None,
    )
    reading.suspects = weigh_doubts(named, situation)


def name_few_values(reading: Reading) -> None:
    """Each by a spelling of the file's."""
    spellings: dict[object, str] = {}
    if reading.cells == "presence" or reading.options.get("positive"):
        return
    for categories in dict.fromkeys(each for _, each in reading.coded.values()):
        if len(categories.meanings) > FEW_VALUES:
            return
        for text, code in zip(categories.texts, categories.codes.tolist(), strict=True):
            if code != categories.gap and text not in spellings.values():
                spellings.setdefault(categories.meanings[code], text)
    if 0 < len(spellings) <= FEW_VALUES and max(map(len, spellings.values())) <= LONGEST_VALUE:
        texts = (f"'{text}'" if " " in text or "," in text else text for text in sorted(spellings.values()))
        reading.facts.append(f"values {' '.join(texts)}")
