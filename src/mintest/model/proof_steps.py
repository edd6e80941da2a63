"""The steps of a tree proof, as the search writes them and the verifier reads them. docs/proofs.md defines them."""

TAKE, WEIGHTS, DOMINATES, LISTED, SEARCH, LATER = range(6)
