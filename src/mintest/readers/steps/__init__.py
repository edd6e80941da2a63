"""The steps from a grid to a table. Each takes the reading so far, and adds to it and to its account."""
