"""Opens a `.wayfare` file. Checksums find damage; the checks after them keep even a forged file from the kernels."""

from wayfare.errors import InputError
from wayfare.model.network import Network
from wayfare.model.saving.frame import DIGEST_BYTES, MAGIC, PREFIX, VERSION
from wayfare.readers.files.source import Source
from wayfare.readers.formats.format import Format
from wayfare.readers.formats.saved.damage import reporting_damage
from wayfare.readers.formats.saved.format1 import read_format_1
from wayfare.readers.formats.saved.format2 import read_format_2
from wayfare.readers.options import TableOptions


def is_saved(source: Source) -> bool:
    return source.data.startswith(MAGIC[:8]) or source.extension == ".wayfare"


def read_saved(source: Source, _: TableOptions | None = None) -> Network:
    data = memoryview(source.data if source.mapped is None else source.mapped)
    file = source.name
    if len(data) < PREFIX.size + DIGEST_BYTES or data[: len(MAGIC)] != MAGIC:
        raise InputError("this is not a saved Wayfare network, or its start is damaged", file)
    version, header_length = PREFIX.unpack_from(data)[1:]
    if version > VERSION:
        raise InputError(
            f"this has the newer format {version}, and this Wayfare reads up to {VERSION}: upgrade it", file
        )
    with reporting_damage(file):
        if version == 1:
            return read_format_1(data, header_length, file)
        return read_format_2(data, header_length, file, lazily=source.mapped is not None)


SAVED = Format("a saved network", is_saved, network=read_saved)
