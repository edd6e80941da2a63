"""Bounds on sums of variables, as clauses of signed variable numbers."""

from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import count, product


def exact_counter(variables: int, most: int) -> tuple[list[list[int]], int]:
    """At most `most` of the variables 1..n, and the last variable used.

    A sequential counter: a register is true if and only if that many variables up to its place are true.
    Both directions are stated, so that enumeration meets each choice of variables once.
    """
    true = last = variables + 1
    clauses, before = [[true]], [true] + [-true] * most
    for variable in range(1, variables + 1):
        after = before.copy()
        for reached in range(1, min(most, variable) + 1):
            last += 1
            after[reached], had, nearly = last, before[reached], before[reached - 1]
            clauses += [[-had, last], [-variable, -nearly, last], [-last, had, variable], [-last, nearly]]
        clauses.append([-variable, -before[most]])
        before = after
    return clauses, last


def at_least(variables: list[int], least: int, last: int) -> tuple[list[list[int]], int]:
    """At least `least` of the variables, with new ones numbered after `last`; and the last that is used.

    A register promises that so many of the variables up to its place are true.
    """
    clauses: list[list[int]] = []
    before: list[int] = []  # by count, from 1
    for variable in variables:
        after = list(range(last + 1, last + 1 + min(least, len(before) + 1)))
        for reached, register in enumerate(after):
            had = before[reached : reached + 1]
            clauses += [[-register, *had, variable]] + [[-register, before[reached - 1]] for _ in after[:reached][:1]]
        before, last = after, after[-1]
    return [*clauses, before[least - 1 :]], last


def weighted_sum(weights: list[int], bound: int, first_free: int) -> Iterator[list[int]]:
    """The weights of the true variables 1..n add up to at most `bound`.

    Full and half adders reduce the weights' bits to one binary number, which is compared with the bound.
    Its size grows with the digits of the weights, not with their values.
    """
    fresh = count(first_free)
    places: defaultdict[int, deque[int]] = defaultdict(deque)
    for variable, weight in enumerate(weights, 1):
        for place in range(weight.bit_length()):
            if weight >> place & 1:
                places[place].append(variable)
    digits: dict[int, int] = {}
    while places:
        place = min(places)
        waiting = places.pop(place)
        while len(waiting) > 1:
            inputs = [waiting.popleft() for _ in range(min(3, len(waiting)))]
            low, carry = next(fresh), next(fresh)
            for values in product((0, 1), repeat=len(inputs)):
                unless = [-literal if value else literal for literal, value in zip(inputs, values, strict=True)]
                yield [*unless, low if sum(values) & 1 else -low]
                yield [*unless, carry if sum(values) > 1 else -carry]
            waiting.append(low)
            places[place + 1].append(carry)
        digits[place] = waiting[0]
    for place, digit in digits.items():
        higher = [above for above in range(place + 1, bound.bit_length()) if bound >> above & 1]
        if not bound >> place & 1 and all(above in digits for above in higher):
            yield [-digit, *(-digits[above] for above in higher)]
