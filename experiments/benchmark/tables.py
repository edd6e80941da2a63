"""How the shared tables are read, and the generated ones. Each of those is a function of its size and seed."""

import gzip
import re

import numpy as np


def reading_options(arguments):
    reading, rest = {}, iter(argument for argument in arguments if argument != "--one")
    for argument in rest:
        name, _, value = argument[2:].replace("-", "_", 1 if "=" not in argument else 0).partition("=")
        reading[name] = (
            True if name in ("transpose", "cover", "cuts") else [*reading.get(name, []), value] if value else next(rest)
        )
    return reading | {name: float(reading[name]) for name in reading.keys() & {"max_missing", "min_frequency"}}


def parity(rows, seed):
    """60 random columns, and a class in front that is the parity of 8 of them."""
    random = np.random.default_rng(seed)
    matrix = random.integers(0, 2, (rows, 60), dtype=np.int8)
    label = matrix[:, random.choice(60, 8, replace=False)].sum(axis=1, dtype=np.int8) % 2
    return np.column_stack([label, matrix]), {"class_column": "x1"}


def counter(rows, seed):
    """The bits of a counter, shuffled among random columns: 40 in all."""
    random = np.random.default_rng(seed)
    bits = (rows - 1).bit_length()
    counting = (np.arange(rows)[:, None] >> np.arange(bits) & 1).astype(np.int8)
    matrix = np.hstack([counting, random.integers(0, 2, (rows, 40 - bits), dtype=np.int8)])
    return random.permutation(matrix[:, random.permutation(40)]), {}


def coverage(rows, seed):
    """100 columns with a one in a tenth of the cells. Each row has one more, in one of 8 columns that cover all."""
    random = np.random.default_rng(seed)
    matrix = (random.random((rows, 100), dtype=np.float32) < 0.1).astype(np.int8)
    matrix[np.arange(rows), random.choice(100, 8, replace=False)[random.integers(0, 8, rows)]] = 1
    return matrix, {"cover": True}


def genotypes(rows, seed, markers=35_000):
    """Allele counts 0, 1 and 2 at minor frequencies from 0.05 to 0.5, with 1% of the calls missing."""
    random = np.random.default_rng(seed)
    matrix = random.binomial(2, random.uniform(0.05, 0.5, markers), (rows, markers)).astype(np.int8)
    matrix[random.random(matrix.shape, dtype=np.float32) < 0.01] = 9
    return matrix, {"missing": ["9"]}


def repeat_vcf(source, target, times):
    """A gzipped VCF with the source's records so many times over."""
    head, records = re.fullmatch(rb"((?:#[^\n]*\n)+)(.*)", gzip.decompress(source.read_bytes()), re.DOTALL).groups()
    target.write_bytes(gzip.compress(head) + gzip.compress(records, 6) * times)


def cover(shape, seed):
    """Rows, columns and density, as the OR-Library draws them: two columns at least cover each row."""
    (rows, columns, density), random = shape, np.random.default_rng(seed)
    matrix = (random.random((rows, columns)) < density).astype(np.int8)
    for _ in range(2):
        matrix[np.arange(rows), random.integers(0, columns, rows)] = 1
    return matrix, {"cover": True}
