"""The random matrices of a study."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError
from ..readers.random_tables import distinct_rows
from ..runtime import bits


@dataclass(frozen=True)
class Cell:
    """A kind of matrix. Each column's density is drawn evenly from the range; `columns` counts the twins too."""

    rows: int
    columns: int
    density: tuple[float, float]
    mandatory: int
    twins: int

    @property
    def density_label(self) -> str:
        return "..".join(f"{end:g}" for end in dict.fromkeys(self.density))

    def __str__(self) -> str:
        planted = f"-m{self.mandatory}" * bool(self.mandatory) + f"-t{self.twins}" * bool(self.twins)
        return f"{self.rows}x{self.columns}-p{self.density_label}{planted}"

    def check(self) -> None:
        own = self.columns - self.twins
        if self.density[0] > self.density[1]:
            raise InputError("a range of densities goes from low to high")
        if own - self.mandatory < bool(self.twins) or (self.rows - 1).bit_length() > own or self.mandatory >= self.rows:
            raise InputError("too few rows or columns are left beside the planted ones")

    def matrix(self, random: np.random.Generator) -> NDArray[np.int8]:
        own = self.columns - self.twins
        matrix = distinct_rows(self.rows, random.uniform(*self.density, own), random)
        order = random.permutation(own)
        if self.mandatory:
            # Rows that differ from an earlier one in a single column make it mandatory. They come first, so that
            # dropping repeats and the surplus never drops them.
            partners = matrix[: min(self.mandatory, self.rows - self.mandatory)]
            flipped = partners[np.arange(self.mandatory) % len(partners)]
            flipped[np.arange(self.mandatory), order[: self.mandatory]] ^= 1
            matrix = np.vstack([flipped, matrix])
            matrix = random.permutation(matrix[bits.distinct(bits.pack(matrix))[0][: self.rows]])
        if self.twins:  # copies or complements, never of a planted mandatory column, which would stop being one
            copies = matrix[:, random.choice(order[self.mandatory :], self.twins)] ^ random.integers(
                0, 2, self.twins, np.int8
            )
            matrix = np.hstack([matrix, copies])[:, random.permutation(self.columns)]
        return np.ascontiguousarray(matrix)
