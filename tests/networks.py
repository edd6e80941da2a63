"""Made-up sparse tables, whose tests have hundreds of columns."""

import numpy as np


def sensors(nodes, seed=0, shortcuts=0.15):
    """A row for no failure and for one at each node of a random tree with shortcuts: 2 there, and 1 next to it."""
    random, table = np.random.default_rng(seed), np.zeros((nodes + 1, nodes), np.int8)
    later = np.concatenate([np.arange(1, nodes), random.integers(1, nodes, int(shortcuts * nodes))])
    earlier = np.maximum(0, later - random.integers(1, 8, len(later)))
    table[later + 1, earlier] = table[earlier + 1, later] = 1
    table[np.arange(1, nodes + 1), np.arange(nodes)] = 2
    return table


def path(nodes):
    """Each row marks a node and its neighbours."""
    return (abs(np.arange(nodes)[:, None] - np.arange(nodes)) <= 1).astype(np.int8)


def smallest_differences(table):
    """Straight from the definition, as sets of columns."""
    found, kept = (
        {frozenset(np.flatnonzero(one != other).tolist()) for at, one in enumerate(table) for other in table[:at]},
        [],
    )
    for difference in sorted(found - {frozenset()}, key=len):
        if not any(smaller <= difference for smaller in kept):
            kept.append(difference)
    return set(kept)
