"""The values that are passed around: the table, the question, costs, results and errors."""
