"""A table as a hitting-set problem: separation of a candidate, differences and reductions."""
