"""The exact engines, behind one interface."""
