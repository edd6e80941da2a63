"""The compiled branching search."""
