"""New samples beside a table's rows, read by the same rules."""
