"""How far the cells of an .xlsx sheet are indented, and how deep its rows are grouped. calamine tells neither."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from wayfare.errors import InputError
from wayfare.readers.files import archives
from wayfare.readers.files.source import Source

Attributes = dict[str, str]


@dataclass
class Indents:
    """Rows count from 1 and columns from 0. What is not indented has no entry."""

    of_cells: dict[tuple[int, int], int] = field(default_factory=dict)  # by row and column
    of_rows: dict[int, int] = field(default_factory=dict)


def _refuse_entity(*_: object) -> None:
    raise ValueError("XML entities are not accepted")


def _visit(xml: bytes, on_element: Callable[[str, Attributes], None]) -> None:
    """Tags and attributes lose their prefixes."""

    def start(tag: str, attributes: Attributes) -> None:
        on_element(tag.rpartition(":")[2], {name.rpartition(":")[2]: value for name, value in attributes.items()})

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.EntityDeclHandler = _refuse_entity
    parser.Parse(xml, True)


def _pairs(xml: bytes, tag: str, key: str, value: str) -> dict[str, str]:
    """From one attribute to another, for the elements with this tag."""
    pairs = {}

    def add(found: str, attributes: Attributes) -> None:
        if found == tag:
            pairs[attributes.get(key, "")] = attributes.get(value, "")

    _visit(xml, add)
    return pairs


def _style_indents(styles: bytes) -> list[int]:
    """For each style of a cell, by its number."""
    lists: dict[str, list[int]] = {"cellXfs": []}
    current: list[int] = []

    def add(tag: str, attributes: Attributes) -> None:
        nonlocal current
        if tag in ("cellStyleXfs", "cellXfs", "dxfs"):
            current = lists.setdefault(tag, [])
        elif tag == "xf":
            current.append(0)
        elif tag == "alignment" and current and attributes.get("horizontal") != "right":
            current[-1] = int(attributes.get("indent", 0))

    _visit(styles, add)
    return lists["cellXfs"]


def _column_number(reference: str) -> int:
    """0 for `A7`, and 26 for `AA7`."""
    number = 0
    for letter in re.findall("[A-Z]", reference[:3]):
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _sheet_indents(sheet: bytes, of_styles: list[int]) -> Indents:
    indents = Indents()
    row = column = 0

    def add(tag: str, attributes: Attributes) -> None:
        nonlocal row, column
        if tag == "row":
            row, column = int(attributes.get("r", row + 1)), -1
            if level := int(attributes.get("outlineLevel", 0)):
                indents.of_rows[row] = level
        elif tag == "c":
            column = _column_number(attributes["r"]) if "r" in attributes else column + 1
            style = int(attributes.get("s", 0))
            if 0 <= style < len(of_styles) and of_styles[style]:
                indents.of_cells[row, column] = of_styles[style]

    if any(of_styles) or b"outlineLevel=" in sheet:
        _visit(sheet, add)
    return indents


def read_indents(source: Source, sheet: str) -> Indents:
    """Workbooks of other formats than .xlsx have none."""
    members = archives.zip_members(source) or []

    def member(name: str) -> bytes:
        return archives.member_content(source, name) if name in members else b"<missing/>"

    try:
        relation = _pairs(member("xl/workbook.xml"), "sheet", "name", "id").get(sheet, "")
        target = _pairs(member("xl/_rels/workbook.xml.rels"), "Relationship", "Id", "Target").get(relation, "")
        path = target[1:] if target.startswith("/") else f"xl/{target}"
        return _sheet_indents(member(path), _style_indents(member("xl/styles.xml")))
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(f"cannot be read as a workbook: {str(error)[:200]}", source.name) from None
