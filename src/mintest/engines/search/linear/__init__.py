"""The search that is bounded by linear programs. It serves sparse tables and wider distances."""
