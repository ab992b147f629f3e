"""The constants of the kernels, for Python callers."""

MAX_TOTAL = 1 << 61
"""Every simple path must cost less than this."""

UNREACHED = 1 << 62
"""The cost of a closed link, a forbidden change or a place with no way to it."""

NO_LIMIT = 1 << 59
"""In a tour, a closing time or a capacity that is not given. Every real total must be less."""
