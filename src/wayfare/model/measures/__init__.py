"""Exact amounts, their units, and how a caller gives them."""
