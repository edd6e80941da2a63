import numpy as np


def first_fit(table):
    """Take each column that tells more rows apart. table.codes holds category numbers, and -1 for a gap."""
    chosen, blocks = [], 1
    for column in range(len(table.columns)):
        if (more := len(np.unique(table.codes[:, [*chosen, column]], axis=0))) > blocks:
            chosen, blocks = [*chosen, column], more
    return chosen
