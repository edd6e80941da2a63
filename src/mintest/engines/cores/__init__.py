"""Bounds from cores, for tests of many columns, and a counter that builds on them."""
