"""Trips through stops in a given order: the cheapest, within limits, alternatives and trade-offs."""
