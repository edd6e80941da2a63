"""The exact answer: reduce the table, solve each part, and list the tests."""
