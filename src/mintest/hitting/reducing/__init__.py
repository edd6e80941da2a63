"""From the pairs of rows to a small hitting-set problem, and the bounds that take no search."""
