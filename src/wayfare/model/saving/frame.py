"""The frame of a `.wayfare` file. docs/saved-networks.md describes the whole format."""

import struct

MAGIC = b"\x89WAYFARE\r\n\x1a\n"
VERSION = 2
PREFIX = struct.Struct("<12sIQ")
"""The magic bytes, the version, and the length of the JSON header."""
DIGEST_BYTES = 32
ALIGNMENT = 64
"""Every block starts on a cache line."""
MOST_BYTES_READ_WHOLE = 2**23
"""A larger file is mapped, and each of its parts is checked when it is first used."""
