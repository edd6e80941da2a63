"""The steps of proofs, as the engines write them and the verifier reads them. docs/proofs.md defines them."""

TAKE, WEIGHTS, DOMINATES, LISTED, SEARCH, LATER = range(6)

# "At least k of this source". With n columns, source c < n is column c, and source n + i is core i.
Literal = tuple[int, int]
Core = list[Literal]
