"""Scanning and writing text in bulk."""
