"""Why to believe an answer: checks of claims, confirmation by solvers, and proofs."""
