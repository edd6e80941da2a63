"""The heuristics that a study judges: what they are, how each is called, and what its answer is worth."""
