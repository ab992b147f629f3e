"""The constants of `base.pxd`, for Python callers."""

MAX_TOTAL = 1 << 61
"""Every simple path must cost less than this."""

UNREACHED = 1 << 62
"""The cost of a closed link, a forbidden change or a place with no way to it."""
