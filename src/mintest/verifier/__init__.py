"""Checks certificates. It knows no engine and no reduction."""
