"""Many tests at once: counted, kept and expanded."""
