"""Comparing rows: which pairs a set of columns separates."""
