"""Short tests, with no proof."""
