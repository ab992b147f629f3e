"""Each option once. The command line, the HTTP schema, the page, the docstrings and the reference all read this table.

To add an option, add its row to `table.py` and its argument to the function that takes it.
"""

from wayfare.options.docstrings import documented
from wayfare.options.option import NEEDED, Kind, Option
from wayfare.options.spelling import Front, speaking_to, spelled
from wayfare.options.table import OPTIONS, options_of

__all__ = ["NEEDED", "OPTIONS", "Front", "Kind", "Option", "documented", "options_of", "speaking_to", "spelled"]
