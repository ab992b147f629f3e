"""Bytes: opening, unpacking and decoding a file."""
