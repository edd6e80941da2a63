"""The small files that go with a table."""
