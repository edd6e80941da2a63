"""The `cpsat` and `sat` engines, and what they share."""
