"""Experiments: streams of matrices, a resumable runner, and their statistics."""
