"""Sets of columns that may leave some pairs together: for a tolerance, and for the best of each length."""
