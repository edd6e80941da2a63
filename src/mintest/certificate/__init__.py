"""Certificates: `write` makes them with the whole product, `verifier` checks them with none of it."""
